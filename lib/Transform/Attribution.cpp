//===- Attribution.cpp - Each operation's share of a datapath -------------===//

#include "Attribution.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace igef {

/// By origin: the gates that a design needs, and the time of the latest.
static std::vector<CircuitStats> measureOrigins(const Design &Built,
                                                size_t Count) {
  std::vector<CircuitStats> Shares(Count + 1);
  const TimingView Times = Built.timing();
  const BitVector Live = Built.Gates.cone(Built.Outputs);
  for (unsigned Id : Live.set_bits())
    if (const Gate &G = Built.Gates.gates()[Id]; G.isLogic()) {
      CircuitStats &Share = Shares[G.Origin];
      ++(G.Op == Gate::Xor ? Share.Xors : Share.Ands);
      Share.Depth = std::max(Share.Depth, Times.arrival({Id, false}));
    }
  return Shares;
}

DenseMap<uint32_t, unsigned> findJoinedChains(const RegionDesign &Made) {
  DenseMap<uint32_t, unsigned> Widths;
  for (const WordRound &Round : Made.Steps.WordRounds)
    for (const WordEquation &Equation : Round.Equations)
      if (const auto *Chain = std::get_if<ByCarries>(&Equation.Reason))
        Widths[Equation.Origin] = Chain->Width;
  return Widths;
}

/// One for each arithmetic instruction that was not wholly merged into others.
static void listOperations(Rewrite &R, const Design &Plain,
                           const ArrivalInfo &Estimates) {
  const Derivation &How = *R.How;
  const size_t Count = How.Region.size();
  auto OriginOf = [&](unsigned Index) {
    return How.Made->Words.sums()[Index].Origin;
  };
  std::vector<SmallVector<const BuiltSum *, 1>> SumsOf(Count + 1);
  BitVector IsPart(Count + 1);
  for (const BuiltSum &S : How.Made->Built.Sums) {
    SumsOf[OriginOf(S.Index)].push_back(&S);
    for (unsigned Part : S.Parts)
      // A signed division merges sums of its own.
      if (OriginOf(Part) != OriginOf(S.Index) &&
          isArithmetic(*How.sourceOf(OriginOf(S.Index))))
        IsPart.set(OriginOf(Part));
  }
  const std::vector<CircuitStats> Own = measureOrigins(How.Made->Built, Count),
                                  Fixed = measureOrigins(Plain, Count);

  // A compare that merges a sum may still need the carry out of it.
  auto IsAbsorbed = [&](uint32_t Origin) {
    return IsPart[Origin] &&
           (SumsOf[Origin].empty() || How.sourceOf(Origin)->hasOneUse());
  };
  // A step on words may have replaced an operation by others, which count for a
  // later one.
  // In an unrolled chain, so does the add of a first carry that is 0.
  const DenseMap<uint32_t, unsigned> Joined = findJoinedChains(*How.Made);
  BitVector HadSum(Count + 1, !Joined.empty());
  for (const Sum &S : How.Made->Words.sums())
    HadSum.set(S.Origin);
  const bool HasHeir = any_of(How.Made->Built.Sums, [&](const BuiltSum &S) {
    return isArithmetic(*How.sourceOf(OriginOf(S.Index))) &&
           !IsAbsorbed(OriginOf(S.Index));
  });
  SmallVector<uint32_t> Replaced;
  auto TakeReplaced = [&] {
    for (uint32_t Origin : std::exchange(Replaced, {})) {
      RewrittenOperation &Op = R.Operations.back();
      ++Op.Merged;
      Op.Baseline.Ands += Fixed[Origin].Ands;
      Op.Baseline.Xors += Fixed[Origin].Xors;
      Op.Baseline.Depth = std::max(Op.Baseline.Depth, Fixed[Origin].Depth);
    }
  };
  for (uint32_t Origin = 1; Origin <= Count; ++Origin) {
    Instruction &I = *How.sourceOf(Origin);
    if (!isArithmetic(I) || IsAbsorbed(Origin))
      continue;
    if (HasHeir && HadSum[Origin] && SumsOf[Origin].empty() &&
        !Own[Origin].gates()) {
      Replaced.push_back(Origin);
      continue;
    }
    RewrittenOperation Op{&I, operandSkew(I, Estimates), Own[Origin],
                          Fixed[Origin]};
    Op.JoinedWidth = Joined.lookup(Origin);
    SmallSetVector<uint32_t, 4> Parts;
    for (const BuiltSum *S : SumsOf[Origin]) {
      for (unsigned Part : S->Parts)
        Parts.insert(OriginOf(Part));
      if (S->Final.Substitute)
        Op.Substitute = S->Final.Substitute;
    }
    if (!SumsOf[Origin].empty() &&
        all_of(SumsOf[Origin], [](const BuiltSum *S) { return S->IsRelaxed; }))
      Op.HeldBack = Restraint::HasSlack;
    Parts.remove(Origin);
    Op.Merged = Parts.size();
    for (uint32_t Part : Parts) {
      Op.Baseline.Ands += Fixed[Part].Ands;
      Op.Baseline.Xors += Fixed[Part].Xors;
      if (IsAbsorbed(Part)) {
        Op.Stats.Ands += Own[Part].Ands;
        Op.Stats.Xors += Own[Part].Xors;
      }
    }
    R.Operations.push_back(Op);
    TakeReplaced();
  }
  TakeReplaced();
  // Logic with no arithmetic in it is one operation.
  assert((!R.Operations.empty() ||
          none_of(How.Region, [](auto *I) { return isArithmetic(*I); })) &&
         "the last arithmetic is merged into nothing");
  if (R.Operations.empty())
    R.Operations.push_back(
        {R.Root, operandSkew(*R.Root, Estimates), R.Stats, R.Baseline});
}

