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

// No part of a result may be left without a value, though padding may.
// RUN: %{refuse} --top=spare | FileCheck %s --check-prefix=BLANK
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

// RUN: %{refuse} --top=half_set | FileCheck %s --check-prefix=FIELD
// RUN: %{refuse} --top=half_set --ports=declared | FileCheck %s --check-prefix=FIELD
// FIELD: undefined.c:[[#@LINE+5]]: the result is undefined for every input, since 'result_second' comes from
struct two { char first; short second; };
struct two half_set(int x) {
  struct two both;
  both.first = x;
  return both;
}
// RUN: %{refuse} --top=half_copied | grep "since 'out_second' comes from"
void half_copied(int x, struct two *out) { *out = half_set(x); }
// RUN: %{refuse} --top=one_flag | grep "since 'result_high' comes from"
struct nibbles { unsigned char low : 4, high : 4; };
struct nibbles one_flag(int x) { struct nibbles both; both.low = x; return both; }
// RUN: igef-synth %s --top=rarely_whole --ports=declared | FileCheck %s --check-prefix=CHECKED
struct two rarely_whole(int x) {
  struct two both = half_set(x);
  if (x == 0x5eed5eed)
    both.second = 1;
  return both;
}

// The operation that spoils a part is named, whichever part that is.
// RUN: %{refuse} --top=wide_shift | FileCheck %s --check-prefix=SHIFT
// RUN: %{refuse} --top=wide_field --ports=declared | FileCheck %s --check-prefix=SHIFT
// RUN: %{refuse} --top=wide_by_table | FileCheck %s --check-prefix=SHIFT
// RUN: %{refuse} --top=two_words --word-level | FileCheck %s --check-prefix=SHIFT
// SHIFT: undefined.c:[[#@LINE+1]]: the result is undefined for every input, since this shift is by 64 bits or more
static unsigned long down(unsigned long x, int n) { return x >> n; }
void wide_shift(unsigned long s[2]) { s[0] += 1, s[1] = down(s[1], 64); }
struct wide { unsigned long low, high; };
struct wide wide_field(unsigned long x) { return (struct wide){x, down(x, 70)}; }
int amounts[2] = {3, 64};
void wide_by_table(unsigned long s[2]) { for (int i = 0; i < 2; i++) s[i] = down(s[i], amounts[i]); }
unsigned long two_words(unsigned long high, unsigned long low) { return high << 0 | down(low, 64); }
// RUN: %{refuse} --top=no_rotate | grep "this shift is by 64 bits or more"
unsigned long no_rotate(unsigned long high, unsigned long low) { return high << 0 | low >> 64; }
// RUN: %{refuse} --top=zeros_of_zero | grep "counts the zeros of 0"
void zeros_of_zero(unsigned x, int out[2]) { out[0] = x, out[1] = __builtin_clz(x ^ x); }
// RUN: %{refuse} --top=past_local | grep "out of bounds"
int calls = 0;
int past_local(int x) { short half = x; return ++calls + *(int *)&half; }

// Padding that shares a register with data hides none of it from the check.
// RUN: igef-synth %s --top=eighty --ports=declared | FileCheck %s --check-prefix=CHECKED
// RUN: igef-synth %s --top=triple --ports=declared | FileCheck %s --check-prefix=CHECKED
// RUN: igef-synth %s --top=triple | FileCheck %s --check-prefix=CHECKED
// RUN: igef-synth %s --top=narrow --ports=declared | FileCheck %s --check-prefix=CHECKED
_BitInt(80) eighty(_BitInt(80) a, _BitInt(80) b) { return a + b; }
typedef short three __attribute__((ext_vector_type(3)));
three triple(three a, three b) { return a + b; }
struct bits { unsigned low : 3; };
void narrow(int x, struct bits *out) { struct bits own; own.low = x; *out = own; }

// No solver finds this input, so the user is told that nothing was checked.
// RUN: %exits 3 igef-synth %s --top=hashed | FileCheck %s --check-prefix=UNCHECKED
// RUN: %exits 3 igef-synth %s --top=hashed --prove
// UNCHECKED: checked: no, since no input was found on which its result is defined
// UNCHECKED: warning: this netlist is not checked
unsigned hashed(unsigned a, unsigned b) {
  unsigned x = a, y = b;
  for (int i = 0; i < 24; i++)
    x += y, y = (y << 13 | y >> 19) ^ x;
  assert((x ^ a) == 0x12345678 && (y ^ b) == 0x9abcdef0);
  return a;
}
