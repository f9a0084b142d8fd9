//===- RewriteCircuit.cpp - The gates of one rewrite ----------------------===//

#include "RewriteCircuit.h"
#include "igef/Lowering/AddLike.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Instruction.h"

using namespace llvm;

namespace igef {

Bits RewriteCircuit::read(Value *V) {
  if (const auto *Literal = dyn_cast<ConstantInt>(V))
    return constantBits(Literal->getValue());
  if (auto *Known = find(Operands, V); Known != Operands.end())
    return OperandBits[Known - Operands.begin()];
  Bits Word;
  for (BitArrival Bit : Arrivals[V])
    Word.push_back(Bit.isConstant() ? Signal::constant(Bit.isOne())
                                    : Gates.createInput(Bit.time()));
  Operands.push_back(V);
  return OperandBits.emplace_back(std::move(Word));
}

BitwiseCode::Value RewriteCircuit::readWord(BitwiseCode &Code, Value *V) const {
  if (const auto *Literal = dyn_cast<ConstantInt>(V))
    return Code.createConstant(Literal->getValue());
  return Code.createOperand(find(Operands, V) - Operands.begin(),
                            V->getType()->getIntegerBitWidth());
}

void RewriteCircuit::describeOperands(Rewrite &R) const {
  R.Operands = Operands;
  for (Value *V : Operands)
    R.Arrivals.push_back(Arrivals[V]);
}

void RewriteCircuit::adopt(Design &&Built) {
  for (Bits &Word : OperandBits)
    Word = Built[Word];
  Gates = std::move(Built.Gates);
}

void RewriteCircuit::listAsBits(Rewrite &R, ArrayRef<Signal> Outputs,
                                ArrayRef<Signal> Rows) const {
  SmallVector<Bits, 2> Results = {Outputs.vec()};
  if (R.Root->getType()->isStructTy())
    Results = {Outputs.drop_back().vec(), Outputs.take_back().vec()};
  R.Code = listBits(Gates, OperandBits, Results, Rows, R.Cut.Rows);
}

void RewriteCircuit::refine(Profile &Estimate, ArrayRef<Signal> Outputs) const {
  std::vector<Time> Times = loadedTimes(Gates, Outputs);
  for (auto [Bit, Output] : zip_equal(Estimate, Outputs))
    if (!Bit.isConstant())
      Bit = std::max(Times[Output.gate()], Time(0));
}

static std::optional<BitwiseCode> listAsWords(const RewriteCircuit &Cut,
                                              const AddLike &Add,
                                              const Adder &Built,
                                              const Options &Opts) {
  BitwiseCode Code(Opts.Model.hasFreeXor());
  BitwiseCode::Value A = Cut.readWord(Code, Add.Left);
  BitwiseCode::Value B =
      Add.Right == Add.Left ? A : Cut.readWord(Code, Add.Right);
  SmallVector<BitwiseCode::Value> Results;
  if (!listWords(Code, A, Add.Subtracts ? Code.createNot(B) : B, Built,
                 Opts.cell(), Opts.Model, Results))
    return std::nullopt;
  if (Add.invertsFlag())
    Results.back() = Code.createNot(Results.back());
  Code.finish(Results);
  return Code;
}

static Adder buildAdder(RewriteCircuit &Cut, const AddLike &Add,
                        ArrayRef<Time> Required, const AdderStyle &Style,
                        NetworkCache &Cache) {
  Bits A = Cut.read(Add.Left);
  AdderRequest Request = Add.request(A, Cut.read(Add.Right));
  Request.Required = Required;
  return AdderBuilder(Cut.Gates, Style, Cache).build(std::move(Request));
}

Rewrite planAdder(Instruction &Root, Profile &Estimate,
                  const ArrivalInfo &Arrivals, ArrayRef<Time> Required,
                  const Options &Opts, NetworkCache &Cache, bool WithBaseline) {
  const AddLike Add = *AddLike::match(Root);
  RewriteCircuit Cut(Opts.Model, Arrivals);
  Adder Built = buildAdder(Cut, Add, Required, Opts.adderStyle(), Cache);
  Bits Outputs = Add.result(Built.Outputs);
  Cut.refine(Estimate, Outputs);

  Rewrite R{&Root};
  Cut.describeOperands(R);
  R.Stats = measure(Cut.Gates, Outputs);
  if (WithBaseline) {
    RewriteCircuit Fixed(Opts.Model, Arrivals);
    Adder Sklansky = buildAdder(
        Fixed, Add, {}, {findAlgorithm("sklansky"), Opts.cell()}, Cache);
    R.Baseline = measure(Fixed.Gates, Sklansky.Outputs);
  }

  std::optional<BitwiseCode> Words = Opts.Form == Form::Bits
                                         ? std::nullopt
                                         : listAsWords(Cut, Add, Built, Opts);
  // The bit form has an instruction for each gate at least.
  bool TakesWords = Words && (Opts.Form == Form::Words ||
                              Words->numInstructions() < R.Stats.gates());
  if (!TakesWords) {
    Cut.listAsBits(R, Outputs);
    TakesWords = Words && Words->numInstructions() < R.Code.numInstructions();
  }
  if (TakesWords) {
    R.Code = std::move(*Words);
    R.Shape = Form::Words;
  }
  return R;
}

} // namespace igef
