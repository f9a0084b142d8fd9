/* For target=cpu: see cpu.md. */
typedef unsigned _BitInt(4096) bignum;

void add(bignum *sum, const bignum *a, const bignum *b) { *sum = *a + *b; }
