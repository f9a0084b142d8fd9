; RUN: %opt -passes='print<igef-arrival>' -disable-output %s 2>&1 | FileCheck %s --match-full-lines

declare i4 @outside(i4)

define i4 @paths(i4 "igef-arrival"="0,0,9,9" %a, i1 "igef-arrival"="3" %c, ptr %p) {
entry:
  %loaded = load i4, ptr %p
; CHECK: %loaded: 0x4
  %called = call i4 @outside(i4 %a)
; CHECK: %called: 0x4
  br i1 %c, label %then, label %join
then:
  br label %join
join:
  %mux = phi i4 [ %a, %then ], [ %loaded, %entry ], [ %cycle, %dead ]
; CHECK: %mux: 5x2 11x2
  br label %loop
loop:
  %register = phi i4 [ %mux, %join ], [ %next, %loop ]
; CHECK: %register: 0x4
  %next = xor i4 %register, %a
; CHECK: %next: 2x2 11x2
  br i1 %c, label %loop, label %exit
exit:
  ret i4 %next
dead:
  %cycle = add i4 %cycle, 1
; CHECK: %cycle: 0x4
  br label %join
}
