/* Functions of the EPFL combinational benchmark suite, as one would write them in C. */
#include <stdint.h>

typedef unsigned __int128 u128;

u128 divide(uint64_t a, uint64_t b) { return (u128)(a % b) << 64 | a / b; }

/* The greatest of four words, and its place. */
void max(const u128 words[4], u128 *greatest, uint8_t *place) {
  u128 best = words[0];
  uint8_t at = 0;
  for (int i = 1; i < 4; i++)
    if (words[i] > best)
      best = words[i], at = i;
  *greatest = best, *place = at;
}

/* The place of the highest request, and above it whether there is one. */
uint8_t priority(u128 requests) {
  uint8_t found = 0;
  for (int i = 0; i < 128; i++)
    if (requests >> i & 1)
      found = 128 | i;
  return found;
}

u128 multiply(uint64_t a, uint64_t b) { return (u128)a * b; }

u128 square(uint64_t a) { return (u128)a * a; }
