; RUN: %opt -passes='print<igef-arrival>' -disable-output %s 2>&1 | FileCheck %s --match-full-lines
; RUN: %opt -passes='print<igef-arrival>' -igef-model=and-depth -disable-output %s 2>&1 | FileCheck %s --match-full-lines --check-prefix=AND

define void @wiring(i8 noundef "igef-arrival"="0,1,2,3,4,5,6,7" %a, i16 "igef-arrival"="2.5" %b) {
; CHECK: %a: 0 1 2 3 4 5 6 7
; CHECK: %b: 2.5x16
  %shl = shl i8 %a, 3
; CHECK: %shl: =0x3 0 1 2 3 4
  %lshr = lshr i8 %a, 6
; CHECK: %lshr: 6 7 =0x6
  %ashr = ashr i8 %a, 6
; CHECK: %ashr: 6 7x7
  %rotl = call i8 @llvm.fshl.i8(i8 %a, i8 %a, i8 10)
; CHECK: %rotl: 6 7 0 1 2 3 4 5
  %rotr = call i8 @llvm.fshr.i8(i8 %a, i8 %a, i8 1)
; CHECK: %rotr: 1 2 3 4 5 6 7 0
  %zext = zext i8 %a to i16
; CHECK: %zext: 0 1 2 3 4 5 6 7 =0x8
  %sext = sext i8 %a to i10
; CHECK: %sext: 0 1 2 3 4 5 6 7x3
  %trunc = trunc i8 %a to i2
; CHECK: %trunc: 0 1
  %swap = call i16 @llvm.bswap.i16(i16 %zext)
; CHECK: %swap: =0x8 0 1 2 3 4 5 6 7
  %reverse = call i8 @llvm.bitreverse.i8(i8 %a)
; CHECK: %reverse: 7 6 5 4 3 2 1 0
  %frozen = freeze i8 %shl
; CHECK: %frozen: =0x3 0 1 2 3 4
  ret void
}

define void @gates(i4 "igef-arrival"="0,1,2,3" %a, i4 %b, i1 "igef-arrival"="2" %c) {
  %and = and i4 %a, %b
; CHECK: %and: 1 2 3 4
  %xor = xor i4 %a, %b
; CHECK: %xor: 2 3 4 5
; AND: %xor: 0 1 2 3
  %masked = and i4 %a, 5
; CHECK: %masked: 0 =0 2 =0
  %set = or i4 %masked, 3
; CHECK: %set: =1x2 2 =0
  %not = xor i4 %set, -1
; CHECK: %not: =0x2 2 =1
  %mux = select i1 %c, i4 %a, i4 %b
; CHECK: %mux: 4x3 5
; AND: %mux: 3x3 4
  %choice = select i1 %c, i4 3, i4 5
; CHECK: %choice: =1 2x2 =0
  %gated = select i1 %c, i4 %a, i4 0
; CHECK: %gated: 3x3 4
  ; Frozen poison can be anything, so the zeros are no longer known.
  %frozen = freeze i4 %masked
; CHECK: %frozen: 0x2 2 0
  ret void
}
