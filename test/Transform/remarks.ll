; RUN: %opt -passes='igef<scope=adds>' -pass-remarks=igef -pass-remarks-missed=igef -pass-remarks-output=%t.yaml -S %s -o %t.ll 2>&1 | FileCheck %s --implicit-check-not=remark
; RUN: FileCheck %s --check-prefix=YAML --input-file=%t.yaml
; RUN: FileCheck %s --check-prefix=DEBUG --input-file=%t.ll
; RUN: %opt -passes='igef<scope=adds>' -S %s | diff - %t.ll

; CHECK: remark: f.c:7:3: rewrote 32-bit add with skew 20 as igef: depth 25, {{[0-9]+}} gates (Sklansky: depth 33, {{[0-9]+}} gates); {{[0-9]+}} instructions on words
; YAML: Name: Rewritten
; YAML: - Depth: '25'
; DEBUG-LABEL: @skewed(
; DEBUG-NOT: {{= (freeze|and|or|xor|shl) [^!]*$}}
; DEBUG: ret i32
define i32 @skewed(i32 "igef-arrival"="20,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0" %a, i32 %b) !dbg !3 {
  %sum = add i32 %a, %b, !dbg !4
  ret i32 %sum
}

; The second add sees the real times of the first, 22 to 25.
; CHECK: remark: {{.*}} with skew 20
; CHECK: remark: {{.*}} rewrote 32-bit sub with skew 3 as
define i32 @chained(i32 "igef-arrival"="20,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0" %a, i32 %b) {
  %sum = add i32 %a, %b
  %difference = sub i32 %sum, %b
  ret i32 %difference
}

; CHECK: remark: {{.*}} left 64-bit add alone: its arrival profile is flat: skew 0 is below min-skew=1
; CHECK: remark: {{.*}} left 8192-bit add alone: too wide for max-width=4096
; CHECK: remark: {{.*}} left 32-bit add alone: it is a vector operation of no fixed length
; CHECK: remark: {{.*}} left 64-bit add alone: it is unreachable
; YAML: Name: Flat
define void @left(i64 %a, i8192 %huge, <vscale x 4 x i32> %v, i31 %narrow) {
  %1 = add i64 %a, 5
  %2 = add i8192 %huge, %huge
  %3 = add <vscale x 4 x i32> %v, %v
  %4 = add i31 %narrow, %narrow
  ret void
dead:
  %cycle = add i64 %cycle, 1
  br label %dead
}

; CHECK: remark: {{.*}} left 16-bit add alone: it has skew {{[0-9]+}}, but is narrower than min-width=32
; YAML: Name: TooNarrow
define i16 @narrowed(i8 %a, i8 %b, i16 %c) {
  %x = zext i8 %a to i16
  %y = zext i8 %b to i16
  %product = mul i16 %x, %y
  %sum = add i16 %product, %c
  ret i16 %sum
}

; CHECK: remark: {{.*}} the function is optnone; build with -O1
define i64 @unoptimized(i64 %a) noinline optnone {
  %1 = add i64 %a, %a
  ret i64 %1
}

!llvm.module.flags = !{!0}
!llvm.dbg.cu = !{!1}
!0 = !{i32 2, !"Debug Info Version", i32 3}
!1 = distinct !DICompileUnit(language: DW_LANG_C, file: !2, emissionKind: LineTablesOnly)
!2 = !DIFile(filename: "f.c", directory: "")
!3 = distinct !DISubprogram(name: "skewed", file: !2, type: !DISubroutineType(types: !{}), spFlags: DISPFlagDefinition, unit: !1)
!4 = !DILocation(line: 7, column: 3, scope: !3)
