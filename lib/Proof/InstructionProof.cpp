//===- InstructionProof.cpp - One instruction against its sums ------------===//

#include "InstructionProof.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

bool isProvedByAlgebra(const Instruction &I) {
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  return (Call && Call->getIntrinsicID() == Intrinsic::ctpop) ||
         reductionOpcode(I) == Instruction::Add || I.isIntDivRem() ||
         is_contained({Instruction::Add, Instruction::Sub, Instruction::Mul},
                      I.getOpcode());
}

/// The total that a lane of \p I, which is a plain sum, is the low bits of.
static Polynomial totalOf(const Instruction &I, ArrayRef<Symbols> Operands,
                          unsigned Lane) {
  const unsigned Width = I.getType()->getScalarSizeInBits();
  if (const auto *Call = dyn_cast<IntrinsicInst>(&I);
      Call && Call->getIntrinsicID() == Intrinsic::ctpop) {
    Polynomial Total(APInt(Width, 0));
    for (Lit Bit : Operands[0][Lane].Bits)
      Total.addBit(Bit, APInt(Width, 1));
    return Total;
  }
  auto Of = [&](const Symbol &Word) { return polynomialOf(Word.Bits, Width); };
  if (reductionOpcode(I) == Instruction::Add) {
    Polynomial Total(APInt(Width, 0));
    for (const Symbol &Word : Operands[0])
      Total.add(Of(Word), APInt(Width, 1));
    return Total;
  }
  if (I.getOpcode() == Instruction::Mul)
    return Of(Operands[0][Lane]) * Of(Operands[1][Lane]);
  const bool Subtracts = I.getOpcode() == Instruction::Sub;
  Polynomial Total = Of(Operands[0][Lane]);
  Total.add(Of(Operands[1][Lane]),
            Subtracts ? APInt::getAllOnes(Width) : APInt(Width, 1));
  return Total;
}

bool areTotals(const SumAlgebra &Algebra, ArrayRef<SumCall> Calls) {
  return all_of(Calls, [&](const SumCall &Call) {
    return Algebra.isValueOf(Algebra[Call.Result],
                             Algebra.totalOf(Call.Addends, Call.Result.size()));
  });
}

bool proveAroundSums(SumAlgebra &Algebra, ArrayRef<Lit> Wanted,
                     ArrayRef<Lit> Result, std::vector<Lits> Operands, Lit Care,
                     ArrayRef<SumCall> Calls) {
  Formula &F = Algebra.F;
  bool SuitsDiagrams = !Operands.empty();
  for (const SumCall &Call : Calls) {
    Operands.push_back(Algebra[Call.Result]);
    const Lits Total = Algebra.addUp(Call.Addends, Call.Result.size());
    Care = F.both(Care, negate(Reference(F).differ(Operands.back(), Total)));
    SuitsDiagrams &= none_of(
        Call.Addends, [](const Addend &A) { return A.Second.has_value(); });
  }
  if (!SuitsDiagrams)
    Operands.clear();
  return Algebra.Logic.areEqual(Wanted, Result, Operands, Care);
}

/// For logic, and for logic around sums, as in a compare. Algebra shows what
/// each of \p Calls returns, and under that condition the rest is compared as
/// bits.
static bool proveByReference(SumAlgebra &Algebra, const Instruction &I,
                             ArrayRef<Symbols> Operands, ArrayRef<Lits> Result,
                             ArrayRef<SumCall> Calls) {
  Formula &F = Algebra.F;
  Lit Undefined = False;
  const std::optional<Symbols> Wanted =
      isa<FreezeInst>(I) ? Operands.front()
                         : Semantics(F).encode(I, Operands, Undefined);
  if (!Wanted || Wanted->size() != Result.size() || !areTotals(Algebra, Calls))
    return false;

  // A lane of a vector needs only its own share of the calls.
  const bool IsVector = I.getType()->isVectorTy();
  const size_t Share = Calls.size() / (IsVector ? Result.size() : 1);
  for (auto [Lane, Value, Word] : enumerate(*Wanted, Result)) {
    if (Value.Bits == Word)
      continue;
    std::vector<Lits> Variables;
    for (const Symbols &Operand : Operands)
      for (const Symbol &Part : IsVector &&Operand.size() == Result.size()
                                    ? ArrayRef(Operand[Lane])
                                    : ArrayRef(Operand))
        Variables.push_back(Part.Bits);
    if (I.isShift())
      Variables.clear();
    if (!proveAroundSums(Algebra, Value.Bits, Word, std::move(Variables),
                         negate(F.either(Undefined, Value.Poison)),
                         Calls.slice(IsVector ? Lane * Share : 0, Share)))
      return false;
  }
  return true;
}

bool proveInstruction(SumAlgebra &Algebra, const Instruction &I,
                      ArrayRef<Symbols> Operands, ArrayRef<Lits> Result,
                      ArrayRef<SumCall> Calls) {
  if (Result.size() != countLanes(I.getType()))
    return false;
  if (!isProvedByAlgebra(I))
    return proveByReference(Algebra, I, Operands, Result, Calls);
  for (auto [Lane, Word] : enumerate(Result))
    if (!(I.isIntDivRem()
              ? proveDivision(Algebra, I.getOpcode(), Operands[0][Lane].Bits,
                              Operands[1][Lane].Bits, Word, Calls)
              : Algebra.isValueOf(Word, totalOf(I, Operands, Lane))))
      return false;
  return true;
}

} // namespace igef
