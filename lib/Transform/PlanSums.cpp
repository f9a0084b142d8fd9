//===- PlanSums.cpp - Whole sums, piece by piece --------------------------===//
//
// Each piece is built for the real times of the pieces that feed it, and is
// kept if it beats the gates that a synthesis tool would make of it. Pieces of
// one shape and one profile share their gates, and in clang their function.
//
//===----------------------------------------------------------------------===//

#include "Attribution.h"
#include "Pieces.h"
#include "RegionCircuit.h"
#include "igef/Lowering/AddLike.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/CFG.h"

using namespace llvm;

namespace igef {
namespace {

class SumPlanner {
public:
  SumPlanner(Plan &Result, Candidates &Open, const PlanContext &Context)
      : Result(Result), Open(Open), Context(Context),
        Pieces(cutIntoPieces(Open, Context)) {}

  void run();

private:
  void visit(Instruction &Start);
  KnownShape &shapeOf(const RegionCircuit &Gates);
  SolvedRegion &solve(const RegionCircuit &Gates, KnownShape &Known,
                      ArrayRef<Profile> Arrivals);
  std::optional<Retimer::Times> rewrite(RegionCircuit &Gates,
                                        KnownShape &Known);
  void plan(const Piece &Part);

  Plan &Result;
  Candidates &Open;
  const PlanContext &Context;
  std::vector<Piece> Pieces;
  DenseMap<const Value *, Piece *> PieceOf;
  /// For each instruction that was reached, or the last of its piece: whether
  /// it has its times.
  DenseMap<const Instruction *, bool> IsDone;
  /// The times without the pass.
  ArrivalInfo PlainTimes;
  ReadyPoints Ready;
};

} // namespace

static void appendTimes(std::vector<int64_t> &Key, ArrayRef<Profile> Arrivals) {
  for (ProfileRef Word : Arrivals)
    for (BitArrival Bit : Word)
      if (!Bit.isConstant())
        Key.push_back(Bit.time().ticks());
}

/// Drops what cannot matter to a circuit whose longest path is \p Span: when
/// its operands start, and how early one is that is never critical.
static std::vector<Profile> normalize(std::vector<Profile> Arrivals,
                                      Time Span) {
  Time Floor = Time::constant(), Start = Time::never();
  for (ProfileRef Word : Arrivals)
    if (!earliest(Word).isNever())
      Floor = std::max(Floor, earliest(Word) - Span);
  for (Profile &Word : Arrivals) {
    for (BitArrival &Bit : Word)
      if (!Bit.isConstant())
        Bit = std::max(Bit.time(), Floor);
    Start = std::min(Start, earliest(Word));
  }
  for (Profile &Word : Arrivals)
    delay(Word, Time(0) - Start);
  return Arrivals;
}

KnownShape &SumPlanner::shapeOf(const RegionCircuit &Gates) {
  std::vector<int64_t> Key = Gates.shape();
  // Where operators are counted, the delay of a gate depends on the arrivals.
  const bool DependsOnTimes = !Context.Opts.Model.countsGates();
  std::vector<Profile> Arrivals(Gates.R.Arrivals.begin(),
                                Gates.R.Arrivals.end());
  if (DependsOnTimes)
    appendTimes(Key, Arrivals);
  auto &Shapes = Context.Shapes.ByInstructions;
  if (auto Found = Shapes.find(Key); Found != Shapes.end())
    return Found->second;

  std::vector<Profile> Flat = Arrivals;
  for (Profile &Word : Flat)
    for (BitArrival &Bit : Word)
      Bit = Bit.isConstant() ? Bit : Time(0);
  Retimer Plain(Gates.buildPlain(DependsOnTimes ? Arrivals : Flat));
  const Time Span = Plain.time(Flat).Stats.Depth;
  return Shapes.emplace(std::move(Key), KnownShape{std::move(Plain), Span})
      .first->second;
}

SolvedRegion &SumPlanner::solve(const RegionCircuit &Gates, KnownShape &Known,
                                ArrayRef<Profile> Arrivals) {
  std::vector<int64_t> Key;
  appendTimes(Key, Arrivals);
  if (auto Found = Known.ByArrivals.find(Key); Found != Known.ByArrivals.end())
    return Found->second;
  SolvedRegion Solved{std::make_shared<RegionDesign>(Gates.build(Arrivals))};
  Context.Shapes.NewGates += Solved.Made->Built.Gates.gates().size();
  return Known.ByArrivals.emplace(std::move(Key), std::move(Solved))
      .first->second;
}

/// Gives \p Gates their code, and returns their times; nothing if they stay.
std::optional<Retimer::Times> SumPlanner::rewrite(RegionCircuit &Gates,
                                                  KnownShape &Known) {
  Rewrite &R = Gates.R;
  std::vector<Profile> Arrivals =
      normalize({R.Arrivals.begin(), R.Arrivals.end()}, Known.Span);
  if (Gates.hasRecurrence())
    Arrivals = Gates.holdBack(Arrivals, *solve(Gates, Known, Arrivals).Made);
  SolvedRegion &Solved = solve(Gates, Known, Arrivals);
  Retimer::Times Ours = Solved.Paths.time(R.Arrivals);
  R.Stats = Ours.Stats;
  // It has to beat the plain gates in its place, and in the code without the
  // pass. With a recurrence, what counts is the path round the loop.
  const ArrayRef<Profile> Judged =
      Gates.hasRecurrence() ? ArrayRef(Arrivals) : R.Arrivals;
  std::optional<Refusal> Why =
      findNoGain(*R.Root, Solved.Paths.time(Judged).Stats,
                 Known.Plain.time(Judged).Stats, Context.Opts);
  if (!Why && !Gates.hasRecurrence())
    Why = findNoGain(*R.Root, R.Stats, R.Baseline, Context.Opts);
  if (Why) {
    Open.leave(std::move(*Why));
    return std::nullopt;
  }
  if (!Gates.takeCode(Solved, Ready)) {
    Open.leave(refuse(*R.Root, Obstacle::NoPlace,
                      "gates that two blocks share have no place before both; "
                      "use scope=adds for this function"));
    return std::nullopt;
  }
  for (const Replacement &Output : R.Replacements)
    Ready[Output.Old] = Output.Before;
  return Ours;
}

/// The operation that stands for \p Part in remarks: its last add, if it has
/// one.
static Instruction *findRoot(const Piece &Part) {
  const auto Members = reverse(Part.Members);
  const auto Add = find_if(Members, [](auto *I) { return AddLike::match(*I); });
  return Add != Members.end()
             ? *Add
             : *find_if(Members, [](auto *I) { return isArithmetic(*I); });
}

void SumPlanner::plan(const Piece &Part) {
  RegionCircuit Gates(Part, Result.Times, Context);
  Rewrite &R = Gates.R;
  R.Root = findRoot(Part);
  KnownShape &Known = shapeOf(Gates);
  const Retimer::Times Without = Known.Plain.time(to_vector(
      map_range(R.Operands, [&](Value *V) { return PlainTimes[V]; })));
  retimeReplacements(PlainTimes, R, Without.Outputs);
  R.Baseline = Without.Stats;

  const std::optional<Retimer::Times> Ours =
      Part.Stays ? std::nullopt : rewrite(Gates, Known);
  if (!Ours)
    return retimeReplacements(Result.Times, R,
                              Known.Plain.time(R.Arrivals).Outputs);
  // A remark gives the skew between values inside the piece.
  for (Instruction *I : Part.Members)
    if (Context.WithBaseline && Part.Replaced.contains(I))
      Result.Times.update(*I);
  attributeToRoot(R, Result.Times, Context);
  retimeReplacements(Result.Times, R, Ours->Outputs);
  Result.Rewrites.push_back(std::move(R));
}

/// Times \p Start, or plans its piece, after all that it depends on.
void SumPlanner::visit(Instruction &Start) {
  auto NodeOf = [&](Instruction *I) {
    const Piece *Part = PieceOf.lookup(I);
    return Part ? Part->Members.back() : I;
  };
  // The flag says that the sources of the node have been pushed.
  SmallVector<std::pair<Instruction *, bool>> Stack = {{NodeOf(&Start), false}};
  while (!Stack.empty()) {
    const auto [Node, IsOpened] = Stack.pop_back_val();
    Piece *Part = PieceOf.lookup(Node);
    if (IsOpened) {
      if (Part) {
        plan(*Part);
      } else {
        Result.Times.update(*Node);
        PlainTimes.update(*Node);
      }
      IsDone[Node] = true;
      continue;
    }
    if (auto [State, IsNew] = IsDone.try_emplace(Node, false); !IsNew) {
      // A chain of limbs may read what is made of its own low limbs.
      if (!State->second && Part && !std::exchange(Part->Stays, true))
        Open.leave(refuse(*Node, Obstacle::NoPlace,
                          "it reads a value that is made of its own result; "
                          "use scope=datapath for this function"));
      continue;
    }
    Stack.emplace_back(Node, true);
    const ArrayRef<Instruction *> Members =
        Part ? ArrayRef(Part->Members) : ArrayRef(Node);
    const SmallPtrSet<const Value *, 8> Inside(Members.begin(), Members.end());
    for (Instruction *I : reverse(Members))
      for (Value *Source : Result.Times.sourcesOf(*I))
        if (isa<Instruction>(Source) && !Inside.contains(Source))
          Stack.emplace_back(NodeOf(cast<Instruction>(Source)), false);
  }
}

void SumPlanner::run() {
  Result.Times = Context.Estimates;
  if (Pieces.empty())
    return;
  PlainTimes = Context.Estimates;
  for (Piece &Part : Pieces)
    for (const Instruction *I : Part.Replaced)
      PieceOf[I] = &Part;
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&Context.F))
    for (Instruction &I : *Block)
      visit(I);
}

void planSums(Plan &Result, Candidates &Open, const PlanContext &Context) {
  SumPlanner(Result, Open, Context).run();
}

} // namespace igef
