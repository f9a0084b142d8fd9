// REQUIRES: clang
// DEFINE: %{top} =
// DEFINE: %{run} = igef-synth %s -DSTEP=3 -std=c17 --top=%{top} -o %t.bristol > %t.log && \
// DEFINE:   grep -q 'checked: by simulation' %t.log && %evaluate %t.bristol
#include <stdint.h>
#include <string.h>

static uint8_t squares[10] = {0, 1, 4, 9, 16, 25, 36, 49, 64, 81};
// REDEFINE: %{top} = table
// RUN: %{run} 17 | FileCheck %s --check-prefix=TABLE
// TABLE: 8 bits: 00000034
uint8_t table(uint8_t x) { return squares[x % 10] + STEP; }

// REDEFINE: %{top} = alu
// RUN: %{run} 70 9 4 | FileCheck %s --check-prefix=ALU
// ALU: 16 bits: 00000006
int16_t alu(int op, int16_t a, int16_t b) {
  switch (op) {
  case 0: return a + b;
  case 1: return a - b;
  case 70: a += 15; // Falls through.
  case 71: return b ? a / b : 0;
  case -5: return a << (b & 7);
  }
  return a;
}

// Both branches write, so `sign` is no input.
// REDEFINE: %{top} = sort
// RUN: %{run} 8:9,3,ff,5 | FileCheck %s --check-prefix=SORT
// SORT:      inputs: 32{{$}}
// SORT-NEXT: 32 bits: ff090503
// SORT-NEXT: 8 bits: 00000002
void sort(uint8_t *v, char *sign) {
  for (int i = 1; i < 4; i++)
    for (int j = i; j > 0 && v[j - 1] > v[j]; j--) {
      uint8_t t = v[j];
      v[j] = v[j - 1], v[j - 1] = t;
    }
  if (v[0]) *sign = 2; else *sign = 0;
}

// REDEFINE: %{top} = histogram
// RUN: %{run} 8:1,3,5,2,1,0 | FileCheck %s --check-prefix=COUNT
// COUNT: 32 bits: 01010301
uint32_t histogram(const uint8_t *data) {
  uint8_t counts[4] = {0};
  for (const uint8_t *p = data; p != data + 6; p++)
    counts[*p & 3]++;
  uint32_t all;
  memcpy(&all, counts, 4);
  return all;
}

// REDEFINE: %{top} = find
// RUN: %{run} 8:7,8,9,8,0 8 | FileCheck %s --check-prefix=FIND
// FIND: 32 bits: 00000001
int find(const char *text, char letter) {
  for (int i = 0; i < 5; i++)
    if (text[i] == letter)
      return i;
  return -1;
}

// Guards bound the loop and the ports, though no bit of n is constant.
// REDEFINE: %{top} = pad
// RUN: %{run} 8:a,b,c,d,e,f 2 | FileCheck %s --check-prefix=PAD
// PAD:      inputs: 48 32{{$}}
// PAD-NEXT: 64 bits: 00800b0a 00000000
void pad(uint8_t *out, const uint8_t *in, unsigned n) {
  if (n > 6)
    n = 6;
  memset(out, 0, 8);
  memcpy(out, in, n);
  out[n] = 0x80;
}

// REDEFINE: %{top} = tagged
// RUN: %{run} 8:61,62,5,6,7 3 | FileCheck %s --check-prefix=TAG
// TAG:      inputs: 40 32{{$}}
// TAG-NEXT: 32 bits: 00000006
int tagged(const char *text, int i) {
  __asm__("" : "+r"(i));
  return memcmp(text, "ab", 2) == 0 && i >= 0 && i < 5 ? text[i] : -1;
}

// REDEFINE: %{top} = gcd
// RUN: %{run} 28 21 | FileCheck %s --check-prefix=GCD
// GCD: 8 bits: 00000007
uint8_t gcd(uint8_t a, uint8_t b) {
  for (a &= 31, b &= 31; b;) {
    uint8_t rest = a % b;
    a = b, b = rest;
  }
  return a;
}

struct box { int32_t side[5]; };
static const int32_t *larger(const int32_t *a, const int32_t *b) { return *a > *b ? a : b; }
// REDEFINE: %{top} = grow
// RUN: %{run} 32:1,2,3,9,5 4 | FileCheck %s --check-prefix=BOX
// BOX: 160 bits: 00000004 00000004 00000004 00000009 00000005
struct box grow(struct box b, int32_t least) {
  for (int i = 0; i < 5; i++)
    b.side[i] = *larger(&b.side[i], &least);
  return b;
}

typedef uint8_t lanes __attribute__((vector_size(4)));
// REDEFINE: %{top} = vectors
// RUN: %{run} 8:1,2,3,ff 8:1,1,1,2 3 | FileCheck %s --check-prefix=LANES
// LANES: 8 bits: 00000003
static inline uint8_t vectors(lanes a, lanes b, int i) { return (a + b * b)[i & 3]; }
