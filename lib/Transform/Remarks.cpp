//===- Remarks.cpp - What the pass says about one function ----------------===//

#include "Remarks.h"
#include "igef/Analysis/Lanes.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

static StringRef explain(Restraint Cause) {
  switch (Cause) {
  case Restraint::None:
    break;
  case Restraint::HasSlack:
    return "it has time to spare, which buys fewer gates";
  case Restraint::WantsSize:
    return "this algorithm is for the fewest gates";
  case Restraint::LimitsFanout:
    return "max-fanout limits its network";
  case Restraint::Recurrence:
    return "the value that comes round its loop has the shortest path";
  }
  llvm_unreachable("nothing holds it back");
}

static OptimizationRemark remarkOn(const RewrittenOperation &Op,
                                   const Options &Opts) {
  using ore::NV;
  OptimizationRemark Remark(PassName, "Rewritten", Op.Root);
  Remark << "rewrote " << NV("Operation", describe(*Op.Root)) << " with skew "
         << NV("Skew", Op.Skew.str()) << " as "
         << NV("Algorithm", Opts.algorithm().Name) << ": depth "
         << NV("Depth", Op.Stats.Depth.str()) << ", "
         << NV("Gates", Op.Stats.gates()) << " gates (Sklansky: depth "
         << NV("SklanskyDepth", Op.Baseline.Depth.str()) << ", "
         << NV("SklanskyGates", Op.Baseline.gates()) << " gates); "
         << NV("Instructions", Op.Instructions) << " instructions on "
         << NV("Form", Op.Form == Form::Words ? "words" : "bits");
  if (Op.Merged)
    Remark << "; merged " << NV("Merged", Op.Merged)
           << (Op.Merged == 1 ? " operation" : " operations") << " into it";
  if (Op.JoinedWidth)
    Remark << "; joined limbs into one sum of "
           << NV("JoinedWidth", Op.JoinedWidth) << " bits";
  if (Type *Ty = Op.Root->getOperand(0)->getType(); Ty->isVectorTy())
    Remark << "; " << NV("Lanes", countLanes(Ty)) << " lanes together";
  if (Op.Substitute)
    Remark << "; gave way to " << NV("GaveWayTo", Op.Substitute->Name)
           << ", which is better here";
  if (Op.HeldBack != Restraint::None)
    Remark << "; slow on purpose: " << NV("SlowBecause", explain(Op.HeldBack));
  return Remark;
}

static OptimizationRemark remarkOn(const CpuRewrite &R) {
  using ore::NV;
  OptimizationRemark Remark(PassName, R.Vectors ? "Vectorized" : "CarryChain",
                            R.Root);
  Remark << "rewrote " << NV("Operation", R.Operation) << " as ";
  if (R.Vectors)
    Remark << NV("Vectors", R.Vectors) << " x " << NV("Lanes", R.Lanes)
           << " limbs in vectors";
  else
    Remark << "one carry chain";
  if (R.BlockWidth)
    Remark << ", in a loop of " << NV("BlockWidth", R.BlockWidth)
           << " bits a round";
  return Remark;
}

void Reporter::report(const Rewrite &R) {
  for (const RewrittenOperation &Op : R.Operations)
    emit([&] { return remarkOn(Op, Opts); });
}

void Reporter::report(const CpuRewrite &R) {
  emit([&] { return remarkOn(R); });
  for (Instruction *Add : R.Others)
    emit([&] {
      return remarkOn(CpuRewrite{Add, describe(*Add), R.Vectors, R.Lanes});
    });
}

void Reporter::report(const BranchRegion &Region) {
  emit([&] {
    unsigned Rounds = 0;
    for (const auto &Loop : Region.Rounds)
      Rounds = std::max(Rounds, Loop.second);
    OptimizationRemark Remark(PassName, "Flattened",
                              Region.Fork->getTerminator());
    if (Rounds)
      Remark << "took a loop of up to " << ore::NV("Rounds", Rounds)
             << " rounds";
    else
      Remark << "took a branch over " << ore::NV("Blocks", Region.Blocks.size())
             << (Region.Blocks.size() == 1 ? " block" : " blocks");
    return Remark << " into the circuit";
  });
}

/// Reasons that differ only in their figures have one cause.
static std::string causeOf(const Refusal &R) {
  std::string Cause = R.Kind.str();
  copy_if(R.Reason, std::back_inserter(Cause),
          [](char C) { return !isDigit(C) && C != '.'; });
  return Cause;
}

void Reporter::report(ArrayRef<Refusal> Refusals) {
  if (!IsEnabled)
    return;
  StringMap<unsigned> Counts;
  for (const Refusal &R : Refusals)
    ++Counts[causeOf(R)];
  for (const Refusal &R : Refusals) {
    if (!Causes.insert(causeOf(R)).second)
      continue;
    const bool IsBreak = R.Kind == "Chain";
    OptimizationRemarkMissed Remark(PassName, R.Kind, R.Root);
    Remark << (IsBreak ? "did not join " : "left ")
           << ore::NV("Operation", describe(*R.Root))
           << (IsBreak ? " to a chain of limbs: " : " alone: ")
           << ore::NV("Reason", R.Reason);
    if (const unsigned Others = Counts[causeOf(R)] - 1)
      Remark << " (and " << ore::NV("Others", Others)
             << " more in this function)";
    emit([&] { return Remark; });
  }
}

} // namespace igef
