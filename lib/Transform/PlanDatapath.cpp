//===- PlanDatapath.cpp - All arithmetic as one circuit -------------------===//
//
// The region is lowered and goes through synthesize() once, as a function does
// in igef-synth. The gates that come out are the gates that are emitted.
//
//===----------------------------------------------------------------------===//

#include "Attribution.h"
#include "RegionCircuit.h"

using namespace llvm;

namespace igef {

/// Those of \p Roots into which synthesize() merges other members of \p Whole,
/// and those members.
static InstructionSet findMerged(const Region &Whole,
                                 const InstructionSet &Roots,
                                 const PlanContext &Context) {
  const RegionCircuit Gates(Whole, Context.Estimates, Context);
  const RegionDesign Draft = Gates.build(Gates.R.Arrivals, /*IsDraft=*/true);
  auto SourceOf = [&](unsigned Index) -> const Instruction * {
    const uint32_t Origin = Draft.Words.sums()[Index].Origin;
    return Origin ? Whole.Members[Origin - 1] : nullptr;
  };
  InstructionSet Merged;
  for (const BuiltSum &S : Draft.Built.Sums)
    if (Roots.contains(SourceOf(S.Index)))
      for (unsigned Part : S.Parts)
        Merged.insert({SourceOf(S.Index), SourceOf(Part)});
  return Merged;
}

std::optional<Rewrite> planDatapath(const Region &Whole,
                                    const PlanContext &Context,
                                    std::optional<Refusal> *NoGain) {
  RegionCircuit Gates(Whole, Context.Estimates, Context);
  const ArrayRef<Profile> Arrivals = Gates.R.Arrivals;
  const RegionDesign Plain = Gates.buildPlain(Arrivals);
  std::vector<Profile> Critical = Arrivals;
  if (Gates.hasRecurrence())
    Critical =
        Gates.holdBack(Critical, Gates.build(Arrivals, /*IsDraft=*/true));
  RegionDesign Made = Gates.build(Critical);
  // The remarks tell the real times.
  if (ArrayRef(Critical) != Arrivals) {
    Design &Built = Made.Built;
    for (auto [Lanes, Word] : zip_equal(Made.Operands, Arrivals)) {
      const BitArrival *Bit = Word.data();
      for (const Bits &Lane : Lanes)
        for (Signal S : Built[Lane])
          if (const Time At = Bit++->time(); !S.isConstant())
            Built.Gates.overrideTime(S, At);
    }
    Built.Gates.updateTimes();
  }

  SolvedRegion Solved{std::make_shared<RegionDesign>(std::move(Made))};
  if (!Gates.takeCode(Solved, ReadyPoints()))
    return std::nullopt;
  attribute(Gates.R, Plain.Built, Context);
  if (NoGain)
    *NoGain = findNoGain(*Gates.R.Root, Solved.Paths.time(Critical).Stats,
                         Retimer(Plain).time(Critical).Stats, Context.Opts);
  return std::move(Gates.R);
}

/// The circuit for \p Open, without what is too flat or too narrow.
static Region chooseRegion(Candidates &Open, const PlanContext &Context) {
  const ArrivalInfo &Estimates = Context.Estimates;
  auto FindRegion = [&] {
    InstructionSet Taken = Open.Wide;
    Taken.insert(Open.Narrow.begin(), Open.Narrow.end());
    return findRegion(Context.F, Taken, Open.TakesAllLogic, Open.Pinned,
                      Context.Opts);
  };
  // What is flat or narrow is taken only if it merges with something, which a
  // draft has to show.
  const InstructionSet Joined = Open.chainMembers();
  auto IsDoubtful = [&](const Instruction *I) {
    if (Joined.contains(I))
      return false;
    return Open.Narrow.contains(I) ||
           (Open.Wide.contains(I) && !hasAdderTree(*I) &&
            operandSkew(*I, Estimates) < Context.Opts.minSkew());
  };
  Region Whole = FindRegion();
  if (none_of(Whole.Members, IsDoubtful))
    return Whole;
  const InstructionSet Merged = Open.Wide.empty()
                                    ? InstructionSet()
                                    : findMerged(Whole, Open.Wide, Context);
  for (Instruction *I : Whole.Members)
    if (IsDoubtful(I) && !Merged.contains(I)) {
      if (Open.Narrow.contains(I))
        Open.leaveNarrow(*I, Estimates);
      else
        Open.leaveIfFlat(*I, Estimates);
    }
  return FindRegion();
}

void planTogether(Plan &Result, Candidates &Open, const PlanContext &Context) {
  Result.Times = Context.Estimates;
  const Region Whole = chooseRegion(Open, Context);
  if (Whole.Members.empty())
    return;
  std::optional<Refusal> NoGain;
  std::optional<Rewrite> R = planDatapath(Whole, Context, &NoGain);
  if (!R) {
    for (Instruction *I : Whole.Members)
      if (Open.Wide.contains(I))
        Open.leave(refuse(*I, Obstacle::NoPlace,
                          "gates that two blocks share have no place before "
                          "both; use scope=sums for this function"));
    return;
  }
  if (NoGain)
    return Open.leave(std::move(*NoGain));
  retimeReplacements(Result.Times, *R,
                     Retimer(*R->How->Made).time(R->Arrivals).Outputs);
  Result.Rewrites.push_back(std::move(*R));
}

} // namespace igef
