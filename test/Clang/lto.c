// REQUIRES: clang, ld.lld
// UNSUPPORTED: sanitized
// RUN: clang -O2 %s -o %t.plain && %t.plain > %t.expected
// RUN: %clang-igef -O2 -flto -fuse-ld=lld -Rpass=igef %s -o %t.full 2>&1 | FileCheck %s
// RUN: %t.full | diff %t.expected -
// RUN: %clang-igef -O2 -flto=thin -fuse-ld=lld -Rpass=igef %s -o %t.thin 2>&1 | FileCheck %s
// RUN: %t.thin | diff %t.expected -

// At link time only.
// RUN: clang -O2 -flto -fuse-ld=lld -Wl,--load-pass-plugin=%plugin -Rpass=igef %s -o %t.late 2>&1 | FileCheck %s
// RUN: %t.late | diff %t.expected -
// CHECK: rewrote 64-bit add
#include <stdint.h>
#include <stdio.h>

int main(int argc, char **argv) {
  uint64_t state = argc;
  for (int i = 0; i < 1000; ++i)
    state = (state ^ state >> 29) * 0x9e3779b97f4a7c15 + i;
  printf("%llx\n", (unsigned long long)state);
}
