// For C code that prints the vectors that replay.py reads.
#include <stdint.h>
#include <stdio.h>

static inline uint64_t randomWord(void) {
  static uint64_t State = 1;
  State = State * 6364136223846793005U + 1442695040888963407U;
  return State ^ State >> 29;
}

static inline void show(const char *Port, uint64_t Value) {
  printf("%s=%llx ", Port, (unsigned long long)Value);
}
