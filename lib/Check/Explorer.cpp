//===- Explorer.cpp - Ask a solver for inputs -----------------------------===//

#include "Explorer.h"
#include "WayEncoder.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace igef {

constexpr size_t MaxExploredNodes = 1'500'000;
constexpr unsigned VectorsPerWay = 8, VectorsIfStarved = 64;

/// Whether some choice in \p Top has a way that is not in \p Taken.
static bool hasUntakenWay(const Function &Top, const DenseSet<Way> &Taken) {
  for (const GlobalValue *Global : reachableGlobals(Top))
    if (const auto *F = dyn_cast<Function>(Global))
      for (const Instruction &I : instructions(F))
        for (unsigned Index = 0; Index < countWays(I); ++Index)
          if (!Taken.contains({&I, Index}))
            return true;
  return false;
}

void forEachRareVector(const Function &Top, const Signature &Parameters,
                       const DenseSet<Way> &Taken, bool IsStarved,
                       uint64_t Seed,
                       function_ref<bool(const InputVector &)> Visit) {
  if (!IsStarved && !hasUntakenWay(Top, Taken))
    return;
  const Deadline Limit = Deadline::never();
  Formula F(Seed, MaxExploredNodes);
  const std::vector<Symbols> Inputs = createInputs(F, Top, Parameters);
  WayEncoder Paths(F, /*IsRefined=*/true, Limit);
  // The ways up to where it fails are still worth a try.
  Lit Returns = True;
  if (std::optional<Behaviour> Whole =
          expectedToOptional(Paths.encode(Top, Parameters, Inputs)))
    Returns = F.both(Whole->Returns, negate(Whole->Undefined));
  F.makeRoom(MaxExploredNodes);

  std::mt19937_64 Random(Seed);
  auto VisitSome = [&](Lit Goal, unsigned Count) {
    return Paths.visitModels(Goal, Count, Inputs, Random,
                             [&](function_ref<bool(Lit)> ValueOf) {
                               return Visit(readInputs(Inputs, ValueOf));
                             });
  };
  if (IsStarved && !VisitSome(Returns, VectorsIfStarved))
    return;
  for (auto [Choice, Ever] : Paths.Ways)
    if (!Taken.contains(Choice) && Choice.first->getNumOperands() > 1 &&
        !VisitSome(F.both(Ever, Returns), VectorsPerWay))
      return;
}

TrapSearch findTrap(const Function &Top, const Signature &Parameters,
                    StringRef Name, std::optional<Deadline> Limit) {
  const Deadline End = Limit.value_or(Deadline::never());
  Formula F(1, MaxExploredNodes);
  const std::vector<Symbols> Inputs = createInputs(F, Top, Parameters);
  WayEncoder Paths(F, /*IsRefined=*/true, End);
  Paths.goAllTheWay();
  const std::optional<Behaviour> Whole =
      expectedToOptional(Paths.encode(Top, Parameters, Inputs));
  if (!Whole)
    return {};
  Lit Traps = False;
  for (const auto &[Trap, When] : Whole->Traps)
    if (StringRef(Trap).contains(Name))
      Traps = F.either(Traps, F.both(When, negate(Whole->Undefined)));
  Traps = anyDoubt(F, *Whole, Traps);
  if (F.isFull())
    return {};
  const Answer Found =
      Paths.Solver.solve(Traps, Limit ? -1 : ConflictsPerQuestion);
  if (Found != Answer::Possible)
    return {Found == Answer::Never};
  return {false,
          readInputs(Inputs, [&](Lit L) { return Paths.Solver.valueOf(L); })};
}

Answer canBeDefined(const Function &Top, const Signature &Parameters,
                    ArrayRef<OutputPart> Parts, bool MindsLocals) {
  const Deadline Limit = Deadline::never();
  Formula F(1, MaxExploredNodes);
  WayEncoder Paths(F, /*IsRefined=*/!MindsLocals, Limit);
  const std::optional<Behaviour> Whole = expectedToOptional(
      Paths.encode(Top, Parameters, createInputs(F, Top, Parameters)));
  if (!Whole)
    return Answer::Unknown;
  Lit IsDefined = False;
  for (auto [Parameter, Index] : Parts) {
    const Symbol &Part = Parameter ? Whole->Memory[*Parameter][Index].Value
                                   : Whole->Result[Index];
    IsDefined = F.either(IsDefined, negate(F.either(Part.Poison, Part.IsOpen)));
  }
  IsDefined =
      F.both(IsDefined, F.both(Whole->Returns, negate(Whole->Undefined)));
  IsDefined = anyDoubt(F, *Whole, IsDefined);
  return F.isFull() ? Answer::Unknown : Paths.ask(IsDefined);
}

} // namespace igef
