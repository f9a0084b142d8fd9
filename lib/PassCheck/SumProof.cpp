//===- SumProof.cpp - Prove a compressor tree and its adder ---------------===//
//
// No SAT solver proves a wide multiplier. So the emitted gates are cut at two
// rows, and three things are shown:
//
//  1. The result's low bits are the sum of the rows, whatever those are: by
//  BDDs.
//  2. The rows add up to the old instructions' polynomial: by algebra.
//  3. The polynomial's range leaves the high bits no choice.
//
//===----------------------------------------------------------------------===//

#include "SumProof.h"
#include "Check/Engines.h"
#include "Check/Polynomial.h"
#include "Check/Reference.h"

#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace igef {
namespace {

/// An integer that an old value equals, modulo 2^ValidBits.
struct Meaning {
  Polynomial Terms;
  ConstantRange Values;
  unsigned ValidBits;
};

class SumProver {
public:
  SumProver(const Rewrite &R, const CheckOptions &Opts)
      : R(R), F(Opts.Seed), Limit(Opts.TimeLimit) {}
  bool prove(ArrayRef<Value *> Steps, ArrayRef<KnownBits> Assumed);

private:
  const Lits *bitsOf(const Value *V);
  bool encodeLogic(const Instruction &I);
  std::optional<Meaning> meaningOf(const Value *V);
  std::optional<Meaning> interpret(const Instruction &I);

  const Rewrite &R;
  Formula F;
  Deadline Limit;
  /// Of the polynomials, and of the ranges.
  unsigned Width = 0, RangeWidth = 0;
  std::map<const Value *, Lits> Words;
  std::map<const Value *, Meaning> Meanings;
};

} // namespace

const Lits *SumProver::bitsOf(const Value *V) {
  if (const auto *Literal = dyn_cast<ConstantInt>(V))
    Words.try_emplace(V, literalsOf(Literal->getValue()));
  auto Found = Words.find(V);
  return Found == Words.end() ? nullptr : &Found->second;
}

/// Gives \p I its bits, if it is logic or wiring on values that have theirs.
bool SumProver::encodeLogic(const Instruction &I) {
  const Lits *A = bitsOf(I.getOperand(0)),
             *B = bitsOf(I.getOperand(I.getNumOperands() - 1));
  if (!A || !B)
    return false;
  const auto *Distance =
      I.isShift() ? dyn_cast<ConstantInt>(I.getOperand(1)) : nullptr;
  if (isa<TruncInst, ZExtInst, SExtInst, FreezeInst>(I))
    Words[&I] =
        resized(*A, I.getType()->getIntegerBitWidth(), isa<SExtInst>(I));
  else if (I.isBitwiseLogicOp() ||
           (Distance && Distance->getValue().ult(A->size())))
    Words[&I] = Reference(F).binary(I.getOpcode(), *A, *B);
  return Words.count(&I);
}

/// A word of bits is read as signed if that is shorter.
std::optional<Meaning> SumProver::meaningOf(const Value *V) {
  if (auto Found = Meanings.find(V); Found != Meanings.end())
    return Found->second;
  if (!bitsOf(V))
    return std::nullopt;
  ArrayRef<Lit> Word = *bitsOf(V);
  const unsigned ValidBits = Word.size();
  const bool IsSigned =
      Word.back() == True || (Word.size() > 1 && Word.back() == Word.end()[-2]);
  while (IsSigned && Word.size() > 1 && Word.back() == Word.end()[-2])
    Word = Word.drop_back();
  Polynomial Terms(APInt(Width, 0));
  APInt Least(RangeWidth, 0), Most = Least;
  for (auto [Index, Bit] : enumerate(Word)) {
    const bool IsSign = IsSigned && Index + 1 == Word.size();
    APInt Weight = APInt::getOneBitSet(RangeWidth, Index);
    if (IsSign)
      Weight.negate();
    Terms.addBit(Bit, Weight.trunc(Width));
    if (Bit == True || (Bit != False && IsSign))
      Least += Weight;
    if (Bit == True || (Bit != False && !IsSign))
      Most += Weight;
  }
  return Meaning{std::move(Terms), {Least, Most + 1}, ValidBits};
}

static bool liesWithin(const ConstantRange &Values, unsigned Bits,
                       bool IsSigned) {
  return Values.getMinSignedBits() <= Bits + !IsSigned &&
         (IsSigned || Values.isAllNonNegative());
}

