// One gate of each kernel's netlist is changed, and the proof must notice.
// REQUIRES: clang
// UNSUPPORTED: sanitized
// RUN: clang -O2 -Xclang -disable-llvm-passes -I%root -I%root/include -S -emit-llvm %s -o %t.ll
// RUN: igef-mutants %t.ll %stress | FileCheck %s
// CHECK: {{[2-9][0-9]|[0-9][0-9][0-9]+}} mutants caught
#include "docs/examples/fir.c"
#include "docs/examples/modadd256.c"
#include "tools/bench/datapath.c"
#include "tools/bench/ordinary.c"

u128 wide_product(u64 a, u64 b) { return (u128)a * b; }
