// REQUIRES: clang, random123
// RUN: clang -O2 %s -o %t.plain && %t.plain > %t.expected
// RUN: %clang-igef -O2 -Rpass=igef %s -o %t.igef 2>&1 | FileCheck %s
// RUN: %t.igef | diff %t.expected -
// CHECK: threefry.h:{{.*}} rewrote 64-bit add
#include <Random123/philox.h>
#include <Random123/threefry.h>
#include <stdio.h>

int main(int argc, char **argv) {
  for (uint64_t i = 0; i < 1000; ++i) {
    threefry4x64_ctr_t count = {{i, ~i, 1, 2}};
    threefry4x64_key_t key = {{argc, i * i, 3, 4}};
    threefry4x64_ctr_t a = threefry4x64(count, key);
    philox4x32_ctr_t count32 = {{i, a.v[0], 5, 6}};
    philox4x32_key_t key32 = {{argc, a.v[1]}};
    philox4x32_ctr_t b = philox4x32(count32, key32);
    printf("%lx %lx %lx %lx %x %x\n", a.v[0], a.v[1], a.v[2], a.v[3], b.v[0], b.v[3]);
  }
}
