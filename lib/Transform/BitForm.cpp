//===- BitForm.cpp - A circuit as operations on single bits ---------------===//

#include "igef/Transform/BitwiseCode.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {
namespace {

class BitLister {
public:
  explicit BitLister(const Circuit &C) : Listed(2 * C.gates().size(), None) {
    Listed[0] = Code.createConstant(APInt(1, 0));
  }

  BitwiseCode::Value stepOf(uint32_t Gate) const {
    return Listed[Signal(Gate, false).code()];
  }
  void define(Signal S, BitwiseCode::Value V) { Listed[S.code()] = V; }

  BitwiseCode::Value read(Signal S) {
    if (Listed[S.code()] == None)
      define(S, Code.createNot(Listed[(~S).code()]));
    return Listed[S.code()];
  }

  void listGate(Signal Output, const Gate &G) {
    BitwiseCode::Value A = read(G.A), B = read(G.B);
    define(Output, G.Op == Gate::And  ? Code.createAnd(A, B)
                   : G.Op == Gate::Or ? Code.createOr(A, B)
                                      : Code.createXor(A, B));
  }

  /// Joins the bits by a balanced tree of ORs.
  BitwiseCode::Value assemble(ArrayRef<Signal> Word) {
    APInt Ones(Word.size(), 0);
    std::vector<BitwiseCode::Value> Queue;
    for (auto [Bit, S] : enumerate(Word)) {
      Ones.setBitVal(Bit, S.isOne());
      if (!S.isConstant())
        Queue.push_back(
            Code.createShl(Code.createResize(read(S), Word.size()), Bit));
    }
    Queue.push_back(Code.createConstant(Ones));
    for (size_t Next = 0; Next + 1 < Queue.size(); Next += 2)
      Queue.push_back(Code.createOr(Queue[Next], Queue[Next + 1]));
    return Queue.back();
  }

  BitwiseCode Code;

private:
  static constexpr BitwiseCode::Value None = BitwiseCode::None;
  std::vector<BitwiseCode::Value> Listed;
};

} // namespace

BitwiseCode listBits(const Circuit &C, ArrayRef<Bits> Operands,
                     ArrayRef<Bits> Results, ArrayRef<Signal> Watched,
                     std::vector<StepSignal> &Taps) {
  BitLister Lister(C);
  for (auto [Index, Word] : enumerate(Operands)) {
    BitwiseCode::Value Whole = Lister.Code.createOperand(Index, Word.size());
    for (auto [Bit, S] : enumerate(Word))
      if (!S.isConstant())
        Lister.define(S, Lister.Code.createExtractBit(Whole, Bit));
  }

  Bits Outputs;
  for (const Bits &Word : Results)
    append_range(Outputs, Word);
  BitVector Live = C.cone(Outputs);
  for (unsigned Id : Live.set_bits())
    if (const Gate &G = C.gates()[Id]; G.isLogic())
      Lister.listGate(Signal(Id, false), G);

  SmallVector<BitwiseCode::Value> Values;
  for (const Bits &Word : Results)
    Values.push_back(Lister.assemble(Word));
  const std::vector<BitwiseCode::Value> NewIds = Lister.Code.finish(Values);
  for (Signal S : Watched) {
    const BitwiseCode::Value Step = Lister.stepOf(S.gate());
    Taps.push_back(
        {Step == BitwiseCode::None ? Step : NewIds[Step], S.isInverted()});
  }
  return std::move(Lister.Code);
}

} // namespace igef
