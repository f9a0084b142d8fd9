//===- BitLister.cpp - A circuit as operations on single bits -------------===//

#include "BitLister.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

BitLister::BitLister(const Circuit &C, ArrayRef<Signal> Outputs,
                     BitwiseCode &Code)
    : C(C), Code(Code), IsFlipped(findFlippedXors(C, Outputs)),
      Places(C.gates().size()), Listed(2 * Places.size(), BitwiseCode::None) {}

void BitLister::offer(const Bits &Word, Value Whole) {
  Words.try_emplace(Word, Whole);
  for (auto [Bit, S] : enumerate(Word))
    if (S.gate() < Places.size() && Places[S.gate()].Step == BitwiseCode::None)
      Places[S.gate()] = {Whole, unsigned(Bit), S.isInverted()};
}

BitLister::Value BitLister::read(Signal S) {
  Value &Step = Listed[S.code()];
  if (const Place &From = Places[S.gate()]; Step == BitwiseCode::None) {
    assert(From.Step != BitwiseCode::None && "the gate is not listed yet");
    Step = S.isInverted() == From.IsInverted
               ? Code.createExtractBit(From.Step, From.Bit)
               : Code.createNot(read(~S));
  }
  return Step;
}

void BitLister::listGate(uint32_t Id) {
  const Gate &G = C.gates()[Id];
  assert(G.isLogic() && "an input was not offered");
  const Value A = read(G.A), B = read(G.B.invertedIf(IsFlipped[Id]));
  tag(0);
  Places[Id] = {G.Op == Gate::And  ? Code.createAnd(A, B)
                : G.Op == Gate::Or ? Code.createOr(A, B)
                                   : Code.createXor(A, B),
                0, IsFlipped[Id]};
  tag(G.Origin);
}

void BitLister::listGates(ArrayRef<Signal> Word) {
  // In the order of the circuit, which keeps the gates of an operation
  // together.
  std::vector<uint32_t> Missing;
  auto Ask = [&](Signal S) {
    if (!S.isConstant() && Places[S.gate()].Step == BitwiseCode::None) {
      Places[S.gate()].Step = 0; // Marks it as asked for.
      Missing.push_back(S.gate());
    }
  };
  for_each(Word, Ask);
  for (size_t Next = 0; Next < Missing.size(); ++Next) {
    const Gate &G = C.gates()[Missing[Next]];
    Ask(G.A);
    Ask(G.B);
  }
  sort(Missing);
  for (uint32_t Id : Missing)
    listGate(Id);
}

BitLister::Value BitLister::list(const Bits &Word) {
  if (auto Known = Words.find(Word); Known != Words.end())
    return Known->second;
  listGates(Word);
  // The bits join in a balanced tree of ORs.
  APInt Ones(Word.size(), 0);
  std::vector<Value> Queue;
  for (auto [Bit, S] : enumerate(Word)) {
    Ones.setBitVal(Bit, S.isOne());
    if (!S.isConstant())
      Queue.push_back(
          Code.createShl(Code.createResize(read(S), Word.size()), Bit));
  }
  Queue.push_back(Code.createConstant(Ones));
  for (size_t Next = 0; Next + 1 < Queue.size(); Next += 2)
    Queue.push_back(Code.createOr(Queue[Next], Queue[Next + 1]));
  tag(0);
  return Words[Word] = Queue.back();
}

BitwiseCode listBits(const Circuit &C, ArrayRef<Bits> Operands,
                     ArrayRef<Bits> Results) {
  Bits Outputs;
  for (const Bits &Word : Results)
    append_range(Outputs, Word);
  BitwiseCode Code;
  BitLister Lister(C, Outputs, Code);
  for (auto [Index, Word] : enumerate(Operands))
    Lister.offer(Word, Code.createOperand(Index, Word.size()));
  const auto Values = to_vector(
      map_range(Results, [&](const Bits &Word) { return Lister.list(Word); }));
  Code.finish(Values);
  return Code;
}

} // namespace igef
