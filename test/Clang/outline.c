// In clang, the networks of a long block go into functions of their own.
// REQUIRES: clang
// DEFINE: %{build} = %clang-igef -O2 -fno-slp-vectorize -S -emit-llvm %s
// RUN: clang -O2 -fno-slp-vectorize -S -emit-llvm %s -o %t.plain.ll
// RUN: %{build} -g -o %t.auto.ll && FileCheck %s --input-file=%t.auto.ll --check-prefixes=CHECK,AUTO
// RUN: %{build} -mllvm -igef-outline=always -o - | FileCheck %s --check-prefixes=CHECK,ALWAYS
// RUN: %{build} -mllvm -igef-outline=never -o %t.never.ll && not grep igef.network %t.never.ll
// RUN: %opt -passes=igef -S %t.plain.ll | not grep igef.network
// RUN: %opt -passes='function(igef<outline=always>)' -S %t.plain.ll | not grep igef.network
// RUN: %opt -passes='igef<outline=always>' -S %t.plain.ll | FileCheck %s --check-prefixes=CHECK,ALWAYS
// RUN: %{build} -mllvm -igef-scope=datapath -o %t.datapath.ll && grep 'call.*igef.network' %t.datapath.ll

// Both forms mean the same, are the same circuit, and have the same times.
// RUN: igef-check --prove %t.plain.ll %t.auto.ll
// RUN: igef-synth --top=rounds %t.datapath.ll | grep 'checked: by simulation'
// RUN: igef-synth --top=rounds %t.auto.ll | grep -E 'depth|gates' > %t.auto.txt
// RUN: igef-synth --top=rounds %t.never.ll | grep -E 'depth|gates' | diff - %t.auto.txt
// RUN: igef-synth --top=rounds --word-level %t.auto.ll -o %t.v
// RUN: %opt -passes='print<igef-arrival>' -disable-output %t.auto.ll 2>&1 | FileCheck %s --check-prefix=TIMES
// TIMES-LABEL: 'rounds'
// TIMES: {{ 1[0-9][0-9] }}
// TIMES-LABEL: 'single'

// A second run of the pass, as at link time, leaves the networks alone.
// RUN: %opt -passes='igef<scope=datapath;min-width=1;min-skew=0;functions=igef*>' \
// RUN:   -pass-remarks=igef -pass-remarks-missed=igef -disable-output %t.auto.ll 2>&1 | not grep -E 'rewrote|optnone'
typedef unsigned long long u64;

// CHECK-LABEL: define {{.*}} @rounds(
// CHECK: call i64 @igef.network
// CHECK-NOT: fshl
u64 rounds(u64 a, u64 b) {
#pragma clang loop unroll(full)
  for (int i = 0; i < 12; ++i) {
    a += b;
    b = (b ^ a) << 13 | (b ^ a) >> 51;
  }
  return b;
}

// CHECK-LABEL: define {{.*}} @single(
// AUTO-NOT: call i64
// ALWAYS: call i64 @igef.network
// CHECK: ret i64
u64 single(u64 a, u64 b) { return (a ^ b << 40) + b; }

// Equal sums share one function.
// CHECK-LABEL: define {{.*}} @twins(
// ALWAYS: call i64 [[TWIN:@igef.network[.0-9]*]](
// ALWAYS: call i64 [[TWIN]](
void twins(u64 *out, u64 a, u64 b, u64 c) { out[0] = (a ^ b << 40) + b + c, out[9] = (b ^ c << 40) + c + a; }

// CHECK: define internal i64 @igef.network({{.*}} [[ATTRIBUTES:#[0-9]+]] {
// CHECK: attributes [[ATTRIBUTES]] = { noinline nounwind optnone {{.*}}"igef-network"
