/* Addition in the field of secp256k1, for a and b below its prime.
 *
 *   igef-synth modadd256.c --ports=declared -o modadd256.v
 */
typedef unsigned _BitInt(256) element;
typedef unsigned _BitInt(257) wide;

element modadd256(element a, element b) {
  const wide prime = ((wide)1 << 256) - ((wide)1 << 32) - 977;
  wide sum = (wide)a + b;
  return sum >= prime ? sum - prime : sum;
}
