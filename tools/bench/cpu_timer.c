/* Times three adders of WIDTH bits in turn, for cpu.py. */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LIMBS = (WIDTH + 63) / 64, STRIDE = LIMBS + 40 - LIMBS % 8, CALLS = 2000000 / LIMBS };
typedef void adder(mp_limb_t *, const mp_limb_t *, const mp_limb_t *);
adder plain, plugin;

static void gmp(mp_limb_t *sum, const mp_limb_t *a, const mp_limb_t *b) {
  mpn_add_n(sum, a, b, LIMBS);
}

static _Alignas(64) mp_limb_t words[4][STRIDE];

static double nanoseconds(adder *add, mp_limb_t *sum) {
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (int call = 0; call < CALLS; call++)
    add(sum, words[0], words[1]);
  clock_gettime(CLOCK_MONOTONIC, &end);
  return (1e9 * (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec)) / CALLS;
}

int main(void) {
  mpn_random2(words[0], LIMBS);
  mpn_random2(words[1], LIMBS);
  plugin(words[2], words[0], words[1]);
  gmp(words[3], words[0], words[1]);
  if (memcmp(words[2], words[3], WIDTH / 8))
    return puts("the sums differ"), 1;

  adder *volatile adders[] = {plain, plugin, gmp};
  for (int is_dependent = 0; is_dependent < 2; is_dependent++) {
    double best[] = {1e9, 1e9, 1e9};
    for (int round = 0; round < 3 * 25; round++) {
      double time = nanoseconds(adders[round % 3], words[is_dependent ? 0 : 2]);
      best[round % 3] = time < best[round % 3] ? time : best[round % 3];
    }
    printf("%f %f %f ", best[0], best[1], best[2]);
  }
}
