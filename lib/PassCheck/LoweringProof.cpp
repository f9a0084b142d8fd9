//===- LoweringProof.cpp - Instructions against their datapath ------------===//

#include "Check/Semantics.h"
#include "DatapathProof.h"

#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

/// The total that a lane of \p I is the low bits of, if it is a plain sum.
static std::optional<Polynomial>
totalOf(const Instruction &I, ArrayRef<Symbols> Operands, unsigned Lane) {
  const unsigned Width = I.getType()->getScalarSizeInBits();
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  if (Call && Call->getIntrinsicID() == Intrinsic::ctpop) {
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
  if (!Subtracts && I.getOpcode() != Instruction::Add)
    return std::nullopt;
  Polynomial Total = Of(Operands[0][Lane]);
  Total.add(Of(Operands[1][Lane]),
            Subtracts ? APInt::getAllOnes(Width) : APInt(Width, 1));
  return Total;
}

/// What \p Call asks for, in textbook gates.
static Lits addUp(SumAlgebra &Algebra, const SumCall &Call) {
  Reference Math(Algebra.F);
  const unsigned Width = Call.Result.size();
  auto Of = [&](const Number &N) {
    return resized(Algebra[N.Word], Width, N.IsSigned);
  };
  Lits Total(Width, False);
  for (const Addend &A : Call.Addends) {
    const APInt Scale = A.Scale.sextOrTrunc(Width);
    Lits Row =
        A.Second ? Math.multiply(Of(A.First), Of(*A.Second)) : Of(A.First);
    if (!Scale.isOne() && !Scale.isAllOnes())
      Row = Math.multiply(Row, literalsOf(Scale));
    Total = Math.binary(Scale.isAllOnes() ? Instruction::Sub : Instruction::Add,
                        Total, Row);
  }
  return Total;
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
  if (!Wanted || Wanted->size() != Result.size())
    return false;
  for (const SumCall &Call : Calls)
    if (!Algebra.isValueOf(Algebra[Call.Result],
                           Algebra.totalOf(Call.Addends, Call.Result.size())))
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
    Lit Care = negate(F.either(Undefined, Value.Poison));
    bool SuitsDiagrams = !I.isShift();
    for (const SumCall &Call :
         Calls.slice(IsVector ? Lane * Share : 0, Share)) {
      Variables.push_back(Algebra[Call.Result]);
      Care = F.both(Care, negate(Reference(F).differ(Variables.back(),
                                                     addUp(Algebra, Call))));
      SuitsDiagrams &= none_of(
          Call.Addends, [](const Addend &A) { return A.Second.has_value(); });
    }
    if (!SuitsDiagrams)
      Variables.clear();
    if (!Algebra.Logic.areEqual(Value.Bits, Word, Variables, Care))
      return false;
  }
  return true;
}

static bool proveInstruction(SumAlgebra &Algebra, const Instruction &I,
                             ArrayRef<Symbols> Operands, ArrayRef<Lits> Result,
                             ArrayRef<SumCall> Calls) {
  if (Result.size() != countLanes(I.getType()))
    return false;
  for (auto [Lane, Word] : enumerate(Result)) {
    if (I.isIntDivRem()) {
      if (!proveDivision(Algebra, I.getOpcode(), Operands[0][Lane].Bits,
                         Operands[1][Lane].Bits, Word, Calls))
        return false;
      continue;
    }
    const std::optional<Polynomial> Total = totalOf(I, Operands, Lane);
    if (!Total)
      return proveByReference(Algebra, I, Operands, Result, Calls);
    if (!Algebra.isValueOf(Word, *Total))
      return false;
  }
  return true;
}

// No value is poison here. Where the old one is, any value refines it, and the
// instructions that follow are proved for that value.
bool proveLowering(const Rewrite &R, SumAlgebra &Algebra) {
  const Derivation &How = *R.How;
  DenseMap<const Value *, Symbols> Known;
  auto Accept = [&](const Value *V) {
    std::vector<Lits> Lanes;
    Symbols &Value = Known[V];
    for (const Bits &Lane : How.Values.lookup(V))
      Value.push_back({Lanes.emplace_back(Algebra[Lane])});
    return Lanes;
  };
  for_each(R.Operands, Accept);

  ArrayRef<SumCall> Calls = *How.Words.Calls;
  for (auto [Place, I] : enumerate(How.Region)) {
    SmallVector<Symbols, 3> Operands;
    for (const Value *Operand : dataOperands(*I)) {
      Operands.push_back(Known.lookup(Operand));
      if (Operands.back().empty() && isa<Constant>(Operand))
        for (const Symbol &Lane :
             Semantics::ofConstant(*cast<Constant>(Operand), /*IsOld=*/true)
                 .value_or(Symbols()))
          Operands.back().push_back({Lane.Bits});
      if (Operands.back().empty())
        return false;
    }
    const ArrayRef<SumCall> Own =
        Calls.take_while([Origin = Place + 1](const SumCall &Call) {
          return Call.Origin == Origin;
        });
    Calls = Calls.drop_front(Own.size());
    if (Known.contains(I) ||
        !proveInstruction(Algebra, *I, Operands, Accept(I), Own))
      return false;
  }
  return all_of(R.Replacements, [&](const Replacement &Output) {
    return Known.contains(Output.Old);
  });
}

} // namespace igef
