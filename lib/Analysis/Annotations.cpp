//===- Annotations.cpp - What the user says about the code ----------------===//

#include "igef/Analysis/Annotations.h"
#include "igef/Network/PrefixNetwork.h"
#include "igef/Support/Error.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

constexpr StringLiteral ArrivalKey = "igef-arrival";

/// The value of an annotation of the form "Key=value".
static std::optional<StringRef> annotationValue(const Value *Text,
                                                StringRef Key) {
  StringRef String;
  if (getConstantStringInfo(Text, String) && String.consume_front(Key) &&
      String.consume_front("="))
    return String;
  return std::nullopt;
}

static Error addArrival(GivenArrivals &Given, const Value &V, StringRef Text) {
  if (!V.getType()->isIntegerTy())
    return makeError("only an integer has arrival times; put IGEF_ARRIVAL on "
                     "the value that is loaded");
  unsigned Width = V.getType()->getIntegerBitWidth();
  bool IsTracked = Width <= MaxNetworkWidth;
  Expected<std::vector<Time>> Times =
      parseTimeList(Text, IsTracked ? Width : Text.count(',') + 1);
  if (!Times)
    return Times.takeError();
  if (IsTracked)
    Given[&V] = std::move(*Times);
  return Error::success();
}

/// The attribute on the result of the call \p I, or else on that of its callee.
static Attribute arrivalOfResult(const Instruction &I) {
  auto Read = [](const AttributeList &List) {
    return List.getAttributeAtIndex(AttributeList::ReturnIndex, ArrivalKey);
  };
  const auto *Call = dyn_cast<CallBase>(&I);
  if (!Call)
    return {};
  const Attribute Own = Read(Call->getAttributes());
  const Function *Callee = Call->getCalledFunction();
  return Own.isValid() || !Callee ? Own : Read(Callee->getAttributes());
}

Expected<GivenArrivals> readGivenArrivals(const Function &F) {
  GivenArrivals Given;
  for (const Argument &Arg : F.args()) {
    Attribute Attr = F.getAttributes().getParamAttr(Arg.getArgNo(), ArrivalKey);
    if (!Attr.isValid())
      continue;
    if (Error E = addArrival(Given, Arg, Attr.getValueAsString()))
      return inContext("\"" + ArrivalKey + "\" on parameter " +
                           Twine(Arg.getArgNo() + 1) + " of '" + F.getName() +
                           "'",
                       std::move(E));
  }
  for (const Instruction &I : instructions(F)) {
    if (const Attribute Attr = arrivalOfResult(I); Attr.isValid())
      if (Error E = addArrival(Given, I, Attr.getValueAsString()))
        return inContext("\"" + ArrivalKey + "\" on the result of a call in '" +
                             F.getName() + "'",
                         std::move(E));
    const auto *Call = dyn_cast<IntrinsicInst>(&I);
    if (!Call || Call->getIntrinsicID() != Intrinsic::annotation)
      continue;
    std::optional<StringRef> Text =
        annotationValue(Call->getArgOperand(1), ArrivalKey);
    if (!Text)
      continue;
    if (Error E = addArrival(Given, I, *Text)) {
      const auto *Line = dyn_cast<ConstantInt>(Call->getArgOperand(3));
      return inContext("IGEF_ARRIVAL on line " +
                           Twine(Line ? Line->getZExtValue() : 0) + " in '" +
                           F.getName() + "'",
                       std::move(E));
    }
  }
  return Given;
}

Expected<std::optional<bool>> readOptIn(const Function &F) {
  std::optional<StringRef> Setting;
  if (F.hasFnAttribute("igef"))
    Setting = F.getFnAttribute("igef").getValueAsString();
  // An entry of llvm.global.annotations is {function, text, file, line,
  // arguments}.
  for (const User *U : F.users())
    if (const auto *Entry = dyn_cast<ConstantStruct>(U);
        Entry && Entry->getNumOperands() == 5)
      if (std::optional<StringRef> Text =
              annotationValue(Entry->getOperand(1), "igef"))
        Setting = Text;
  if (!Setting)
    return std::nullopt;
  if (*Setting != "on" && *Setting != "off")
    return makeError("\"igef\"=\"" + *Setting + "\" on '" + F.getName() +
                     R"(': write "on" or "off")");
  return *Setting == "on";
}

} // namespace igef
