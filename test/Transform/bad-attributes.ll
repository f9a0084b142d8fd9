; RUN: split-file %s %t
; RUN: not %opt -passes=igef -disable-output %t/count.ll 2>&1 | FileCheck %s --check-prefix=COUNTED --implicit-check-not=error
; RUN: not %opt -passes='print<igef-arrival>' -disable-output %t/word.ll 2>&1 | FileCheck %s --check-prefix=WORD
; RUN: not %opt -passes=igef -disable-output %t/huge.ll 2>&1 | FileCheck %s --check-prefix=HUGE
; RUN: not %opt -passes=igef -disable-output %t/switch.ll 2>&1 | FileCheck %s --check-prefix=SWITCH

; COUNTED: error: igef: "igef-arrival" on parameter 1 of 'f': 3 times for 64 bits; give one for each bit, or one for all
; WORD: 'late' is not a time
; HUGE: the time 9223372036854775807 is above the limit of 10^15
; SWITCH: "igef"="maybe" on 'f': write "on" or "off"

;--- count.ll
define void @f(i64 "igef-arrival"="0,1,2" %a) { ret void }
;--- word.ll
define void @f(i64 "igef-arrival"="late" %a) { ret void }
;--- huge.ll
define void @f(i64 "igef-arrival"="9223372036854775807" %a) { ret void }
;--- switch.ll
define void @f() "igef"="maybe" { ret void }
