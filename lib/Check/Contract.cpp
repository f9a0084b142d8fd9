//===- Contract.cpp - What a function asks and promises -------------------===//

#include "Contract.h"
#include "Signature.h"
#include "Symbols.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace igef {

Restriction::Restriction(AttributeSet Attributes)
    : IsNoUndef(Attributes.hasAttribute(Attribute::NoUndef)) {
  if (Attributes.hasAttribute(Attribute::Range))
    Ranges.push_back(Attributes.getAttribute(Attribute::Range).getRange());
}

Restriction::Restriction(const Instruction &I)
    : IsNoUndef(I.hasMetadata(LLVMContext::MD_noundef)) {
  const MDNode *Bounds = I.getMetadata(LLVMContext::MD_range);
  auto Bound = [&](unsigned Index) {
    return mdconst::extract<ConstantInt>(Bounds->getOperand(Index))->getValue();
  };
  for (unsigned Low = 0; Bounds && Low < Bounds->getNumOperands(); Low += 2)
    Ranges.emplace_back(Bound(Low), Bound(Low + 1));
}

/// How a value is passed, in words that are equal if the code is.
static std::string passing(AttributeSet Attributes, const DataLayout &Layout) {
  std::string Text;
  for (Attribute::AttrKind Kind :
       {Attribute::ZExt, Attribute::SExt, Attribute::InReg, Attribute::ByVal,
        Attribute::ByRef, Attribute::StructRet, Attribute::InAlloca,
        Attribute::Preallocated, Attribute::Nest, Attribute::SwiftSelf,
        Attribute::SwiftAsync, Attribute::SwiftError,
        Attribute::StackAlignment}) {
    const Attribute Found = Attributes.getAttribute(Kind);
    if (!Found.isValid())
      continue;
    // A struct gets a new name when a second file defines it.
    Text +=
        Found.isTypeAttribute()
            ? formatv("{0} of {1} bytes ", Attribute::getNameFromAttrKind(Kind),
                      Layout.getTypeAllocSize(Found.getValueAsType())
                          .getKnownMinValue())
                  .str()
            : Found.getAsString() + " ";
    if (Kind == Attribute::ByVal)
      Text +=
          formatv("align {0} ",
                  Attributes.getAlignment()
                      .value_or(Layout.getABITypeAlign(Found.getValueAsType()))
                      .value());
  }
  return Text.empty() ? "plain " : Text;
}

/// An attribute of \p New that rules out a pointer which \p Old takes.
static StringRef findNewDemand(const Argument &Old, const Argument &New) {
  if (!Old.getType()->isPointerTy() || Old.hasByValAttr())
    return "";
  auto Gains = [&](Attribute::AttrKind Kind) {
    return New.hasAttribute(Kind) && !Old.hasAttribute(Kind);
  };
  if (Gains(Attribute::NonNull) && !promisedBytes(Old))
    return "nonnull";
  if (Gains(Attribute::NoUndef) && !isGuaranteedNotToBeUndefOrPoison(&Old))
    return "noundef";
  if (Gains(Attribute::NoAlias))
    return "noalias";
  if (Gains(Attribute::Writable))
    return "writable";
  if (New.getParamAlign().valueOrOne() > Old.getParamAlign().valueOrOne())
    return "align";
  if (promisedBytes(New) > promisedBytes(Old))
    return "dereferenceable";
  if (New.getDereferenceableOrNullBytes() >
      std::max(Old.getDereferenceableOrNullBytes(), promisedBytes(Old)))
    return "dereferenceable_or_null";
  return isDeadOnReturn(New) && !isDeadOnReturn(Old) ? "dead_on_return" : "";
}

static bool dependsOnRegisters(const Type *Ty) {
  return Ty->isVectorTy() || Ty->isFloatingPointTy() ||
         any_of(Ty->subtypes(), dependsOnRegisters);
}

