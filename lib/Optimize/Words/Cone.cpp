//===- Cone.cpp - A word as a function of a few signals -------------------===//

#include "Cone.h"
#include "igef/Datapath/BitHeap.h"

using namespace llvm;

namespace igef {

/// The sum that \p S is a bit of, unless it has a product.
static const Sum *plainSumOf(const WordView &View, Signal S) {
  const std::optional<unsigned> Index = View.D.sumOf(S);
  if (!Index || any_of(View.D.sums()[*Index].Addends,
                       [](const Addend &A) { return A.Second.has_value(); }))
    return nullptr;
  return &View.D.sums()[*Index];
}

Descent::Descent(const WordView &View, WordRef Word, bool EntersSums)
    : View(View), EntersSums(EntersSums) {
  for (Signal S : Word)
    reach(S);
}

void Descent::reach(Signal S) {
  if (S.isConstant())
    return;
  const bool Opens =
      View.D.Gates.isPlainLogic(View[S]) || (EntersSums && plainSumOf(View, S));
  (Opens ? Open : Inputs).insert(S.gate());
}

bool Descent::step() {
  if (Open.empty())
    return false;
  const Signal Top(Open.extract(std::prev(Open.end())).value(), false);
  if (View[Top].isLogic()) {
    reach(View[Top].A);
    reach(View[Top].B);
    return true;
  }
  const Sum &Whole = *plainSumOf(View, Top);
  Open.erase(Open.lower_bound(Whole.FirstGate), Open.end());
  forEachBit(Whole.Addends, [&](Signal S) { reach(S); });
  return true;
}

Bits Descent::leaves() const {
  Bits All;
  for (uint32_t Id : concat<const uint32_t>(Open, Inputs))
    All.emplace_back(Id, false);
  sort(All);
  return All;
}

static Bits addByRippling(Circuit &C, ArrayRef<Addend> Addends,
                          unsigned Width) {
  BitHeap Heap(C, Width);
  for (const Addend &A : Addends)
    Heap.add(A, Recoding::None);
  const AdderRequest Rows = Heap.compress(Thrift::Smallest, nullptr);
  Bits Total;
  Signal Carry = Rows.carryIn();
  for (auto [A, B] : zip_equal(Rows.A, Rows.B)) {
    Total.push_back(C.createXor(C.createXor(A, B), Carry));
    Carry = C.createMajority(A, B, Carry);
  }
  return Total;
}

std::optional<CutOut> cutOut(const WordView &View, WordRef Leaves,
                             WordRef Word) {
  CutOut Part{{Circuit(View.model()), {}}, {Leaves}};
  DenseMap<uint32_t, Signal> Copies;
  Copies[0] = Signal();
  for (Signal S : Leaves)
    Copies[S.gate()] = Part.Gates.createInput().invertedIf(S.isInverted());
  Bits &Inner = Part.Inner;
  auto Reach = [&](Signal S) {
    if (Copies.try_emplace(S.gate()).second)
      Inner.emplace_back(S.gate(), false);
  };
  for_each(Word, Reach);
  for (size_t Next = 0; Next < Inner.size(); ++Next)
    if (const Gate &G = View[Inner[Next]]; View.D.Gates.isPlainLogic(G))
      for_each(std::array{G.A, G.B}, Reach);
    else if (const Sum *Whole = plainSumOf(View, Inner[Next]))
      forEachBit(Whole->Addends, Reach);
    else
      return std::nullopt;

  sort(Inner);
  auto Copy = [&](Signal S) {
    return Copies.at(S.gate()).invertedIf(S.isInverted());
  };
  const Sum *Last = nullptr;
  Bits Total;
  for (Signal Own : Inner) {
    if (const Gate &G = View[Own]; G.isLogic()) {
      Copies[Own.gate()] = Part.Gates.createGate(G.Op, Copy(G.A), Copy(G.B));
      continue;
    }
    if (const Sum *Whole = plainSumOf(View, Own); Whole != Last) {
      Last = Whole;
      std::vector<Addend> Addends = Whole->Addends;
      forEachBit(Addends, [&](Signal &S) { S = Copy(S); });
      Total = addByRippling(Part.Gates, Addends, Whole->Width + 1);
      Part.Reason.Sums.emplace_back(*View.D.sumOf(Own), Whole->Width);
      append_range(Part.Reason.Leaves, wordOf(*Whole));
    }
    Copies[Own.gate()] = Total[Own.gate() - Last->FirstGate];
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
