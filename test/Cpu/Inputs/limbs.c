/* Holds the plugin's adds against plain ones, with carries from every limb to every other. */
#include <igef/igef.h>
#include <stdio.h>
#include <string.h>

enum { LIMBS = (WIDTH + 63) / 64 };
typedef unsigned _BitInt(WIDTH) word;
typedef signed _BitInt(WIDTH) number;
typedef union { word u; number s; unsigned long long limb[LIMBS]; } any;

_Bool flag;

#define KINDS(X)                                                                   \
  X(add, (r->u = a->u + b->u, 0))                                                  \
  X(sub, (r->u = a->u - b->u, 0))                                                  \
  X(chain, (r->u = a->u + b->u - r->u, 0))                                         \
  X(with_sign, (r->s = a->s - b->s, 0))                                            \
  X(carry, __builtin_add_overflow(a->u, b->u, &r->u))                              \
  X(overflow, __builtin_sub_overflow(a->s, b->s, &r->s))                           \
  X(carry_in, (r->u = a->u + b->u + flag, 0))                                      \
  X(borrow_in, (r->u = a->u - b->u - flag, 0))                                     \
  X(doubled, (r->u = a->u + a->u + b->u, 0))                                       \
  X(wraps, ({ word x = a->u; (r->u = x + b->u) < x; }))                            \
  X(reduced, ({ word s = a->u + b->u, m = r->u; r->u = s >= m ? s - m : s; 0; }))
#define DEFINE(name, body)                                                         \
  static int name(any *r, any *a, any *b) { return body; }                         \
  IGEF_DISABLE static int plain_##name(any *r, any *a, any *b) { return body; }
KINDS(DEFINE)

#define PAIR(name, body) {name, plain_##name},
static int (*volatile pairs[][2])(any *, any *, any *) = {KINDS(PAIR)};

enum { COUNT = sizeof pairs / sizeof *pairs };

int main(void) {
  static any a, b, ours[2], theirs[2];
  unsigned long long noise = 1, wrong = 0;
  for (int from = 0; from < LIMBS; from++)
    for (int to = from; to <= LIMBS; to++)
      for (int kind = 0; kind < 2 * COUNT; kind++) {
        for (int i = 0; i < LIMBS; i++) {
          a.limb[i] = noise = noise * 6364136223846793005 + 1442695040888963407;
          b.limb[i] = i > from && i < to ? (kind < COUNT ? ~noise : noise) : noise * noise;
        }
        flag = noise >> 63;
        ours[0] = ours[1] = theirs[0] = theirs[1] = a;
        /* The result is apart from the operand, or on it, or some limbs above it. */
        const int above = to % 3 == 2 && WIDTH % 64 == 0 ? from : 0;
        any *left[] = {to % 3 ? ours : &a, to % 3 ? theirs : &a};
        wrong += pairs[kind % COUNT][0]((any *)&ours->limb[above], left[0], &b) !=
                 pairs[kind % COUNT][1]((any *)&theirs->limb[above], left[1], &b);
        wrong += memcmp(ours, theirs, sizeof ours) != 0;
      }
  printf("%llu wrong\n", wrong);
}
