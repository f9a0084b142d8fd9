; The widest integer there is gets a refusal, under a cap on time and memory.
; UNSUPPORTED: sanitized
; DEFINE: %{capped} = prlimit --cpu=20 --as=2000000000
; RUN: %{capped} %opt -passes='igef<min-skew=0;max-width=8388608>,print<igef-arrival>' -pass-remarks-missed=igef -disable-output %s 2>&1 | FileCheck %s
; RUN: %{capped} igef-check %s --min-skew=0 --max-width=8388608 | FileCheck %s --check-prefix=LATE
; RUN: %exits 3 %{capped} igef-check %s %s | FileCheck %s --check-prefix=PAIR
; CHECK: left 8388608-bit mul alone: too wide: no network is built above 65536 bits
; LATE: late: proved
; PAIR: widest: undecided: its result is too large

define i8388608 @widest(i8388608 "igef-arrival"="3" %a, i8388608 %b) {
  %m = mul i8388608 %a, %b
  %s = add i8388608 %m, %b
  ret i8388608 %s
}

define i64 @late(i32 "igef-arrival"="1e15" %a, i64 %b) {
  %wide = zext i32 %a to i64
  %s = add i64 %wide, %b
  ret i64 %s
}
