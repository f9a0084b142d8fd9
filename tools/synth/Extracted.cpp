//===- Extracted.cpp - From a program to a datapath with ports ------------===//

#include "Extracted.h"
#include "../common/Compile.h"
#include "../common/Tool.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/SetOperations.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

static Expected<ExtractedProgram>
extractPrepared(Program Code, UserBounds &Bounds, Extractor Extract) {
  Bounds.applyTo(*Code.Top);
  for (;;) {
    RunRecord Run;
    Expected<Extraction> Result = Extract(*Code.Top, Run);
    if (Result)
      return ExtractedProgram{std::move(Code), std::move(*Result),
                              std::move(Run)};
    if (Error E = handleErrors(
            Result.takeError(), [&](std::unique_ptr<NoLoopBound> Cause) {
              return Bounds.applyDefault(*Code.Top, *Cause->Header)
                         ? Error(Error::success())
                         : Error(std::move(Cause));
            }))
      return E;
  }
}

/// LLVM drops a load that is only stored back, so such a byte looks untouched.
/// Where that would make an output 0, the slower way that keeps it is taken.
static Expected<ExtractedProgram>
extractWithKeptBytes(Program Code, UserBounds &Bounds, Extractor Extract) {
  Program Spare = Code.clone();
  prepareForGates(*Code.Top);
  Expected<ExtractedProgram> Usual =
      extractPrepared(std::move(Code), Bounds, Extract);
  if (!Usual || Usual->Result.UntouchedOutputs.empty())
    return Usual;
  prepareKeepingStores(*Spare.Top);
  Expected<ExtractedProgram> Kept =
      extractPrepared(std::move(Spare), Bounds, Extract);
  if (!Kept)
    return inContext(
        "bytes of an output would come out as 0, though the source may store "
        "back what they held, and keeping them fails",
        Kept.takeError());
  if (set_is_subset(Usual->Result.UntouchedOutputs,
                    Kept->Result.UntouchedOutputs))
    return Usual;
  return Kept;
}

/// A pointer in a global that changes is input bits, which the user cannot see.
static Error blameGlobals(Error Failure, const Entry &Door) {
  return handleErrors(
      std::move(Failure), [&](std::unique_ptr<StringError> Cause) -> Error {
        if (Door.PointerHolders.empty() ||
            Cause->convertToErrorCode() != std::errc::bad_address)
          return {std::move(Cause)};
        return createStringError(
            Cause->convertToErrorCode(),
            Cause->getMessage() + " (the program changes '" +
                join(Door.PointerHolders, "' and '") +
                "', so a pointer or a table of virtual functions in it can be "
                "anything; make it const or local)");
      });
}

/// A pointer whose length is not declared gets as many elements as a trial run
/// comes to.
static Error measurePointers(const Program &Code, Declaration &Declared,
                             UserBounds &Bounds, Extractor Extract) {
  if (all_of(Declared.Parameters,
             [](const DeclaredValue &V) { return V.Count > 0; }))
    return Error::success();
  Program Trial = Code.clone();
  Expected<Entry> Door = createEntry(*Trial.Top, &Declared, Code.PortGlobals);
  if (!Door)
    return Door.takeError();
  Trial.Top = Door->Code;
  prepareKeepingStores(*Trial.Top);
  Expected<ExtractedProgram> Run =
      extractPrepared(std::move(Trial), Bounds, Extract);
  if (!Run)
    return blameGlobals(Run.takeError(), *Door);
  for (auto [Parameter, Argument] : Door->OpenPointers) {
    DeclaredValue &Value = Declared.Parameters[Parameter];
    const auto [In, Out] = Run->Result.ArgumentBits[Argument];
    Value.Count = divideCeil(std::max({In, Out, 1U}), 8 * Value.elementBytes());
  }
  return Error::success();
}

