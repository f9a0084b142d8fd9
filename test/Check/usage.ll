; A time-out is no proof: the two sides distribute a product differently.
; RUN: split-file %s %t
; RUN: igef-check %t/before.ll %t/after.ll --time-limit=0.3 | FileCheck %s --check-prefix=LIMIT
; RUN: %exits 3 igef-check %t/before.ll %t/after.ll --time-limit=0.3 --prove | FileCheck %s --check-prefix=LIMIT
; LIMIT: f: tested on {{[0-9]+}} vectors: no proof: time ran out

; RUN: igef-check %t/after.ll --min-width=128 | FileCheck %s --check-prefix=NOTHING
; NOTHING: nothing was rewritten

; RUN: %exits 2 igef-check | FileCheck %s --check-prefix=NO-FILE
; NO-FILE: give one IR file, or two
; RUN: %exits 2 igef-check %t/absent.ll | FileCheck %s --check-prefix=ABSENT
; ABSENT: absent.ll: Could not open
; RUN: %exits 2 igef-check %t/broken.ll | FileCheck %s --check-prefix=BROKEN
; BROKEN: broken.ll is not valid IR
; RUN: %exits 2 igef-check %t/before.ll %t/other.ll | FileCheck %s --check-prefix=OTHER
; OTHER: define no function of the same name
; RUN: %exits 2 igef-check %t/before.ll --form=lines | FileCheck %s --check-prefix=FORM
; FORM: 'lines' is not one of auto, words, bits

;--- before.ll
define i64 @f(i64 %a, i64 %b, i64 %c) {
  %s = add i64 %b, %c
  %m = mul i64 %a, %s
  ret i64 %m
}
;--- after.ll
define i64 @f(i64 %a, i64 %b, i64 %c) {
  %x = mul i64 %a, %b
  %y = mul i64 %a, %c
  %m = add i64 %x, %y
  ret i64 %m
}
;--- broken.ll
define i64 @f() {
  %a = add i64 %a, 1
  ret i64 %a
}
;--- other.ll
define void @g() { ret void }
