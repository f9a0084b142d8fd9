// REQUIRES: clang
// DEFINE: %{refuse} = %exits 2 igef-synth %s -o %t.v
// RUN: rm -f %t.v

// RUN: %{refuse} --top=collatz 2>&1 | FileCheck %s --check-prefix=LOOP
int collatz(unsigned char n) {
  int steps = 0;
  // LOOP: refusals.c:[[#@LINE+1]]: no bound was found for this loop{{.*}} --loop-bound
  while (n != 1)
    n = n & 1 ? 3 * n + 1 : n / 2, steps++;
  return steps;
}

// RUN: %{refuse} --top=fib 2>&1 | FileCheck %s --check-prefix=SELF
// SELF: refusals.c:[[#@LINE+1]]: 'fib' is recursive
int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }

// RUN: %{refuse} --top=third 2>&1 | FileCheck %s --check-prefix=REAL
// REAL: refusals.c:[[#@LINE+1]]: {{.*}}fmodf
int third(int n) { return __builtin_fmodf(n, 0.33f); }

int elsewhere(int);
// RUN: %{refuse} --top=calls 2>&1 | FileCheck %s --check-prefix=CALL
// CALL: refusals.c:[[#@LINE+1]]: 'elsewhere' is defined outside this file
int calls(int n) { return elsewhere(n) + 1; }

int total;
// RUN: %{refuse} --top=counts 2>&1 | FileCheck %s --check-prefix=STATE
// STATE: refusals.c:[[#@LINE+1]]: the result may depend on what
int counts(int n) { return total + n; }
void sets(int n) { total = n; }

// RUN: %{refuse} --top=far 2>&1 | FileCheck %s --check-prefix=FAR
// FAR: refusals.c:[[#@LINE+1]]: {{.*}} bound the index
int far(const int *p, int i) { return p[i]; }

// RUN: %{refuse} --top=power 2>&1 | FileCheck %s --check-prefix=LARGE
// LARGE: refusals.c:[[#@LINE+3]]: here the circuit passes the limit
long power(long x) {
  for (int i = 0; i < 1000000000; i++)
    x = x * x + 1;
  return x;
}

// RUN: %{refuse} --top=nope 2>&1 | FileCheck %s --check-prefix=TOP
// TOP: there is no function 'nope'; give --top one of collatz, fib,
// RUN: %exits 2 igef-synth %s -o %t.blif 2>&1 | FileCheck %s --check-prefix=FORMAT
// FORMAT: end the name in .v, .aig, .aag, .bristol
// RUN: not test -e %t.v

// RUN: %{refuse} --top=spin 2>&1 | FileCheck %s --check-prefix=SPIN
unsigned char spin(const unsigned char *in) {
  unsigned char a[1024];
  __builtin_memcpy(a, in, sizeof a);
  // SPIN: refusals.c:[[#@LINE+1]]: this loop never ends
  for (;;)
    __builtin_memmove(a, a + 1, 1023);
}

// What builds no new gate counts too: at one step a round, this would take hours.
// RUN: %{refuse} --top=idle 2>&1 | FileCheck %s --check-prefix=IDLE
// IDLE: this loop has not ended
unsigned long idle(unsigned long a, unsigned long b) {
  unsigned long q[2] = {a, b};
  for (unsigned long i = 1; i != 0; i++)
    q[1] = q[i & 1] / b;
  return q[1];
}
