//===- Realize.cpp - From a datapath to timed gates -----------------------===//

#include "Drafter.h"

using namespace llvm;

namespace igef {

Bits Realization::operator[](ArrayRef<Signal> Word) const {
  Bits Result;
  for (Signal S : Word)
    Result.push_back((*this)[S]);
  return Result;
}

std::vector<Time> requiredTimes(const Circuit &C, ArrayRef<Signal> Outputs,
                                ArrayRef<Time> Due) {
  std::vector<Time> Times(C.gates().size(), Time::never());
  auto Require = [&](Signal S, Time By) {
    Times[S.gate()] = std::min(Times[S.gate()], By);
  };
  for (auto [S, By] : zip_equal(Outputs, Due))
    Require(S, By);
  for (size_t Id = Times.size(); Id-- > 0;)
    if (const Gate &G = C.gates()[Id]; G.isLogic() && !Times[Id].isNever())
      for (Signal Input : {G.A, G.B})
        Require(Input, Times[Id] - C.delayOf(G.Op));
  return Times;
}

/// When each gate of \p Draft is required. No output is due before it is ready.
static std::vector<Time> requiredIn(const Realization &Draft,
                                    ArrayRef<Signal> Outputs,
                                    const RealizeOptions &Opts) {
  const Bits Built = Draft[Outputs];
  std::vector<Time> Due = Opts.Required;
  Due.resize(Built.size(), Draft.Gates.latest(Built));
  for (auto [By, S] : zip_equal(Due, Built))
    By = std::max(By, Draft.Gates.timeOf(S));
  return requiredTimes(Draft.Gates, Built, Due);
}

/// Copies \p Draft, with each adder as small as \p Due allows.
static Realization shrinkAdders(const Realization &Draft, ArrayRef<Time> Due,
                                const RealizeOptions &Opts,
                                NetworkCache &Cache) {

  Realization Small{Circuit(Draft.Gates.model()), Bits(Due.size())};
  Circuit &C = Small.Gates;
  size_t Next = 1;
  auto CopyUpTo = [&](size_t End) {
    for (; Next < End; ++Next) {
      const Gate &G = Draft.Gates.gates()[Next];
      C.setOrigin(G.Origin);
      if (!G.isLogic())
        Small.Copies[Next] = C.createInput(G.At);
      else if (!Due[Next].isNever())
        Small.Copies[Next] = C.createGate(G.Op, Small[G.A], Small[G.B]);
    }
  };

  for (auto [Count, Old] : enumerate(Draft.Sums)) {
    if (Opts.Progress)
      Opts.Progress("shaping adder " + Twine(Count + 1) + " of " +
                    Twine(Draft.Sums.size()));
    // Later gates may share some of the old adder's, so those are copied too.
    CopyUpTo(Old.EndGate);
    AdderRequest Request{Small[Old.Final.Request.A], Small[Old.Final.Request.B],
                         Old.Final.Request.CarryIn};
    auto IsOwn = [&, First = Old.FirstGate](Signal S) {
      return S.gate() >= First && !Due[S.gate()].isNever();
    };
    if (none_of(Old.Final.Outputs, IsOwn))
      continue;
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
    Adder New = AdderBuilder(C, Opts.Style, Cache).build(std::move(Request));
    for (auto [Was, Is] : zip_equal(Old.Final.Outputs, New.Outputs))
      if (IsOwn(Was))
        Small.Copies[Was.gate()] = Is.invertedIf(Was.isInverted());
    Small.Sums.push_back({Old.Index, Old.Parts, std::move(New), 0, 0});
  }
  CopyUpTo(Due.size());
  Small.Copies = Small[Draft.Copies];
  return Small;
}

Realization realize(Datapath &D, ArrayRef<Signal> Outputs,
                    const RealizeOptions &Opts, NetworkCache &Cache) {
  const Skeleton Needed(D, Outputs, Opts.Merges);
  // Where operators are counted, gates do not tell when anything is required.
  const bool HasGateTimes = D.Gates.model().countsGates();
  const bool Shrinks = Opts.Style.Method->HeedsRequiredTimes && HasGateTimes;
  Drafter Fastest(D, Needed, Opts, Cache, {}, !Shrinks);
  Fastest.run();
  Realization Draft = std::move(Fastest.Result);
  std::vector<Time> Due = requiredIn(Draft, Outputs, Opts);

  if (Fastest.HasSpentGates && HasGateTimes) {
    std::vector<Time> DueInDatapath;
    for (Signal S : Draft.Copies)
      DueInDatapath.push_back(S.isConstant() ? Time::never() : Due[S.gate()]);
    Drafter Thrifty(D, Needed, Opts, Cache, DueInDatapath, !Shrinks);
    Thrifty.run();
    // A compressor tree is greedy, so later inputs can cost more than their
    // slack.
    const Time Depth = Draft.Gates.latest(Draft[Outputs]);
    if (all_of(Outputs, [&](Signal S) {
          return Thrifty.Result.Gates.timeOf(Thrifty.Result[S]) <=
                 (Opts.Required.empty() ? Depth : DueInDatapath[S.gate()]);
        })) {
      Draft = std::move(Thrifty.Result);
      Due = requiredIn(Draft, Outputs, Opts);
    }
  }
  return Shrinks && !Opts.IsDraft ? shrinkAdders(Draft, Due, Opts, Cache)
                                  : std::move(Draft);
}

} // namespace igef
