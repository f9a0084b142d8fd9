// Scalar evolution finds the same trip counts and addresses after the pass as before it.
// It infers some no-wrap flags only within a few instructions, so those are not compared.
// REQUIRES: clang
// RUN: clang -O2 -fno-unroll-loops -fno-vectorize -fno-discard-value-names -S -emit-llvm %s -o %t.ll
// DEFINE: %{evolution} = opt -passes='print<scalar-evolution>' -disable-output 2>&1 | grep -A1 -E '^Loop |getelementptr' | grep -E '^Loop |-->' | sed -E 's/<n[usw]+>//g'
// RUN: cat %t.ll | %{evolution} > %t.before
// RUN: FileCheck %s --check-prefix=BEFORE --input-file=%t.before
// BEFORE: {{[{]}}%q,+,(4 * %w)
// BEFORE: backedge-taken count is i64 63
// RUN: %opt -passes=igef -S %t.ll | %{evolution} | diff %t.before -
// RUN: %opt -passes='igef<scope=adds;min-skew=0>' -S %t.ll | %{evolution} | diff %t.before -
// RUN: %opt -passes='igef<goal=depth>' -S %t.ll | %{evolution} | diff %t.before -
// RUN: %opt -passes=igef -pass-remarks=igef -pass-remarks-missed=igef -disable-output %t.ll 2>&1 | FileCheck %s

// CHECK: alone: it is part of an address
// CHECK: alone: it is part of an induction variable
void rows(int *p, const int *q, long w) {
  for (long y = 0; y < 64; y++)
    for (long x = 0; x < 64; x++) p[y * w + x] = q[y * w + x] ^ 5;
}

void stride(int *p, unsigned a) {
  for (unsigned i = 0; i < 4096; i += (a & 7) * 3 + 1) p[i] = 1;
}

int pixel(const int *p, unsigned x, unsigned y) { return p[(x & 0xff) * 640 + y]; }

// The bound keeps its range, and the guard still tells that it is positive.
// CHECK: alone: it is part of a loop's exit test
void bounded(int *p, int a, int b, int c) {
  const int n = ((a * 3 + b) ^ c) & 63;
  if (n + c > 4)
    for (int i = 0; i < n + c; i++) p[i] = 1;
}

// The data in a loop is still rewritten.
// CHECK: rewrote 32-bit
void data(int *p, const int *q, long n) {
  for (long i = 0; i < n; i++) p[i] = q[i] + q[i + 1] + q[i + 2] + q[i + 3];
}
