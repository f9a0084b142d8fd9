// This is C++, as PCG is.
// REQUIRES: clang, pcg
// RUN: clang -x c++ -O2 %s -o %t.plain -lstdc++ && %t.plain > %t.expected
// RUN: %clang-igef -x c++ -O2 -Rpass=igef %s -o %t.igef -lstdc++ 2>&1 | FileCheck %s
// RUN: %t.igef | diff %t.expected -
// CHECK: pcg_random.hpp:{{.*}} rewrote 128-bit add
#include <cstdio>
#include <pcg_random.hpp>

int main(int argc, char **argv) {
  pcg32 narrow(argc, 54);
  pcg64 wide(argc, 54);
  for (int i = 0; i < 1000; ++i) {
    wide.advance(narrow(1000));
    std::printf("%x %lx\n", narrow(), wide());
  }
}
