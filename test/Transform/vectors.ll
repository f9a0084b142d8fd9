; RUN: %opt -passes='igef<scope=adds>' -pass-remarks=igef -pass-remarks-missed=igef -S %s -o %t.ll 2>&1 | FileCheck %s
; RUN: FileCheck %s --check-prefix=IR --input-file=%t.ll --implicit-check-not='= add' --implicit-check-not='= sub'
; RUN: igef-check --prove %s
; RUN: igef-check --prove --scope=adds %s
; RUN: igef-check --prove %s %t.ll
; RUN: igef-check --prove --scope=datapath --min-skew=0 %s

; Each lane has the network for its own times, and the depth of a scalar add.
; CHECK: rewrote 32-bit add with skew 20 as igef: depth [[#DEPTH:]],
; CHECK: rewrote 32-bit add with skew 20 as igef: depth [[#DEPTH]], {{.*}}; 2 lanes together
define i32 @scalar(i1 noundef "igef-arrival"="20" %late, i32 noundef %b) {
  %a = zext i1 %late to i32
  %sum = add i32 %a, %b
  ret i32 %sum
}

; IR-LABEL: @lanes(
; IR: extractelement
; IR: insertelement
define <2 x i32> @lanes(i1 noundef "igef-arrival"="20" %late, i32 noundef %early, <2 x i32> noundef %b) {
  %wide = zext i1 %late to i32
  %one = insertelement <2 x i32> zeroinitializer, i32 %wide, i32 0
  %both = insertelement <2 x i32> %one, i32 %early, i32 1
  %a = shufflevector <2 x i32> %both, <2 x i32> poison, <2 x i32> <i32 1, i32 0>
  %sum = add <2 x i32> %a, %b
  ret <2 x i32> %sum
}

; The times of vector operations reach the adds that read them.
; CHECK: rewrote 64-bit sub {{.*}}; 4 lanes together
; CHECK: rewrote 64-bit add {{.*}}; 4 lanes together
define <4 x i64> @products(<4 x i8> noundef %a, <4 x i64> noundef %c) {
  %x = zext <4 x i8> %a to <4 x i64>
  %product = mul <4 x i64> %x, <i64 3, i64 5, i64 77, i64 1000>
  %difference = sub <4 x i64> %c, %product
  %sum = add nuw <4 x i64> %difference, <i64 1, i64 2, i64 0, i64 -1>
  ret <4 x i64> %sum
}
