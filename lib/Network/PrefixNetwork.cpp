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
