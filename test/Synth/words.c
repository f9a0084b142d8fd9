// --word-level means what the gates mean, and is checked.
// REQUIRES: clang, yosys
// DEFINE: %{top} =
// DEFINE: %{both} = igef-synth %s --top=%{top} --word-level -o %t.words.v | grep 'checked: by simulation' && \
// DEFINE:   igef-synth %s --top=%{top} --word-level --prove -o %t.words.v | grep 'checked: proved' && \
// DEFINE:   igef-synth %s --top=%{top} -o %t.gates.v && \
// DEFINE:   yosys -q -p 'read_verilog %t.words.v; rename %{top} words; read_verilog %t.gates.v' \
// DEFINE:     -p 'miter -equiv -make_assert -flatten words %{top} miter; sat -verify -prove-asserts miter'

// REDEFINE: %{top} = wraps
// RUN: %{both}
int wraps(int a) { return a + 1 > a; }

// REDEFINE: %{top} = magnitude
// RUN: %{both}
int magnitude(int a) { return __builtin_abs(a) < 0; }

// An argument is no constant, but what is inlined with a constant is.
// REDEFINE: %{top} = constant
// RUN: %{both}
// RUN: igef-synth %s --top=constant -o %t.bristol && %evaluate %t.bristol 5 | grep '32 bits: 0000006a'
static int known(int a) { return __builtin_constant_p(a) ? 100 : a + 1; }
int constant(int a) { return known(a) + known(3); }

// It takes what the gates take: loops, tables, pointers and floats.
// DEFINE: %{same} = igef-synth %s --top=%{top} --ports=declared --word-level -o %t.words.v | grep 'checked: by simulation' && \
// DEFINE:   igef-synth %s --top=%{top} --ports=declared -o %t.gates.v && \
// DEFINE:   yosys -q -p 'read_verilog %t.words.v; rename %{top} words; read_verilog %t.gates.v' \
// DEFINE:     -p 'miter -equiv -make_assert -flatten words %{top} miter; sat -verify -prove-asserts miter'
// REDEFINE: %{top} = crc
// RUN: %{same}
// RUN: igef-synth %s --top=crc --word-level -o %t.words.v | grep 'checked: by simulation'
unsigned char crc(unsigned char c) {
  for (int i = 0; i < 200; i++)
    c = c >> 1 ^ (-(c & 1) & 0xb8);
  return c;
}

// REDEFINE: %{top} = search
// RUN: %{same}
void search(const signed char key[3], unsigned char n, signed char found[2]) {
  static const signed char table[4] = {3, -7, 11, 2};
  found[1] = -1;
  for (int i = 0; i < 3 && i < n; i++)
    if (key[i] < table[n & 3])
      found[1] = key[i] * 3 >> (n & 1);
}

// REDEFINE: %{top} = half_sum
// RUN: %{same}
_Float16 half_sum(_Float16 a, _Float16 b) { return a + b; }