/// Counts each step for its own operation, or else for one that reads it, or
/// else for one that it reads.
static void countSteps(Rewrite &R) {
  ArrayRef<BitwiseCode::Step> Steps = R.Code.steps();
  DenseMap<const Instruction *, RewrittenOperation *> ByRoot;
  for (RewrittenOperation &Op : R.Operations)
    ByRoot[Op.Root] = &Op;
  std::vector<RewrittenOperation *> Owners(Steps.size());
  for (size_t Id = Steps.size(); Id-- > 0;) {
    if (RewrittenOperation *Own = ByRoot.lookup(R.Sources[Id])) {
      Owners[Id] = Own;
      if (Steps[Id].Width > 1)
        Own->Form = Form::Words;
    }
    for (BitwiseCode::Value Input : Steps[Id].inputs())
      if (Owners[Id])
        Owners[Input] = Owners[Id];
  }
  for (auto [Id, S] : enumerate(Steps)) {
    if (!S.isInstruction())
      continue;
    for (BitwiseCode::Value Input : S.inputs())
      if (!Owners[Id] && Steps[Input].isInstruction())
        Owners[Id] = Owners[Input];
    if (!Owners[Id])
      Owners[Id] = &R.Operations.back();
    ++Owners[Id]->Instructions;
    if (!R.Sources[Id])
      R.Sources[Id] = Owners[Id]->Root;
  }
}

static void finishOperations(Rewrite &R, const PlanContext &Context) {
  countSteps(R);
  // The operations share what it costs to unpack and to pack.
  const unsigned Overhead = divideCeil(countOverhead(R), R.Operations.size());
  for (RewrittenOperation &Op : R.Operations) {
    Op.AddedInstructions = Op.Instructions + Overhead;
    if (Op.HeldBack == Restraint::None)
      Op.HeldBack = Context.findRestraint(Op);
  }
  R.Root = R.Operations.back().Root;
}

void attribute(Rewrite &R, const Design &Plain, const PlanContext &Context) {
  R.Stats = R.How->Made->Built.timing().stats();
  R.Baseline = Plain.timing().stats();
  listOperations(R, Plain, Context.Estimates);
  finishOperations(R, Context);
}

/// The spread of the times at which the rows of \p Final are ready.
static Time skewOfRows(const Circuit &C, const AdderRequest &Final) {
  auto TimesOf = [&](const Bits &Row) {
    Profile Word;
    for (Signal S : Row)
      Word.emplace_back(C.timeOf(S));
    return Word;
  };
  return skew(TimesOf(Final.A), TimesOf(Final.B));
}

void attributeToRoot(Rewrite &R, const ArrivalInfo &Times,
                     const PlanContext &Context) {
  const RegionDesign &Made = *R.How->Made;
  RewrittenOperation Op{R.Root, 0, R.Stats, R.Baseline};
  // The root may have been merged into a later operation.
  for (const BuiltSum &S : Made.Built.Sums) {
    Op.Skew = skewOfRows(Made.Built.Gates, S.Final.Request);
    Op.Substitute = S.Final.Substitute;
    if (R.How->sourceOf(Made.Words.sums()[S.Index].Origin) == R.Root)
      break;
  }
  Op.Merged =
      count_if(R.How->Region, [](auto *I) { return isArithmetic(*I); }) - 1;
  if (!Op.Merged && !hasAdderTree(*R.Root))
    Op.Skew = operandSkew(*R.Root, Times);
  for (const auto &Chain : findJoinedChains(Made))
    Op.JoinedWidth = std::max(Op.JoinedWidth, Chain.second);
  R.Operations = {Op};
  finishOperations(R, Context);
}

} // namespace igef
