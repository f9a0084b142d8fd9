; A value that comes round a loop is the critical input of its sum. A Sklansky adder
; of 64 bits takes 15 levels, and its path may take 3 more.
; To measure that path, the value is made to come at time 1000 once the pass has run.
; DEFINE: %{path} = sed 's/%%s = phi.*/%%s = call "igef-arrival"="1000" i64 @late()/' \
; DEFINE:   | %opt -passes='print<igef-arrival>' -disable-output 2>&1 | grep '%%sum:' | FileCheck %s
; RUN: %opt -passes=igef -S %s | not grep 'mul i64'
; RUN: %opt -passes=igef -S %s | %{path}
; RUN: %opt -passes='igef<scope=adds>' -S %s | %{path}
; RUN: %opt -passes='igef<scope=datapath>' -S %s | %{path}
; RUN: %opt -passes='igef<goal=depth>' -S %s | %{path}
; RUN: igef-check --prove %s
; CHECK-COUNT-4: %sum:{{( 10(0[0-9]|1[0-8])(x[0-9]+)?)+$}}

declare i64 @late()

define i64 @dot(ptr %a, ptr %b, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %s = phi i64 [ 0, %entry ], [ %sum, %loop ]
  %x = load volatile i32, ptr %a
  %y = load volatile i32, ptr %b
  %wide.x = zext i32 %x to i64
  %wide.y = zext i32 %y to i64
  %product = mul i64 %wide.x, %wide.y
  %sum = add i64 %product, %s
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop
exit:
  ret i64 %sum
}

; The factor comes from the round before too, but depends on no sum.
define i64 @delay_line(ptr %a, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %last = phi i32 [ 0, %entry ], [ %x, %loop ]
  %s = phi i64 [ 0, %entry ], [ %sum, %loop ]
  %x = load volatile i32, ptr %a
  %wide = zext i32 %last to i64
  %product = mul i64 %wide, 123456789
  %sum = add i64 %s, %product
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop
exit:
  ret i64 %sum
}

; The other operand has a late low half, which a network would favour.
define i64 @skewed(ptr %a, i32 "igef-arrival"="30" %low, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %s = phi i64 [ 0, %entry ], [ %sum, %loop ]
  %x = load volatile i64, ptr %a
  %wide = zext i32 %low to i64
  %mixed = xor i64 %x, %wide
  %sum = add i64 %s, %mixed
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop
exit:
  ret i64 %sum
}

; A slow product reads the sum too, which must not count as time to spare.
define i64 @also_read(ptr %a, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %s = phi i64 [ 0, %entry ], [ %sum, %loop ]
  %x = load volatile i64, ptr %a
  %y = load volatile i16, ptr %a
  %wide = zext i16 %y to i64
  %both = add i64 %x, %wide
  %sum = add i64 %both, %s
  %product = mul i64 %sum, %wide
  store i64 %product, ptr %a
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, %n
  br i1 %done, label %exit, label %loop
exit:
  ret i64 %sum
}
