// With a thousand adds, the code between the networks leaves the block too.
// REQUIRES: clang
// RUN: clang -O2 %s -o %t.plain && %t.plain > %t.expected
// RUN: %clang-igef -O2 -g -S -emit-llvm %s -o %t.ll && FileCheck %s --input-file=%t.ll
// RUN: clang -O0 %t.ll -o %t && %t | diff %t.expected -
// RUN: %opt -passes='print<igef-arrival>' -disable-output %t.ll 2>&1 | FileCheck %s --check-prefix=TIMES
// TIMES: 'rounds'
// TIMES: {{ 1[0-9]{4} }}
// TIMES: 'main'
#include <stdio.h>

// CHECK-LABEL: define {{.*}} @rounds(
// CHECK-NOT: fshl
// CHECK: ret i32
__attribute__((noinline)) unsigned rounds(unsigned a, unsigned b) {
#pragma clang loop unroll(full)
  for (int i = 0; i < 1100; ++i) {
    a += b;
    b = (b ^ a) << 13 | (b ^ a) >> 19;
  }
  return b;
}

int main(int argc, char **argv) { printf("%u\n", rounds(argc, 12345)); }
