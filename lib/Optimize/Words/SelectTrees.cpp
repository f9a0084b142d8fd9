//===- SelectTrees.cpp - Selects that feed selects ------------------------===//
//
// In c ? x : d ? y : ... the first condition that holds wins. That is
// associative, so the chain can be a tree (balance-selects). Any tree of
// selects can also be one OR of its values, each masked by its path
// (decode-selects).
//
//===----------------------------------------------------------------------===//

#include "Arms.h"
#include "WordSteps.h"

using namespace llvm;

namespace igef {
namespace {

/// A value, and when it is taken.
struct Option {
  Signal When;
  Bits Value;
};

/// Takes apart a select, and the selects that only it reads.
class SelectWalker {
public:
  explicit SelectWalker(WordView &View) : View(View), Freed(View) {}

  /// Calls \p Visit with the live bits of each select that is part of no other,
  /// and with its condition.
  void
  forEachRoot(function_ref<void(const Bits &, Signal, uint32_t Origin)> Visit);
  /// The condition of the select that has made \p Word, if nothing reads it but
  /// the selects that are open.
  std::optional<Signal> innerCondition(WordRef Word) const;
  /// The values of \p Word where \p Condition is 1 and 0.
  std::array<Bits, 2> open(WordRef Word, Signal Condition);

private:
  WordView &View;
  Release Freed;
};

} // namespace

void SelectWalker::forEachRoot(
    function_ref<void(const Bits &, Signal, uint32_t)> Visit) {
  for (size_t Index = View.D.Notes.Selects.size(); Index-- > 0;) {
    const SelectNote &Note = View.D.Notes.Selects[Index];
    Bits Word;
    copy_if(Note.Result, std::back_inserter(Word), [&](Signal S) {
      return View.isLive(S) && View.isChosenBy(S, Note.Condition) &&
             !Freed.isGone(S);
    });
    View.D.Gates.setOrigin(Note.Origin);
    if (!Word.empty())
      Visit(Word, Note.Condition, Note.Origin);
  }
}

std::optional<Signal> SelectWalker::innerCondition(WordRef Word) const {
  const std::optional<Signal> Condition = View.conditionOf(Word);
  if (!Condition)
    return std::nullopt;
  // Bits that happen to be equal to others are read from elsewhere.
  int Balance = 0;
  for (Signal S : Word)
    if (View.isChosenBy(S, *Condition))
      Balance += Freed.isRead(S) || Freed.isGone(S) ? -1 : 1;
  return Balance > 0 ? Condition : std::nullopt;
}

std::array<Bits, 2> SelectWalker::open(WordRef Word, Signal Condition) {
  std::array<Bits, 2> Values = {View.given(Condition, Word),
                                View.given(~Condition, Word)};
  DenseSet<uint32_t> Inputs = {Condition.gate()};
  for (Signal S : concat<Signal>(Values[0], Values[1]))
    Inputs.insert(S.gate());
  Freed.drop(
      to_vector(make_filter_range(
          Word, [&](Signal S) { return View.isChosenBy(S, Condition); })),
      [&](Signal S) { return Inputs.contains(S.gate()); });
  return Values;
}

/// Values at the bottom, and conditions on top in the order of priority.
static ByLogic reasonFor(ArrayRef<Option> Options, WordRef Conditions) {
  ByLogic Reason;
  for (const Option &O : Options)
    append_range(Reason.Leaves, O.Value);
  append_range(Reason.Leaves, reverse(Conditions));
  return Reason;
}

Proposals balanceSelects(WordView &View) {
  constexpr size_t MinOptions = 4, MaxOptions = 4096;
  Proposals Found;
  SelectWalker Walker(View);
  Walker.forEachRoot([&](const Bits &Root, Signal Top, uint32_t Origin) {
    std::vector<Option> Chain;
    Bits Rest = Root, Conditions;
    for (std::optional<Signal> Next = Top; Next && Chain.size() < MaxOptions;) {
      Signal When = *Next;
      auto [Taken, Other] = Walker.open(Rest, When);
      const std::optional<Signal> InTaken = Walker.innerCondition(Taken);
      Next = Walker.innerCondition(Other);
      if (InTaken && (!Next || View.latest(Taken) > View.latest(Other))) {
        std::swap(Taken, Other);
        When = ~When;
        Next = InTaken;
      }
      Conditions.push_back(When);
      Chain.push_back({When, std::move(Taken)});
      Rest = std::move(Other);
    }
    Chain.push_back({Signal::constant(true), std::move(Rest)});
    if (Chain.size() < MinOptions)
      return;

    std::vector<Time> Arrivals;
    for (const Option &O : Chain)
      Arrivals.push_back(std::max(View.at(O.When), View.latest(O.Value)));
    BitVector IsUsed(Chain.size());
    IsUsed.set(Chain.size() - 1);
    const Time Step = View.model().mux();
    const PrefixNetwork Tree = scheduleChain(View, Arrivals, Step, IsUsed);
    for (const Term &Node : Tree.terms().drop_front(Chain.size()))
      Arrivals.push_back(
          std::max(Arrivals[Node.lowInput()], Arrivals[Node.highInput()]) +
          Step);
    if (!View.pays(Root, View.latest(Root) - Arrivals.back(),
                   int64_t(Chain.size() * SizeOfAnd)))
      return;
    ByLogic Reason = reasonFor(Chain, Conditions);
    for (const Term &Node : Tree.terms().drop_front(Chain.size())) {
      const Option &First = Chain[Node.lowInput()],
                   &Second = Chain[Node.highInput()];
      Chain.push_back({View.D.Gates.createOr(First.When, Second.When),
                       select(View.D, First.When, First.Value, Second.Value)});
    }
    Found.push_back({{Root, Chain.back().Value, std::move(Reason), Origin},
                     Proposal::Sure});
  });
  return Found;
}

Proposals decodeSelects(WordView &View) {
  constexpr size_t MinOptions = 3, MaxOptions = 1024, MaxPath = 12;
  Proposals Found;
  Circuit &C = View.D.Gates;
  SelectWalker Walker(View);
  Walker.forEachRoot([&](const Bits &Root, Signal Top, uint32_t Origin) {
    struct Node {
      Bits Path;
      Bits Value;
    };
    std::vector<Node> Nodes = {{{}, Root}};
    std::vector<size_t> Leaves;
    Bits Conditions;
    for (size_t Next = 0; Next < Nodes.size(); ++Next) {
      const std::optional<Signal> When =
          Next ? Walker.innerCondition(Nodes[Next].Value) : Top;
      if (!When || Nodes.size() > 2 * MaxOptions ||
          Nodes[Next].Path.size() == MaxPath) {
        Leaves.push_back(Next);
        continue;
      }
      Conditions.push_back(*When);
      for (auto [Index, Value] :
           enumerate(Walker.open(Nodes[Next].Value, *When))) {
        Nodes.push_back({Nodes[Next].Path, std::move(Value)});
        Nodes.back().Path.push_back(When->invertedIf(Index));
      }
    }
    if (Leaves.size() < MinOptions)
      return;

    // Paths that lead to the same signal share its mask.
    std::vector<Option> Options;
    for (size_t Leaf : Leaves)
      Options.push_back(
          {allOf(View.D, Nodes[Leaf].Path), std::move(Nodes[Leaf].Value)});
    const Gate::Kind Join = C.model().hasFreeXor() ? Gate::Xor : Gate::Or;
    Bits New(Root.size());
    for (auto [Bit, Result] : enumerate(New)) {
      std::map<Signal, Signal> Masks;
      for (const Option &O : Options)
        if (!O.Value[Bit].isZero())
          Masks[O.Value[Bit]] = C.createGate(Join, Masks[O.Value[Bit]], O.When);
      for (auto [Value, Mask] : Masks)
        Result = C.createGate(Join, Result, C.createAnd(Value, Mask));
    }
    Found.push_back(
        {{Root, std::move(New), reasonFor(Options, Conditions), Origin},
         Proposal::Likely});
  });
  return Found;
}

} // namespace igef
