/* Kernels that nothing was tuned on: a check that the gains on datapath.c carry over. */
#include <stdint.h>

uint32_t square16(uint16_t x) { return (uint32_t)x * x; }

int32_t complex_real(int16_t a, int16_t b, int16_t c, int16_t d) { return a * c - b * d; }

uint8_t luma(uint8_t r, uint8_t g, uint8_t b) { return (77 * r + 150 * g + 29 * b + 128) >> 8; }

uint8_t blend(uint8_t x, uint8_t y, uint8_t alpha) { return (x * alpha + y * (255 - alpha)) >> 8; }

uint32_t lcg(uint32_t x) { return x * 1664525u + 1013904223u; }

int16_t clamped_sum(int16_t a, int16_t b, int16_t c) {
  int32_t s = a + b - c;
  return s > 32767 ? 32767 : s < -32768 ? -32768 : s;
}

uint32_t tea_half(uint32_t v0, uint32_t v1, uint32_t sum, uint32_t k0, uint32_t k1) {
  return v0 + (((v1 << 4) + k0) ^ (v1 + sum) ^ ((v1 >> 5) + k1));
}

uint16_t checksum(uint16_t a, uint16_t b, uint16_t c, uint16_t d) {
  uint32_t s = a + b + c + d;
  return ~((s & 0xffff) + (s >> 16));
}
