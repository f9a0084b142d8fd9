// Whole functions are proved, also after -O2 has been over the networks.
// REQUIRES: clang
// RUN: clang --target=x86_64-linux-gnu -O2 -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='igef<min-skew=0;form=words>' %t.ll -o %t.words.bc
// RUN: %opt -passes='igef<min-skew=0;form=bits>' %t.ll -o %t.bits.bc
// RUN: igef-check --prove %t.ll %t.words.bc | FileCheck %s
// RUN: opt -O2 %t.words.bc | igef-check --prove %t.ll - | FileCheck %s
// RUN: opt -O2 %t.bits.bc | igef-check --prove %t.ll - | FileCheck %s
// RUN: igef-check --prove %t.ll --min-skew=0 | FileCheck %s
// RUN: igef-check --test-only %t.ll %t.words.bc | FileCheck %s --check-prefix=RUNS
// CHECK: 8 proved, 0 tested
// RUNS: 0 proved, 8 tested
typedef unsigned long long u64;
typedef unsigned __int128 u128;
typedef unsigned _BitInt(256) u256;

u64 between_multipliers(u64 a, u64 b, u64 c, u64 d) { return (a * b + c) * d; }

int branches(int a, int b, int c) {
  if (c && a > 0)
    return (a + b) / c;
  return a - b;
}

u256 by_value(u256 a, u256 b, u256 c) { return (a ^ c << 100) + b; }

u128 across_bit_64(u64 a, u64 b, u128 c) { return (u128)a + b + c; }

u64 wrap_then_carry_in(u64 a, u64 b, u64 c) {
  u64 low = a + b;
  return c + (low < a);
}

void limbs(u64 *restrict out, const u64 *a, const u64 *b) {
  u64 carry = 0;
  for (int i = 0; i < 3; ++i)
    out[i] = __builtin_addcll(a[i], b[i], carry, &carry);
}

u64 modular(u64 a, u64 b, u64 modulus) {
  u64 sum = a + b, reduced;
  return __builtin_sub_overflow(sum, modulus, &reduced) ? sum : reduced;
}

u64 rotated(u64 a, u64 b) {
  u64 sum = a + b;
  return (sum << 17 | sum >> 47) + sum;
}
