// REQUIRES: clang
// The pass builds tables and products as igef-synth does.
// DEFINE: %{options} = scope=datapath;algorithm=optimal;min-width=1;min-skew=0
// RUN: clang -O2 -I%root -fno-vectorize -fno-slp-vectorize -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='igef<%{options};model=and-depth>' -S %t.ll -o %t.after.ll
// RUN: FileCheck %s < %t.after.ll
// RUN: igef-check --prove %t.ll --scope=datapath --algorithm=optimal --min-width=1 --min-skew=0 \
// RUN:   --model=and-depth
// RUN: igef-check %t.ll %t.after.ll
// RUN: igef-synth %t.after.ll --top=sbox --model=and-depth --goal=size | FileCheck %s --check-prefix=SBOX
// RUN: igef-synth %t.after.ll --top=product --model=and-depth --scope=adds | FileCheck %s --check-prefix=PRODUCT

// Under other models a table stays in memory.
// RUN: %opt -passes='igef<%{options}>' -S %t.ll | FileCheck %s --check-prefix=MEMORY
#include <stdint.h>
#pragma clang attribute push(__attribute__((internal_linkage)), apply_to = function)
#include "docs/examples/aes128.c"
#pragma clang attribute pop

// CHECK-LABEL: @sbox(
// CHECK-NOT: {{load|getelementptr}}
// CHECK: ret i8
// SBOX: depth: 4 (
// SBOX: gates: 33 AND
// MEMORY-LABEL: @sbox(
// MEMORY: load i8
uint8_t sbox(uint8_t x) { return SBOX[x ^ x >> 3]; }

// In IR, the index may reach the rows before and after.
// CHECK-LABEL: @middle_row(
// CHECK-NOT: load
// CHECK: ret i32
static const short ROWS[3][5] = {{1, 2, 3, 4, 5}, {9, -8, 7, 6, 11}, {100, 200, 300, 17, 19}};
int middle_row(int i) { return ROWS[1][i]; }

// No input comes to the second lookup, whose index would be out of bounds.
static const uint8_t FLAGS[5] = {1, 1, 0, 0, 1};
int never(uint8_t i) {
  uint8_t next = FLAGS[i] - 4;
  return next < 5 ? ROWS[0][next] : 9;
}

// CHECK-LABEL: @changing(
// CHECK: load i8
uint8_t counts[256];
uint8_t changing(uint8_t x, uint8_t key) { return counts[x ^ key]; }

// PRODUCT: depth: 1 (
// PRODUCT: gates: 27 AND
uint8_t product(uint8_t a, uint8_t b) {
  uint8_t p = 0;
#pragma unroll
  for (int i = 0; i < 8; i++, a = twice(a))
    p ^= b >> i & 1 ? a : 0;
  return p;
}
