//===- Undefined.cpp - Refuse a result that has no value ------------------===//

#include "Undefined.h"
#include "../common/Tool.h"
#include "igef/Check/CircuitSource.h"
#include "igef/Synth/Entry.h"

using namespace llvm;

namespace igef {

constexpr StringLiteral IsUndefined =
    ": the result is undefined for every input";

/// A struct is copied whole, so only its type tells an unset field from
/// padding.
static void refuseUnsetField(const Program &Given) {
  const Function *Caller = findCaller(*Given.Whole);
  if (!Caller)
    return;
  std::vector<std::pair<unsigned, uint64_t>> Bits;
  std::vector<std::string> Names;
  auto Add = [&](unsigned Argument, const DeclaredValue &Value) {
    if (const auto Own = Value.lowestBits(); Own.size() > 1)
      for (const auto &[Offset, Name] : Own) {
        Bits.emplace_back(Argument, Offset);
        Names.push_back(Name);
      }
  };
  if (Given.Declared->Result)
    Add(0, *Given.Declared->Result);
  for (auto [Index, Parameter] : enumerate(Given.Declared->Parameters))
    if (Parameter.IsPointer)
      Add(1 + Index, Parameter);
  if (const std::optional<size_t> Unset =
          Bits.empty() ? std::nullopt : findUnsetBit(*Caller, Bits))
    exitWithError(SourceLine::ofReturn(*Given.Top).str() + IsUndefined +
                  ", since '" + Names[*Unset] +
                  "' comes from a variable that has not been set; give it a "
                  "value, as with '= {0}'");
}

std::optional<Verdict> refuseUndefinedResult(const Program &Given,
                                             const Program &Started) {
  if (const std::optional<UndefinedResult> Unset =
          findUnsetVariable(*Given.Top))
    // clang keeps the result in a local of this name.
    exitWithError(SourceLine::of(*Unset->At).str() + IsUndefined +
                  (Unset->Cause == "retval"
                       ? ", since nothing is returned; add a 'return'"
                       : ", since the variable '" + Unset->Cause +
                             "' is read but has not been set; give it a value, "
                             "or make it an argument"));
  refuseUnsetField(Given);
  // LLVM hides an access past the end of a local. But only in the started
  // program are the tables constants.
  std::optional<UndefinedResult> Found = findUndefinedResult(*Given.Top);
  if (!Found && usesVariables(*Given.Top))
    Found = findUndefinedResult(*Started.Top);
  if (!Found)
    return std::nullopt;
  const std::string Line = (Found->At ? SourceLine::of(*Found->At)
                                      : SourceLine::ofReturn(*Started.Top))
                               .str();
  if (!Found->IsProved)
    return Verdict{
        Verdict::Undecided, 0, false,
        "no input was found on which all of its result is defined; see " +
            Line};
  exitWithError(Line + IsUndefined +
                (Found->Cause.empty() ? "" : ", since " + Found->Cause) +
                (Found->At ? "; test for that case with an 'if'"
                           : "; compute it from the arguments"));
}

} // namespace igef
