//===- RtlProof.cpp - Prove gates against the cells they replace ----------===//
//
// As for a function: the operations compute the datapath, one by one; the
// design computes the datapath; and the gates are the design.
//
//===----------------------------------------------------------------------===//

#include "igef/Proof/RtlProof.h"
#include "CellProof.h"
#include "GateProof.h"

using namespace llvm;

namespace igef {

/// A value for each net, of which only the constants are set.
static Lits constantNets(uint32_t NumNets) {
  Lits Values(NumNets, False);
  Values[NetOne] = True;
  return Values;
}

/// Whether each of \p Operations reads only constants, \p Inputs and earlier
/// results, and gives nets of its own. Sets \p IsResult to those.
template <typename Range>
static bool isInOrder(Range &&Operations, ArrayRef<Net> Inputs,
                      BitVector &IsResult) {
  BitVector IsKnown(IsResult.size());
  IsKnown.set(0, FirstWire);
  auto Learn = [&](Net N) { return !IsKnown[N] && IsKnown.set(N)[N]; };
  if (!all_of(Inputs, Learn))
    return false;
  for (const RtlOperation &Op : Operations) {
    for (const RtlOperand &Operand : Op.Operands)
      if (!all_of(Operand.Word, [&](Net N) { return IsKnown[N]; }))
        return false;
    if (!all_of(Op.Result, Learn))
      return false;
    for (Net N : Op.Result)
      IsResult.set(N);
  }
  return true;
}

static BitVector findObserved(const RtlModule &Module) {
  BitVector IsObserved(Module.NumNets);
  for (const RtlEndpoint &End : Module.Endpoints)
    for (Net N : End.Word)
      IsObserved.set(N);
  return IsObserved;
}

std::vector<RtlGap> proveRtl(const RtlModule &Module, const RebuiltRtl &Rebuilt,
                             const CheckOptions &Opts) {
  constexpr StringLiteral TooLarge = "the module is too large for a formula";
  const LoweredRtl &Lowered = Rebuilt.Lowered;
  SumAlgebra Algebra(Lowered.Words, Opts);
  if (Algebra.F.isFull())
    return {{0, TooLarge}};
  BitVector IsNeeded(Module.NumNets), IsGiven(Rebuilt.NumNets);
  if (!Algebra.isWellFormed() ||
      !Algebra.areFreeInputs(Lowered[Lowered.Inputs]) ||
      !isInOrder(Module.replaced(), Lowered.Inputs, IsNeeded) ||
      !isInOrder(Rebuilt.Gates, Lowered.Inputs, IsGiven))
    return {{0, "the hints for the whole module are wrong"}};
  IsNeeded &= findObserved(Module);
  IsGiven.resize(Module.NumNets);
  if (IsGiven != IsNeeded)
    return {{0, "the gates drive other nets than the cells did"}};

  std::vector<RtlGap> Gaps;
  Lits Values = constantNets(Module.NumNets);
  for (Net N = FirstWire; N < Module.NumNets; ++N)
    Values[N] = Algebra[Lowered.Values[N]];
  uint32_t FirstCall = 0;
  for (auto [Op, EndCall] : zip_equal(Module.replaced(), Lowered.CallEnds)) {
    if (!proveOperation(Algebra, Op, Values,
                        ArrayRef(*Lowered.Words.Calls)
                            .slice(FirstCall, EndCall - FirstCall)))
      Gaps.push_back({Op.Origin, "the datapath is not shown to compute it"});
    FirstCall = EndCall;
  }

  GateProver Gates(Lowered.Words, Rebuilt.Built, Rebuilt.Steps, Algebra, Opts);
  Values = constantNets(Rebuilt.NumNets);
  for (Net N : Lowered.Inputs) {
    Values[N] = Gates.F.variable();
    Gates.bindInput(Lowered.Values[N], Values[N]);
  }
  Gates.proveSums(Rebuilt.MergedAddends, /*StopsAtGap=*/false);
  Gates.proveOutputs();
  for (const RtlOperation &Op : Rebuilt.Gates)
    Values[Op.Result.front()] =
        encodeLogic(Gates.F, Op, Values).front() ^ Op.IsInverted;
  Lits Given;
  Bits Wanted;
  for (Net N : IsNeeded.set_bits()) {
    Given.push_back(Values[N]);
    Wanted.push_back(Lowered.Values[N]);
  }
  // Faithful gates hash to the very nodes of the design.
  if (!Gates.Logic.areEqual(Given, Gates.outputsFor(Wanted), {}))
    Gaps.push_back({0, "the gates are not shown to be the proved design"});
  for (uint32_t Origin : Gates.Gaps)
    Gaps.push_back({Origin, "its gates are not shown to compute it"});
  if (Algebra.F.isFull() || Gates.F.isFull())
    return {{0, TooLarge}};
  return Gaps;
}

} // namespace igef
