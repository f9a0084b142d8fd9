// Each of these needs the right means: no solver gets through its arithmetic.
// REQUIRES: clang
// DEFINE: %{prove} = igef-synth %s --prove --model=and-depth
// RUN: %{prove} --top=larger | FileCheck %s
// RUN: %{prove} --top=larger --goal=depth | FileCheck %s
// RUN: %{prove} --top=lookup --goal=depth | FileCheck %s
// RUN: igef-synth %s --prove --top=lookup | FileCheck %s
// CHECK: checked: proved

// An AND of the select moves into the gates of the compare.
unsigned larger(unsigned a, unsigned b, unsigned c, unsigned d, unsigned e) {
  unsigned v = a + b;
  if (v != e)
    v |= d;
  return v > c ? v : c;
}

static const unsigned char table[37] = {
    60, 151, 139, 33, 94, 234, 154, 121, 160, 148, 16, 155, 3, 232, 214, 120,
    66, 141, 59, 49, 254, 183, 120, 138, 214, 140, 121, 101, 163, 220, 38, 59,
    162, 38, 222, 237, 133};

// The two remainders share their sums.
unsigned char lookup(unsigned long long x, unsigned long long y, int c) {
  return c ? table[x % 37] : table[y % 37];
}
