//===- Difference.cpp - Where two runs differ, in words -------------------===//

#include "Difference.h"
#include "Outside.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace igef {

constexpr size_t MaxCallsShown = 8;

static std::string show(const APInt &Bits) {
  return "0x" + StringRef(toString(Bits, 16, false)).lower();
}

std::string show(const Scalar &Lane) {
  return Lane.State == Scalar::Defined  ? show(Lane.Bits)
         : Lane.State == Scalar::Poison ? "poison"
         : Lane.Bits.isZero()           ? "undef"
                                        : "open, such as " + show(Lane.Bits);
}

static std::string show(const Datum &Value) {
  return join(map_range(Value, [](const Scalar &Lane) { return show(Lane); }),
              ", ");
}

static std::string show(const Effect &Shown) {
  return Shown.What + (Shown.Value.empty() ? "" : ": " + show(Shown.Value));
}

static std::string show(ArrayRef<Effect> Effects, size_t Index) {
  return Index < Effects.size() ? show(Effects[Index])
         : Index                ? "no further effect"
                                : "no effect";
}

static std::string showEnd(const Outcome &Run) {
  return Run.Status == Outcome::Undefined ? "undefined: " + Run.Reason
         : Run.Status == Outcome::Trapped ? Run.Reason
         : Run.Result.empty()             ? "returns"
                                          : show(Run.Result);
}

static bool refines(const Scalar &Old, const Scalar &New) {
  if (Old.State == Scalar::Poison || New.State == Scalar::Poison)
    return Old.State == Scalar::Poison;
  // The bits of a NaN are open, but those that it has here are among them. An
  // address that does not count is open too.
  if (Old.State == Scalar::Unknown)
    return Old.Bits.getBitWidth() != New.Bits.getBitWidth() ||
           !(Old.Bits ^ New.Bits).intersects(Old.definedBits());
  return (New.State == Scalar::Unknown && New.Object) ||
         APInt::isSameValue(Old.Bits, New.Bits);
}

static Difference findDifference(const NamedBytes &Old, const NamedBytes &New) {
  for (const auto &[Name, OldBytes] : Old) {
    auto NewBytes = New.find(Name);
    if (NewBytes == New.end())
      continue;
    for (auto [At, Both] : enumerate(zip(OldBytes, NewBytes->second))) {
      auto [First, Second] = Both;
      const Scalar OldByte = First.asScalar(), NewByte = Second.asScalar();
      // LLVM drops a store of undef, though poison may then stay.
      if ((OldByte.State == Scalar::Unknown && !First.Partly) ||
          refines(OldByte, NewByte))
        continue;
      std::string Where = "byte " + utostr(At) + " of " + Name + " is ";
      return {{Where + show(OldByte), Where + show(NewByte)}};
    }
  }
  return std::nullopt;
}

Difference findDifference(const Effect &Old, const Effect &New) {
  // The same bytes may be written as other lanes, or hold an address.
  const bool IsCall = StringRef(Old.What).starts_with("calls ");
  if (Old.What != New.What ||
      ((IsCall || Old.Value.size() == New.Value.size()) &&
       !all_of_zip(Old.Value, New.Value, refines)))
    return {{show(Old), show(New)}};
  Difference Found = findDifference(Old.Memory, New.Memory);
  if (Found)
    for (std::string *Side : {&Found->first, &Found->second})
      *Side += " when it " + Old.What;
  return Found;
}

Difference findDifference(const Outcome &Old, const Outcome &New) {
  for (auto [Was, Is] : zip(Old.Effects, New.Effects))
    if (Difference Found = findDifference(Was, Is))
      return Found;
  const size_t Common = std::min(Old.Effects.size(), New.Effects.size());
  const bool EndsAlike = Old.Status == New.Status && Old.Reason == New.Reason;
  if (EndsAlike && Old.Effects.size() != New.Effects.size())
    return {{show(Old.Effects, Common), show(New.Effects, Common)}};
  if (!EndsAlike || !all_of_zip(Old.Result, New.Result, refines))
    return {{showEnd(Old), showEnd(New)}};
  return Old.isRunning() ? findDifference(Old.Memory, New.Memory)
                         : std::nullopt;
}

Counterexample describe(const Signature &Parameters, const InputVector &Inputs,
                        const OutsideWorld &World) {
  Counterexample Witness;
  for (auto [P, Input] : zip_equal(Parameters, Inputs)) {
    if (Input.IsNull) {
      Witness.Inputs.emplace_back(P.Name, "null");
      continue;
    }
    if (Input.Alias) {
      Witness.Inputs.emplace_back(P.Name, Parameters[Input.Alias->first].Name +
                                              " + " +
                                              utostr(Input.Alias->second));
      continue;
    }
    std::string Text = show(Input.Bits);
    if (Input.Poison.any())
      Text =
          P.PoisonParts == 1
              ? "poison"
              : Text + ", but poison in " + (P.IsMemory ? "byte " : "lane ") +
                    join(map_range(Input.Poison.set_bits(),
                                   [](unsigned Part) { return utostr(Part); }),
                         ", ");
    if (const std::optional<Footprint> &Offer = Input.Offer;
        Offer && Offer->Begin >= Offer->End)
      Text = "no memory";
    else if (Offer)
      Text += formatv(", in {0} bytes {1} to {2}, aligned to {3}",
                      Offer->IsWritten ? "its" : "constant", Offer->Begin,
                      Offer->End - 1, Offer->Alignment);
    Witness.Inputs.emplace_back(
        (P.IsMemory && P.globalName().empty() ? "*" : "") + P.Name, Text);
  }
  for (const auto *Replies : {&World.Actions, &World.Queries})
    for (auto [Index, Reply] : enumerate(*Replies)) {
      std::string Does =
          Reply.Result.empty() ? "" : "returns " + show(Reply.Result);
      if (!Reply.Written.empty())
        Does += (Does.empty() ? "writes to " : ", and writes to ") +
                join(make_first_range(Reply.Written), ", ");
      if (Index < MaxCallsShown && !Does.empty())
        Witness.Inputs.emplace_back(
            Reply.Request.What.substr(Reply.Request.What.find(' ') + 1), Does);
    }
  return Witness;
}

} // namespace igef
