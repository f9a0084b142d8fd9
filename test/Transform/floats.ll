; With floats=gates the pass builds floating point too, and only then.
; RUN: %opt -passes='igef<scope=datapath>' -S %s | FileCheck %s --check-prefix=KEPT
; RUN: %opt -passes='igef<scope=datapath;floats=gates>' -pass-remarks=igef -pass-remarks-missed=igef \
; RUN:   -S %s -o %t.ll 2>&1 | FileCheck %s --check-prefix=REMARK
; RUN: FileCheck %s --implicit-check-not='= {{fadd|fmul|fcmp|sitofp|select|call}} ' < %t.ll
; RUN: igef-check --scope=datapath --floats=gates --time-limit=1 %s | grep '0 proved, 3 tested, 0 different'
; RUN: igef-check --time-limit=0.5 %s %t.ll | grep '0 different, 0 undecided'
; RUN: not %opt -passes='igef<floats=gates>' %s 2>&1 | grep 'use it with scope=datapath'

; Wrong gates show.
; RUN: sed '/@mac/,/^}/s/ = xor i1 / = or i1 /' %t.ll > %t.wrong.ll
; RUN: %exits 1 igef-check --time-limit=0.5 %s %t.wrong.ll | grep 'mac: different'

; KEPT: call half @llvm.fmuladd
; REMARK: rewrote 16-bit fmuladd with skew 0 as igef: depth {{[0-9][0-9]}},
; CHECK-LABEL: define half @mac
; CHECK: bitcast half {{.*}} to i16
; CHECK: bitcast i16 {{.*}} to half
define half @mac(half %a, half %b, half %c) {
  %r = call half @llvm.fmuladd.f16(half %a, half %b, half %c)
  ret half %r
}

; REMARK: rewrote 8-bit sitofp
; REMARK: rewrote 16-bit fcmp
; CHECK-LABEL: define half @clamp
define half @clamp(i8 %n, half %limit) {
  %x = sitofp i8 %n to half
  %over = fcmp ogt half %x, %limit
  %r = select i1 %over, half %limit, half %x
  ret half %r
}

; REMARK: rewrote 16-bit fmul {{.*}} 2 lanes together
; CHECK-LABEL: define <2 x half> @scale
define <2 x half> @scale(<2 x half> %v) {
  %r = fmul <2 x half> %v, <half 0xH3E00, half poison>
  ret <2 x half> %r
}

; REMARK: left 16-bit frem alone: no circuit is built for this operation
; CHECK-LABEL: define half @rest
; CHECK-NEXT: frem
define half @rest(half %a, half %b) {
  %r = frem half %a, %b
  ret half %r
}

; REMARK: left 32-bit fsub alone: the function flushes subnormals
; CHECK-LABEL: define float @flushes
; CHECK-NEXT: fsub
define float @flushes(float %a, float %b) "denormal-fp-math"="preserve-sign" {
  %r = fsub float %a, %b
  ret float %r
}
