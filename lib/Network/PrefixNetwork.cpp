//===- PrefixNetwork.cpp - A carry network as plain data ------------------===//

#include "igef/Network/PrefixNetwork.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVector.h"

using namespace llvm;

namespace igef {

PrefixNetwork::PrefixNetwork(unsigned Width) {
  for (unsigned Bit = 0; Bit < Width; ++Bit) {
    Terms.push_back({Bit, Bit, 0, {}});
    Carries.push_back(Bit);
  }
}

TermId PrefixNetwork::addNode(ArrayRef<TermId> Inputs) {
  assert((Inputs.size() == 2 || Inputs.size() == 3) &&
         "a node has two or three inputs");
  Term Node{Terms[Inputs.front()].Low,
            Terms[Inputs.back()].High,
            unsigned(Inputs.size()),
            {}};
  copy(Inputs, Node.Inputs.begin());
  for (size_t I = 1; I < Inputs.size(); ++I)
    assert(Terms[Inputs[I - 1]].High + 1 == Terms[Inputs[I]].Low &&
           "terms must be adjacent");
  TermId Id = Terms.size();
  Terms.push_back(Node);
  if (Node.Low <= Terms[Carries[Node.High]].Low)
    Carries[Node.High] = Id;
  return Id;
}

void PrefixNetwork::insert(const PrefixNetwork &Part, unsigned Offset) {
  TermId FirstNode = Terms.size();
  auto Moved = [&](TermId Id) {
    return Id < Part.width() ? Id + Offset : Id - Part.width() + FirstNode;
  };
  for (const Term &Node : Part.terms().drop_front(Part.width()))
    addNode(to_vector<3>(map_range(Node.inputs(), Moved)));
  for (auto [Bit, Id] : enumerate(Part.carries()))
    setCarry(Bit + Offset, Moved(Id));
}

PrefixNetwork PrefixNetwork::pruned(const BitVector &Used) const {
  BitVector Live(Terms.size());
  for (unsigned Bit : Used.set_bits())
    Live.set(Carries[Bit]);
  for (size_t Id = Terms.size(); Id-- > width();)
    if (Live[Id])
      for (TermId Input : Terms[Id].inputs())
        Live.set(Input);

  PrefixNetwork Result(width());
  std::vector<TermId> NewIds(Terms.size());
  for (unsigned Id : Live.set_bits())
    NewIds[Id] = Id < width()
                     ? Id
                     : Result.addNode(to_vector<3>(map_range(
                           Terms[Id].inputs(),
                           [&](TermId Input) { return NewIds[Input]; })));
  for (unsigned Bit : Used.set_bits())
    Result.setCarry(Bit, NewIds[Carries[Bit]]);
  return Result;
}

bool PrefixNetwork::hasBlocks() const {
  return any_of(Terms, [](const Term &Node) { return Node.NumInputs == 3; });
}

std::vector<unsigned> PrefixNetwork::fanouts() const {
  std::vector<unsigned> Fanouts(Terms.size());
  for (const Term &Node : Terms)
    for (TermId Input : Node.inputs())
      ++Fanouts[Input];
  return Fanouts;
}

unsigned PrefixNetwork::maxFanout() const {
  std::vector<unsigned> Fanouts = fanouts();
  return Fanouts.empty() ? 0 : *max_element(Fanouts);
}

} // namespace igef
