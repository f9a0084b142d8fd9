; Control flow without side effects becomes part of the circuit where that makes it shallower.
; RUN: %opt -passes=igef -pass-remarks=igef -pass-remarks-missed=igef -S %s -o %t.ll 2>&1 | FileCheck %s
; RUN: FileCheck %s --check-prefix=IR --input-file=%t.ll
; RUN: igef-check --prove %s
; RUN: igef-check --prove --goal=depth %s
; RUN: igef-check --test-only %s %t.ll
; RUN: %opt -passes='igef<scope=adds>' -pass-remarks=igef -disable-output %s 2>&1 | not grep 'into the circuit'
; RUN: %opt -passes=igef -opt-bisect-limit=0 -S %s -o %t.none.ll 2> %t.log
; RUN: opt -S %s | diff - %t.none.ll

; Two adders in a row would take 28 levels.
; CHECK: took a branch over 3 blocks into the circuit
; CHECK-NEXT: rewrote 32-bit add {{.*}} depth {{1[0-9]|2[0-2]}},
; IR-LABEL: @choice(
; IR-NOT: {{br|switch|phi|add|sub}} {{i[0-9]|label}}
; IR: ret i32
define i32 @choice(i2 noundef %op, i32 %a, i32 %b, i32 %c) {
entry:
  switch i2 %op, label %never [ i2 0, label %plus  i2 1, label %minus  i2 2, label %mix  i2 3, label %mix ]
plus:
  %sum = add nsw i32 %a, %b
  br label %join
minus:
  %difference = sub nuw i32 %a, %b
  br label %join
mix:
  %mixed = xor i32 %a, %b
  br label %join
never:
  unreachable
join:
  %r = phi i32 [ %sum, %plus ], [ %difference, %minus ], [ %mixed, %mix ]
  %all = add i32 %r, %c
  ret i32 %all
}

; The inner condition may be poison where the outer one is false.
; CHECK: took a branch over 4 blocks into the circuit
; IR-LABEL: @early_returns(
; IR: freeze i1 %inner
; IR-NOT: br i1
; IR: ret i32
; IR-NEXT: }
define i32 @early_returns(i1 noundef %outer, i1 %inner, i32 noundef %a, i32 noundef %b, i32 noundef "igef-arrival"="9" %c) {
entry:
  br i1 %outer, label %deeper, label %plain
plain:
  ret i32 %a
deeper:
  br i1 %inner, label %one, label %other
one:
  %ab = add i32 %a, %b
  %abc = add i32 %ab, %c
  ret i32 %abc
other:
  ret i32 %b
}

; Each round of the old loop would wait for the adder of the one before.
; CHECK: took a loop of up to 6 rounds into the circuit
; CHECK-NEXT: rewrote 32-bit add {{.*}} depth {{[23][0-9]}},
; IR-LABEL: @breaks(
; IR-NOT: br i1
; IR: ret i32
define i32 @breaks(i32 noundef %x, i32 noundef %stops) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %s = phi i32 [ 0, %entry ], [ %more, %latch ]
  %bit = lshr i32 %stops, %i
  %stop = trunc i32 %bit to i1
  br i1 %stop, label %exit, label %latch
latch:
  %part = lshr i32 %x, %i
  %more = add i32 %s, %part
  %next = add nuw i32 %i, 1
  %done = icmp eq i32 %next, 6
  br i1 %done, label %exit, label %loop
exit:
  %r = phi i32 [ %s, %loop ], [ %more, %latch ]
  ret i32 %r
}

; Every path makes these loads, so they stay as they were.
; CHECK: took a loop of up to 5 rounds into the circuit
; IR-LABEL: @array(
; IR-COUNT-5: load i32
; IR-NOT: {{load|br}}
; IR: ret i32
define i32 @array(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %more, %loop ]
  %at = getelementptr inbounds i32, ptr %p, i64 %i
  %x = load i32, ptr %at
  %more = add i32 %s, %x
  %next = add nuw i64 %i, 1
  %done = icmp eq i64 %next, 5
  br i1 %done, label %exit, label %loop
exit:
  ret i32 %more
}

; Even a load that cannot trap is not made on a path that did not make it.
; CHECK-NOT: took
; CHECK: left branch alone: it has a load that only some paths make
; IR-LABEL: @loads(
; IR: br i1 %if
; IR: then:
; IR-NEXT: load
define i32 @loads(i1 noundef %if, ptr dereferenceable(4) align 4 %p, i32 noundef %a, i32 noundef %c) {
entry:
  br i1 %if, label %then, label %join
then:
  %x = load i32, ptr %p
  %sum = add i32 %x, %a
  br label %join
join:
  %r = phi i32 [ %sum, %then ], [ %a, %entry ]
  %all = add i32 %r, %c
  ret i32 %all
}

; CHECK-NOT: took
; IR-LABEL: @divides(
; IR: br i1 %if
; IR: then:
; IR-NEXT: udiv
define i32 @divides(i1 noundef %if, i32 noundef %a, i32 noundef %b, i32 noundef %c) {
entry:
  br i1 %if, label %then, label %join
then:
  %x = udiv i32 %a, %b
  %sum = add i32 %x, %a
  br label %join
join:
  %r = phi i32 [ %sum, %then ], [ %a, %entry ]
  %all = add i32 %r, %c
  ret i32 %all
}

; IR-LABEL: @stores(
; IR: br i1 %if
define i32 @stores(i1 noundef %if, ptr %p, i32 noundef %a, i32 noundef %b, i32 noundef %c) {
entry:
  br i1 %if, label %then, label %join
then:
  %sum = add i32 %a, %b
  store i32 0, ptr %p
  br label %join
join:
  %r = phi i32 [ %sum, %then ], [ %a, %entry ]
  %all = add i32 %r, %c
  ret i32 %all
}

; IR-LABEL: @gains_nothing(
; IR: br i1 %if
define i32 @gains_nothing(i1 noundef %if, i32 noundef %a, i32 noundef %b) {
entry:
  br i1 %if, label %then, label %join
then:
  %sum = add i32 %a, %b
  br label %join
join:
  %r = phi i32 [ %sum, %then ], [ %a, %entry ]
  ret i32 %r
}

; CHECK: left branch alone: as one circuit it would be slow to compile; scope=datapath takes more
; CHECK-NOT: took
; IR-LABEL: @too_large(
; IR: br i1 %done
define i32 @too_large(i32 noundef %x) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %s = phi i32 [ %x, %entry ], [ %square, %loop ]
  %square = mul i32 %s, %s
  %next = add nuw i32 %i, 1
  %done = icmp eq i32 %next, 6
  br i1 %done, label %exit, label %loop
exit:
  ret i32 %square
}
