//===- Library.cpp - The C library, as far as circuits need it ------------===//

#include "Library.h"

#include "llvm/AsmParser/Parser.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/IntrinsicsAArch64.h"
#include "llvm/IR/IntrinsicsARM.h"
#include "llvm/IR/IntrinsicsX86.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/SourceMgr.h"

using namespace llvm;

namespace igef {

constexpr StringLiteral Definitions = R"(
define linkonce i32 @memcmp(ptr %a, ptr %b, i64 %n) {
entry:
  br label %test
test:
  %i = phi i64 [0, %entry], [%next, %body]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %body, label %same
body:
  %p = getelementptr i8, ptr %a, i64 %i
  %q = getelementptr i8, ptr %b, i64 %i
  %x = load i8, ptr %p
  %y = load i8, ptr %q
  %next = add i64 %i, 1
  %equal = icmp eq i8 %x, %y
  br i1 %equal, label %test, label %differ
differ:
  %less = icmp ult i8 %x, %y
  %order = select i1 %less, i32 -1, i32 1
  ret i32 %order
same:
  ret i32 0
}

define linkonce i32 @bcmp(ptr %a, ptr %b, i64 %n) {
  %order = call i32 @memcmp(ptr %a, ptr %b, i64 %n)
  ret i32 %order
}

define linkonce i64 @strlen(ptr %text) {
entry:
  br label %test
test:
  %i = phi i64 [0, %entry], [%next, %test]
  %p = getelementptr i8, ptr %text, i64 %i
  %letter = load i8, ptr %p
  %next = add i64 %i, 1
  %ends = icmp eq i8 %letter, 0
  br i1 %ends, label %done, label %test
done:
  ret i64 %i
}

define linkonce void @igef.copy(ptr %to, ptr %from, i64 %step, i64 %n) {
entry:
  br label %test
test:
  %i = phi i64 [0, %entry], [%next, %body]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %body, label %done
body:
  %offset = mul i64 %i, %step
  %p = getelementptr i8, ptr %from, i64 %offset
  %q = getelementptr i8, ptr %to, i64 %i
  %byte = load i8, ptr %p
  store i8 %byte, ptr %q
  %next = add i64 %i, 1
  br label %test
done:
  ret void
}

define linkonce void @igef.fill(ptr %to, i8 %byte, i64 %n) {
  %from = alloca i8
  store i8 %byte, ptr %from
  call void @igef.copy(ptr %to, ptr %from, i64 0, i64 %n)
  ret void
}

; The two may overlap, so all is read before any is written. What is too long
; for that may still turn out to have a constant length.
define linkonce void @igef.move(ptr %to, ptr %from, i64 %n) {
entry:
  %buffer = alloca [4096 x i8]
  %fits = icmp ult i64 %n, 4096
  br i1 %fits, label %short, label %long
short:
  call void @igef.copy(ptr %buffer, ptr %from, i64 1, i64 %n)
  call void @igef.copy(ptr %to, ptr %buffer, i64 1, i64 %n)
  ret void
long:
  call void @llvm.memmove.p0.p0.i64(ptr %to, ptr %from, i64 %n, i1 false)
  ret void
}

define linkonce i32 @__cxa_guard_acquire(ptr %guard) {
  %done = load i8, ptr %guard
  %first = icmp eq i8 %done, 0
  %result = zext i1 %first to i32
  ret i32 %result
}

define linkonce void @__cxa_guard_release(ptr %guard) {
  store i8 1, ptr %guard
  ret void
}

define linkonce i32 @__cxa_atexit(ptr %function, ptr %object, ptr %owner) {
  ret i32 0
}

define linkonce i32 @atexit(ptr %function) {
  ret i32 0
}

; <iostream> has each file that includes it set up the standard streams.
define linkonce void @_ZNSt8ios_base4InitC1Ev(ptr %streams) {
  ret void
}

define linkonce void @explicit_bzero(ptr %to, i64 %n) {
  call void @igef.fill(ptr %to, i8 0, i64 %n)
  ret void
}
)";

