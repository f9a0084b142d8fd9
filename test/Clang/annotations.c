// REQUIRES: clang
// RUN: %clang-igef -O2 -Rpass=igef -Rpass-missed=igef -c %s -o %t.o 2>&1 | FileCheck %s
// RUN: %clang-igef -O2 -Rpass=igef -mllvm -igef-functions=none -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=OPT-IN --implicit-check-not=rewrote
// RUN: %clang-igef -O0 -Rpass-missed=igef -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=O0
// RUN: %clang-igef -O2 -fsave-optimization-record -c %s -o %t.o
// RUN: FileCheck %s --check-prefix=RECORD --input-file=%t.opt.yaml
// RUN: not %clang-igef -O2 -DBAD -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=BAD
// O0: build with -O1 or higher
// RECORD: Pass: igef
#include <igef/igef.h>

unsigned long long late(unsigned char low, unsigned long long b) {
  // CHECK: annotations.c:[[#@LINE+1]]:{{.*}} rewrote 64-bit add with skew 7
  return IGEF_ARRIVAL(low, 7, 6, 5, 4, 3, 2, 1, 0) + b;
}

IGEF_DISABLE unsigned out(unsigned a, unsigned b) {
  // CHECK: annotations.c:[[#@LINE+1]]:{{.*}} the function opts out
  return a * b + b;
}

IGEF_ENABLE unsigned in(unsigned a, unsigned b, unsigned c) {
  // OPT-IN: annotations.c:[[#@LINE+1]]:{{.*}} rewrote 32-bit add
  return a * b + c;
}

#ifdef BAD
// BAD: error: igef: IGEF_ARRIVAL on line [[#@LINE+1]] in 'bad': 2 times for 32 bits
int bad(int a) { return IGEF_ARRIVAL(a, 1, 2); }
#endif
