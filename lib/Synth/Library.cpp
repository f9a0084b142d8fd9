//===- Library.cpp - The C library, as far as circuits need it ------------===//

#include "Library.h"

#include "llvm/AsmParser/Parser.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Linker/Linker.h"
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

/// Makes the readers of an idle call read what it passes on.
static bool bypass(CallInst &Call) {
  if (const auto *Assembly = dyn_cast<InlineAsm>(Call.getCalledOperand())) {
    const bool PassesOn =
        Call.arg_size() == 1 &&
        Call.getArgOperand(0)->getType() == Call.getType() &&
        StringRef(Assembly->getConstraintString()).contains(",0");
    if (!Assembly->getAsmString().empty() ||
        !(PassesOn || Call.getType()->isVoidTy()))
      return false;
    if (PassesOn)
      Call.replaceAllUsesWith(Call.getArgOperand(0));
    return true;
  }
  if (Call.getIntrinsicID() == Intrinsic::stacksave)
    Call.replaceAllUsesWith(Constant::getNullValue(Call.getType()));
  return is_contained({Intrinsic::stacksave, Intrinsic::stackrestore},
                      Call.getIntrinsicID());
}

void supplyLibrary(Module &M) {
  for (Function &F : M)
    for (Instruction &I : make_early_inc_range(instructions(F)))
      if (auto *Call = dyn_cast<CallInst>(&I);
          Call && (bypass(*Call) || callLoop(*Call)))
        Call->eraseFromParent();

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
