; Times go through calls within the module and through local arrays.
; RUN: %opt -passes='print<igef-arrival>' -disable-output %s 2>&1 | FileCheck %s
; The same holds once the callee has been rewritten, and its gates have moved out of it.
; RUN: %opt -passes='igef<outline=always>' -pass-remarks=igef -disable-output %s 2>&1 | FileCheck %s --check-prefix=PASS

declare "igef-arrival"="1,2,3,4" i4 @declared()
declare i4 @unknown(i4)

define internal i4 @mask(i4 %x, i4 %unread) {
  %high = shl i4 %x, 2
  %r = xor i4 %x, %high
  ret i4 %r
}

define i4 @recursive(i4 %x) {
  %y = call i4 @recursive(i4 %x)
  %r = xor i4 %x, %y
  ret i4 %r
}

; CHECK-LABEL: 'calls'
define void @calls(i4 "igef-arrival"="5" %a, i4 "igef-arrival"="50" %b) {
  %inside = call i4 @mask(i4 %a, i4 %b)
; CHECK: %inside: 5x2 7x2{{$}}
  %by.callee = call i4 @declared()
; CHECK: %by.callee: 1 2 3 4{{$}}
  %by.call = call "igef-arrival"="9,0,0,9" i4 @mask(i4 %a, i4 %b)
; CHECK: %by.call: 9 0x2 9{{$}}
  %outside = call i4 @unknown(i4 %a)
; CHECK: %outside: 0x4{{$}}
  ret void
}

; CHECK-LABEL: 'arrays'
define void @arrays(i8 "igef-arrival"="0,0,0,0,9,9,9,9" %a, i8 "igef-arrival"="20" %b, i64 %i, i1 %again) {
entry:
  %t = alloca [4 x i8]
  %second = getelementptr i8, ptr %t, i64 1
  %any = getelementptr i8, ptr %t, i64 %i
  store i8 %b, ptr %t
  store i8 %a, ptr %t
  store i8 %b, ptr %second
  %fixed = load i8, ptr %t
; CHECK: %fixed: 0x4 9x4{{$}}
  %chosen = load i8, ptr %any
; CHECK: %chosen: 24x8{{$}}
  store i8 0, ptr %any
  %maybe = load i8, ptr %t
; CHECK: %maybe: 2x4 11x4{{$}}
  br label %loop
loop:
  %register = load i8, ptr %t
; CHECK: %register: 0x8{{$}}
  br i1 %again, label %loop, label %exit
exit:
  ret void
}

; PASS: rewrote 32-bit mul
define internal i32 @product(i32 %a, i32 %b) {
  %r = mul i32 %a, %b
  ret i32 %r
}

; PASS: rewrote 32-bit add with skew {{[23][0-9]}}
define i32 @across_call(i32 %a, i32 %b, i32 %c) {
  %p = call i32 @product(i32 %a, i32 %b)
  %r = add i32 %p, %c
  ret i32 %r
}
