//===- ShrinkAdders.cpp - Smaller adders where there is slack -------------===//

#include "Steps.h"

using namespace llvm;

namespace igef {

/// \p Draft with each adder built anew, for the times in \p Due.
static Design withAddersFor(const StepContext &Context, const Design &Draft,
                            ArrayRef<Time> Due) {
  // Until the end, its copies are those of the draft's gates.
  Design Small{Circuit(Draft.Gates.model()), Bits(Due.size())};
  Circuit &C = Small.Gates;
  // Unread gates are copied too, so that each bit of a sum keeps its value.
  size_t Next = 1;
  auto CopyUpTo = [&](size_t End) {
    for (; Next < End; ++Next) {
      const Gate &G = Draft.Gates.gates()[Next];
      C.setOrigin(G.Origin);
      Small.Copies[Next] = G.isLogic() ? C.createLike(G, Small[G.A], Small[G.B])
                                       : C.createInput(G.At);
    }
  };

  for (auto [Count, Old] : enumerate(Draft.Sums)) {
    if (Context.Opts.Progress)
      Context.Opts.Progress("shaping adder " + Twine(Count + 1) + " of " +
                            Twine(Draft.Sums.size()));
    // Later gates may share some of the old adder's, so those are copied too.
    CopyUpTo(Old.EndGate);
    // An output that an earlier gate gives needs no new adder.
    auto IsOwn = [&, First = Old.FirstGate](Signal S) {
      return S.gate() >= First && !Due[S.gate()].isNever();
    };
    AdderRequest Request{Small[Old.Final.Request.A], Small[Old.Final.Request.B],
                         Old.Final.Request.CarryIn};
    Request.Carry = Small[Old.Final.Request.Carry];
    const uint32_t FirstGate = C.gates().size();
    if (none_of(Old.Final.Outputs, IsOwn)) {
      Small.Sums.push_back(
          {Old.Index,
           Old.Parts,
           {std::move(Request), Old.Final.Network, Small[Old.Final.Outputs]},
           FirstGate,
           FirstGate});
      continue;
    }

    // The draft does not know its loads, so half of its slack is left to them.
    const bool KeepsReserve =
        Context.Opts.ReservesSlack ||
        (C.model().Load > 0 && Count + 1 < Draft.Sums.size());
    BitVector IsRead;
    for (Signal S : Old.Final.Outputs) {
      IsRead.push_back(IsOwn(S));
      const Time By = Due[S.gate()];
      Request.Required.push_back(!IsOwn(S) ? Time::never()
                                 : KeepsReserve
                                     ? By - (By - Draft.Gates.timeOf(S)) / 2
                                     : By);
    }
    Request.IsHurried = Context.HasManyWideAdders;
    Adder New = buildFinalAdder(Context, C, Request, IsRead);
    Time Fastest = 0, Relaxed = 0;
    bool IsCritical = false;
    for (auto [Was, Is] : zip_equal(Old.Final.Outputs, New.Outputs))
      if (IsOwn(Was)) {
        Fastest = std::max(Fastest, C.timeOf(Small[Was]));
        IsCritical |= Due[Was.gate()] <= Draft.Gates.timeOf(Was);
        Relaxed = std::max(Relaxed, C.timeOf(Is));
        Small.Copies[Was.gate()] = Is.invertedIf(Was.isInverted());
      }
    Small.Sums.push_back({Old.Index, Old.Parts, std::move(New), FirstGate,
                          uint32_t(C.gates().size()),
                          Relaxed > Fastest && !IsCritical});
  }
  CopyUpTo(Due.size());
  for (auto [Old, New] : zip_equal(Draft.Sums, Small.Sums))
    for (const FullAdder &Cell : Old.Tree)
      New.Tree.push_back({Cell.Column,
                          {Small[Cell.Inputs[0]], Small[Cell.Inputs[1]],
                           Small[Cell.Inputs[2]]},
                          Small[Cell.Sum],
                          Small[Cell.Carry]});
  Small.Outputs = Small[Draft.Outputs];
  Small.Copies = Small[Draft.Copies];
  Small.Required = Draft.Required;
  return Small;
}

unsigned shrinkAdders(const StepContext &Context, Design &Draft) {
  if (!Context.draftsAdders() || Context.Opts.IsDraft)
    return 0;
  Design Small = withAddersFor(Context, Draft, Draft.requiredTimes());
  if (Context.Opts.SpendsSlack && Draft.Gates.model().hasFreeXor() &&
      Draft.Sums.size() > 1) {
    const Judge Goal(Objective::Size, Draft.Gates.model(), Draft.Required);
    if (Design Even = withAddersFor(Context, Draft, shareSlack(Draft));
        Goal.prefers(Goal.costOf(Even.Gates, Even.Outputs),
                     Goal.costOf(Small.Gates, Small.Outputs)))
      Small = std::move(Even);
  }
  Draft = std::move(Small);
  return Draft.Sums.size();
}

} // namespace igef
