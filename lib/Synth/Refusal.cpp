//===- Refusal.cpp - Instructions that cannot be run ----------------------===//

#include "Refusal.h"
#include "igef/Options/Options.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace igef {

std::string claimAgainst(const CallBase &Site, const Function &Failure) {
  const StringRef Name = Failure.getName();
  if (StringRef Condition;
      Name == "__assert_fail" && !Site.arg_empty() &&
      getConstantStringInfo(Site.getArgOperand(0), Condition))
    return "the assertion '" + Condition.str() + "' holds";
  if (Name.contains("assert_fail"))
    return "the assertion holds";
  if (Name.contains("__throw_"))
    return "the C++ library throws no exception";
  if (Name == "abort")
    return "'abort' is not called";
  if (!Failure.isIntrinsic())
    return "there is no panic";
  // This is clang's number for a check of -fsanitize=array-bounds.
  constexpr uint64_t OutOfBounds = 18;
  return Failure.getIntrinsicID() == Intrinsic::ubsantrap &&
                 cast<ConstantInt>(Site.getArgOperand(0))
                     ->equalsInt(OutOfBounds)
             ? "the index is within its array"
             : "there is no trap";
}

std::string whyRefused(const Instruction &I, const Function *Callee,
                       bool Recurses, size_t Depth) {
  constexpr size_t MaxDepth = 256;
  auto IsScalable = [](const Value *V) { return V->getType()->isScalableTy(); };
  const auto *Site = dyn_cast<CallBase>(&I);
  if (IsScalable(&I) || any_of(I.operand_values(), IsScalable) ||
      (Site && Site->getIntrinsicID() == Intrinsic::vscale))
    return NoScalableVectors.str();
  if (!Site)
    return "";
  if (Site->isInlineAsm())
    return "assembly cannot become a circuit; write it in C";
  if (!Callee && isa<Function>(Site->getCalledOperand()))
    return "this call does not fit the definition of '" +
           plainName(Site->getCalledOperand()->getName(), true) +
           "'; declare the function as it is defined";
  if (!Callee)
    return "this call through a pointer may lead to a function that is not in "
           "the program; call a function by name";
  if (Callee->isIntrinsic() || (!Callee->isDeclaration() && Depth < MaxDepth))
    return "";
  const std::string Name = "'" + plainName(Callee->getName(), true) + "'";
  if (Callee->isDeclaration() &&
      Regex("^__(mul|div)[hsd]c3$").match(Callee->getName()))
    return "a complex product or quotient calls the C runtime for its "
           "infinities; build with -fcx-limited-range";
  if (Callee->isDeclaration())
    return Name + " is defined outside this file, so it cannot become a "
                  "circuit; give its file too, or remove the call";
  if (Recurses)
    return Name + " is recursive, and no bound of " + utostr(MaxDepth) +
           " calls or fewer was found; limit its argument with an 'if' or a "
           "mask, or make it a loop";
  return "calls are nested more than " + utostr(MaxDepth) + " deep; use a loop";
}

} // namespace igef
