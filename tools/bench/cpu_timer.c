/* Times GMP and both builds of each spelling in turn, for cpu.py. SPELLINGS lists them. */
#include <gmp.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { LIMBS = WIDTH / 64, STRIDE = LIMBS + 40 - LIMBS % 8, CALLS = 100000 / LIMBS, ROUNDS = 150 };
typedef mp_limb_t limb;
typedef limb adder(limb *, const limb *, const limb *, const limb *, size_t, limb);

#define SPELLING(name) adder plain_##name, plugin_##name;
SPELLINGS
#undef SPELLING

static limb gmp(limb *sum, const limb *a, const limb *b, const limb *modulus, size_t count,
                limb carry_in) {
  return mpn_add_n(sum, a, b, count);
}

#define SPELLING(name) plain_##name, plugin_##name,
static adder *volatile const adders[] = {SPELLINGS gmp};
enum { ADDERS = sizeof adders / sizeof *adders };
static _Alignas(64) limb words[5][STRIDE];

static double nanoseconds(adder *add) {
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (int call = 0; call < CALLS; call++)
    add(words[IN_PLACE ? 0 : 3], words[0], words[1], words[2], LIMBS, 1);
  clock_gettime(CLOCK_MONOTONIC, &end);
  return (1e9 * (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec)) / CALLS;
}

int main(void) {
  for (int trial = 0; trial < 100; trial++) {
    for (int i = 0; i < 3; i++)
      mpn_random2(words[i], LIMBS);
    for (int i = 0; i + 1 < ADDERS; i += 2)
      if (adders[i](words[3], words[0], words[1], words[2], LIMBS, trial) !=
              adders[i + 1](words[4], words[0], words[1], words[2], LIMBS, trial) ||
          memcmp(words[3], words[4], sizeof *words))
        return printf("the sums of spelling %d differ\n", i / 2), 1;
  }

  double best[ADDERS];
  for (int round = 0; round < ROUNDS; round++)
    for (int i = 0; i < ADDERS; i++) {
      const double time = nanoseconds(adders[i]);
      best[i] = round == 0 || time < best[i] ? time : best[i];
    }
  for (int i = 0; i < ADDERS; i++)
    printf("%f ", best[i]);
}
