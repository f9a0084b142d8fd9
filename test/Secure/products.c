// REQUIRES: clang
// DEFINE: %{synth} = igef-synth %s --model=and-depth --ports=declared --prove
#include <stdint.h>
typedef uint8_t u8;
typedef uint64_t u64;
typedef unsigned __int128 u128;

// However a product in GF(2^8) is spelled, it is one layer of 27 ANDs. FIPS 197
// has the value.
// DEFINE: %{field} = -o %t.txt && %evaluate %t.txt 0x57 0x83 | FileCheck %s --check-prefix=FIELD
// FIELD: 8 bits: 000000c1
// FIELD: AND depth 1 with 27{{$}}

// RUN: %{synth} --top=counted --goal=size %{field}
u8 counted(u8 a, u8 b) {
  u8 p = 0;
  for (int i = 0; i < 8; i++, b >>= 1) {
    if (b & 1)
      p ^= a;
    a = a & 0x80 ? a << 1 ^ 0x1b : a << 1;
  }
  return p;
}

// RUN: %{synth} --top=until_either_is_zero %{field}
// RUN: %{synth} --top=until_either_is_zero --goal=size %{field}
u8 until_either_is_zero(u8 a, u8 b) {
  u8 p = 0;
  for (; a && b; b >>= 1) {
    if (b & 1)
      p ^= a;
    a = a << 1 ^ (a & 0x80 ? 0x11b : 0);
  }
  return p;
}

// RUN: %{synth} --top=with_products %{field}
u8 with_products(u8 a, u8 b) {
  u8 p = 0;
  for (; b; b >>= 1) {
    p ^= (b & 1) * a;
    a = a << 1 ^ (a >> 7) * 0x1b;
  }
  return p;
}

// RUN: %{synth} --top=from_the_top %{field}
u8 from_the_top(u8 a, u8 b) {
  u8 p = 0;
  for (int i = 7; i >= 0; i--)
    p = p << 1 ^ (-(p >> 7) & 0x1b) ^ (-(b >> i & 1) & a);
  return p;
}

// RUN: %{synth} --top=reduced_last %{field}
u8 reduced_last(u8 a, u8 b) {
  unsigned p = 0;
  for (int i = 0; i < 8; i++)
    p ^= b >> i & 1 ? a << i : 0;
  for (int i = 14; i >= 8; i--)
    p ^= p >> i & 1 ? 0x11b << (i - 8) : 0;
  return p;
}

// Each halving takes three products for four: 3^5 in place of 32^2. The bits of
// an operand may come in any order, and two products may be added.
// RUN: %{synth} --top=carryless --goal=size | FileCheck %s --check-prefix=CARRYLESS
// CARRYLESS: depth: 1 (
// CARRYLESS: gates: 486 AND
static u64 times(uint32_t a, uint32_t b) {
  u64 p = 0;
  for (int i = 0; i < 32; i++)
    if (b >> i & 1)
      p ^= (u64)a << i;
  return p;
}
u64 carryless(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  return times(__builtin_bswap32(a), ~b) ^ times(c ^ a, d);
}

// RUN: %{synth} --top=until_used_up | FileCheck %s --check-prefix=USED
// RUN: %{synth} --top=until_used_up --goal=size | FileCheck %s --check-prefix=USED
// USED: depth: 1 (
// USED: gates: 81 AND
uint16_t until_used_up(uint16_t a, uint16_t b) {
  uint16_t p = 0;
  for (; b; b >>= 1, a = a << 1 ^ (a >> 15 ? 0x2b : 0))
    if (b & 1)
      p ^= a;
  return p;
}

// With Booth's recoding alone these take 6,489 ANDs.
// RUN: %{synth} --top=wide --goal=size -o %t.txt
// RUN: %evaluate %t.txt 0xfedcba9876543211 0xffffffff00000003 | FileCheck %s --check-prefixes=WIDE,UNSIGNED
// RUN: %{synth} --top=wide_signed --goal=size -o %t.txt
// RUN: %evaluate %t.txt 0xfedcba9876543211 0x7fffffff00000003 | FileCheck %s --check-prefixes=WIDE,SIGNED
// UNSIGNED: 128 bits: 62fc9633 8641fdb8 7777777b fedcba97
// SIGNED: 128 bits: 62fc9633 0641fdb8 3c4d5e70 ff6e5d4c
// WIDE: with {{5[01][0-9][0-9]$}}
u128 wide(u64 a, u64 b) { return (u128)a * b; }
__int128 wide_signed(int64_t a, int64_t b) { return (__int128)a * b; }

// Where it would lose, the method is not used.
// RUN: %{synth} --top=narrow --goal=size | FileCheck %s --check-prefix=NARROW
// NARROW: gates: 840 AND
uint32_t narrow(uint32_t a, uint32_t b) { return a * b; }

// The early factor moves into the adder, whose top bit has a layer to spare.
// RUN: %{synth} --top=masked_sum --goal=depth | FileCheck %s --check-prefix=MASKED
// MASKED: depth: 5 (
uint32_t masked_sum(uint32_t a, uint32_t b, uint32_t mask) { return (a + b) & mask & 0xffffff; }

// No function of four bits needs more than three ANDs, and this one needs one.
// RUN: %{synth} --top=small_cut --goal=size | FileCheck %s --check-prefix=CUT
// CUT: gates: 8 AND
u8 small_cut(u8 a, u8 b, u8 c, u8 d) {
  return (a & ~b & c & ~d) | (a & ~b & ~c & d) | (~a & b & c & ~d) | (~a & b & ~c & d);
}
