/* The ChaCha20 block function of RFC 8439.
 *
 *   igef-synth chacha20.c --ports=declared --model=and-depth -o chacha20.bristol
 */
#include <stdint.h>
#include <string.h>

static void mix(uint32_t *sum, uint32_t addend, uint32_t *turned, int n) {
  *sum += addend;
  *turned ^= *sum;
  *turned = *turned << n | *turned >> (32 - n);
}

static void quarter_round(uint32_t x[16], int a, int b, int c, int d) {
  mix(&x[a], x[b], &x[d], 16);
  mix(&x[c], x[d], &x[b], 12);
  mix(&x[a], x[b], &x[d], 8);
  mix(&x[c], x[d], &x[b], 7);
}

void chacha20_block(uint32_t out[16], const uint32_t key[8], uint32_t counter,
                    const uint32_t nonce[3]) {
  uint32_t start[16], x[16];
  memcpy(start, "expand 32-byte k", 16);
  memcpy(start + 4, key, 32);
  start[12] = counter;
  memcpy(start + 13, nonce, 12);
  memcpy(x, start, sizeof x);

  for (int round = 0; round < 20; round++) {
    int slant = round % 2; /* Columns, then diagonals. */
    for (int i = 0; i < 4; i++)
      quarter_round(x, i, 4 + (i + slant) % 4, 8 + (i + 2 * slant) % 4, 12 + (i + 3 * slant) % 4);
  }
  for (int i = 0; i < 16; i++)
    out[i] = x[i] + start[i];
}
