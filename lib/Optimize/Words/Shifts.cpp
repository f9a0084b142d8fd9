//===- Shifts.cpp - Sharing shifters, and ordering their stages -----------===//
//
// Every shift and rotate, in either direction, picks a run of bits from a
// window. So one shifter serves two arms, if it gets the chosen window and the
// chosen amount. Its stages may come in any order.
//
//===----------------------------------------------------------------------===//

#include "Arms.h"
#include "WordSteps.h"

using namespace llvm;

namespace igef {

static Proposal share(WordView &View, const SelectNote &Choice,
                      const std::array<Arm, 2> &Arms,
                      std::array<ShiftNote, 2> Shifts) {
  Datapath &D = View.D;
  D.Gates.setOrigin(Shifts[0].Origin);
  const size_t Stages =
                   std::max(Shifts[0].Amount.size(), Shifts[1].Amount.size()),
               Width =
                   std::max(Shifts[0].Result.size(), Shifts[1].Result.size()),
               Size = Width + (size_t(1) << Stages) - 1;
  // Where one window ends, the other needs no multiplexer.
  for (auto [Own, Other] : zip_equal(Shifts, reverse(Shifts))) {
    Own.Amount.resize(Stages);
    append_range(Own.Window, WordRef(Other.Window)
                                 .drop_front(std::min(Own.Window.size(),
                                                      Other.Window.size())));
  }
  ByLogic Reason;
  for (ShiftNote &S : Shifts) {
    S.Window.resize(Size);
    append_range(Reason.Leaves, S.Window);
  }
  const Bits Window =
      select(D, Choice.Condition, Shifts[0].Window, Shifts[1].Window);
  const Bits Shared = shiftWindow(
      D, Window,
      select(D, Choice.Condition, Shifts[0].Amount, Shifts[1].Amount), Width);
  const Bits IfOne = Arms[0].rebuild(D, Shifts[0].Result, Shared);
  auto [Old, New] = chooseAgain(D, Choice, IfOne,
                                Arms[1].rebuild(D, Shifts[1].Result, Shared));
  for (const ShiftNote &S : Shifts)
    append_range(Reason.Leaves, S.Amount);
  Reason.Leaves.push_back(Choice.Condition);
  return {{std::move(Old), std::move(New), std::move(Reason), Shifts[0].Origin},
          Proposal::Likely};
}

Proposals shareShifts(WordView &View) {
  Proposals Found;
  const std::vector<ShiftNote> Shifts = View.D.Notes.Shifts;
  if (Shifts.size() < 2)
    return Found;
  DenseMap<uint32_t, size_t> ShiftOf;
  for (auto [Index, Note] : enumerate(Shifts))
    for (Signal S : Note.Result)
      if (View.isLive(S))
        ShiftOf.try_emplace(S.gate(), Index);

  BitVector IsTaken(Shifts.size());
  for (const SelectNote &Choice : View.choices()) {
    const std::array<Arm, 2> Arms = armsOf(View, Choice);
    // The last shifts of each arm. Two shifts of one word share a few gates.
    std::array<SmallVector<size_t>, 2> Own;
    for (auto [List, Side] : zip_equal(Own, Arms))
      for (uint32_t Id : reverse(Side.Gates))
        if (auto Shift = ShiftOf.find(Id);
            Shift != ShiftOf.end() && !is_contained(List, Shift->second))
          List.push_back(Shift->second);
    if (Own[0].empty() || Own[1].empty() || Own[0][0] == Own[1][0] ||
        IsTaken[Own[0][0]] || IsTaken[Own[1][0]])
      continue;
    IsTaken.set(Own[0][0]).set(Own[1][0]);
    Found.push_back(
        share(View, Choice, Arms, {Shifts[Own[0][0]], Shifts[Own[1][0]]}));
  }
  return Found;
}

Proposals orderShifts(WordView &View) {
  Proposals Found;
  const std::vector<ShiftNote> Shifts = View.D.Notes.Shifts;
  for (const ShiftNote &Note : Shifts) {
    if (!View.isLive(Note.Result))
      continue;
    // What is ready before the window is as good as early.
    const Time Start = View.latest(Note.Window);
    auto At = [&](unsigned Stage) {
      return std::max(View.at(Note.Amount[Stage]), Start);
    };
    auto Order = to_vector(reverse(seq<unsigned>(0, Note.Amount.size())));
    stable_sort(Order, [&](unsigned A, unsigned B) { return At(A) < At(B); });
    Time Ready = Start;
    for (unsigned Stage : Order)
      if (!Note.Amount[Stage].isConstant())
        Ready = std::max(Ready, At(Stage)) + View.model().mux();
    if (Ready >= View.latest(Note.Result))
      continue;
    View.D.Gates.setOrigin(Note.Origin);
    ByLogic Reason{Note.Window};
    append_range(Reason.Leaves, Note.Amount);
    Found.push_back({{Note.Result,
                      shiftWindow(View.D, Note.Window, Note.Amount,
                                  Note.Result.size(), Order),
                      std::move(Reason), Note.Origin},
                     Proposal::Likely});
  }
  return Found;
}

} // namespace igef