/// Makes a loop of a memcpy or memset whose length is not constant.
static bool callLoop(CallInst &Call) {
  if (!isa<MemCpyInst, MemSetInst>(Call) ||
      isa<Constant>(Call.getArgOperand(2)))
    return false;
  IRBuilder<> Builder(&Call);
  SmallVector<Value *> Arguments = {Call.getArgOperand(0),
                                    Call.getArgOperand(1)};
  if (isa<MemCpyInst>(Call))
    Arguments.push_back(Builder.getInt64(1));
  Arguments.push_back(
      Builder.CreateZExtOrTrunc(Call.getArgOperand(2), Builder.getInt64Ty()));
  auto *Type = FunctionType::get(
      Builder.getVoidTy(),
      to_vector(map_range(Arguments, [](Value *V) { return V->getType(); })),
      false);
  Builder.CreateCall(
      Call.getModule()->getOrInsertFunction(
          isa<MemCpyInst>(Call) ? "igef.copy" : "igef.fill", Type),
      Arguments);
  return true;
}

/// Whether \p Text has no instruction, or only a fence. Rust has each operand
/// named in the text, so a barrier there is a comment.
static bool isBarrier(StringRef Text) {
  static const Regex Idle(
      "^([[:space:];]|(#|//)[^\n]*|/[*]([^*]|[*][^/])*[*]/|[lms]fence)*$");
  return Idle.match(Text);
}

/// Makes the readers of an idle call read what it passes on.
static bool bypass(CallInst &Call) {
  if (const auto *Assembly = dyn_cast<InlineAsm>(Call.getCalledOperand())) {
    const bool PassesOn =
        Call.arg_size() == 1 &&
        Call.getArgOperand(0)->getType() == Call.getType() &&
        StringRef(Assembly->getConstraintString()).contains(",0");
    if (!isBarrier(Assembly->getAsmString()) ||
        !(PassesOn || Call.getType()->isVoidTy()))
      return false;
    if (PassesOn)
      Call.replaceAllUsesWith(Call.getArgOperand(0));
    return true;
  }
  switch (Call.getIntrinsicID()) {
  case Intrinsic::threadlocal_address:
    Call.replaceAllUsesWith(Call.getArgOperand(0));
    return true;
  case Intrinsic::ptrmask: {
    IRBuilder<> Builder(&Call);
    Value *Mask = Call.getArgOperand(1);
    Call.replaceAllUsesWith(Builder.CreateIntToPtr(
        Builder.CreateAnd(
            Builder.CreatePtrToInt(Call.getArgOperand(0), Mask->getType()),
            Mask),
        Call.getType()));
    return true;
  }
  case Intrinsic::invariant_start:
    if (auto *Global = dyn_cast<GlobalVariable>(Call.getArgOperand(1)))
      Global->addAttribute(InvariantAttribute);
    [[fallthrough]];
  case Intrinsic::stacksave:
    Call.replaceAllUsesWith(Constant::getNullValue(Call.getType()));
    return true;
  default:
    return is_contained<Intrinsic::ID>(
        {Intrinsic::stackrestore, Intrinsic::x86_sse_sfence,
         Intrinsic::x86_sse2_lfence, Intrinsic::x86_sse2_mfence,
         Intrinsic::aarch64_dmb, Intrinsic::arm_dmb},
        Call.getIntrinsicID());
  }
}

