/* Holds the plugin's limb code against the plain one: for each count, with carries from any limb to
   any other, and with the result at any distance from an operand. It needs no C library, and exits
   with the number of the first spelling that is wrong. */
#define NAME(x) x
#include "../../Inputs/limbs.inc"
#undef NAME
#define NAME(x) __attribute__((annotate("igef=off"))) plain_##x
#include "../../Inputs/limbs.inc"

typedef u64 adder(void *, const void *, const void *, unsigned long, _Bool);
#define ROW(name, limb) {(adder *)name, (adder *)plain_##name, sizeof(limb)},
static volatile const struct {
  adder *ours, *plain;
  unsigned size;
} spellings[] = {SPELLINGS(ROW)};

#ifndef TRIALS
#define TRIALS 1000
#endif
enum { MOST = 640, SPAN = 3 * MOST };
static _Alignas(8) volatile u8 ours[2 * SPAN], theirs[2 * SPAN];

static u64 noise(void) {
  static u64 state = 1;
  state = state * 6364136223846793005 + 1442695040888963407;
  return state >> 33;
}

static int differs(unsigned kind) {
  const long size = spellings[kind].size, n = noise() % (MOST / size + 1), bytes = COUNT * size;
  const long a = MOST, b = SPAN + MOST, from = noise() % (bytes + 1), to = from + noise() % MOST;
  const u8 flips = noise() % 2 ? 0xff : 0, fixed = noise() % 4;
  for (long i = 0; i < bytes; i++) {
    const _Bool passes = i >= from && i < to;
    theirs[a + i] = ours[a + i] = passes && fixed < 2 ? -fixed : noise();
    theirs[b + i] = ours[b + i] = passes ? ours[a + i] ^ flips : noise();
  }
  long r = (noise() % 2 ? a : b) + (noise() % 3 ? noise() % (2 * MOST) / size * size - MOST : 0);
#ifdef IS_APART
  r = 0;
#endif
  const _Bool flag = noise() % 2;
  if (spellings[kind].ours((u8 *)ours + r, (u8 *)ours + a, (u8 *)ours + b, n, flag) !=
      spellings[kind].plain((u8 *)theirs + r, (u8 *)theirs + a, (u8 *)theirs + b, n, flag))
    return 1;
  for (unsigned i = 0; i < sizeof ours / 8; i++)
    if (((volatile u64 *)ours)[i] != ((volatile u64 *)theirs)[i])
      return 1;
  return 0;
}

int main(void) {
  for (unsigned kind = 0; kind < sizeof spellings / sizeof *spellings; kind++)
    for (int trial = 0; trial < TRIALS; trial++)
      if (differs(kind))
        return kind + 1;
  return 0;
}

#ifdef __aarch64__
__asm__(".globl _start\n_start: bl main\n mov x8, #93\n svc #0");
#endif
