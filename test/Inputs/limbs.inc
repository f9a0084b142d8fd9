/* Spellings of a wide add or subtraction. The includer defines NAME(x) and
   COUNT, which may be `n`, and may define APART as restrict. */
#ifndef APART
#define APART
#endif
#ifndef SPELLINGS
typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned u32;
typedef unsigned long long u64;
typedef unsigned __int128 u128;
#define SPELLINGS(X)                                                           \
  X(builtin, u64)                                                              \
  X(borrow, u64) X(intrinsic, u64) X(overflow, u64) X(wide, u64)               \
      X(late_shift, u32) X(negative, u64) X(compare, u64) X(dropped, u64)      \
          X(chosen, u64) X(unequal, u64) X(top_bits, u64) X(less, u64)         \
              X(masked, u64) X(increment, u64) X(negate, u64) X(spare, u64)    \
                  X(spare_sub, u32) X(halves, u32) X(shorts, u16) X(bytes, u8) \
                      X(big_endian, u8) X(swapped, u64) X(reversed, u64)
#define ADDER(name, limb)                                                      \
  u64 NAME(name)(limb * APART r, const limb *a, const limb *b,                 \
                 unsigned long n, _Bool flag)
#define EACH for (unsigned long i = 0; i < COUNT; i++)
#define EACH_DOWN for (unsigned long i = COUNT; i-- > 0;)
#endif

ADDER(builtin, u64) {
  u64 c = flag;
  EACH r[i] = __builtin_addcll(a[i], b[i], c, &c);
  return c;
}

ADDER(borrow, u64) {
  u64 c = 0;
  EACH r[i] = __builtin_subcll(a[i], b[i], c, &c);
  return -c;
}

ADDER(intrinsic, u64) {
  u8 c = 0;
#ifdef __x86_64__
  EACH c = __builtin_ia32_addcarryx_u64(c, a[i], b[i], &r[i]);
#endif
  return c;
}

/* As Rust's carrying_add. */
ADDER(overflow, u64) {
  _Bool c = 0;
  EACH {
    u64 s;
    const _Bool first = __builtin_add_overflow(a[i], b[i], &s);
    c = first | __builtin_add_overflow(s, c, &r[i]);
  }
  return c;
}

ADDER(wide, u64) {
  u128 t = 0;
  EACH r[i] = t += (u128)a[i] + b[i], t >>= 64;
  return t;
}

ADDER(late_shift, u32) {
  u64 t = 0;
  EACH r[i] = t = (t >> 32) + a[i] + b[i];
  return t >> 32;
}

ADDER(negative, u64) {
  __int128 t = 0;
  EACH r[i] = t += (__int128)a[i] - b[i], t >>= 64;
  return t;
}

ADDER(compare, u64) {
  u64 c = 0;
  EACH {
    const u64 t = a[i] + c, s = t + b[i];
    c = (t < c) + (s < t);
    r[i] = s;
  }
  return c;
}

/* The optimizer takes the last two carries apart. */
ADDER(dropped, u64) {
  u64 c = 0;
  EACH {
    const u64 t = a[i] + c, s = t + b[i];
    c = (t < c) + (s < t);
    r[i] = s;
  }
  return 0;
}

ADDER(chosen, u64) {
  u64 c = 0;
  EACH {
    const u64 x = a[i], s = x + b[i] + c;
    c = c ? s <= x : s < x;
    r[i] = s;
  }
  return c;
}

ADDER(unequal, u64) {
  u64 c = 0;
  EACH {
    const u64 x = a[i], s = x + b[i] + c;
    if (s != x)
      c = s < x;
    r[i] = s;
  }
  return c;
}

ADDER(top_bits, u64) {
  u64 c = 0;
  EACH {
    const u64 x = a[i], y = b[i], s = x + y + c;
    c = ((x & y) | ((x | y) & ~s)) >> 63;
    r[i] = s;
  }
  return c;
}

ADDER(less, u64) {
  u64 c = 0;
  EACH {
    const u64 x = a[i], y = b[i];
    r[i] = x - y - c;
    c = (x < y) | ((x == y) & c);
  }
  return c;
}

ADDER(masked, u64) {
  u64 c = 0;
  EACH r[i] = __builtin_addcll(a[i], b[i] & -(u64)flag, c, &c);
  return c;
}

ADDER(increment, u64) {
  u64 c = flag;
  EACH r[i] = __builtin_addcll(a[i], 0, c, &c);
  return c;
}

ADDER(negate, u64) {
  u128 t = 1;
  EACH r[i] = t += ~a[i], t >>= 64;
  return t;
}

ADDER(spare, u64) {
  const u64 mask = (1ull << 51) - 1;
  u64 t = 0;
  EACH t += (a[i] & mask) + (b[i] & mask), r[i] = t & mask, t >>= 51;
  return t;
}

ADDER(spare_sub, u32) {
  const u32 mask = (1u << 26) - 1;
  u32 c = 0;
  EACH {
    const u32 t = (a[i] & mask) - (b[i] & mask) - c;
    r[i] = t & mask;
    c = t >> 31;
  }
  return c;
}

ADDER(halves, u32) {
  u64 t = 0;
  EACH r[i] = t += (u64)a[i] + b[i], t >>= 32;
  return t;
}

ADDER(shorts, u16) {
  int t = 0;
  EACH r[i] = t += a[i] - b[i], t >>= 16;
  return t;
}

ADDER(bytes, u8) {
  unsigned t = flag;
  EACH r[i] = t += a[i] + b[i], t >>= 8;
  return t;
}

ADDER(big_endian, u8) {
  unsigned t = 0;
  EACH_DOWN r[i] = t += a[i] + b[i], t >>= 8;
  return t;
}

ADDER(swapped, u64) {
  u64 c = 0;
  EACH_DOWN r[i] = __builtin_bswap64(__builtin_addcll(
      __builtin_bswap64(a[i]), __builtin_bswap64(b[i]), c, &c));
  return c;
}

ADDER(reversed, u64) {
  u64 c = 0;
  EACH_DOWN r[i] = __builtin_subcll(a[i], b[i], c, &c);
  return c;
}
