// With two files, a wide multiplier is proved against its gates.
// REQUIRES: clang
// RUN: clang -O2 -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='igef<scope=datapath;algorithm=optimal>' -S %t.ll -o %t.gates.ll
// RUN: not grep ' mul ' %t.gates.ll
// RUN: igef-check --prove %t.ll %t.gates.ll | FileCheck %s
// RUN: %clang-igef -O2 -mllvm -igef-scope=datapath -mllvm -igef-model=and-depth -S -emit-llvm %s -o %t.clang.ll
// RUN: igef-check --prove --model=and-depth %t.ll %t.clang.ll | FileCheck %s
// CHECK: mac: proved

// A wrong gate is not.
// RUN: %python -c "text = open(r'%t.gates.ll').read().rsplit(' = and i1', 1); print(' = or i1'.join(text))" > %t.wrong.ll
// RUN: %exits 1 igef-check --time-limit=5 %t.ll %t.wrong.ll
unsigned long long mac(unsigned a, unsigned b, unsigned long long c) {
  return (unsigned long long)a * b + c;
}