std::optional<Meaning> SumProver::interpret(const Instruction &I) {
  const unsigned Own = I.getType()->getIntegerBitWidth();
  std::optional<Meaning> A = meaningOf(I.getOperand(0));
  if (!A)
    return std::nullopt;
  // Keeps the low bits and extends them, which changes no value that fits in
  // them.
  auto Extend = [&](unsigned Kept, bool IsSigned) {
    const bool IsKnown = A->ValidBits >= Kept;
    A->ValidBits = IsKnown && liesWithin(A->Values, Kept, IsSigned)
                       ? Own
                       : std::min({A->ValidBits, Kept, Own});
    return A;
  };
  if (isa<TruncInst>(I)) {
    A->ValidBits = std::min(A->ValidBits, Own);
    return A;
  }
  if (isa<ZExtInst, SExtInst>(I))
    return Extend(I.getOperand(0)->getType()->getIntegerBitWidth(),
                  isa<SExtInst>(I));

  std::optional<Meaning> B =
      I.isBinaryOp() ? meaningOf(I.getOperand(1)) : std::nullopt;
  if (!B)
    return std::nullopt;
  const auto *Literal = dyn_cast<ConstantInt>(I.getOperand(1));
  unsigned Opcode = I.getOpcode(), Gain = 0;
  if (Opcode == Instruction::And && Literal && Literal->getValue().isMask())
    return Extend(Literal->getValue().countr_one(), false);
  if (Opcode == Instruction::Xor && Literal && Literal->isMinusOne()) {
    B->Terms.add(A->Terms, APInt::getAllOnes(Width));
    return Meaning{std::move(B->Terms), A->Values.binaryNot(), A->ValidBits};
  }
  if (Opcode == Instruction::Shl && Literal && Literal->getValue().ult(Own)) {
    const APInt Factor =
        APInt::getOneBitSet(RangeWidth, Gain = Literal->getZExtValue());
    B = Meaning{Polynomial(Factor.trunc(Width)), Factor, Own};
    Opcode = Instruction::Mul;
  }

  constexpr size_t MaxProducts = 1 << 20;
  const unsigned ValidBits = std::min(A->ValidBits + Gain, B->ValidBits);
  if (Opcode == Instruction::Mul &&
      A->Terms.size() * B->Terms.size() <= MaxProducts)
    return Meaning{A->Terms * B->Terms, A->Values.multiply(B->Values),
                   ValidBits};
  if (Opcode != Instruction::Add && Opcode != Instruction::Sub)
    return std::nullopt;
  const bool Adds = Opcode == Instruction::Add;
  A->Terms.add(B->Terms, Adds ? APInt(Width, 1) : APInt::getAllOnes(Width));
  return Meaning{std::move(A->Terms),
                 Adds ? A->Values.add(B->Values) : A->Values.sub(B->Values),
                 ValidBits};
}

bool SumProver::prove(ArrayRef<Value *> Steps, ArrayRef<KnownBits> Assumed) {
  const unsigned Columns = R.Cut.Rows.size() / 2,
                 Whole = R.Root->getType()->getIntegerBitWidth();
  Width = R.Cut.Shift + Columns;
  if (Width > Whole)
    return false;
  for (auto [Operand, Known] : zip_equal(R.Operands, Assumed)) {
    Lits &Word = Words[Operand];
    for (unsigned Bit = 0; Bit < Known.getBitWidth(); ++Bit)
      Word.push_back(Known.Zero[Bit]  ? False
                     : Known.One[Bit] ? True
                                      : F.variable());
    RangeWidth = std::max(RangeWidth, Known.getBitWidth());
  }
  std::vector<const Instruction *> Old(R.Inner.begin(), R.Inner.end());
  Old.push_back(R.Root);
  for (const Instruction *I : Old)
    RangeWidth = std::max(RangeWidth, I->getType()->getIntegerBitWidth());
  RangeWidth = 2 * RangeWidth + 64;

  // The old code is poison if an operand is, so a freeze in the new is a wire.
  for (const Instruction *I : Old)
    if (isa<FreezeInst>(I) || !encodeLogic(*I))
      if (std::optional<Meaning> Own = interpret(*I))
        Meanings.emplace(I, std::move(*Own));
  std::optional<Meaning> Wanted = meaningOf(R.Root);
  for (const Value *Step : Steps)
    if (const auto *I = dyn_cast<Instruction>(Step);
        !bitsOf(Step) &&
        (!I || I->hasPoisonGeneratingFlags() || !encodeLogic(*I)))
      return false;
  if (!Wanted || Wanted->ValidBits < Whole || F.isFull())
    return false;

  Lits Rows[2];
  for (auto [Index, Place] : enumerate(R.Cut.Rows))
    Rows[Index / Columns].push_back((Place.Step == BitwiseCode::None
                                         ? False
                                         : bitsOf(Steps[Place.Step])->front()) ^
                                    Place.IsInverted);
  const Lits &Result = *bitsOf(Steps[R.Code.results().front()]);
  Lits Sum(R.Cut.Shift, False);
  append_range(Sum, Reference(F).add(Rows[0], Rows[1], R.Cut.CarryIn));
  BddEngine Diagrams(F, Rows, Limit);
  for (unsigned Bit = 0; Bit < Width; ++Bit)
    if (Diagrams.canDiffer(Result[Bit], Sum[Bit]) != Answer::Never)
      return false;

  // A fill of ones is that of a sum that is negative throughout.
  const Lit Fill = Result.back();
  const ArrayRef<Lit> High = ArrayRef(Result).drop_front(Width);
  const bool FillIsRight =
      Fill == False  ? liesWithin(Wanted->Values, Width, false)
      : Fill == True ? liesWithin(Wanted->Values.binaryNot(), Width, false)
                     : Fill == Result[Width - 1] &&
                           liesWithin(Wanted->Values, Width, true);
  if (!High.empty() && !(all_equal(High) && FillIsRight))
    return false;

  for (const Lits &Row : Rows)
    for (auto [Index, Bit] : enumerate(Row))
      Wanted->Terms.addBit(Bit,
                           -APInt::getOneBitSet(Width, R.Cut.Shift + Index));
  Wanted->Terms.addBit(R.Cut.CarryIn, -APInt::getOneBitSet(Width, R.Cut.Shift));
  return !F.isFull() && Wanted->Terms.vanishes(F, Limit);
}

bool proveSum(const Rewrite &R, ArrayRef<Value *> Steps,
              ArrayRef<KnownBits> Assumed, const CheckOptions &Opts) {
  return !R.Cut.Rows.empty() && R.Root->isBinaryOp() &&
         SumProver(R, Opts).prove(Steps, Assumed);
}

} // namespace igef
