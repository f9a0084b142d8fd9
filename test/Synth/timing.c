// REQUIRES: clang
#include <igef/igef.h>
typedef unsigned long long u64;

// A circuit has one depth: 6 operators and the sum, as in the pass's remark.
// RUN: igef-synth %s --top=add --model=unit --algorithm=sklansky --report=%t.html | FileCheck %s --check-prefix=UNIT
// RUN: grep '64 bits, ready at 7 ' %t.html
// RUN: %clang-igef -O2 -c %s -o %t.o -Rpass=igef -mllvm -igef-functions=add -mllvm -igef-min-skew=0 \
// RUN:   -mllvm -igef-model=unit -mllvm -igef-algorithm=sklansky 2>&1 | FileCheck %s --check-prefix=UNIT
// RUN: igef-synth %s --top=add --model=paper --algorithm=igef | grep 'depth: *5 '
// UNIT: depth{{:? +}}7{{[ ,]}}
u64 add(u64 a, u64 b) { return a + b; }

// Only the value that IGEF_ARRIVAL returns is late, and not its operand.
// RUN: igef-synth %s --top=one_late_use -o %t.v | grep 'depth: *32 '
// RUN: igef-synth %s --top=one_late_use -o %t.bristol && igef-synth %s --top=one_late_use -o %t.aag
// RUN: %evaluate %t.bristol 200 100 | FileCheck %s --check-prefix=WIRES
// WIRES: 00000020
// WIRES-NEXT: 000000ac
void one_late_use(unsigned char a, unsigned char b, unsigned char *product, unsigned char *mixed) {
  *product = a * b;
  *mixed = IGEF_ARRIVAL(a, 30) ^ b;
}

// RUN: igef-synth %s --top=late_result | grep 'depth: *52 '
unsigned late_result(unsigned a, unsigned b) { return IGEF_ARRIVAL(a + b, 50) ^ a; }

// RUN: igef-synth %s --top=mac --steps 2>&1 | FileCheck %s --check-prefix=STEPS
// STEPS: merge-sums: 1 sums merged
// STEPS: build-gates: 1 sums built; depth [[#DEPTH:]], [[#]] gates
// STEPS: shrink-adders: 1 adders shaped; depth [[#DEPTH]],
unsigned mac(unsigned short a, unsigned short b, unsigned c) { return (unsigned)a * b + c; }
