// REQUIRES: clang, wyhash
// RUN: clang -O2 %s -o %t.plain && %t.plain > %t.expected
// RUN: %clang-igef -O2 -Rpass=igef %s -o %t.igef 2>&1 | FileCheck %s
// RUN: %t.igef | diff %t.expected -
// CHECK: wyhash.h:{{.*}} rewrote 64-bit
#include <stdio.h>
#include <wyhash/wyhash.h>

int main(int argc, char **argv) {
  static uint64_t data[64];
  uint64_t seed = argc;
  for (int i = 0; i < 64; ++i)
    data[i] = wyrand(&seed);
  for (size_t size = 0; size < sizeof data; ++size)
    printf("%lx %lx %a\n", wyhash(data, size, seed, _wyp), wyhash64(size, seed),
           wy2gau(wyrand(&seed)));
}
