/* Functions in several spellings. Those of one function share the start of their names. */
#include <igef/igef.h>
#include <stdbool.h>
#include <stdint.h>
typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
#define EACH(n) for (int i = 0; i < (n); i++)

u32 count_if(u32 x) { u32 n = 0; EACH(32) if (x >> i & 1) n++; return n; }
u32 count_else(u32 x) { u32 n = 0; EACH(32) n = ~x >> i & 1 ? n : n + 1; return n; }
u32 count_add(u32 x) { u32 n = 0; EACH(32) n += x >> i & 1; return n; }

u16 times_loop(u8 a, u8 b) { u16 p = 0; EACH(8) if (b >> i & 1) p += a << i; return p; }
u16 times_while(u8 a, u8 b) { u16 p = 0, x = a; for (; b; b >>= 1, x <<= 1) if (b & 1) p += x; return p; }
u16 times_plain(u8 a, u8 b) { return a * b; }

u16 carryless_if(u8 a, u8 b) { u16 p = 0; EACH(8) if (b >> i & 1) p ^= a << i; return p; }
u16 carryless_mask(u8 a, u8 b) { u16 p = 0; EACH(8) p ^= a << i & -(b >> i & 1); return p; }

int least_loop(const int8_t *v) { int8_t m = v[0]; EACH(8) if (i && v[i] < m) m = v[i]; return m; }
int least_mask(const int8_t *v) { int8_t m = v[0]; EACH(8) if (i) m ^= (m ^ v[i]) & -(v[i] < m); return m; }
int least_tree(const int8_t *v) {
  int8_t t[8];
  EACH(8) t[i] = v[i];
  for (int s = 1; s < 8; s *= 2)
    for (int i = 0; i < 8; i += 2 * s)
      t[i] = t[i] <= t[i + s] ? t[i] : t[i + s];
  return t[0];
}

u8 place_up(const u8 *v) { u8 m = v[0], at = 0; EACH(8) if (i && v[i] > m) m = v[i], at = i; return at; }
u8 place_down(const u8 *v) {
  u8 m = v[7], at = 7;
  EACH(7) if (v[6 - i] >= m) m = v[6 - i], at = 6 - i;
  return at;
}

void running_max(const u8 *v, u8 *out) { u8 m = v[0]; EACH(8) out[i] = m = v[i] > m ? v[i] : m; }

u8 highest_scan(unsigned __int128 x) { u8 at = 0; EACH(128) if (x >> i & 1) at = i; return at; }
u8 highest_return(unsigned __int128 x) { EACH(128) if (x >> (127 - i) & 1) return 127 - i; return 0; }

bool same_memcmp(const char *a, const char *b) { return __builtin_memcmp(a, b, 16) == 0; }
bool same_loop(const char *a, const char *b) { EACH(16) if (a[i] != b[i]) return false; return true; }

u32 addsub_branch(u32 a, u32 b, bool s) { return s ? a - b : a + b; }
u32 addsub_mask(u32 a, u32 b, bool s) { u32 m = -(u32)s; return ((a - b) & m) | ((a + b) & ~m); }
u32 addsub_shared(u32 a, u32 b, bool s) { return a + (b ^ -s) + s; }

u16 product_branch(u8 a, u8 b, u8 c, bool s) { return s ? a * b : c * a; }
u16 product_shared(u8 a, u8 b, u8 c, bool s) { return a * (s ? b : c); }

u16 signs_branch(u8 a, u8 b, bool s) { return s ? (int8_t)a * (int8_t)b : a * b; }

u32 shift_branch(u32 a, u8 m, u8 n, bool s) { return s ? a >> (m & 31) : a >> (n & 31); }
u32 shift_shared(u32 a, u8 m, u8 n, bool s) { return a >> ((s ? m : n) & 31); }

u32 turn_either(u32 a, u8 n, bool s) { return s ? __builtin_rotateleft32(a, n) : __builtin_rotateright32(a, n); }

u16 rotate_idiom(u16 a, u8 n) { n &= 15; return a >> n | a << (16 - n); }
u16 rotate_builtin(u16 a, u8 n) { return __builtin_rotateright16(a, n); }

u16 late_inside(u16 a, u16 b, u16 c, u8 s) { return a - (IGEF_ARRIVAL(s, 25) & 1 ? b : c); }
u16 late_outside(u16 a, u16 b, u16 c, u8 s) { return IGEF_ARRIVAL(s, 25) & 1 ? a - b : a - c; }

u32 through_select(u32 a, u32 b, u32 c, u32 d, bool s) { return (s ? a + b : a + c) + d; }
u32 through_shared(u32 a, u32 b, u32 c, u32 d, bool s) { return a + (s ? b : c) + d; }

u16 factor_sum(u16 a, u16 b, u16 c) { return (u16)(a + b) * (u32)c; }
u32 shifted_sum(u32 a, u32 b, u32 c, u8 n) { return ((a + b) << (n & 7)) + c; }

u8 crc_if(u8 c, u16 d) { EACH(16) { bool f = (c >> 7 ^ d >> i) & 1; c <<= 1; if (f) c ^= 0x2f; } return c; }
u8 crc_mask(u8 c, u16 d) { EACH(16) c = c << 1 ^ (0x2f & -((c >> 7 ^ d >> i) & 1)); return c; }

u32 gray_loop(u32 g) { u32 b = 0; EACH(32) b ^= g >> i; return b; }
u32 gray_while(u32 g) { u32 b = 0; for (; g; g >>= 1) b ^= g; return b; }
u32 gray_carried(u32 g) { u32 b = 0, x = 0; EACH(32) x ^= g >> (31 - i) & 1, b |= x << (31 - i); return b; }

u32 mask_below(u32 r) { u32 m = 0, any = 0; EACH(32) any |= r >> i & 1, m |= any << i; return m; }
void decode_all(u8 x, bool *out) { EACH(64) out[i] = (x & 63) == i; }

bool path_of_60(uint64_t t) { bool x = t & 1; EACH(59) x = i & 1 ? x | (t >> (i + 1) & 1) : x & t >> (i + 1); return x; }

int16_t rest(int16_t a, int8_t b) { return a % b; }
