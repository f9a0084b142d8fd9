// The functions that the pass makes are generated as their callers are.
// REQUIRES: clang, x86_64
// DEFINE: %{build} = %clang-igef --target=x86_64-linux-gnu -O2 -mllvm -igef-outline=always -S %s -o -

// An interrupt would overwrite what lies below the stack pointer.
// RUN: %{build} | grep -E -e '-[0-9]+\(%%rsp\)'
// RUN: %{build} -mno-red-zone | not grep -E -e '-[0-9]+\(%%rsp\)'

// RUN: %{build} -emit-llvm -mno-red-zone -fno-omit-frame-pointer -fstack-clash-protection | FileCheck %s
// CHECK: define internal {{.*}} @igef.network({{.*}} [[PLAIN:#[0-9]+]] {
// CHECK: define internal {{.*}} @igef.network{{.*}} [[VECTORS:#[0-9]+]] section ".fast" {
// CHECK-DAG: attributes [[PLAIN]] = { noinline noredzone {{.*}}"frame-pointer"="all" "igef-network" "probe-stack"="inline-asm" {{.*}}"target-cpu"="x86-64"
// CHECK-DAG: attributes [[VECTORS]] = { {{.*}}"igef-network" {{.*}}+avx2

// MemorySanitizer checks as much as it does without the pass.
// RUN: %{build} -emit-llvm -fsanitize=memory > %t.ours
// RUN: clang --target=x86_64-linux-gnu -O2 -S %s -o - -emit-llvm -fsanitize=memory | diff - %t.ours
typedef unsigned __int128 u128;

u128 plain(const u128 *p) { return (p[0] + p[1] + p[2] ^ p[0] >> 7) + p[3]; }

__attribute__((target("avx2"), section(".fast"))) u128 special(const u128 *p) {
  return (p[0] + p[1] + p[2] ^ p[0] >> 7) + p[3];
}
