// In a handler on Windows, a call that does not name its funclet is dropped.
// REQUIRES: clang, x86_64
// RUN: %clang-igef -x c++ --target=x86_64-pc-windows-msvc -O2 -mllvm -igef-outline=always -S %s -o - \
// RUN:   | FileCheck %s --implicit-check-not=igef.network
// CHECK: {{call.*}}sink
void risky();
void sink(unsigned);

void handle(unsigned a, unsigned b, unsigned c) {
  try {
    risky();
  } catch (...) {
    sink(a * b + c);
  }
}
