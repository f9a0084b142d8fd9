// The summary and the Verilog say what a netlist takes for granted, and nothing else.
// REQUIRES: clang
// DEFINE: %{top} =
// DEFINE: %{says} = igef-synth %s --top=%{top} --ports=declared --prove -o %t.v | \
// DEFINE:   FileCheck %s --check-prefix=%{top} --implicit-check-not=assumes && \
// DEFINE:   FileCheck %s --check-prefix=%{top} --implicit-check-not=assumes < %t.v && \
// DEFINE:   igef-synth %s --top=%{top} --ports=declared --word-level -o %t.v > %t.log && \
// DEFINE:   FileCheck %s --check-prefix=%{top} --implicit-check-not=assumes < %t.v
#include <assert.h>
#include <stdlib.h>

// REDEFINE: %{top} = asserted
// RUN: %{says}
unsigned asserted(unsigned x, unsigned char y) {
  // asserted: assumes: {{.*}}assumptions.c:[[#@LINE+1]]: the assertion 'x < 100' holds
  assert(x < 100);
  assert(x < 200 && y % 37 < 37);
  // asserted: assumes: {{.*}}assumptions.c:[[#@LINE+1]]: 'abort' is not called
  if (x == y) abort();
  return x + y;
}

// REDEFINE: %{top} = tested
// RUN: %{says}
// RUN: igef-synth %s --top=tested | FileCheck %s --check-prefix=tested --implicit-check-not=assumes
// tested: assumes: {{.*}}assumptions.c:[[#@LINE+1]]: 'fallback' is not null
static int or_zero(const int *p) { return p ? *p : 0; }
int tested(const int *given, const int *fallback) { return *given ? *given : or_zero(fallback); }

// REDEFINE: %{top} = compared
// RUN: %{says}
// compared: assumes: {{.*}}assumptions.c:[[#@LINE+1]]: 'p' is not null
static int is_same(const int *a, const int *b) { return a == b; }
int compared(const int *p) { return is_same(p, NULL) ? 0 : *p; }

// If no call of the whole program passes its assertions, that is said.
// RUN: igef-synth %s --top=locked 2>&1 | grep 'warning: the netlist is checked only against the function'
unsigned locked(unsigned key) {
  static unsigned secret = 0x5eed5eed;
  assert(key == secret * 0x9e3779b1);
  return secret += key;
}

// REDEFINE: %{top} = indexed
// RUN: %{says}
static const char Table[37] = {5, 3, 8, 1, 9, [36] = 2};
int indexed(const char a[5], unsigned i, unsigned j) {
  // indexed: assumes: {{.*}}assumptions.c:[[#@LINE+1]]: the index is within the declared length of 'a'
  int sum = a[i];
  // indexed: assumes: {{.*}}assumptions.c:[[#@LINE+1]]: the index is within its array
  sum += Table[j];
  return sum + a[j & 3] + (i < 5 ? a[i] : 0) + Table[(i ^ j) % 37];
}

// The comment cannot end early, or hold a directive.
// RUN: igef-synth %s --top=quoted -o - 2> %t.log | FileCheck %s --check-prefix=QUOTED
// QUOTED: {{^}}// assumes: assumptions.c:[[#@LINE+2]]: the assertion 'x && " define{{$}}
// QUOTED: module quoted
int quoted(int x) { assert(x && "`define /* synthesis translate_off */"); return x; }

// A bound that is only tested is assumed, and that is no success. The netlist is written.
// RUN: rm -f %t.v && %exits 3 igef-synth %s --top=bounded --loop-bound=2 -o %t.v | FileCheck %s --check-prefix=BOUND
// RUN: FileCheck %s --check-prefix=BOUND < %t.v
// RUN: %exits 3 igef-synth %s --top=bounded --loop-bound=2 --word-level -o %t.v | FileCheck %s --check-prefix=BOUND
unsigned bounded(unsigned a, unsigned b) {
  unsigned x = a, y = b;
  for (int i = 0; i < 24; i++)
    x += y, y = (y << 13 | y >> 19) ^ x;
  // BOUND: assumes: {{.*}}assumptions.c:[[#@LINE+1]]: the loop runs at most 2 times
  for (unsigned n = (x ^ a) == 0x12345678 && (y ^ b) == 0x9abcdef0 ? a : 1; n; n--)
    b ^= b << 1;
  return b;
}