/// The intrinsic for a function of <math.h> that is exact, and its arity.
static std::pair<Intrinsic::ID, unsigned> exactMath(StringRef Name) {
  static const StringMap<std::pair<Intrinsic::ID, unsigned>> Table = {
      {"sqrt", {Intrinsic::sqrt, 1}},
      {"fabs", {Intrinsic::fabs, 1}},
      {"floor", {Intrinsic::floor, 1}},
      {"ceil", {Intrinsic::ceil, 1}},
      {"trunc", {Intrinsic::trunc, 1}},
      {"round", {Intrinsic::round, 1}},
      {"roundeven", {Intrinsic::roundeven, 1}},
      {"rint", {Intrinsic::rint, 1}},
      {"nearbyint", {Intrinsic::nearbyint, 1}},
      {"lround", {Intrinsic::lround, 1}},
      {"llround", {Intrinsic::llround, 1}},
      {"lrint", {Intrinsic::lrint, 1}},
      {"llrint", {Intrinsic::llrint, 1}},
      {"copysign", {Intrinsic::copysign, 2}},
      {"fmin", {Intrinsic::minnum, 2}},
      {"fmax", {Intrinsic::maxnum, 2}},
      {"fma", {Intrinsic::fma, 3}}};
  for (StringRef Suffix : {"f16", "f"})
    Name.consume_back(Suffix);
  return Table.lookup(Name);
}

/// A circuit has no errno, and fuses only where the source says fma. LLVM would
/// fuse an fmuladd of constants.
static bool replaceMath(CallInst &Call) {
  const Function *Callee = Call.getCalledFunction();
  if (!Callee || !Callee->isDeclaration() || Call.arg_empty())
    return false;
  const SmallVector<Value *> Operands(Call.args());
  Type *Real = Operands[0]->getType();
  IRBuilder<> Builder(&Call);
  if (Call.getIntrinsicID() == Intrinsic::fmuladd) {
    Call.replaceAllUsesWith(Builder.CreateFAdd(
        Builder.CreateFMul(Operands[0], Operands[1]), Operands[2]));
    return true;
  }
  const auto [Id, Arity] = exactMath(Callee->getName());
  if (Operands.size() != Arity || !Real->isFloatingPointTy() ||
      any_of(Operands, [&](Value *V) { return V->getType() != Real; }) ||
      (Callee->getName().starts_with("l") ? !Call.getType()->isIntegerTy()
                                          : Call.getType() != Real))
    return false;
  Call.replaceAllUsesWith(
      Builder.CreateIntrinsic(Call.getType(), Id, Operands));
  return true;
}

void supplyMoves(Module &M) {
  for (Function &F : M)
    for (Instruction &I : make_early_inc_range(instructions(F)))
      if (auto *Move = dyn_cast<MemMoveInst>(&I);
          Move && !isa<Constant>(Move->getLength()) &&
          F.getName() != "igef.move") {
        IRBuilder<> Builder(Move);
        Builder.CreateCall(
            M.getOrInsertFunction("igef.move", Builder.getVoidTy(),
                                  Builder.getPtrTy(), Builder.getPtrTy(),
                                  Builder.getInt64Ty()),
            {Move->getRawDest(), Move->getRawSource(),
             Builder.CreateZExtOrTrunc(Move->getLength(),
                                       Builder.getInt64Ty())});
        Move->eraseFromParent();
      }
}

void supplyLibrary(Module &M) {
  for (Function &F : M)
    for (Instruction &I : make_early_inc_range(instructions(F)))
      if (auto *Call = dyn_cast<CallInst>(&I);
          Call ? bypass(*Call) || callLoop(*Call) || replaceMath(*Call)
               : isa<FenceInst>(I))
        I.eraseFromParent();

  SMDiagnostic Unused;
  std::unique_ptr<Module> Library =
      parseAssemblyString(Definitions, Unused, M.getContext());
  Library->setDataLayout(M.getDataLayout());
  Library->setTargetTriple(M.getTargetTriple());
  // Where size_t is not 64 bits, or a name means something else, it stays
  // declared.
  for (Function &F : *Library)
    if (const GlobalValue *Own = M.getNamedValue(F.getName());
        Own && Own->getValueType() != F.getValueType())
      F.setName("igef.unused");
  Linker::linkModules(M, std::move(Library), Linker::LinkOnlyNeeded);
}

} // namespace igef