std::string findChangedInterface(const Function &Before,
                                 const Function &After) {
  if (Before.getCallingConv() != After.getCallingConv())
    return "the calling convention has changed";
  if (StringRef Change = findChangedLinkage(Before, After); !Change.empty())
    return Change.str();
  for (StringRef Name : {"target-cpu", "target-features"})
    if (dependsOnRegisters(Before.getFunctionType()) &&
        Before.getFnAttribute(Name) != After.getFnAttribute(Name))
      return ("'" + Name +
              "' has changed, which may move its vectors or floats to other "
              "registers")
          .str();
  auto Compare = [&](const Twine &What, AttributeSet Old, AttributeSet New) {
    const std::string Was = passing(Old, Before.getDataLayout()),
                      Is = passing(New, After.getDataLayout());
    return Was == Is
               ? ""
               : (What + " was " + Was + "and is now " + StringRef(Is).rtrim())
                     .str();
  };
  const AttributeList Old = Before.getAttributes(), New = After.getAttributes();
  std::string Change =
      Compare("the result", Old.getRetAttrs(), New.getRetAttrs());
  for (auto [Index, Was, Is] : enumerate(Before.args(), After.args())) {
    const std::string Name = "argument " + std::to_string(Index + 1);
    if (Change.empty())
      Change =
          Compare(Name, Old.getParamAttrs(Index), New.getParamAttrs(Index));
    if (StringRef Demand = findNewDemand(Was, Is);
        Change.empty() && !Demand.empty())
      Change = Name + " asks more of the caller, by '" + Demand.str() + "'";
  }
  return Change;
}

bool suitsCallee(const CallBase &Call) {
  const Function &Callee = *Call.getCalledFunction();
  const AttributeList Given = Call.getAttributes(),
                      Wanted = Callee.getAttributes();
  // A call that says nothing takes over what the callee says.
  auto Agree = [&](AttributeSet Here, AttributeSet There) {
    const std::string Text = passing(Here, Call.getDataLayout());
    return Text == passing({}, Call.getDataLayout()) ||
           Text == passing(There, Call.getDataLayout());
  };
  return Call.getCallingConv() == Callee.getCallingConv() &&
         Agree(Given.getRetAttrs(), Wanted.getRetAttrs()) &&
         all_of(seq<unsigned>(Call.arg_size()), [&](unsigned Index) {
           return Agree(Given.getParamAttrs(Index),
                        Wanted.getParamAttrs(Index));
         });
}

ModRefInfo rightsThrough(const Argument &Arg) {
  ModRefInfo Rights = Arg.hasByValAttr()
                          ? ModRefInfo::ModRef
                          : Arg.getParent()->getMemoryEffects().getModRef(
                                IRMemLocation::ArgMem);
  if (Arg.onlyReadsMemory())
    Rights &= ModRefInfo::Ref;
  if (Arg.hasAttribute(Attribute::WriteOnly) ||
      Arg.hasAttribute(Attribute::ReadNone))
    Rights &= ModRefInfo::Mod;
  return Rights;
}

ModRefInfo rightsToGlobals(const Function &F) {
  return F.getMemoryEffects().getModRef(IRMemLocation::Other);
}

bool mayTrap(const Function &F) {
  return !F.willReturn() && isModSet(F.getMemoryEffects().getModRef(
                                IRMemLocation::InaccessibleMem));
}

std::string describeTrap(const CallBase &Call) {
  const Function &Callee = *Call.getCalledFunction();
  if (!Callee.isIntrinsic())
    return "calls '" + Callee.getName().str() + "'";
  const auto *Code =
      Call.arg_empty() ? nullptr : dyn_cast<ConstantInt>(Call.getArgOperand(0));
  return Code ? "traps with code " + std::to_string(Code->getZExtValue())
              : "traps";
}

bool initializes(const Argument &Arg, uint64_t Byte) {
  const Attribute Ranges = Arg.getAttribute(Attribute::Initializes);
  return Ranges.isValid() &&
         any_of(Ranges.getInitializes(), [&](const ConstantRange &Range) {
           return Range.contains(APInt(Range.getBitWidth(), Byte));
         });
}

uint64_t initializedEnd(const Argument &Arg) {
  const Attribute Ranges = Arg.getAttribute(Attribute::Initializes);
  if (!Ranges.isValid())
    return 0;
  return Ranges.getInitializes().front().getLower().isNegative()
             ? UINT64_MAX
             : Ranges.getInitializes().back().getUpper().getLimitedValue();
}

bool isDeadOnReturn(const Argument &Arg) {
  // By name, since LLVM has it only from version 21.
  const Attribute::AttrKind Kind =
      Attribute::getAttrKindFromName("dead_on_return");
  return Kind != Attribute::None && Arg.hasAttribute(Kind);
}

bool startsDead(const Instruction &Local) {
  return any_of(Local.users(), [](const User *U) {
    const auto *Marker = dyn_cast<IntrinsicInst>(U);
    return Marker && Marker->getIntrinsicID() == Intrinsic::lifetime_start;
  });
}

} // namespace igef
