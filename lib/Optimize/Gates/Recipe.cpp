//===- Recipe.cpp - A small circuit to build in place of a gate -----------===//

#include "Recipe.h"
#include "../Cost.h"

using namespace llvm;

namespace igef {

Recipe::Recipe(const Circuit &C, Signal Output) {
  ArrayRef<Gate> Gates = C.gates();
  const size_t FirstStep = 1 + C.inputs().size();
  const DelayModel &Model = C.model();
  SmallVector<Time, 64> ToOutput(Gates.size(), Time::constant());
  ToOutput[Output.gate()] = 0;
  for (size_t Id = Gates.size(); Id-- > FirstStep;) {
    const Gate &G = Gates[Id];
    const Time Own =
        G.Op == Gate::Xor ? Model.Xor : std::min(Model.And, Model.Or);
    for (Signal Input : {G.A, G.B})
      if (!ToOutput[Id].isConstant())
        ToOutput[Input.gate()] =
            std::max(ToOutput[Input.gate()], ToOutput[Id] + Own);
  }
  Delays.assign(ToOutput.begin() + 1, ToOutput.begin() + FirstStep);

  SmallVector<Signal, 64> Copies;
  auto Copy = [&](Signal S, bool Invert) {
    return Copies[S.gate()].invertedIf(S.isInverted() != Invert);
  };
  for (auto [Id, G] : enumerate(Gates)) {
    const bool IsOr = G.Op == Gate::Or;
    Copies.emplace_back(Id < FirstStep ? Id : FirstStep + Steps.size(), IsOr);
    if (Id < FirstStep || ToOutput[Id].isConstant())
      continue;
    Steps.push_back(
        {IsOr ? Gate::And : G.Op, Copy(G.A, IsOr), Copy(G.B, IsOr)});
    Size += sizeOf(G.Op, Model);
  }
  Result = Copy(Output, false);
}

void Recipe::replace(Patchwork &Work, uint32_t Root,
                     ArrayRef<uint32_t> Leaves) const {
  SmallVector<Signal, 32> Values = {Signal()};
  for (uint32_t Leaf : Leaves)
    Values.emplace_back(Leaf, false);
  Values.resize(1 + Delays.size());
  auto Value = [&](Signal S) {
    return Values[S.gate()].invertedIf(S.isInverted());
  };
  for (const Step &S : Steps)
    Values.push_back(Work.add(S.Op, Value(S.A), Value(S.B), Root));
  Work.replace(Root, Value(Result), Leaves);
}

} // namespace igef
