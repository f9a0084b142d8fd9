; At the defaults a sum is rewritten whole or left whole.
; RUN: %opt -passes=igef -pass-remarks=igef -pass-remarks-missed=igef -S %s -o %t.ll 2>&1 | FileCheck %s --implicit-check-not=remark
; RUN: FileCheck %s --check-prefix=IR --input-file=%t.ll --implicit-check-not='= add' --implicit-check-not='= mul'
; RUN: igef-check --prove %s
; RUN: igef-check --prove %s %t.ll
; RUN: %opt -passes=igef -S %s | diff - %t.ll

; RUN: %opt -passes='igef<scope=datapath;functions=too_large>' -S %s | llvm-extract --func=too_large -S | not grep '= mul'
; RUN: %opt -passes='igef<budget=300;functions=four|mac>' -pass-remarks-missed=igef -S %s 2>&1 | FileCheck %s --check-prefix=BUDGET
; BUDGET: left 32-bit add alone: over budget
; BUDGET-LABEL: @four(
; BUDGET-NOT: = add
; BUDGET-LABEL: @mac(
; BUDGET: = mul
; BUDGET-NEXT: = add
; RUN: %opt -passes=igef -opt-bisect-limit=1 -disable-output %s 2>&1 | FileCheck %s --check-prefix=BISECT
; BISECT: running pass (1) igef on four (32-bit add)
; BISECT-NEXT: NOT running pass (2) igef on mac (32-bit add)

; Two rows of full adders take a few instructions each, since they are on words.
; CHECK: remark: {{.*}} rewrote 32-bit add {{.*}} depth 19, {{.*}} (Sklansky: depth 21, {{.*}}); {{[12][0-9][0-9]}} instructions on words; merged 2 operations
; IR-LABEL: @four(
define i32 @four(i32 noundef %a, i32 noundef %b, i32 noundef %c, i32 noundef %d) {
  %ab = add i32 %a, %b
  %abc = add i32 %ab, %c
  %all = add i32 %abc, %d
  ret i32 %all
}

; CHECK: remark: {{.*}} rewrote 32-bit add {{.*}} depth 28, {{.*}} (Sklansky: depth 38, {{.*}} merged 1 operation
; IR-LABEL: @mac(
define i32 @mac(i16 noundef %a, i16 noundef %b, i32 noundef %c) {
  %x = zext i16 %a to i32
  %y = zext i16 %b to i32
  %product = mul i32 %x, %y
  %sum = add i32 %product, %c
  ret i32 %sum
}

; A late operand passes one full adder, and not the whole tree.
; CHECK: remark: {{.*}} rewrote 32-bit add {{.*}} depth 11{{[34]}}, {{.*}} (Sklansky: depth 12{{[0-9]}},
define i32 @late(i32 noundef "igef-arrival"="100" %a, i32 noundef %b, i32 noundef %c, i32 noundef %d, i32 noundef %e) {
  %ab = add i32 %a, %b
  %abc = add i32 %ab, %c
  %abcd = add i32 %abc, %d
  %all = add i32 %abcd, %e
  ret i32 %all
}

; A tool merges a product with its only reader in another block, and so do we.
; CHECK: remark: {{.*}} rewrote 32-bit add {{.*}} merged 1 operation
; IR-LABEL: @across_blocks(
define void @across_blocks(i32 noundef %a, i32 noundef %c, i1 noundef %if, ptr %p) {
entry:
  %product = mul i32 %a, 77
  br i1 %if, label %then, label %end
then:
  %sum = add i32 %product, %c
  store i32 %sum, ptr %p
  br label %end
end:
  ret void
}

; Pieces that differ only in a constant, a predicate or a known bit share nothing.
; CHECK-COUNT-4: remark: {{.*}} rewrote 32-bit add
define void @alike(i32 noundef %a, i32 noundef %b, ptr noalias %p) {
  %p1 = getelementptr i32, ptr %p, i64 1
  %p2 = getelementptr i32, ptr %p, i64 2
  %p3 = getelementptr i32, ptr %p, i64 3
  %x0 = mul i32 %a, 5
  %s0 = add i32 %x0, %b
  store i32 %s0, ptr %p
  %x1 = mul i32 %a, 9
  %s1 = add i32 %x1, %b
  store i32 %s1, ptr %p1
  %s2 = add i32 %a, %b
  %less = icmp ult i32 %s2, %b
  store i1 %less, ptr %p2
  %s3 = add i32 %a, %b
  %signed = icmp slt i32 %s3, %b
  store i1 %signed, ptr %p3
  ret void
}

; One cause gets one remark.
; CHECK: remark: {{.*}} left 64-bit add alone: its arrival profile is flat{{.*}} (and 1 more in this function)
; IR-LABEL: @flat(
; IR-COUNT-2: = add i64
define i64 @flat(i64 %a, i64 %b, i64 %c) {
  %ab = add i64 %a, %b
  %ac = add i64 %a, %c
  %both = xor i64 %ab, %ac
  ret i64 %both
}

; The two operands never meet, so a tool builds no gate either.
; CHECK: remark: {{.*}} left 32-bit add alone: it gains nothing: depth 4 and 0 gates, against depth 4 and 0 gates
; IR-LABEL: @no_gain(
; IR: = add i32
define i32 @no_gain(i16 "igef-arrival"="4" %a, i16 %b) {
  %low = zext i16 %a to i32
  %wide = zext i16 %b to i32
  %high = shl i32 %wide, 16
  %sum = add i32 %low, %high
  ret i32 %sum
}

; CHECK: remark: {{.*}} left 128-bit add alone: its 8256 partial products {{.*}} scope=datapath takes it
; IR-LABEL: @too_large(
; IR: = mul i128
; IR-COUNT-2: = add i128
define i128 @too_large(i128 noundef %a, i128 noundef %b, i128 noundef %c, i128 noundef %d) {
  %product = mul i128 %a, %b
  %sum = add i128 %product, %c
  %all = add i128 %sum, %d
  ret i128 %all
}

; CHECK: remark: {{.*}} left 64-bit add alone: {{.*}} MemorySanitizer
; IR-LABEL: @sanitized(
; IR-NOT: freeze
; IR-COUNT-2: = add i64
define i64 @sanitized(i64 %a, i64 %b, i64 %c) sanitize_memory {
  %ab = add i64 %a, %b
  %all = add i64 %ab, %c
  ret i64 %all
}
