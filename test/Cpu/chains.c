// Limb code with target=cpu: what is taken, the code that comes out, and its proof.

// REQUIRES: clang
// DEFINE: %{cpu} = %clang-igef -O2 -mllvm -igef-target=cpu -fno-caret-diagnostics -Rpass=igef -Rpass-missed=igef -S
// DEFINE: %{all} = -x c '-DNAME(x)=x' %S/../Inputs/limbs.inc
// RUN: %{cpu} --target=x86_64-linux-gnu -mavx512f %s -o %t.x86.s 2>&1 | FileCheck %s
// RUN: FileCheck %s --check-prefix=X86 < %t.x86.s
// RUN: %{cpu} --target=aarch64-linux-gnu %s -o - 2> %t.log | FileCheck %s --check-prefix=ARM
// RUN: %{cpu} --target=powerpc64-linux-gnu %s -o /dev/null 2>&1 | FileCheck %s --check-prefix=OTHER --implicit-check-not=rewrote
// OTHER: limbs are rewritten only for x86-64 and little-endian AArch64

// Every spelling is taken, whatever its count.
// RUN: %{cpu} --target=x86_64-linux-gnu -mavx512f %{all} -DCOUNT=n -emit-llvm -o %t.once.ll 2>&1 | FileCheck %s --check-prefix=ALL --implicit-check-not=missed
// RUN: %{cpu} --target=x86_64-linux-gnu -mavx512f %{all} -DCOUNT=67 -emit-llvm -o /dev/null 2>&1 | FileCheck %s --check-prefix=ALL --implicit-check-not=missed
// ALL-COUNT-24: rewrote

// And only once, as under LTO.
// RUN: %opt -passes='igef<target=cpu>' -pass-remarks=igef -disable-output %t.once.ll 2>&1 | count 0

// Vectors and words are proved with their memory, and a chain in place even if that may overlap.
// DEFINE: %{plain} = clang --target=x86_64-linux-gnu -O2 -mavx512f -S -emit-llvm %{all}
// RUN: %{plain} -DCOUNT=16 -DAPART=restrict -fno-slp-vectorize -o %t.apart.ll
// RUN: igef-check --target=cpu --prove %t.apart.ll --functions='builtin|intrinsic|negative|compare|dropped|less|masked|spare|halves|shorts' | FileCheck %s --check-prefix=PROOF
// RUN: %{plain} -DCOUNT=3 -o %t.any.ll
// RUN: igef-check --target=cpu --prove %t.any.ll --functions='builtin|intrinsic|negative|compare|dropped|less|chosen|unequal|swapped|top_bits' | FileCheck %s --check-prefix=PROOF
// PROOF: 10 proved, 0 tested

// A loop of unknown count is tested. It is proved for two counts, of which one runs the old loop and
// the other all new code.
// RUN: clang --target=x86_64-linux-gnu -O1 -mavx512f -S -emit-llvm -DPINNED %s -o %t.loop.ll
// RUN: %opt -passes='igef<target=cpu>' -S %t.loop.ll -o %t.fast.ll
// DEFINE: %{pin} = opt -force-remove-attribute=noinline -passes='forceattrs,inline,function(sccp,simplifycfg),globaldce' -S
// DEFINE: %{unroll} = sed 's/, !llvm.loop ![0-9]*//' | opt -unroll-threshold=9999 -passes='loop(loop-unroll-full),instsimplify,simplifycfg' -S
// RUN: %{pin} %t.fast.ll | %{unroll} -o %t.fast.pinned.ll
// RUN: %{pin} %t.loop.ll | %{unroll} -o %t.loop.pinned.ll
// RUN: grep -q '<8 x i64>' %t.fast.pinned.ll && igef-check --prove %t.loop.pinned.ll %t.fast.pinned.ll

typedef unsigned long long u64;
#define ADD(i)                                                                                     \
  t = a[i] + c, c = t < c, t += b[i], c += t < b[i], r[i] = t

#ifdef PINNED
__attribute__((noinline)) static u64 add(u64 *restrict r, const u64 *a, const u64 *b, long n) {
  u64 t, c = 0;
  for (long i = 0; i < n; i++)
    ADD(i);
  return c;
}
u64 short_add(u64 *restrict r, const u64 *a, const u64 *b) { return add(r, a, b, 3); }
u64 long_add(u64 *restrict r, const u64 *a, const u64 *b) { return add(r, a, b, 63); }
#else

// CHECK: chains.c:[[#@LINE+14]]:{{.*}} rewrote 384-bit add in 6 limbs as one carry chain
// X86-LABEL: unbroken:
// X86-NOT: {{set|cmp|j[a-z]+[[:space:]]}}
// X86-COUNT-5: adcq {{[0-9]+}}(%rdx)
// X86-NEXT: {{set|mov}}
// ARM-LABEL: unbroken:
// ARM-NOT: {{cset|cmp|cinc}}
// ARM: adds
// ARM-NOT: {{cset|cmp|cinc}}
// ARM-COUNT-5: adcs
// ARM: ret
u64 unbroken(u64 *r, const u64 *a, const u64 *b) {
  u64 t, c = 0;
  for (int i = 0; i < 6; i++)
    ADD(i);
  return c;
}

