/* Adds in limbs, with carries by compare: see limbs.md and cpu.md. */
typedef unsigned long long limb;

static inline limb add(limb *sum, const limb *a, const limb *b, unsigned long count) {
  limb carry = 0;
  for (unsigned long i = 0; i < count; i++) {
    const limb partial = a[i] + carry, whole = partial + b[i];
    carry = (partial < carry) + (whole < partial);
    sum[i] = whole;
  }
  return carry;
}

limb add384(limb *sum, const limb *a, const limb *b) { return add(sum, a, b, 6); }

#ifdef ANY_COUNT
limb add_n(limb *sum, const limb *a, const limb *b, unsigned long n) { return add(sum, a, b, n); }
#endif
