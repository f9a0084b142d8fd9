/* Ordinary C: loops, switches and shifts, where datapath.c has sums and products.
   ordinary.v has the same functions as RTL. */
#include <stdint.h>
#include <stdbool.h>
typedef uint32_t u32; typedef int32_t s32; typedef uint64_t u64; typedef uint8_t u8;

/* RV32I ALU; op = {funct7[5], funct3} */
u32 alu(u32 a, u32 b, u8 op) {
  bool alt = op & 8; u32 sh = b & 31;
  switch (op & 7) {
  case 0: return alt ? a - b : a + b;
  case 1: return a << sh;
  case 2: return (s32)a < (s32)b;
  case 3: return a < b;
  case 4: return a ^ b;
  case 5: return alt ? (u32)((s32)a >> sh) : a >> sh;
  case 6: return a | b;
  default: return a & b;
  }
}
u32 addsub(u32 a, u32 b, bool sub) { return sub ? a - b : a + b; }
bool branch(u32 a, u32 b, u8 f3) {
  switch (f3 & 7) {
  case 0: return a == b;          case 1: return a != b;
  case 4: return (s32)a < (s32)b; case 5: return (s32)a >= (s32)b;
  case 6: return a < b;           case 7: return a >= b;
  default: return 0;
  }
}
/* RV32M: MUL, MULH, MULHSU, MULHU, as an ISA simulator writes them */
u32 rvmul(u32 a, u32 b, u8 op) {
  switch (op & 3) {
  case 0: return a * b;
  case 1: return (u64)((int64_t)(s32)a * (s32)b) >> 32;
  case 2: return (u64)((int64_t)(s32)a * (int64_t)b) >> 32;
  default: return ((u64)a * b) >> 32;
  }
}
/* one CORDIC rotation stage, i = 3 */
void cordic(int16_t x, int16_t y, int16_t z, int16_t *xo, int16_t *yo, int16_t *zo) {
  if (z >= 0) { *xo = x - (y >> 3); *yo = y + (x >> 3); *zo = z - 1019; }
  else        { *xo = x + (y >> 3); *yo = y - (x >> 3); *zo = z + 1019; }
}
u32 div32(u32 a, u32 b) { return b ? a / b : ~0u; }
u32 crc32(u32 crc, u32 d) {
  crc ^= d;
  for (int i = 0; i < 32; i++) crc = (crc >> 1) ^ ((crc & 1) ? 0xEDB88320u : 0);
  return crc;
}
u8 prienc(u32 req) { for (int i = 0; i < 32; i++) if (req >> i & 1) return i; return 32; }
/* op: bit 0 right, bit 1 arithmetic */
u32 shifter(u32 a, u8 sh, u8 op) {
  sh &= 31;
  return !(op & 1) ? a << sh : (op & 2) ? (u32)((s32)a >> sh) : a >> sh;
}
uint16_t max8(const uint16_t v[8]) {
  uint16_t m = v[0];
  for (int i = 1; i < 8; i++) if (v[i] > m) m = v[i];
  return m;
}
u32 gray2bin(u32 g) { u32 b = 0, x = 0; for (int i = 31; i >= 0; i--) { x ^= g >> i & 1; b |= x << i; } return b; }
/* fixed-priority one-hot grant */
u32 grant(u32 r) { u32 g = 0, seen = 0; for (int i = 0; i < 32; i++) { g |= (r >> i & 1 & ~seen) << i; seen |= r >> i & 1; } return g; }
uint16_t mux_mul(bool s, uint16_t a, uint16_t b, uint16_t c, uint16_t d) { return (s ? (u32)a * b : (u32)c * d) >> 16; }
/* binary32 add, round to nearest even, subnormals, canonical NaN: a single-path design */
u32 fadd(u32 a, u32 b) {
  bool sw = (b << 1) > (a << 1), sub = (a ^ b) >> 31;
  u32 x = sw ? b : a, y = sw ? a : b;
  u8 fx = x >> 23, fy = y >> 23, ex = fx | !fx, ey = fy | !fy, d = ex - ey;
  u32 mx = ((u32)!!fx << 23 | (x & 0x7fffff)) << 3, my = ((u32)!!fy << 23 | (y & 0x7fffff)) << 3;
  u64 w = (u64)my << 31 >> (d > 31 ? 31 : d);
  u32 al = w >> 31 | !!(w & 0x7fffffff), s = (mx + (sub ? ~al : al) + sub) & 0xfffffff;
  u8 lz = __builtin_clz(s << 4 | 1), sh = lz > ex ? ex : lz;
  u32 n = s << sh & 0xfffffff;
  u8 e = n >> 27 ? ex - sh + 1 : 0;
  u32 r = ((u32)e << 23 | (n >> 4 & 0x7fffff)) + (n >> 3 & 1 && n & 0x17);
  if (fx == 255) return (x & 0x7fffff) || (fy == 255 && sub) ? 0x7fc00000 : x;
  return (x >> 31 && (s || !sub)) * 0x80000000u | (e == 255 ? 0x7f800000 : r & 0x7fffffff);
}
