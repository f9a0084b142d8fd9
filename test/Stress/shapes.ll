; Shapes that have broken other compilers, on a big-endian target.
; RUN: igef-check %s --prove --min-skew=0 --form=words | FileCheck %s
; RUN: igef-check %s --prove --min-skew=0 --form=bits | FileCheck %s
; RUN: igef-check %s --prove --min-skew=0 --scope=adds | FileCheck %s
; RUN: %opt -passes='igef<scope=adds;min-skew=0>' -S %s -o %t.ll
; RUN: FileCheck %s --check-prefix=IR --input-file=%t.ll --implicit-check-not=bitcast
; CHECK: 6 proved, 0 tested
target datalayout = "E-p:64:64-i64:64"

declare i64 @may_throw()
declare i32 @personality(...)

; IR-LABEL: @twice(
; IR: freeze i64 %x
; IR-NOT: freeze
; IR: ret
define i64 @twice(i64 %x) {
  %s = add i64 %x, %x
  ret i64 %s
}

define i64 @identities(i64 noundef %x) {
  %same = add i64 %x, 0
  %zero = sub i64 %same, %same
  %three = add i64 1, 2
  %all = add i64 %zero, %three
  %last = add i64 %all, %same
  ret i64 %last
}

define i64 @from_invoke(i64 %x) personality ptr @personality {
entry:
  %y = invoke i64 @may_throw() to label %fine unwind label %thrown
fine:
  %s = add i64 %y, %x
  ret i64 %s
thrown:
  %pad = landingpad { ptr, i32 } cleanup
  %t = sub i64 7, %x
  ret i64 %t
}

define i64 @from_phi(i32 %x, i1 %c, ptr %p) {
entry:
  %wide = zext i32 %x to i64
  br i1 %c, label %join, label %other
other:
  br label %join
join:
  %narrow = phi i64 [ %wide, %entry ], [ 12, %other ]
  br label %loop
loop:
  %sum = phi i64 [ 0, %join ], [ %next, %loop ]
  %mixed = xor i64 %sum, 5
  %next = add i64 %mixed, %narrow
  store volatile i64 %next, ptr %p
  br i1 %c, label %loop, label %exit
exit:
  ret i64 %next
}

; IR-LABEL: @partly_undef(
; IR: freeze i64 %mixed
define i64 @partly_undef(i64 noundef %x) {
  %some = and i64 undef, 65280
  %mixed = or i64 %some, 1
  %s = add i64 %mixed, %x
  %t = add i64 %s, undef
  %u = add i64 %t, poison
  ret i64 %s
}

define i128 @from_memory(ptr %p, i64 %x) {
  %a = load i128, ptr %p
  %b = zext i64 %x to i128
  %s = add i128 %a, %b
  ret i128 %s
}
