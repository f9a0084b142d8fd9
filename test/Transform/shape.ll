; Both forms hold only bitwise operations, keep the depth, and are right.
; RUN: %opt -passes='igef<scope=adds;form=words>' -S %s -o %t.words.ll
; RUN: %opt -passes='igef<scope=adds;form=bits>' -S %s -o %t.bits.ll
; RUN: FileCheck %s --input-file=%t.words.ll --check-prefixes=CHECK,WORDS --implicit-check-not='= add' --implicit-check-not='= sub' --implicit-check-not='= call' --implicit-check-not=nsw
; RUN: FileCheck %s --input-file=%t.bits.ll --check-prefixes=CHECK,BITS --implicit-check-not='= add' --implicit-check-not='= sub' --implicit-check-not='= call' --implicit-check-not=nsw
; RUN: igef-check %s --prove
; RUN: igef-check %s %t.words.ll --prove
; RUN: igef-check %s %t.bits.ll --prove
; RUN: %opt -passes='print<igef-arrival>' -disable-output %t.words.ll 2>&1 | grep '%%result:' > %t.words.times
; RUN: %opt -passes='print<igef-arrival>' -disable-output %t.bits.ll 2>&1 | grep '%%result:' > %t.bits.times
; RUN: diff %t.words.times %t.bits.times
; RUN: FileCheck %s --input-file=%t.words.times --check-prefix=DEPTH

; A late bit 0 passes one operator and the XOR, 1 + 2 + 2 levels, to every sum bit.
; DEPTH: %result: 22 23 25x30{{$}}
; CHECK-LABEL: @late_low_bit(
; CHECK-NOT: freeze i32 %a
; CHECK: freeze i32 %b
; WORDS-NOT: i1
; BITS: and i1
define i32 @late_low_bit(i32 noundef "igef-arrival"="20,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0" %a, i32 %b) {
  %result = add nsw i32 %a, %b
  ret i32 %result
}

; CHECK-LABEL: @odd_sub(
define i77 @odd_sub(i77 %a, i77 %b, i77 %c) {
  %high = shl i77 %c, 30
  %x = xor i77 %a, %high
  %result = sub nuw i77 %x, %b
  ret i77 %result
}

; CHECK-LABEL: @overflow(
; CHECK-NOT: extractvalue
; CHECK-COUNT-3: insertvalue
define { i40, i1 } @overflow(i40 %a, i40 %b, i40 %c) {
  %high = shl i40 %c, 9
  %x = xor i40 %a, %high
  %1 = call { i40, i1 } @llvm.uadd.with.overflow.i40(i40 %x, i40 %b)
  %2 = call { i40, i1 } @llvm.sadd.with.overflow.i40(i40 %x, i40 %b)
  %3 = call { i40, i1 } @llvm.usub.with.overflow.i40(i40 %x, i40 %b)
  %f1 = extractvalue { i40, i1 } %1, 1
  %f2 = extractvalue { i40, i1 } %2, 1
  %f3 = extractvalue { i40, i1 } %3, 1
  %s3 = extractvalue { i40, i1 } %3, 0
  %f12 = xor i1 %f1, %f2
  %f123 = xor i1 %f12, %f3
  %y = select i1 %f123, i40 %s3, i40 %c
  %4 = call { i40, i1 } @llvm.ssub.with.overflow.i40(i40 %x, i40 %s3)
  %pair = insertvalue { i40, i1 } %4, i40 %y, 0
  ret { i40, i1 } %pair
}

; The two operands never meet, so no gate is left.
; CHECK-LABEL: @disjoint(
; BITS-NOT: {{(and|xor)}} i1
define i32 @disjoint(i16 "igef-arrival"="4" %a, i16 %b) {
  %low = zext i16 %a to i32
  %wide = zext i16 %b to i32
  %high = shl i32 %wide, 16
  %sum = add i32 %low, %high
  ret i32 %sum
}
