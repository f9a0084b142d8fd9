// REQUIRES: clang
// RUN: clang --target=x86_64-linux-gnu -O2 -mavx512f -S -emit-llvm %s -o %t.ll
// RUN: igef-check --target=cpu --prove %t.ll | FileCheck %s
// CHECK: add: proved (1 of 1
typedef unsigned _BitInt(2624) word;

word add(word a, word b) { return a + b; }
