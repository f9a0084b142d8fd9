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

// Options at link time: given to the linker, or taken along from the compiler.
// RUN: clang -O2 -flto -fuse-ld=lld -Wl,--load-pass-plugin=%plugin -Wl,-mllvm,-load=%plugin -Wl,-mllvm,-igef-algorithm=gef \
// RUN:   -Rpass=igef %s -o %t.given 2>&1 | FileCheck %s --check-prefix=GEF
// GEF: rewrote 64-bit add {{.*}} as gef
// RUN: %clang-igef -O2 -flto -mllvm -igef-functions=other -c %s -o %t.full.o
// RUN: %clang-igef -O2 -flto=thin -mllvm -igef-functions=other -c %s -o %t.thin.o
// DEFINE: %{link} = clang -O2 -flto -fuse-ld=lld -Wl,--load-pass-plugin=%plugin -Rpass=igef -Rpass-missed=igef -o %t.kept
// RUN: %{link} %t.full.o 2>&1 | FileCheck %s --check-prefix=KEPT --implicit-check-not=rewrote
// RUN: %{link} %t.thin.o 2>&1 | FileCheck %s --check-prefix=KEPT --implicit-check-not=rewrote
// KEPT: the function is not in functions=other

// CHECK: rewrote 64-bit add
#include <stdint.h>
#include <stdio.h>

int main(int argc, char **argv) {
  uint64_t state = argc;
  for (int i = 0; i < 1000; ++i)
    state = (state ^ state >> 29) * 0x9e3779b97f4a7c15 + i;
  printf("%llx\n", (unsigned long long)state);
}
