/* Times GMP and both builds of each spelling in turn, for cpu.py. SPELLINGS lists them. */
#include <gmp.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { LIMBS = WIDTH / 64, STRIDE = LIMBS + 40 - LIMBS % 8, CALLS = 100000 / LIMBS, ROUNDS = 600 };
typedef mp_limb_t limb;
typedef limb adder(limb *, const limb *, const limb *, const limb *, size_t, limb);

static _Alignas(64) limb words[5][STRIDE];

/* Each has a direct call of its own: a shared, indirect one would favour its first target. */
#define TIMER(name, ...)                                                                           \
  static double time_##name(void) {                                                                \
    struct timespec start, end;                                                                    \
    clock_gettime(CLOCK_MONOTONIC, &start);                                                        \
    _Pragma("nounroll") for (int call = 0; call < CALLS; call++)                                   \
        name(words[IN_PLACE ? 0 : 3], words[0], words[1], __VA_ARGS__);                            \
    clock_gettime(CLOCK_MONOTONIC, &end);                                                          \
    return (1e9 * (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec)) / CALLS;            \
  }
#define SPELLING(name)                                                                             \
  adder plain_##name, plugin_##name;                                                               \
  TIMER(plain_##name, words[2], LIMBS, 1) TIMER(plugin_##name, words[2], LIMBS, 1)
SPELLINGS
TIMER(mpn_add_n, LIMBS)
#undef SPELLING

#define SPELLING(name) plain_##name, plugin_##name,
static adder *const adders[] = {SPELLINGS};
#undef SPELLING
#define SPELLING(name) time_plain_##name, time_plugin_##name,
static double (*volatile const timers[])(void) = {SPELLINGS time_mpn_add_n};
enum { ADDERS = sizeof timers / sizeof *timers };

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
      const double time = timers[i]();
      best[i] = round == 0 || time < best[i] ? time : best[i];
    }
  for (int i = 0; i < ADDERS; i++)
    printf("%f ", best[i]);
}
