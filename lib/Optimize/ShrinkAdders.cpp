//===- ShrinkAdders.cpp - Smaller adders where there is slack -------------===//

#include "Steps.h"

using namespace llvm;

namespace igef {

unsigned shrinkAdders(const StepContext &Context, Design &Draft) {
  if (!Context.draftsAdders() || Context.Opts.IsDraft)
    return 0;
  const std::vector<Time> Due = Draft.requiredTimes();
  // Until the end, its copies are those of the draft's gates.
  Design Small{Circuit(Draft.Gates.model()), Bits(Due.size())};
  Circuit &C = Small.Gates;
  size_t Next = 1;
  auto CopyUpTo = [&](size_t End) {
    for (; Next < End; ++Next) {
      const Gate &G = Draft.Gates.gates()[Next];
      C.setOrigin(G.Origin);
      if (!G.isLogic())
        Small.Copies[Next] = C.createInput(G.At);
      else if (!Due[Next].isNever())
        Small.Copies[Next] = C.createLike(G, Small[G.A], Small[G.B]);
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
    if (none_of(Old.Final.Outputs, IsOwn))
      continue;

    AdderRequest Request{Small[Old.Final.Request.A], Small[Old.Final.Request.B],
                         Old.Final.Request.CarryIn};
    // The draft does not know its loads, so half of its slack is left to them.
    const bool KeepsReserve =
        C.model().Load > 0 && Count + 1 < Draft.Sums.size();
    for (Signal S : Old.Final.Outputs) {
      const Time By = Due[S.gate()];
      Request.Required.push_back(!IsOwn(S) ? Time::never()
                                 : KeepsReserve
                                     ? By - (By - Draft.Gates.timeOf(S)) / 2
                                     : By);
    }
    const uint32_t FirstGate = C.gates().size();
    Adder New = AdderBuilder(C, Context.Opts.Style, Context.Cache)
                    .build(std::move(Request));
    for (auto [Was, Is] : zip_equal(Old.Final.Outputs, New.Outputs))
      if (IsOwn(Was))
        Small.Copies[Was.gate()] = Is.invertedIf(Was.isInverted());
    Small.Sums.push_back({Old.Index, Old.Parts, std::move(New), FirstGate,
                          uint32_t(C.gates().size())});
  }
  CopyUpTo(Due.size());
  Small.Outputs = Small[Draft.Outputs];
  Small.Copies = Small[Draft.Copies];
  Small.Required = std::move(Draft.Required);
  Draft = std::move(Small);
  return Draft.Sums.size();
}

} // namespace igef
