/* Ways to write an add of WIDTH bits, for cpu.py. NAME(x) names a function. */
#include <stddef.h>
#include <stdint.h>

typedef unsigned long long limb;
typedef unsigned _BitInt(WIDTH) word;
enum { LIMBS = WIDTH / 64 };

/* Each returns its carry out, or 0. QUALIFIER is restrict, or empty if `sum` may be `a`. */
#define ADDER(name)                                                                                \
  limb NAME(name)(limb *QUALIFIER sum, const limb *a, const limb *b, const limb *modulus,          \
                  size_t count, limb carry_in)
#define WORD(pointer) (*(word *)(pointer))

#define BY_BUILTIN(count)                                                                          \
  for (size_t i = 0; i < count; i++)                                                               \
    sum[i] = __builtin_addcll(a[i], b[i], carry, &carry);                                          \
  return carry

#define BY_INT128(count)                                                                           \
  unsigned __int128 total = 0;                                                                     \
  for (size_t i = 0; i < count; i++, total >>= 64)                                                 \
    sum[i] = total += (unsigned __int128)a[i] + b[i];                                              \
  return total

#define BY_COMPARE(count)                                                                          \
  limb carry = 0;                                                                                  \
  for (size_t i = 0; i < count; i++) {                                                             \
    const limb partial = a[i] + carry, whole = partial + b[i];                                     \
    carry = (partial < carry) + (whole < partial);                                                 \
    sum[i] = whole;                                                                                \
  }                                                                                                \
  return carry

ADDER(unrolled) {
  limb carry = 0;
#pragma unroll
  BY_BUILTIN(LIMBS);
}

ADDER(builtin) {
  limb carry = 0;
  BY_BUILTIN(LIMBS);
}

ADDER(int128) { BY_INT128(LIMBS); }
ADDER(compare) { BY_COMPARE(LIMBS); }

ADDER(builtin_n) {
  limb carry = 0;
  BY_BUILTIN(count);
}

ADDER(int128_n) { BY_INT128(count); }
ADDER(compare_n) { BY_COMPARE(count); }

ADDER(limbs32) {
  typedef uint32_t __attribute__((may_alias)) half;
  uint64_t total = 0;
  for (size_t i = 0; i < 2 * LIMBS; i++, total >>= 32)
    ((half *)sum)[i] = total += (uint64_t)((half *)a)[i] + ((half *)b)[i];
  return total;
}

ADDER(bitint) {
  WORD(sum) = WORD(a) + WORD(b);
  return 0;
}

ADDER(overflow) { return __builtin_add_overflow(WORD(a), WORD(b), &WORD(sum)); }

ADDER(wrapped) {
  const word first = WORD(a), total = first + WORD(b);
  WORD(sum) = total;
  return total < first;
}

ADDER(carry_in) {
  WORD(sum) = WORD(a) + WORD(b) + (carry_in & 1);
  return 0;
}

ADDER(doubled) {
  WORD(sum) = WORD(a) + WORD(a) + WORD(b);
  return 0;
}

ADDER(mod_select) {
  word total = WORD(a) + WORD(b), reduced;
  WORD(sum) = __builtin_sub_overflow(total, WORD(modulus), &reduced) ? total : reduced;
  return 0;
}

ADDER(mod_if) {
  word total = WORD(a) + WORD(b);
  if (total >= WORD(modulus))
    total -= WORD(modulus);
  WORD(sum) = total;
  return 0;
}
