// Chains of limbs in the pass, for circuits.

// REQUIRES: clang
// DEFINE: %{remarks} = %clang-igef --target=x86_64-linux-gnu -O2 -fno-caret-diagnostics -Rpass=igef -Rpass-missed=igef -S -emit-llvm
// RUN: %{remarks} -mllvm -igef-scope=adds %s -o %t.ll 2>&1 | FileCheck %s
// RUN: opt -passes=verify -S %t.ll | FileCheck %s --check-prefix=IR

// Each spelling is one network, as shallow as that of an add of 193 bits, in every scope.
// DEFINE: %{all} = -x c -DCOUNT=3 '-DNAME(x)=x' %S/../Inputs/limbs.inc
// RUN: %{remarks} %{all} -o /dev/null 2>&1 | grep joined | FileCheck %s --check-prefix=JOINED
// RUN: %{remarks} %{all} -mllvm -igef-scope=datapath -o /dev/null 2>&1 | grep joined | FileCheck %s --check-prefix=JOINED
// RUN: %{remarks} %{all} -mllvm -igef-scope=adds -o /dev/null 2>&1 | grep joined | FileCheck %s --check-prefix=JOINED
// JOINED-COUNT-22: depth {{([0-9]|1[0-7])}}, {{.*}} joined limbs into one sum

// RUN: clang --target=x86_64-linux-gnu -O2 -mavx2 -DAPART=restrict -S -emit-llvm %{all} -o %t.all.ll
// RUN: igef-check --prove %t.all.ll | FileCheck %s --check-prefix=PROOF
// PROOF: 24 proved, 0 tested

// The two files do not rest on the unrolling, or on the expansion of the intrinsic.
// RUN: clang --target=x86_64-linux-gnu -O1 -DAPART=restrict -S -emit-llvm %{all} -o %t.before.ll
// RUN: %opt -passes='igef<functions=intrinsic>' -S %t.before.ll | llvm-extract --func=intrinsic -o %t.after.bc
// RUN: llvm-extract --func=intrinsic %t.before.ll -o %t.before.bc
// RUN: llvm-dis < %t.after.bc | not grep 'call.*addcarry'
// RUN: igef-check %t.before.bc %t.after.bc

typedef unsigned long long u64;
typedef unsigned char u8;

// A loop that LLVM leaves is unrolled, and the limits on width are for the whole.
// CHECK: limbs.c:[[#@LINE+6]]:{{.*}} depth 1{{[0-7]}}, {{.*}} one sum of 489 bits
// IR-LABEL: @odd_count(
// IR-NOT: br i1
u8 odd_count(u8 *r, const u8 *a, const u8 *b) {
  unsigned t = 0;
  for (int i = 0; i < 61; i++)
    r[i] = t += a[i] + b[i], t >>= 8;
  return t;
}

// No access moves.
// CHECK: limbs.c:[[#@LINE+10]]:{{.*}} one sum of 128 bits
// IR-LABEL: @device(
// IR: load volatile
// IR: load volatile
// IR: store volatile
// IR: load volatile
// IR: load volatile
// IR: store volatile
void device(volatile u64 *r, volatile u64 *a) {
  u64 c = 0;
  for (int i = 0; i < 2; i++) r[i] = __builtin_addcll(r[i], a[i], c, &c);
}

// A limb is there before the network of an add that reads it.
// CHECK: limbs.c:[[#@LINE+6]]:{{.*}} rewrote 64-bit add
// CHECK: limbs.c:[[#@LINE+4]]:{{.*}} one sum of 128 bits
u64 feeds_an_add(u64 *r, const u64 *a, const u64 *b, u64 x, u64 y) {
  u64 c;
  const u64 low = __builtin_addcll(a[0], b[0], 0, &c);
  r[1] = a[1] + b[1] + c;
  return low + x * y;
}

// CHECK: limbs.c:[[#@LINE+4]]:{{.*}} did not join 64-bit add to a chain of limbs: the carry goes from round to round of a loop, and its count is known only at run time
u64 any_count(u64 *r, const u64 *a, int n) {
  u64 c = 0;
  for (int i = 0; i < n; i++)
    r[i] = __builtin_addcll(r[i], a[i], c, &c);
  return c;
}

// CHECK: limbs.c:[[#@LINE+4]]:{{.*}} round to round of a loop, and a branch
u64 leaves_early(u64 *r, const u64 *a, int n) {
  u64 c = 0;
  for (int i = 0; i < n && a[i]; i++)
    r[i] = __builtin_addcll(r[i], a[i], c, &c);
  return c;
}

// CHECK: limbs.c:[[#@LINE+4]]:{{.*}} round to round of a loop, and a limb adds up more than two words
void times(u64 *r, const u64 *a, u64 factor, int n) {
  unsigned __int128 t = 0;
  for (int i = 0; i < n; i++)
    r[i] = t += (unsigned __int128)a[i] * factor + r[i], t >>= 64;
}

// CHECK: limbs.c:[[#@LINE+4]]:{{.*}} the bit that it takes from the limb below is not that limb's carry for all inputs
void misses_a_case(u64 *restrict r, const u64 *a, const u64 *b) {
  u64 c = 0;
  for (int i = 0; i < 3; i++)
    r[i] = a[i] + b[i] + c, c = r[i] < a[i];
}

// CHECK: limbs.c:[[#@LINE+4]]:{{.*}} the limb below may overflow and lose a carry; if it has spare bits, mask its operands
void unmasked(u64 *r, const u64 *a, const u64 *b) {
  u64 t = 0;
  for (int i = 0; i < 3; i++)
    t += a[i] + b[i], r[i] = t & (1ull << 52) - 1, t >>= 52;
}

// CHECK: limbs.c:[[#@LINE+4]]:{{.*}} other code reads the carry from the limb below
u64 shows_a_carry(u64 *r, const u64 *a, const u64 *b) {
  u64 c;
  r[0] = __builtin_addcll(a[0], b[0], 0, &c);
  r[1] = a[1] + b[1] + c;
  return c;
}

// CHECK: limbs.c:[[#@LINE+4]]:{{.*}} a limb adds up more than two words
void three_words(u64 *r, const u64 *a, const u64 *b) {
  unsigned __int128 t = 0;
  for (int i = 0; i < 3; i++)
    r[i] = t += (unsigned __int128)a[i] + b[i] + r[i], t >>= 64;
}
