/* Arithmetic in limbs, each function beside the same on one wide integer. */
#define NAME(x) x
#define COUNT 3
#include "../../Inputs/limbs.inc"

typedef unsigned _BitInt(128) word;

word wide_mod_add(word a, word b, word m) {
  const unsigned _BitInt(129) s = (unsigned _BitInt(129))a + b;
  return s >= m ? s - m : s;
}

void mod_add(u32 *r, const u32 *a, const u32 *b, const u32 *m) {
  u32 s[4], d[4], carry = 0, borrow = 0;
  for (int i = 0; i < 4; i++)
    s[i] = __builtin_addc(a[i], b[i], carry, &carry);
  for (int i = 0; i < 4; i++)
    d[i] = __builtin_subc(s[i], m[i], borrow, &borrow);
  __builtin_subc(carry, 0, borrow, &borrow);
  for (int i = 0; i < 4; i++)
    r[i] = borrow ? s[i] : d[i];
}

word wide_mod_sub(word a, word b, word m) { return a < b ? a - b + m : a - b; }

void mod_sub(u32 *r, const u32 *a, const u32 *b, const u32 *m) {
  u32 carry = 0, borrow = 0;
  for (int i = 0; i < 4; i++)
    r[i] = __builtin_subc(a[i], b[i], borrow, &borrow);
  for (int i = 0; i < 4; i++)
    r[i] = __builtin_addc(r[i], m[i] & -borrow, carry, &carry);
}

u64 wide_product(u32 a, u32 b) { return (u64)a * b; }

void by_rows(u8 *r, const u8 *a, const u8 *b) {
  __builtin_memset(r, 0, 8);
  for (int i = 0; i < 4; i++) {
    u16 t = 0;
    for (int j = 0; j < 4; j++)
      r[i + j] = t += a[i] * b[j] + r[i + j], t >>= 8;
    r[i + 4] = t;
  }
}

/* With an accumulator of three limbs, and carries by compare. */
void by_columns(u8 *r, const u8 *a, const u8 *b) {
  u8 low = 0, middle = 0, high = 0;
  for (int column = 0; column < 8; column++, low = middle, middle = high, high = 0) {
    for (int i = 0; i < 4; i++)
      if (column - i >= 0 && column - i < 4) {
        const u16 product = a[i] * b[column - i];
        u8 upper = product >> 8;
        low += product;
        upper += low < (u8)product;
        middle += upper;
        high += middle < upper;
      }
    r[column] = low;
  }
}
