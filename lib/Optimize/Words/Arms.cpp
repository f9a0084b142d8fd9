//===- Arms.cpp - What only one arm of a select needs ---------------------===//

#include "Arms.h"
#include "Notes.h"

using namespace llvm;

namespace igef {

void Release::drop(WordRef Word, function_ref<bool(Signal)> Stays) {
  // Breadth first, so that a caller's limit cuts all bits alike.
  Bits Queue;
  for (Signal S : Word)
    if (View.isLive(S) && Gone.insert(S.gate()).second)
      Queue.push_back(S);
  auto Unread = [&](Signal S) {
    if (++Lost[S.gate()] == View.readers(S) && !S.isConstant() && !Stays(S) &&
        Gone.insert(S.gate()).second)
      Queue.push_back(S);
  };
  DenseSet<unsigned> GoneSums;
  for (size_t Next = 0; Next < Queue.size(); ++Next) {
    const Signal S = Queue[Next];
    if (const Gate &G = View[S]; G.isLogic()) {
      Unread(G.A);
      Unread(G.B);
    } else if (const std::optional<unsigned> Index = View.D.sumOf(S);
               Index && !GoneSums.contains(*Index) &&
               all_of(wordOf(View.D.sums()[*Index]), [&](Signal Bit) {
                 return !View.isLive(Bit) || isGone(Bit);
               })) {
      GoneSums.insert(*Index);
      forEachBit(View.D.sums()[*Index].Addends, Unread);
    }
  }
}

std::array<Arm, 2> armsOf(const WordView &View, const SelectNote &Choice) {
  // Enough for a shifter behind a few selects, and linear in all.
  const size_t Limit = 400 + 48 * Choice.Result.size();
  Release Freed(View);
  Freed.drop(Choice.Result, [&](Signal S) {
    return S.gate() == Choice.Condition.gate() || Freed.size() > Limit;
  });

  std::array<Arm, 2> Arms = {Arm{Choice.Condition, Choice.IfOne},
                             Arm{~Choice.Condition, Choice.IfZero}};
  std::array<DenseSet<uint32_t>, 2> Reached;
  for (auto [Side, Seen] : zip_equal(Arms, Reached))
    for (Bits Stack = Side.Value; !Stack.empty();) {
      const Signal S = Stack.back();
      Stack.pop_back();
      if (Freed.isGone(S) && !Freed.isRead(S) && Seen.insert(S.gate()).second &&
          View[S].isLogic())
        Stack.insert(Stack.end(), {View[S].A, View[S].B});
    }
  for (auto [Side, Own, Other] : zip_equal(Arms, Reached, reverse(Reached))) {
    for (uint32_t Id : Own)
      if (!Other.contains(Id))
        Side.Gates.push_back(Id);
    sort(Side.Gates);
    std::optional<unsigned> Last;
    for (uint32_t Id : Side.Gates)
      if (const std::optional<unsigned> Index = View.D.sumOf({Id, false});
          Index && std::exchange(Last, Index) != Index &&
          all_of(wordOf(View.D.sums()[*Index]), [&, &Side = Side](Signal Bit) {
            return !View.isLive(Bit) || Side.has(Bit);
          }))
        Side.Sums.push_back(*Index);
  }
  return Arms;
}

Bits Arm::rebuild(Datapath &D, WordRef Old, WordRef New) const {
  DenseMap<uint32_t, Signal> Copies;
  DenseSet<uint32_t> Rebuilt;
  auto Copy = [&](Signal S) {
    const auto Found = Copies.find(S.gate());
    return Found == Copies.end() ? S : Found->second.invertedIf(S.isInverted());
  };
  for (auto [From, To] : zip(Old, New))
    if (has(From))
      Copies.try_emplace(From.gate(), To.invertedIf(From.isInverted()));
  const uint32_t Origin = D.Gates.origin();
  for (uint32_t Id : Gates)
    if (const Gate G = D.Gates.gates()[Id];
        G.isLogic() && !Copies.contains(Id) &&
        (Copy(G.A) != G.A || Copy(G.B) != G.B)) {
      D.Gates.setOrigin(G.Origin);
      const Signal Own = D.Gates.createLike(G, Copy(G.A), Copy(G.B));
      Copies[Id] = Own;
      Rebuilt.insert(Id);
    }
  D.Gates.setOrigin(Origin);
  if (!Rebuilt.empty())
    copyNotes(
        D, WordNotes(D.Notes),
        [&](Signal S) { return Rebuilt.contains(S.gate()); }, Copy);
  Bits Result;
  transform(Value, std::back_inserter(Result), Copy);
  return Result;
}

std::pair<Bits, Bits> chooseAgain(Datapath &D, const SelectNote &Choice,
                                  WordRef IfOne, WordRef IfZero) {
  Bits Old, Ones, Zeros;
  for (auto [Index, Result] : enumerate(Choice.Result))
    if (IfOne[Index] != Choice.IfOne[Index] ||
        IfZero[Index] != Choice.IfZero[Index]) {
      Old.push_back(Result);
      Ones.push_back(IfOne[Index]);
      Zeros.push_back(IfZero[Index]);
    }
  return {std::move(Old), select(D, Choice.Condition, Ones, Zeros)};
}

} // namespace igef
