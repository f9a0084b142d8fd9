; DEFINE: %{pass} = %opt -passes='igef<scope=datapath;algorithm=optimal;min-skew=0>'
; RUN: %{pass} -pass-remarks=igef -S %s 2>%t | FileCheck %s --check-prefix=IR
; RUN: FileCheck %s < %t
; RUN: igef-check --prove --scope=datapath --algorithm=optimal --min-skew=0 %s
; RUN: igef-check --prove --scope=datapath --model=and-depth %s

; IR-NOT: = {{add|sub|mul|icmp|call}}

; CHECK: rewrote 128-bit add {{.*}}: depth {{3[0-9]}}, {{.*}} merged 1 operation
define i128 @signed_mac(i64 %a, i64 %b, i128 %acc) {
  %x = sext i64 %a to i128
  %y = sext i64 %b to i128
  %p = mul i128 %x, %y
  %s = add i128 %p, %acc
  ret i128 %s
}

; The narrow sum wraps, so the wide one cannot take in its addends.
; CHECK-NEXT: rewrote 32-bit add
; CHECK-NEXT: rewrote 64-bit add {{.*}} on {{words|bits}}{{$}}
define i64 @inexact(i32 %a, i32 %b, i64 %c) {
  %n = add i32 %a, %b
  %w = zext i32 %n to i64
  %s = add i64 %w, %c
  ret i64 %s
}

; CHECK-NEXT: rewrote 32-bit add
; CHECK-NEXT: rewrote 32-bit add {{.*}}: depth 15, {{.*}} merged 1 operation
define i32 @shared_and_critical(i32 %a, i32 %b, i32 %c, ptr %p) {
  %n = add i32 %a, %b
  store i32 %n, ptr %p
  %s = add i32 %n, %c
  ret i32 %s
}

; With time to spare nothing is copied, and the adders ripple.
; CHECK-NEXT: rewrote 32-bit add {{.*}}, {{1[5-9][0-9]}} gates
; CHECK-NEXT: rewrote 32-bit add {{.*}}, {{1[5-9][0-9]}} gates {{.*}} on {{words|bits}}; slow on purpose: it has time to spare
define i32 @shared_with_slack(i32 %a, i32 %b, i32 %c, i32 "igef-arrival"="200" %late, ptr %p) {
  %n = add i32 %a, %b
  store i32 %n, ptr %p
  %s = add i32 %n, %c
  %r = xor i32 %s, %late
  ret i32 %r
}

; CHECK-NEXT: rewrote 32-bit compare {{.*}}: depth {{1[0-9]}}, {{.*}} merged 2 operations
define i1 @compare_of_sums(i32 %a, i32 %b, i32 %c, i32 %d) {
  %x = add i32 %a, %b
  %y = add i32 %c, %d
  %r = icmp ult i32 %x, %y
  ret i1 %r
}

; CHECK-NEXT: rewrote 32-bit sadd.sat {{.*}}: depth {{1[0-6]}},
define i32 @saturates(i32 %a, i32 %b) {
  %r = call i32 @llvm.sadd.sat.i32(i32 %a, i32 %b)
  ret i32 %r
}

; CHECK-NEXT: rewrote 32-bit udiv {{.*}}: depth 27,
define i32 @by_ten(i32 %a) {
  %tenth = udiv i32 %a, 10
  ret i32 %tenth
}

; CHECK-NEXT: rewrote 32-bit srem {{.*}} on bits; joined limbs into one sum of 32 bits{{$}}
define i32 @remainder(i32 %a, i32 %b) {
  %rest = srem i32 %a, %b
  ret i32 %rest
}
