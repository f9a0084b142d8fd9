//===- Cone.cpp - A word as a function of a few signals -------------------===//

#include "Cone.h"

using namespace llvm;

namespace igef {

Descent::Descent(const WordView &View, WordRef Word) : View(View) {
  for (Signal S : Word)
    reach(S);
}

void Descent::reach(Signal S) {
  if (!S.isConstant())
    (View.D.Gates.isPlainLogic(View[S]) ? Open : Inputs).insert(S.gate());
}

bool Descent::step() {
  if (Open.empty())
    return false;
  const Gate &G = View[{Open.extract(std::prev(Open.end())).value(), false}];
  reach(G.A);
  reach(G.B);
  return true;
}

Bits Descent::leaves() const {
  Bits All;
  for (uint32_t Id : concat<const uint32_t>(Open, Inputs))
    All.emplace_back(Id, false);
  sort(All);
  return All;
}

std::optional<TableCircuit> cutOut(const WordView &View, WordRef Leaves,
                                   WordRef Word) {
  TableCircuit Part{Circuit(View.model()), {}};
  DenseMap<uint32_t, Signal> Copies;
  Copies[0] = Signal();
  for (Signal S : Leaves)
    Copies[S.gate()] = Part.Gates.createInput().invertedIf(S.isInverted());
  std::vector<uint32_t> Inner;
  auto Reach = [&](Signal S) {
    if (Copies.try_emplace(S.gate()).second)
      Inner.push_back(S.gate());
  };
  for_each(Word, Reach);
  for (size_t Next = 0; Next < Inner.size(); ++Next) {
    const Gate &G = View[{Inner[Next], false}];
    if (!View.D.Gates.isPlainLogic(G))
      return std::nullopt;
    Reach(G.A);
    Reach(G.B);
  }
  sort(Inner);
  auto Copy = [&](Signal S) {
    return Copies.at(S.gate()).invertedIf(S.isInverted());
  };
  for (uint32_t Id : Inner) {
    const Gate &G = View[{Id, false}];
    Copies[Id] = Part.Gates.createGate(G.Op, Copy(G.A), Copy(G.B));
  }
  transform(Word, std::back_inserter(Part.Outputs), Copy);
  return Part;
}

std::vector<Column> tabulate(const TableCircuit &Part) {
  const unsigned NumBits = Part.Gates.inputs().size(), Size = 1U << NumBits,
                 Run = std::min(Size, 64U);
  std::vector<Column> Index, Columns(Part.Outputs.size(), Column(Size, 0));
  for (unsigned Bit = 0; Bit < NumBits; ++Bit)
    Index.push_back(indexColumn(Bit, NumBits));
  std::vector<uint64_t> Inputs(NumBits);
  for (unsigned First = 0; First < Size; First += Run) {
    for (auto [Input, Values] : zip_equal(Inputs, Index))
      Input = Values.extractBitsAsZExtValue(Run, First);
    const std::vector<uint64_t> Outputs =
        Part.Gates.simulate(Inputs, Part.Outputs);
    for (auto [Values, Output] : zip_equal(Columns, Outputs))
      Values.insertBits(Output, First, Run);
  }
  return Columns;
}

Bits paste(WordView &View, const TableCircuit &Part, WordRef Inputs,
           uint32_t Origin) {
  Circuit &C = View.D.Gates;
  C.setOrigin(Origin);
  Bits Copies(Part.Gates.gates().size()), Word;
  auto Copy = [&](Signal S) {
    return Copies[S.gate()].invertedIf(S.isInverted());
  };
  for (auto [Own, Given] : zip_equal(Part.Gates.inputs(), Inputs))
    Copies[Own.gate()] = Given;
  const BitVector Live = Part.Gates.cone(Part.Outputs);
  for (unsigned Id : Live.set_bits())
    if (const Gate &G = Part.Gates.gates()[Id]; G.isLogic())
      Copies[Id] = C.createGate(G.Op, Copy(G.A), Copy(G.B));
  transform(Part.Outputs, std::back_inserter(Word), Copy);
  return Word;
}

} // namespace igef