// CHECK: chains.c:[[#@LINE+9]]:{{.*}} rewrote add of 64-bit limbs as 4 x 8 limbs in vectors, in a loop of 2048 bits a round
// X86-LABEL: any_count:
// X86: vpcmpltuq
// X86-COUNT-8: adcq {{[0-9]*}}(%r{{[0-9a-z]+}}), %r
// ARM-LABEL: any_count:
// ARM-COUNT-32: adcs
u64 any_count(u64 *r, const u64 *a, const u64 *b, int n) {
  u64 t, c = 0;
  for (int i = 0; i < n; i++)
    ADD(i);
  return c;
}

// CHECK: chains.c:[[#@LINE+4]]:{{.*}} the first carry may be more than one bit
u64 any_carry(u64 *r, const u64 *a, const u64 *b, int n, u64 c) {
  u64 t;
  for (int i = 0; i < n; i++)
    ADD(i);
  return c;
}

// CHECK: chains.c:[[#@LINE+4]]:{{.*}} a volatile or atomic access must stay whole
void device(volatile u64 *r, const u64 *a, const u64 *b, int n) {
  u64 t, c = 0;
  for (int i = 0; i < n; i++)
    ADD(i);
}

// CHECK: chains.c:[[#@LINE+4]]:{{.*}} its limbs are not next to each other in memory
void strided(u64 *r, const u64 *a, const u64 *b, long n) {
  u64 t, c = 0;
  for (long i = 0; i < n; i++)
    ADD(2 * i);
}

// CHECK: chains.c:[[#@LINE+4]]:{{.*}} the loop computes more than the limbs and their carry
u64 is_zero(u64 *r, const u64 *a, const u64 *b, int n) {
  u64 t, c = 0, any = 0;
  for (int i = 0; i < n; i++)
    ADD(i), any |= t;
  return any;
}

// CHECK: chains.c:[[#@LINE+4]]:{{.*}} is not that limb's carry for all inputs
void misses_a_case(u64 *restrict r, const u64 *a, const u64 *b, int n) {
  u64 c = 0;
  for (int i = 0; i < n; i++)
    r[i] = a[i] + b[i] + c, c = r[i] < a[i];
}

// CHECK: chains.c:[[#@LINE+4]]:{{.*}} a limb adds up more than two words
void times(u64 *r, const u64 *a, u64 factor, int n) {
  unsigned __int128 t = 0;
  for (int i = 0; i < n; i++)
    r[i] = t += (unsigned __int128)a[i] * factor + r[i], t >>= 64;
}

u64 report(long);
// CHECK: chains.c:[[#@LINE+5]]:{{.*}} a branch, such as a bounds check, splits each round
u64 checked(u64 *r, const u64 *a, const u64 *b, long n, long length) {
  u64 t, c = 0;
  for (long i = 0; i < n; i++) {
    r[i] = i < length ? 0 : report(i);
    ADD(i);
  }
  return c;
}

// No load passes the end of its array's life, after which the slot may be another's.
// CHECK: chains.c:[[#@LINE+15]]:{{.*}} rewrote 256-bit add in 8 limbs as one carry chain
// X86-LABEL: out_of_scope:
// X86-COUNT-7: adcl
void fill(unsigned *);
void out_of_scope(unsigned *restrict r) {
  unsigned x[8], y[8], c = 0;
  {
    unsigned a[8], b[8];
    fill(a);
    fill(b);
    for (int i = 0; i < 8; i++)
      x[i] = a[i], y[i] = b[i];
  }
#pragma unroll
  for (int i = 0; i < 8; i++)
    r[i] = __builtin_addc(x[i], y[i], c, &c);
}

// CHECK: chains.c:[[#@LINE+4]]:{{.*}} rewrote 128-bit add in 16 limbs as one carry chain
void counter(unsigned char *block) {
  unsigned t = 1;
  for (int i = 15; i >= 0; i--)
    block[i] = t += block[i], t >>= 8;
}

// The test of the addresses for the first add splits the second.
// CHECK-COUNT-2: rewrote 640-bit add as one carry chain
#ifdef __x86_64__
typedef unsigned _BitInt(640) ten;
void interleaved(ten *r, ten *q, ten *a, ten *b, ten *c, ten *d) {
  const ten x = *c, y = *d;
  *r = *a + *b;
  *q = x + y;
}
#endif

// No branch on data.
// CHECK-COUNT-2: rewrote 2048-bit {{add|sub}} as 4 x 8 limbs in vectors
// X86-LABEL: reduce:
// X86-NOT: {{[[:space:]]j[a-z]+[[:space:]]}}
// X86: retq
#ifdef __x86_64__
typedef unsigned _BitInt(2048) word;
void reduce(word *r, const word *a, const word *b, const word *m) {
  const word s = *a + *b;
  *r = s >= *m ? s - *m : s;
}
#endif
#endif
