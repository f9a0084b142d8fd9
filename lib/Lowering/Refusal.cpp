//===- Refusal.cpp - Why an operation stays as it is ----------------------===//

#include "igef/Lowering/Refusal.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/FloatOperation.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Lowering/AddLike.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

Refusal refuse(Instruction &I, Obstacle Cause, const Twine &Reason) {
  // In the order of the enumerators.
  static constexpr StringLiteral Names[] = {
      "Filtered", "OptNone",   "Vector",      "TooWide", "TooNarrow",
      "Flat",     "Budget",    "Unreachable", "NoPlace", "Chain",
      "Float",    "Sanitized", "Loop",        "Address", "TooLarge",
      "NoGain",   "Branch"};
  return {&I, Names[static_cast<size_t>(Cause)], Reason.str()};
}

static std::optional<Refusal> findFloatExclusion(Instruction &I) {
  if (!floatOperationOf(I))
    return refuse(I, Obstacle::Float,
                  "no circuit is built for this operation on this format");
  for (const Type *Ty : {I.getType(), I.getOperand(0)->getType()})
    if (Ty->isFPOrFPVectorTy() &&
        I.getFunction()->getDenormalMode(
            Ty->getScalarType()->getFltSemantics()) != DenormalMode::getIEEE())
      return refuse(I, Obstacle::Float,
                    "the function flushes subnormals, and the gates do not; "
                    "build with -fdenormal-fp-math=ieee");
  if (I.getType()->getPrimitiveSizeInBits() > MaxNetworkWidth)
    return refuse(I, Obstacle::TooWide,
                  "too wide: no network is built above " +
                      Twine(MaxNetworkWidth) + " bits");
  return std::nullopt;
}

bool mayRewriteIn(const Function &F, const Options &Opts) {
  const std::optional<std::optional<bool>> OptIn =
      expectedToOptional(readOptIn(F));
  return OptIn && OptIn->value_or(Opts.selectsFunction(F.getName())) &&
         !F.hasOptNone() && !F.hasFnAttribute(Attribute::SanitizeMemory) &&
         !F.hasFnAttribute(NetworkAttribute);
}

bool checksAccesses(const Function &F) {
  return F.hasFnAttribute(Attribute::SanitizeAddress) ||
         F.hasFnAttribute(Attribute::SanitizeHWAddress);
}

std::optional<Refusal> findExclusion(Instruction &I, const Options &Opts,
                                     bool IsSelected,
                                     std::optional<bool> OptIn) {
  const Type *Ty = I.getOperand(0)->getType();
  if (!IsSelected)
    return refuse(I, Obstacle::Filtered,
                  OptIn ? "the function opts out"
                        : "the function is not in functions=" + Opts.Functions);
  if (I.getFunction()->hasOptNone())
    return refuse(I, Obstacle::OptNone,
                  "the function is optnone; build with -O1 or higher");
  if (I.getFunction()->hasFnAttribute(Attribute::SanitizeMemory))
    return refuse(I, Obstacle::Sanitized,
                  "new code would freeze its operands, and so hide them from "
                  "MemorySanitizer; build without -fsanitize=memory");
  if (Ty->isVectorTy() && Opts.Target == Target::Cpu)
    return refuse(I, Obstacle::Vector, "it is a vector operation");
  if (Ty->isScalableTy() || (Ty->isVectorTy() && I.getType()->isStructTy()))
    return refuse(I, Obstacle::Vector,
                  "it is a vector operation " +
                      Twine(Ty->isScalableTy() ? "of no fixed length"
                                               : "with overflow flags") +
                      "; build with -fno-vectorize -fno-slp-vectorize to keep "
                      "it scalar");
  const unsigned Width = Ty->getScalarSizeInBits();
  if (Opts.Target == Target::Circuit &&
      Ty->getPrimitiveSizeInBits() > MaxNetworkWidth)
    return refuse(I, Obstacle::TooWide,
                  "too wide: no network is built above " +
                      Twine(MaxNetworkWidth) + " bits");
  if (Width > Opts.maxWidth())
    return refuse(I, Obstacle::TooWide,
                  "too wide for max-width=" + Twine(Opts.maxWidth()));
  return computesWithFloats(I) ? findFloatExclusion(I) : std::nullopt;
}

std::string describe(const Instruction &Root) {
  if (Root.isTerminator())
    return "branch";
  if (const unsigned Opcode = carryIntrinsicOpcode(Root))
    return (Twine(Root.getOperand(1)->getType()->getIntegerBitWidth()) +
            "-bit " + Instruction::getOpcodeName(Opcode))
        .str();
  if (isa<LoadInst>(Root))
    return (Twine(Root.getType()->getScalarSizeInBits()) + "-bit table").str();
  StringRef Name = isa<ICmpInst>(Root) ? "compare" : Root.getOpcodeName();
  if (std::optional<AddLike> Add = AddLike::match(Root))
    Name = Add->name();
  else if (const auto *Call = dyn_cast<IntrinsicInst>(&Root))
    Name = Intrinsic::getBaseName(Call->getIntrinsicID()).split('.').second;
  return (Twine(Root.getOperand(0)->getType()->getScalarSizeInBits()) +
          "-bit " + Name)
      .str();
}

} // namespace igef
