/* Holds the plugin's adds against plain ones, with carries from every limb to every other. */
#include <igef/igef.h>
#include <stdio.h>
#include <string.h>

enum { LIMBS = (WIDTH + 63) / 64 };
typedef unsigned _BitInt(WIDTH) word;
typedef signed _BitInt(WIDTH) number;
typedef union { word u; number s; unsigned long long limb[LIMBS]; } any;

#define KINDS(X)                                                                   \
  X(add, (r->u = a->u + b->u, 0))                                                  \
  X(sub, (r->u = a->u - b->u, 0))                                                  \
  X(chain, (r->u = a->u + b->u - r->u, 0))                                         \
  X(with_sign, (r->s = a->s - b->s, 0))                                            \
  X(carry, __builtin_add_overflow(a->u, b->u, &r->u))                              \
  X(overflow, __builtin_sub_overflow(a->s, b->s, &r->s))
#define DEFINE(name, body)                                                         \
  static int name(any *r, any *a, any *b) { return body; }                         \
  IGEF_DISABLE static int plain_##name(any *r, any *a, any *b) { return body; }
KINDS(DEFINE)

#define PAIR(name, body) {name, plain_##name},
static int (*volatile pairs[][2])(any *, any *, any *) = {KINDS(PAIR)};

int main(void) {
  static any a, b, ours, theirs;
  unsigned long long noise = 1, wrong = 0;
  for (int from = 0; from < LIMBS; from++)
    for (int to = from; to <= LIMBS; to++)
      for (int kind = 0; kind < 12; kind++) {
        for (int i = 0; i < LIMBS; i++) {
          a.limb[i] = noise = noise * 6364136223846793005 + 1442695040888963407;
          b.limb[i] = i > from && i < to ? (kind < 6 ? ~noise : noise) : noise * noise;
        }
        ours = theirs = a;
        any *left[] = {to % 2 ? &a : &ours, to % 2 ? &a : &theirs};
        wrong += pairs[kind % 6][0](&ours, left[0], &b) != pairs[kind % 6][1](&theirs, left[1], &b);
        wrong += memcmp(&ours, &theirs, sizeof ours) != 0;
      }
  printf("%llu wrong\n", wrong);
}
