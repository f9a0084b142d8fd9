; DEFINE: %{run} = %opt -pass-remarks=igef -pass-remarks-missed=igef -disable-output %s
; DEFINE: %{adds} = %{run} -igef-scope=adds

; RUN: %{adds} -passes='igef<budget=250>' 2>&1 | FileCheck %s --check-prefix=BUDGET
; BUDGET: left 32-bit add alone: over budget
; BUDGET: rewrote 32-bit sub

; RUN: %{adds} -passes='igef<functions=g*|mix>' 2>&1 | grep -c rewrote | FileCheck %s --check-prefix=TWO
; RUN: %{adds} -passes=igef -igef-min-width=64 2>&1 | count 0
; RUN: %{adds} -passes='igef<min-width=32>' -igef-min-width=64 2>&1 | grep -c rewrote | FileCheck %s --check-prefix=TWO
; TWO: 2

; RUN: %{run} -passes='igef<functions=other>' 2>&1 | FileCheck %s --check-prefix=FILTER
; FILTER: the function is not in functions=other (and 1 more in this function)
; FILTER-NOT: remark

; RUN: %{adds} -passes='igef<min-skew=20.5;algorithm=gef>' 2>&1 | FileCheck %s --check-prefix=SKEW
; SKEW: skew 2 is below min-skew=20.5

; A loss is reported too.
; RUN: %{adds} -passes='igef<algorithm=ripple>' 2>&1 | FileCheck %s --check-prefix=LOSS
; LOSS: as ripple: depth 83, {{.*}}Sklansky: depth 33{{.*}}slow on purpose: this algorithm is for the fewest gates

; RUN: %{adds} -passes=igef -opt-bisect-limit=1 2>&1 | FileCheck %s --check-prefix=BISECT
; BISECT: BISECT: running pass (1) igef on _ZN2ns3mixEjjj (32-bit add)
; BISECT: rewrote 32-bit add
; BISECT: BISECT: NOT running pass (2) igef on _ZN2ns3mixEjjj (32-bit sub)
; BISECT-NOT: rewrote

; RUN: %{run} -passes='igef<algorithm=gef;min-width=64>' -print-pipeline-passes | FileCheck %s --check-prefix=PIPELINE
; PIPELINE: function(igef<algorithm=gef;min-width=64>)
; RUN: %{run} -passes='default<O2>' -print-pipeline-passes | FileCheck %s --check-prefix=LAST
; LAST: slp-vectorizer{{.*}}function(igef),igef-outline
; LAST-NOT: instcombine

; In a module pipeline, the pass that is named takes the place of the standard one.
; RUN: %{run} -passes='default<O2>,igef<algorithm=gef>' 2>&1 | FileCheck %s --check-prefix=NAMED --implicit-check-not='as igef'
; RUN: %{run} -passes='igef<algorithm=gef>,print<igef-arrival>,default<O2>' 2>&1 | FileCheck %s --check-prefix=NAMED --implicit-check-not='as igef'
; NAMED: rewrote {{.*}} as gef

; The least depth needs no other option, and a given one still holds.
; RUN: %opt -passes='igef<goal=depth>' -S %s -o %t.goal.ll
; RUN: %opt -passes='igef<goal=depth;scope=datapath;algorithm=optimal;min-width=1;min-skew=0>' -S %s | diff - %t.goal.ll
; RUN: %{run} -passes='igef<goal=depth;scope=sums;min-width=32>' -print-pipeline-passes | FileCheck %s --check-prefix=GIVEN
; GIVEN: igef<goal=depth;scope=sums;min-width=32>

; RUN: %{run} -passes=igef -print-after=igef 2>&1 | FileCheck %s --check-prefix=AFTER
; AFTER: IR Dump After {{.*}}IGEFPass on _ZN2ns3mixEjjj

; RUN: not %{run} -passes='igef<colour=red>' 2>&1 | FileCheck %s --check-prefix=UNKNOWN --implicit-check-not=error
; UNKNOWN: error: igef: unknown option 'colour'; the options are algorithm,
; RUN: not %{run} -passes='igef<algorithm=fast>' 2>&1 | FileCheck %s --check-prefix=VALUE
; RUN: not %{run} -passes=igef -igef-algorithm=fast 2>&1 | FileCheck %s --check-prefix=VALUE
; VALUE: 'fast' is not one of igef, gef,
; RUN: not %{run} -passes='igef<min-width=-1>' 2>&1 | FileCheck %s --check-prefix=NUMBER
; NUMBER: bad min-width: '-1' is not a whole number
; RUN: not %{run} -passes='igef<min-width=64;max-width=32>' 2>&1 | FileCheck %s --check-prefix=RANGE
; RANGE: min-width=64 is above max-width=32

define i32 @_ZN2ns3mixEjjj(i32 "igef-arrival"="20,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0" %late, i32 %b, i32 %c) {
  %high = shl i32 %b, 16
  %x = xor i32 %high, %c
  %small_gain = add i32 %x, %b
  %large_gain = sub i32 %late, %b
  %both = xor i32 %small_gain, %large_gain
  ret i32 %both
}
