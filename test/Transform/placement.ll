; Where the gates of scope=datapath go, and how its limits work on them.
; DEFINE: %{pass} = %opt -pass-remarks=igef -pass-remarks-missed=igef -S %s
; RUN: %{pass} -passes='igef<scope=datapath;min-skew=0;form=bits>,verify' 2>%t | FileCheck %s
; RUN: igef-check --prove --scope=datapath --min-skew=0 %s
; RUN: igef-check --prove --scope=datapath --min-skew=0 --form=words %s
; RUN: %{pass} -passes='igef<scope=datapath;min-skew=0;functions=branches>' -opt-bisect-limit=1 2>&1 \
; RUN:   | FileCheck %s --check-prefix=ONE
; RUN: %{pass} -passes='igef<scope=datapath;min-skew=0;functions=branches;budget=200>' 2>&1 \
; RUN:   | FileCheck %s --check-prefixes=BUDGET,ONE
; BUDGET: over budget
; ONE-LABEL: define i32 @branches
; ONE: = {{add|sub}} i32
; ONE-NOT: = {{add|sub}} i32
; ONE-LABEL: define void @loop

; The gates that both arms need stand above them, and the others stay.
; CHECK-LABEL: @branches(
; CHECK: xor i1
; CHECK: plus:
; CHECK: xor i1
; CHECK: minus:
; CHECK: xor i1
define i32 @branches(i32 %a, i32 %b, i1 %c) {
  br i1 %c, label %plus, label %minus
plus:
  %sum = add i32 %a, %b
  ret i32 %sum
minus:
  %difference = sub i32 %a, %b
  ret i32 %difference
}

; What was outside a loop does not sink into it.
; CHECK-LABEL: @loop(
; CHECK: and i1
; CHECK: again:
; CHECK-NOT: and i1
; CHECK: ret void
define void @loop(i32 %a, i32 %b, ptr %p, i1 %c) {
  %sum = add i32 %a, %b
  br label %again
again:
  %old = load i32, ptr %p
  %new = xor i32 %old, %sum
  store i32 %new, ptr %p
  br i1 %c, label %again, label %done
done:
  ret void
}

; The second operand is loaded from where the first result points.
; CHECK-LABEL: @through_memory(
; CHECK: load
; CHECK: xor i1
; CHECK: musttail call
; CHECK-NEXT: ret
define i64 @through_memory(i64 %a, ptr %p) {
  %index = add i64 %a, 5
  %place = getelementptr i64, ptr %p, i64 %index
  %entry = load i64, ptr %place
  %sum = add i64 %entry, %index
  %unread = add i64 %entry, 7
  %result = musttail call i64 @through_memory(i64 %sum, ptr %p)
  ret i64 %result
}

; A pair that is read whole, here in another block.
define { i32, i1 } @pair(i32 %a, i32 %b, i1 %c) {
  %checked = call { i32, i1 } @llvm.umul.with.overflow.i32(i32 %a, i32 %b)
  br label %done
done:
  ret { i32, i1 } %checked
}

; The sums of a signed division merge, and it is still one operation to refuse.
; RUN: %{pass} -passes='igef<scope=datapath;functions=seventh;budget=100>' 2>&1 \
; RUN:   | FileCheck %s --check-prefix=SEVENTH
; SEVENTH: left 32-bit sdiv alone: over budget
; SEVENTH: = sdiv
define i32 @seventh(i32 %a) {
  %quotient = sdiv i32 %a, 7
  %result = xor i32 %quotient, 5
  ret i32 %result
}
