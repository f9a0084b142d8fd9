// The tests reach all that the pass makes of a loop: each size of block, and the
// old loop that it keeps for operands that overlap.
// REQUIRES: clang
// RUN: clang --target=x86_64-linux-gnu -O2 -mavx512f -S -emit-llvm %s -o %t.ll
// RUN: igef-check --target=cpu %t.ll | FileCheck %s
// CHECK: add: tested on

typedef unsigned long long limb;

limb add(limb *sum, const limb *a, const limb *b, int count) {
  limb carry = 0;
  for (int i = 0; i < count; i++)
    sum[i] = __builtin_addcll(a[i], b[i], carry, &carry);
  return carry;
}
