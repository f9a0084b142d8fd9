; RUN: split-file %s %t
; RUN: %exits 1 igef-check %t/before.ll %t/after.ll | FileCheck %s
; RUN: llvm-as %t/after.ll -o %t/after.bc
; RUN: %exits 1 igef-check %t/before.ll %t/after.bc --json | FileCheck %s --check-prefix=JSON
; RUN: %exits 1 igef-check %t/before.ll %t/after.ll --test-only | FileCheck %s --check-prefix=TESTED

; CHECK: branches: proved
; CHECK-NEXT: needle: different
; CHECK-NEXT: %a = 0x123456789abcdef1
; CHECK-NEXT: before: 0x123456789abcdef2
; CHECK-NEXT: after: 0x0
; CHECK-NEXT: long_carry: different
; CHECK: drops_poison: proved
; CHECK-NEXT: adds_poison: different
; CHECK: after: poison
; CHECK-NEXT: poison_argument: different
; CHECK: = poison
; CHECK: adds_trap: different
; CHECK: after: undefined: it divides by zero
; CHECK-NEXT: was_undef: proved
; CHECK-NEXT: frozen: proved
; CHECK-NEXT: table: tested on all 256 vectors: no proof: it has a loop
; CHECK-NEXT: spins: undecided: no vector could be compared: it did not finish
; CHECK-NEXT: now_spins: undecided: in the new code, it did not finish
; CHECK-NEXT: traps: proved
; CHECK-NEXT: calls: tested on {{[0-9]+}} vectors: no proof: it calls outside code
; CHECK-NEXT: writes: different
; CHECK: before: byte 1 of %p is
; CHECK: gone: undecided: the second file does not define it
; CHECK-NEXT: @digits: undecided: the second file does not define it

; JSON: "name": "branches"
; JSON: "verdict": "proved"
; JSON: "counterexample": {
; JSON: "value": "0x123456789abcdef1"

; The tests alone find the needle and the long carry.
; TESTED: needle: different
; TESTED: long_carry: different

;--- before.ll
@digits = constant [4 x i8] [i8 3, i8 1, i8 4, i8 1]
declare void @exit(i32)

define i32 @branches(i32 noundef %a, i32 noundef %b) {
  %less = icmp ult i32 %a, %b
  br i1 %less, label %zero, label %rest
zero:
  ret i32 0
rest:
  %d = sub i32 %a, %b
  ret i32 %d
}
define i64 @needle(i64 %a) {
  %s = add i64 %a, 1
  ret i64 %s
}
define i64 @long_carry(i64 %a, i64 %b) {
  %s = add i64 %a, %b
  ret i64 %s
}
define i32 @drops_poison(i32 %a, i32 %b) {
  %s = add nuw i32 %a, %b
  ret i32 %s
}
define i32 @adds_poison(i32 %a, i32 %b) {
  %s = add i32 %a, %b
  ret i32 %s
}
define i1 @poison_argument(i1 %a, i1 %b) {
  %s = select i1 %a, i1 %b, i1 false
  ret i1 %s
}
define i32 @adds_trap(i32 %a) { ret i32 %a }
define i32 @was_undef(i32 %a) {
  %s = add i32 %a, undef
  ret i32 %s
}
define i32 @frozen(i32 %a, i32 %b) {
  %s = add nsw i32 %a, %b
  %f = freeze i32 %s
  %m = mul i32 %f, %f
  ret i32 %m
}
define i8 @table(i8 %a) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %sum = phi i8 [ %a, %entry ], [ %more, %loop ]
  %p = getelementptr i8, ptr @digits, i64 %i
  %digit = load i8, ptr %p
  %more = add i8 %sum, %digit
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, 4
  br i1 %done, label %exit, label %loop
exit:
  ret i8 %more
}
define void @spins(i1 %a) {
  br label %loop
loop:
  br label %loop
}
define void @now_spins() { ret void }
define void @traps(i32 %a) {
  call void @llvm.trap()
  ret void
}
define void @calls(i32 %a) {
  call void @exit(i32 %a)
  ret void
}
define void @writes(ptr %p, i16 %a) {
  store i16 %a, ptr %p
  ret void
}
define void @gone() { ret void }

;--- after.ll
declare void @exit(i32)

define i32 @branches(i32 %a, i32 %b) {
  %d = call i32 @llvm.usub.sat.i32(i32 %a, i32 %b)
  ret i32 %d
}
define i64 @needle(i64 %a) {
  %s = add i64 %a, 1
  %hit = icmp eq i64 %a, u0x123456789abcdef1
  %r = select i1 %hit, i64 0, i64 %s
  ret i64 %r
}
; Wrong only if the carry from bit 7 runs exactly to bit 50.
define i64 @long_carry(i64 %a, i64 %b) {
  %s = add i64 %a, %b
  %p = xor i64 %a, %b
  %carries = xor i64 %s, %p
  %hit = icmp eq i64 %carries, u0x7ffffffffff00
  %r = select i1 %hit, i64 %p, i64 %s
  ret i64 %r
}
define i32 @drops_poison(i32 %a, i32 %b) {
  %s = call i32 @llvm.uadd.sat.i32(i32 %a, i32 %b)
  ret i32 %s
}
define i32 @adds_poison(i32 %a, i32 %b) {
  %s = add nsw i32 %a, %b
  ret i32 %s
}
define i1 @poison_argument(i1 %a, i1 %b) {
  %s = and i1 %a, %b
  ret i1 %s
}
define i32 @adds_trap(i32 %a) {
  %q = udiv i32 1, %a
  ret i32 %a
}
define i32 @was_undef(i32 %a) { ret i32 5 }
define i32 @frozen(i32 %a, i32 %b) {
  %n = sub i32 0, %b
  %s = sub i32 %a, %n
  %f = freeze i32 %s
  %m = mul i32 %f, %f
  ret i32 %m
}
define i8 @table(i8 %a) {
  %s = add i8 %a, 9
  ret i8 %s
}
define void @spins(i1 %a) { ret void }
define void @now_spins() {
  br label %loop
loop:
  br label %loop
}
define void @traps(i32 %a) {
  call void @llvm.trap()
  ret void
}
define void @calls(i32 %a) {
  call void @exit(i32 %a)
  ret void
}
define void @writes(ptr %p, i16 %a) {
  %low = trunc i16 %a to i8
  store i8 %low, ptr %p
  ret void
}
