//===- Explorer.cpp - Ask a solver for inputs -----------------------------===//

#include "Explorer.h"
#include "Encoder.h"
#include "Engines.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace igef {

constexpr size_t MaxExploredNodes = 1'500'000;
constexpr uint64_t MaxExploredSteps = 300'000;
constexpr int ConflictsPerQuestion = 4000;
/// A question costs about as much as its formula has nodes.
constexpr int64_t MaxSolverWork = 20'000'000;
constexpr unsigned VectorsPerWay = 8, VectorsIfStarved = 64;

namespace {

/// Encodes as many rounds of each loop as inputs can be found for.
class Explorer : public Encoder {
public:
  Explorer(Formula &F, bool IsRefined, const Deadline &Limit)
      : Encoder(F, IsRefined, Limit), Solver(F, /*IgnoresHard=*/false, Limit) {}

  /// Then each round and each call is encoded, unless it is shown impossible.
  void goAllTheWay() { IsForCircuit = true; }

  Answer ask(Lit Goal) {
    if (WorkLeft < 0 && Goal != False)
      return Answer::Unknown;
    const Answer Found = Solver.solve(Goal, ConflictsPerQuestion);
    WorkLeft -= Found == Answer::Unknown ? MaxSolverWork / 4
                : Goal > True            ? F.size()
                                         : 0;
    return Found;
  }

  SatEngine Solver;
  /// When each way is taken at least once.
  MapVector<Way, Lit> Ways;

private:
  bool enter(const Instruction &I) override {
    if (++Steps > MaxExploredSteps)
      fail("it runs for too long");
    const auto *Call = dyn_cast<CallBase>(&I);
    return !IsForCircuit || !Call || isa<IntrinsicInst>(Call) || entersLoop();
  }
  void noteAccess(const Instruction &, const Use &, uint64_t Size,
                  bool) override {
    Steps += Size / 4;
  }
  bool entersLoop() override {
    const Answer Found =
        F.findSample(isLive()) ? Answer::Possible : ask(isLive());
    if (IsForCircuit)
      return Found != Answer::Never;
    doubt(Found == Answer::Unknown, "its loop may go on");
    return Found == Answer::Possible;
  }
  void noteBranch(const Instruction &I, unsigned Index,
                  Lit Condition) override {
    Lit &Ever = Ways[{&I, Index}];
    Ever = F.either(Ever, F.both(Reached, Condition));
  }
  std::optional<Symbols> compute(const Instruction &I,
                                 MutableArrayRef<Symbols> Operands,
                                 Lit &Undefined) override {
    if (isa<SelectInst>(I))
      for (const Symbol &Lane : Operands[0])
        for (unsigned Index : {0, 1})
          noteBranch(I, Index, Lane.Bits[0] ^ !Index);
    return Encoder::compute(I, Operands, Undefined);
  }

  uint64_t Steps = 0;
  int64_t WorkLeft = MaxSolverWork;
};

} // namespace

/// Whether some choice in \p Top has a way that is not in \p Taken.
static bool hasUntakenWay(const Function &Top, const DenseSet<Way> &Taken) {
  for (const GlobalValue *Global : reachableGlobals(Top))
    if (const auto *F = dyn_cast<Function>(Global))
      for (const Instruction &I : instructions(F)) {
        const unsigned Count = isa<SelectInst>(I) ? 2
                               : isa<BranchInst, SwitchInst>(I)
                                   ? I.getNumSuccessors()
                                   : 0;
        for (unsigned Index = 0; Count > 1 && Index < Count; ++Index)
          if (!Taken.contains({&I, Index}))
            return true;
      }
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
  Explorer Paths(F, /*IsRefined=*/true, Limit);
  // The ways up to where it fails are still worth a try.
  Lit Returns = True;
  if (std::optional<Behaviour> Whole =
          expectedToOptional(Paths.encode(Top, Parameters, Inputs)))
    Returns = F.both(Whole->Returns, negate(Whole->Undefined));
  F.makeRoom(MaxExploredNodes);

  std::mt19937_64 Random(Seed);
  // A solver left to itself gives much the same input each time. So some bits
  // are fixed at random, and fewer if that was too many.
  auto VisitSome = [&](Lit Goal, unsigned Count) {
    for (uint64_t Sparseness = 0; Count > 0;) {
      Lit Narrow = Goal;
      for (const Symbols &Input : Inputs)
        for (const Symbol &Part : Input)
          for (Lit Bit : Part.Bits)
            if (Sparseness && Paths.Solver.knows(Bit) &&
                Random() % Sparseness == 0)
              Narrow = F.both(Narrow, Bit ^ (Random() % 2));
      if (Paths.ask(Narrow) != Answer::Possible) {
        if (Narrow == Goal)
          return true;
        Sparseness *= 2;
        continue;
      }
      if (!Visit(readInputs(Inputs, [&](Lit L) {
            return Narrow != True && Paths.Solver.knows(L)
                       ? Paths.Solver.valueOf(L)
                       : L > True && Random() % 2;
          })))
        return false;
      --Count;
      Sparseness = std::max<uint64_t>(2, Sparseness / 2);
    }
    return true;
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
  Explorer Paths(F, /*IsRefined=*/true, End);
  Paths.goAllTheWay();
  const std::optional<Behaviour> Whole =
      expectedToOptional(Paths.encode(Top, Parameters, Inputs));
  if (!Whole)
    return {};
  Lit Traps = False;
  for (const auto &[Trap, When] : Whole->Traps)
    if (StringRef(Trap).contains(Name))
      Traps = F.either(Traps, F.both(When, negate(Whole->Undefined)));
  for (const Behaviour::Doubt &Doubt : Whole->Doubts)
    Traps = F.either(Traps, Doubt.When);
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
  Explorer Paths(F, /*IsRefined=*/!MindsLocals, Limit);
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
  for (const Behaviour::Doubt &Doubt : Whole->Doubts)
    IsDefined = F.either(IsDefined, Doubt.When);
  return F.isFull() ? Answer::Unknown : Paths.ask(IsDefined);
}

} // namespace igef
