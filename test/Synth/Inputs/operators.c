typedef unsigned word;

word add32(word a, word b) { return a + b; }
word mul32low(word a, word b) { return a * b; }
unsigned long long mul64low(unsigned long long a, unsigned long long b) { return a * b; }
_Bool greater32(int a, int b) { return a > b; }
_Bool greater64(long long a, long long b) { return a > b; }
word tenth(word a) { return a / 10; }
word choose(word e, word f, word g) { return (e & f) | (~e & g); }
word majority(word a, word b, word c) { return (a & b) ^ (a & c) ^ (b & c); }
word majority_with_or(word a, word b, word c) { return (a & b) | (c & (a | b)); }

word first_zero(const unsigned char *bytes) {
  for (int i = 0; i < 64; i++)
    if (bytes[i] == 0)
      return i;
  return 64;
}

word parity_loop(word x) {
  word odd = 0;
  for (int i = 0; i < 32; i++)
    odd ^= x >> i & 1;
  return odd;
}
