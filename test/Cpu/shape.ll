; DEFINE: %{pass} = %opt -passes='igef<target=cpu>' -pass-remarks=igef -pass-remarks-missed=igef -S %s
; RUN: %{pass} -mtriple=x86_64 -mattr=+avx512f -o %t.512.ll 2>&1 | FileCheck %s --check-prefixes=CHECK,WIDE
; RUN: %{pass} -mtriple=x86_64 -mcpu=haswell -o %t.256.ll 2>&1 | FileCheck %s --check-prefixes=CHECK,HALF
; RUN: %{pass} -mtriple=x86_64 -disable-output 2>&1 | FileCheck %s --check-prefix=NONE
; RUN: %{pass} -mtriple=aarch64 2>&1 | FileCheck %s --check-prefix=NONE --implicit-check-not='x i64>'
; NONE: rewrote 4096-bit add as one carry chain
; NONE: left 4100-bit add alone: vectors beat the carry flag only on x86-64 with AVX2

; RUN: FileCheck %s --check-prefix=IR < %t.512.ll
; RUN: llc %t.512.ll -o - | FileCheck %s --check-prefix=AVX512
; RUN: llc %t.256.ll -o - | FileCheck %s --check-prefix=AVX2
; The IR itself suits any target.
; RUN: sed '/^attributes/d' %t.256.ll | llc -mtriple=aarch64 | FileCheck %s --check-prefix=NEON

; RUN: igef-check --time-limit=2 %s %t.512.ll && igef-check --time-limit=2 %s %t.256.ll
; RUN: igef-check --target=cpu %t.512.ll | FileCheck %s --check-prefix=ONCE
; ONCE: nothing was rewritten

; AVX512-LABEL: in_place:
; AVX512-NOT: {{[[:space:]](adc[qlx]|j[a-z]+)[[:space:]]|rsp}}
; AVX512: vpcmpltuq {{.*}}zmm
; AVX512-NOT: {{[[:space:]](adc[qlx]|j[a-z]+)[[:space:]]|rsp}}
; AVX512: retq
; AVX2-LABEL: in_place:
; AVX2-NOT: {{[[:space:]](adc[qlx]|j[a-z]+)[[:space:]]|rsp}}
; AVX2: vmovmskpd
; AVX2-NOT: {{[[:space:]](adc[qlx]|j[a-z]+)[[:space:]]|rsp}}
; AVX2: retq
; NEON-LABEL: in_place:
; NEON: cmhi v{{[0-9]+}}.2d
; WIDE: rewrote 4096-bit add as 8 x 8 limbs
; HALF: rewrote 4096-bit add as 16 x 4 limbs
define void @in_place(ptr noalias %x, ptr noalias %y) {
  %a = load i4096, ptr %x, align 8
  %b = load i4096, ptr %y, align 8
  %s = add i4096 %a, %b
  store i4096 %s, ptr %x, align 8
  ret void
}

; The result may overlap an operand, so all loads come first.
; IR-LABEL: @overlapping(
; IR: store <8 x i64> {{.*}}, align 1
; IR-NOT: load
; IR: ret
; CHECK: rewrote 4100-bit add
; CHECK: rewrote 4100-bit sub
define i1 @overlapping(ptr %r, ptr %x, ptr %y) {
  %a = load i4100, ptr %x, align 1
  %b = load i4100, ptr %y, align 1
  %t = add i4100 %a, -2
  %pair = call {i4100, i1} @llvm.ssub.with.overflow.i4100(i4100 %t, i4100 %b)
  %s = extractvalue {i4100, i1} %pair, 0
  %flag = extractvalue {i4100, i1} %pair, 1
  store i4100 %s, ptr %r, align 1
  ret i1 %flag
}

; WIDE: rewrote 512-bit sub as 1 x 8 limbs
; HALF: rewrote 512-bit sub as one carry chain
define void @apart(ptr noalias %r, ptr %x, ptr %y) {
  %a = load i512, ptr %x
  %b = load i512, ptr %y
  %s = sub i512 %a, %b
  store i512 %s, ptr %r
  ret void
}

; WIDE: left 448-bit sub alone: adc is faster below 512 bits with AVX-512
; HALF: left 448-bit sub alone: adc is faster below 1024 bits with AVX2
define void @in_registers(ptr noalias %r, ptr %x, ptr %y) {
  %a = load i448, ptr %x
  %b = load i448, ptr %y
  %s = sub i448 %a, %b
  store i448 %s, ptr %r
  ret void
}

; CHECK: left 1024-bit add alone: it may be on a loop-carried path
; CHECK-LABEL: rewrote 2112-bit add
define void @short_loop(ptr noalias %r, ptr %x) {
entry:
  br label %loop
loop:
  %i = phi i32 [0, %entry], [%next, %loop]
  %total = phi i1024 [0, %entry], [%s, %loop]
  %a = load i1024, ptr %x
  %s = add i1024 %total, %a
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, 3
  br i1 %more, label %loop, label %done
done:
  store i1024 %s, ptr %r
  ret void
}

; IR-LABEL: @long_loop(
; IR: phi <8 x i64>
define void @long_loop(ptr noalias %r, ptr %x) {
entry:
  %a = load i2112, ptr %x
  br label %loop
loop:
  %i = phi i32 [0, %entry], [%next, %loop]
  %total = phi i2112 [1, %entry], [%s, %loop]
  %s = add i2112 %total, %a
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, 3
  br i1 %more, label %loop, label %done
done:
  store i2112 %s, ptr %r
  ret void
}

; CHECK: left 2048-bit add alone: an operand arrives limb by limb from scalar code
define void @from_scalars(ptr %x, i64 %small) {
  %a = load i2048, ptr %x
  %b = zext i64 %small to i2048
  %s = add i2048 %a, %b
  store i2048 %s, ptr %x
  ret void
}

; CHECK-COUNT-2: rewrote 2048-bit add as {{[48] x [48]}} limbs

define void @end_around_carry(ptr %x) {
  %a = load i2048, ptr %x
  %pair = call {i2048, i1} @llvm.uadd.with.overflow.i2048(i2048 %a, i2048 -5)
  %low = extractvalue {i2048, i1} %pair, 0
  %flag = extractvalue {i2048, i1} %pair, 1
  %carry = zext i1 %flag to i2048
  %s = add i2048 %low, %carry
  store i2048 %s, ptr %x
  ret void
}

; CHECK: left 2048-bit add alone: a volatile or atomic access must stay whole
define void @device(ptr %x) {
  %a = load volatile i2048, ptr %x
  %s = add i2048 %a, 1
  store i2048 %s, ptr %x
  ret void
}
