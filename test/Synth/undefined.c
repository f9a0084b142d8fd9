// REQUIRES: clang
// DEFINE: %{refuse} = %exits 2 igef-synth %s -o %t.v
// RUN: rm -f %t.v
#include <assert.h>
#pragma clang diagnostic ignored "-Weverything"

// RUN: %{refuse} --top=unset | FileCheck %s --check-prefix=UNSET
// RUN: %{refuse} --top=unset --word-level | FileCheck %s --check-prefix=UNSET
int unset(int x) {
  int INPUT_B_y;
  // UNSET: undefined.c:[[#@LINE+1]]: the result is undefined for every input, since the variable 'INPUT_B_y'
  return x + INPUT_B_y;
}

// LLVM would fold this one to 0.
// RUN: %{refuse} --top=product | FileCheck %s --check-prefix=PRODUCT
// PRODUCT: the variable 'total'
void product(const short *factors, int *out) {
  int total, spare;
  for (int i = 0; i < 2; i++)
    total *= factors[i];
  out[0] = 1;
  out[1] = total;
}

// RUN: %{refuse} --top=silent | FileCheck %s --check-prefix=SILENT
// SILENT: since nothing is returned
int silent(int x) { x++; }

// RUN: %{refuse} --top=by_zero | FileCheck %s --check-prefix=ZERO
// ZERO: undefined for every input, since it divides by zero
int by_zero(int x) { return x / (x - x); }
// RUN: not test -e %t.v

// One input in 2^32 is enough, and it is tried.
// RUN: igef-synth %s --top=rarely_set | FileCheck %s --check-prefix=CHECKED
// RUN: igef-synth %s --top=guarded | FileCheck %s --check-prefix=CHECKED
// RUN: igef-synth %s --top=half_asserted | FileCheck %s --check-prefix=CHECKED
// RUN: igef-synth %s --top=padded | FileCheck %s --check-prefix=CHECKED
// CHECKED: checked: by simulation against the IR, on {{[1-9][0-9]*}} vectors
int rarely_set(int key, int x) {
  int y[2];
  if (key == 0x5eed5eed)
    y[x & 1] = x;
  return y[x & 1];
}

int guarded(unsigned key, int x) {
  assert(key * 5 == 0x5eed5eed);
  return x + key;
}

int half_asserted(int x) {
  assert(x & 1);
  return x * 3;
}

struct flags { unsigned low : 3; char letter; int whole; };
struct flags padded(int x) {
  struct flags f;
  f.low = x, f.letter = 1, f.whole = x;
  return f;
}

// Spare elements may be handed out, but not an array that is never set.
// RUN: igef-synth %s --top=spare | FileCheck %s --check-prefix=CHECKED
// RUN: %{refuse} --top=blank | FileCheck %s --check-prefix=BLANK
// BLANK: the variable 'words'
void spare(int x, int *out) {
  int words[4];
  words[0] = x, words[1] = x + 1;
  for (int i = 0; i < 4; i++)
    out[i] = words[i];
}
void blank(int *out) {
  int words[2];
  out[0] = words[0];
}

// No solver finds this input, so the user is told that nothing was checked.
// RUN: igef-synth %s --top=hashed 2>&1 | FileCheck %s --check-prefix=UNCHECKED
// RUN: %exits 3 igef-synth %s --top=hashed --prove
// UNCHECKED: checked: no, since no input was found on which its result is defined
// UNCHECKED: warning: nothing has checked this netlist
unsigned hashed(unsigned a, unsigned b) {
  unsigned x = a, y = b;
  for (int i = 0; i < 24; i++)
    x += y, y = (y << 13 | y >> 19) ^ x;
  assert((x ^ a) == 0x12345678 && (y ^ b) == 0x9abcdef0);
  return a;
}
