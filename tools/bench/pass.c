/* Code for the pass, as people write it: sums of many, products, arrays and branches.
   downstream.py measures it. */
#include <stdint.h>

static inline uint32_t rotl(uint32_t x, int n) { return x << n | x >> (32 - n); }
static inline uint32_t rotr(uint32_t x, int n) { return x >> n | x << (32 - n); }

uint32_t sum4(uint32_t a, uint32_t b, uint32_t c, uint32_t d) { return a + b + c + d; }
uint32_t sum8(const uint32_t x[8]) { uint32_t s = 0; for (int i = 0; i < 8; i++) s += x[i]; return s; }
uint32_t mac(uint16_t a, uint16_t b, uint32_t c) { return (uint32_t)a * b + c; }

void chacha(uint32_t x[4]) {
  uint32_t a = x[0], b = x[1], c = x[2], d = x[3];
  a += b, d = rotl(d ^ a, 16), c += d, b = rotl(b ^ c, 12);
  a += b, d = rotl(d ^ a, 8), c += d, b = rotl(b ^ c, 7);
  x[0] = a, x[1] = b, x[2] = c, x[3] = d;
}

void sha_rounds(uint32_t *restrict s, const uint32_t *restrict w) {
  static const uint32_t k[2] = {0x428a2f98, 0x71374491};
  uint32_t a = s[0], b = s[1], c = s[2], d = s[3], e = s[4], f = s[5], g = s[6], h = s[7];
  for (int i = 0; i < 2; i++) {
    uint32_t t1 = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + ((e & f) ^ (~e & g)) + k[i] + w[i];
    uint32_t t2 = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    h = g, g = f, f = e, e = d + t1, d = c, c = b, b = a, a = t1 + t2;
  }
  s[0] = a, s[1] = b, s[2] = c, s[3] = d, s[4] = e, s[5] = f, s[6] = g, s[7] = h;
}

int16_t fir8(const int16_t x[8]) {
  static const int16_t c[8] = {-1203, 2871, -5530, 20246, 19811, -5102, 2533, -977};
  int32_t s = 1 << 14;
  for (int i = 0; i < 8; i++) s += x[i] * c[i];
  s >>= 15;
  return s > 32767 ? 32767 : s < -32768 ? -32768 : s;
}

void butterfly(int16_t r[2], int16_t z) {
  int32_t p = z * r[1];
  int16_t t = (p - (int16_t)((int16_t)p * -3327) * 3329) >> 16;
  r[1] = r[0] - t, r[0] = r[0] + t;
}

uint32_t sad16(const uint8_t *restrict a, const uint8_t *restrict b) {
  uint32_t s = 0;
  for (int i = 0; i < 16; i++) { int d = a[i] - b[i]; if (d < 0) s -= d; else s += d; }
  return s;
}

uint32_t alu(uint8_t op, uint32_t a, uint32_t b, uint32_t c) {
  uint32_t r;
  switch (op & 7) {
  case 0: r = a + b; break;
  case 1: r = a - b; break;
  case 2: r = (a & 0xffff) * (b & 0xffff); break;
  case 3: r = (a << 2) + b; break;
  case 4: r = a < b ? a : b; break;
  case 5: r = a << (b & 31); break;
  case 6: r = a ^ b; break;
  default: r = a >> (b & 31);
  }
  return r + c;
}
