/* A 384-bit add in limbs, with carries by compare: see limbs.md and cpu.md. */
typedef unsigned long long limb;

limb add384(limb *sum, const limb *a, const limb *b) {
  limb carry = 0;
  for (int i = 0; i < 6; i++) {
    const limb partial = a[i] + carry, whole = partial + b[i];
    carry = (partial < carry) + (whole < partial);
    sum[i] = whole;
  }
  return carry;
}
