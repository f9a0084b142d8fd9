/* Euclid's algorithm, which takes at most 12 rounds on 8 bits.
 *
 *   igef-synth gcd.c --ports=declared --loop-bound=12 -o gcd.v
 */
#include <stdint.h>

uint8_t gcd(uint8_t a, uint8_t b) {
  while (b) {
    uint8_t rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}