/// Next values may read more variables, so state is added until none is
/// missing.
static Expected<ExtractedProgram> extractWithState(const Program &Code,
                                                   const ProgramSource &Source,
                                                   const Declaration *Declared,
                                                   UserBounds &Bounds,
                                                   Extractor Extract) {
  std::vector<std::string> State, Complaints;
  auto Refuse = [](const Twine &Cause, ArrayRef<std::string> Names) {
    return makeError(
        Cause + ", or make it " +
        (Names.size() > 1 ? "and the others like it ports" : "a port") +
        " with --port=" + join(Names, ","));
  };
  for (;;) {
    Program Own = Code.clone();
    Expected<Entry> Door =
        createEntry(*Own.Top, Declared, Code.PortGlobals, State);
    if (!Door)
      return Door.takeError();
    Own.Top = Door->Code;
    Expected<ExtractedProgram> Whole =
        extractWithKeptBytes(std::move(Own), Bounds, Extract);
    if (!Whole)
      return blameGlobals(Whole.takeError(), *Door);
    Whole->Door = std::move(*Door);
    Whole->Door.Code = Whole->Code.Top;
    if (Error E = mapPorts(Whole->Door, Whole->Result).moveInto(Whole->Ports))
      return E;

    if (const auto &Names = Whole->Ports.UnchangedState; !Names.empty())
      return Refuse(Complaints[find(State, Names.front()) - State.begin()] +
                        ", which the function never changes; make it const or "
                        "an argument",
                    Names);
    const size_t Known = State.size();
    std::vector<std::string> Unknown;
    for (const Entry::Suspect &Global : Whole->Ports.MissingState)
      if (!Global.IsKnown && !is_contained(Unknown, Global.Name))
        Unknown.push_back(Global.Name);
    if (!Unknown.empty())
      return Refuse(find_if_not(Whole->Ports.MissingState,
                                std::mem_fn(&Entry::Suspect::IsKnown))
                        ->Complaint,
                    Unknown);
    for (const Entry::Suspect &Global : Whole->Ports.MissingState) {
      if (is_contained(State, Global.Name))
        continue;
      State.push_back(Global.Name);
      Complaints.push_back(Global.Complaint);
    }
    if (State.size() > Known)
      continue;
    if (!Whole->Ports.MissingState.empty())
      return makeError(Whole->Ports.MissingState.front().Complaint +
                       "; make it const, local or an argument");
    if (!Whole->Ports.UnsetMembers.empty()) {
      const auto &[Name, Member] = Whole->Ports.UnsetMembers.front();
      return Refuse(SourceLine::ofStart(*Code.Top).str() + ": '" + Member +
                        "' is read, but the function does not set it; give '" +
                        Name + "' an initializer",
                    Name);
    }
    if (!State.empty() && !Source.Stateless.empty())
      return Refuse(Complaints.front() + ", but " + Source.Stateless +
                        " has no state; write gates to a .v or .aig file",
                    State);
    std::vector<std::string> SetUp;
    for (const SharedState &Global : Whole->Door.Shared)
      if (Global.IsSetUpOutside)
        SetUp.push_back(Global.Name);
    if (!SetUp.empty())
      return Refuse(Complaints[find(State, SetUp.front()) - State.begin()] +
                        ", which code outside the circuit sets up; give it its "
                        "first value in an initializer",
                    SetUp);
    return Whole;
  }
}

static Expected<ExtractedProgram> extractWithPorts(const Program &Code,
                                                   const ProgramSource &Source,
                                                   UserBounds &Bounds,
                                                   Extractor Extract) {
  const bool Declares = Source.Ports == PortStyle::Declared;
  std::optional<Declaration> Declared = Code.Declared;
  if (Declares)
    if (Error E = measurePointers(Code, *Declared, Bounds, Extract))
      return E;
  Expected<ExtractedProgram> Whole = extractWithState(
      Code, Source, Declares ? &*Declared : nullptr, Bounds, Extract);
  if (!Whole)
    return Whole;
  std::set<Assumption> &Assumed = Whole->Result.Assumptions;
  set_union(Assumed, findNullTests(*Code.Top));
  for (const SharedState &Global : Whole->Door.Shared)
    Assumed.insert({Global.FirstUse, "no code outside the circuit changes '" +
                                         Global.Name + "'"});
  if (const auto &Shared = Whole->Door.Shared; !Shared.empty())
    warn("code outside the circuit sets '" +
         join(map_range(Shared, std::mem_fn(&SharedState::Name)), "', '") +
         "' too, but registers know only the initializer and the top function; "
         "put first values in the initializer");
  for (const Assumption &Given : Assumed)
    if (!Given.Warning.empty())
      warn(Given.Line.str() + ": " + Given.Warning);
  if (Declares)
    for (const std::string &Name : Whole->Door.Untyped)
      warn("the type of '" + Name +
           "' is unknown, so its port is its bytes; give the file that "
           "defines it");
  if (const std::string Difference =
          Declared && Source.WantsHint
              ? findPortDifference(*Declared, Whole->Result)
              : "";
      !Difference.empty())
    note(Difference + "; --ports=declared follows the source");
  return Whole;
}

/// In IR an index may run off its array, and onto a pointer beside it. C
/// forbids that, and clang's checks for it count as assertions.
static Expected<ExtractedProgram>
extractWithinArrays(ProgramSource Source, LLVMContext &Context,
                    UserBounds &Bounds, uint64_t MaxGates, Extractor Extract) {
  append_values(Source.ClangFlags, "-fsanitize=array-bounds",
                "-fsanitize-trap=array-bounds", "-fstrict-flex-arrays=1", "-w");
  Expected<Program> Checked = readProgram(Source, Context);
  if (!Checked)
    return Checked.takeError();
  return extractWithPorts(Checked->started(MaxGates), Source, Bounds, Extract);
}

Expected<ExtractedProgram> extractProgram(const Program &Code,
                                          ProgramSource Source,
                                          UserBounds &Bounds, uint64_t MaxGates,
                                          Extractor Extract) {
  LLVMContext &Context = Code.Whole->getContext();
  Expected<ExtractedProgram> Result =
      extractWithPorts(Code, Source, Bounds, Extract);
  if (Result || none_of(Source.Paths, isSourceFile))
    return Result;
  bool MixesAddresses = false;
  Error Refusal =
      handleErrors(Result.takeError(), [&](std::unique_ptr<StringError> Cause) {
        MixesAddresses = Cause->convertToErrorCode() == std::errc::bad_address;
        return Error(std::move(Cause));
      });
  if (!MixesAddresses)
    return Refusal;

  std::optional<ExtractedProgram> Bounded =
      expectedToOptional(extractWithinArrays(std::move(Source), Context, Bounds,
                                             MaxGates, Extract));
  if (!Bounded)
    return Refusal;
  consumeError(std::move(Refusal));
  warn("an index out of range could reach a pointer, so the netlist is "
       "only for inputs that keep every index within its array");
  return std::move(*Bounded);
}

} // namespace igef
