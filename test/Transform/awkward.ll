; Shapes that are easy to cut in the wrong place.
; RUN: %opt -passes=igef -pass-remarks=igef -S %s -o %t.ll 2> %t.remarks
; RUN: FileCheck %s --input-file=%t.ll
; RUN: igef-check --prove %s

; The division puts the flag's readers at a later stage than the pair.
; CHECK-LABEL: @flag_read_late(
; CHECK-NOT: = add
; CHECK: udiv
; CHECK-NOT: = add
define i64 @flag_read_late(i64 %limit, i64 %a, i64 %b, i64 %c, i64 %d) {
  %pair = call { i64, i1 } @llvm.ssub.with.overflow.i64(i64 %a, i64 %b)
  %flag = extractvalue { i64, i1 } %pair, 1
  %bit = zext i1 %flag to i64
  %sum = add i64 %c, %bit
  %less = icmp slt i64 %sum, %limit
  %difference = extractvalue { i64, i1 } %pair, 0
  %quotient = udiv i64 %difference, %d
  %result = select i1 %less, i64 %quotient, i64 0
  ret i64 %result
}

; The join leads back into the branch, so the branch has to stay.
; CHECK-LABEL: @irreducible(
; CHECK: br i1 {{.*}}, label %side, label %join
; CHECK: br i1 %again, label %side, label %exit
define i32 @irreducible(i32 %a, i32 %b, i32 %c, i32 %d, ptr %p) {
entry:
  %ab = add i32 %a, %b
  %sum = add i32 %ab, %c
  %less = icmp ult i32 %sum, %d
  br i1 %less, label %side, label %join
side:
  %x = phi i32 [ %sum, %entry ], [ %y, %join ]
  %xd = add i32 %x, %d
  %xda = add i32 %xd, %a
  br label %join
join:
  %y = phi i32 [ %b, %entry ], [ %xda, %side ]
  %again = load volatile i1, ptr %p
  br i1 %again, label %side, label %exit
exit:
  ret i32 %y
}

; Yosys takes 15 levels here. An equality is a tree there, never a chain.
; RUN: %opt -passes='igef<functions=count_equal>' -pass-remarks=igef -disable-output %s 2>&1 | FileCheck %s --check-prefix=TREE
; TREE: Sklansky: depth {{1[456]}},
define i32 @count_equal(i32 %a, i32 %b, i32 %c) {
  %same = icmp eq i32 %b, %c
  %bit = zext i1 %same to i32
  %sum = add i32 %a, %bit
  ret i32 %sum
}
