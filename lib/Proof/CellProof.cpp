//===- CellProof.cpp - One operation of RTL against its sums --------------===//
//
// A second reading of RtlOperation, in the checker's own gates and algebra.
//
//===----------------------------------------------------------------------===//

#include "CellProof.h"
#include "InstructionProof.h"

using namespace llvm;

namespace igef {

static Lits valuesOf(ArrayRef<Net> Word, bool IsInverted,
                     ArrayRef<Lit> Values) {
  Lits Result;
  for (Net N : Word)
    Result.push_back(Values[N] ^ IsInverted);
  return Result;
}

Lits encodeLogic(Formula &F, const RtlOperation &Op, ArrayRef<Lit> Values) {
  const Gate::Kind Kind = Op.Op == RtlOperation::And  ? Gate::And
                          : Op.Op == RtlOperation::Or ? Gate::Or
                                                      : Gate::Xor;
  Lits Result(Op.Result.size(), Kind == Gate::And ? True : False);
  for (const RtlOperand &Operand : Op.Operands)
    for (auto [Bit, N] : zip_equal(Result, Operand.Word))
      Bit = encodeGate(F, Kind, Bit, Values[N] ^ Operand.IsInverted);
  return Result;
}

namespace {

class OperationProver {
public:
  OperationProver(SumAlgebra &Algebra, const RtlOperation &Op,
                  ArrayRef<Lit> Values, ArrayRef<SumCall> Calls)
      : Algebra(Algebra), F(Algebra.F), Math(F), Op(Op), Values(Values),
        Calls(Calls), Result(valuesOf(Op.Result, Op.IsInverted, Values)) {
    for (const RtlOperand &Operand : Op.Operands)
      In.push_back(valuesOf(Operand.Word, Operand.IsInverted, Values));
  }

  bool prove();

private:
  /// A word, and where each of its bits is undefined.
  struct Partial {
    Lits Value;
    Lits IsOpen;
  };

  Partial partialOf(size_t Operand) const;
  Partial choose(Lit Select, const Partial &IfTrue, const Partial &IfFalse);
  Lits majority();
  Partial mux();
  Partial oneHotMux();
  Partial shift();
  Lits carries(ArrayRef<Lit> Passes, ArrayRef<Lit> Makes, Lit Carry);
  bool proveSum();
  bool proveAdder();
  bool proveDivision();
  bool isResult(const Partial &Wanted);
  bool isResult(ArrayRef<Lit> Wanted);

  SumAlgebra &Algebra;
  Formula &F;
  Reference Math;
  const RtlOperation &Op;
  ArrayRef<Lit> Values;
  ArrayRef<SumCall> Calls;
  const Lits Result;
  std::vector<Lits> In;
};

} // namespace

OperationProver::Partial OperationProver::partialOf(size_t Operand) const {
  Partial Word{In[Operand], {}};
  for (Net N : Op.Operands[Operand].Word)
    Word.IsOpen.push_back(N == NetUndefined ? True : False);
  return Word;
}

OperationProver::Partial OperationProver::choose(Lit Select,
                                                 const Partial &IfTrue,
                                                 const Partial &IfFalse) {
  return {Math.choose(Select, IfTrue.Value, IfFalse.Value),
          Math.choose(Select, IfTrue.IsOpen, IfFalse.IsOpen)};
}

bool OperationProver::isResult(const Partial &Wanted) {
  Lits Faults;
  for (auto [Own, Value, IsOpen] :
       zip_equal(Result, Wanted.Value, Wanted.IsOpen))
    if (Own != Value)
      Faults.push_back(F.both(negate(IsOpen), F.differ(Own, Value)));
  return Algebra.Logic.isNever(Faults);
}

/// Logic that reads compares may rely on their sums, which are then its calls
/// too.
bool OperationProver::isResult(ArrayRef<Lit> Wanted) {
  std::vector<Lits> Words;
  if (Op.Op == RtlOperation::Adder || Op.Op == RtlOperation::Less)
    Words = In;
  else if (!Calls.empty())
    for (const Addend &A : Calls.front().Addends)
      Words.push_back(Algebra[A.First.Word]);
  return areTotals(Algebra, Calls) &&
         proveAroundSums(Algebra, Wanted, Result, std::move(Words), True,
                         Calls);
}

Lits OperationProver::majority() {
  Lits Word;
  for (auto [A, B, C] : zip_equal(In[0], In[1], In[2]))
    Word.push_back(Math.add(A, B, C).back());
  return Word;
}

OperationProver::Partial OperationProver::mux() {
  std::vector<Partial> Level;
  for (size_t Index = 0; Index + 1 < In.size(); ++Index)
    Level.push_back(partialOf(Index));
  for (Lit Select : In.back()) {
    std::vector<Partial> Next;
    for (size_t Index = 0; Index < Level.size(); Index += 2)
      Next.push_back(choose(Select, Level[Index + 1], Level[Index]));
    Level = std::move(Next);
  }
  return Level.front();
}

/// Two choices at once are undefined. Like Yosys's own gates, it gives their
/// OR.
OperationProver::Partial OperationProver::oneHotMux() {
  const Partial Nothing{Lits(Result.size(), False), Lits(Result.size(), False)};
  Partial All = choose(F.any(In.back()), Nothing, partialOf(0));
  for (auto [Index, Select] : enumerate(In.back())) {
    const Partial Own = choose(Select, partialOf(Index + 1), Nothing);
    All = {Math.binary(Instruction::Or, All.Value, Own.Value),
           Math.binary(Instruction::Or, All.IsOpen, Own.IsOpen)};
  }
  return All;
}

/// Moves the word by the weight of each bit of the distance, the highest first.
/// A margin on both sides keeps what a later bit may bring back.
OperationProver::Partial OperationProver::shift() {
  const bool IsSigned = Op.Operands[1].IsSigned;
  const Lit Outside = Op.Op == RtlOperation::Slice ? True : False,
            Above = Op.Operands[0].IsSigned ? In[0].back() : False;
  const size_t Stages = Log2_64_Ceil(In[0].size() + Result.size());
  const int64_t Span = int64_t(1) << Stages;
  auto From = [&](int64_t Start) {
    Partial Word;
    for (int64_t Bit = Start; Bit < Start + Span + int64_t(Result.size());
         ++Bit) {
      const bool IsInside = Bit >= 0 && Bit < int64_t(In[0].size());
      Word.Value.push_back(IsInside ? In[0][Bit] : Bit < 0 ? False : Above);
      Word.IsOpen.push_back(IsInside ? False : Outside);
    }
    return Word;
  };

  // The high bits of the distance choose a window, and the low ones a place in
  // it. A shift up by n is one down by ~n, which is -n - 1, from bit 1.
  const bool IsUp = Op.Op == RtlOperation::ShiftUp;
  Lits Distance = resized(In[1], std::max(In[1].size(), Stages) + 1, IsSigned);
  if (IsUp)
    Distance = negated(Distance);
  const ArrayRef<Lit> High = ArrayRef(Distance).drop_front(Stages);
  const Partial Back = choose(F.any(negated(High)), From(-4 * Span),
                              From(IsUp - Span)),
                Forth = choose(F.any(High), From(2 * Span), From(IsUp));
  Partial Word = choose(Distance.back(), Back, Forth);
  for (size_t Stage = Stages; Stage-- > 0;) {
    const size_t Step = size_t(1) << Stage;
    for (Lits *Part : {&Word.Value, &Word.IsOpen})
      *Part = Math.choose(Distance[Stage], ArrayRef(*Part).drop_front(Step),
                          ArrayRef(*Part).drop_back(Step));
  }
  return {resized(Word.Value, Result.size()),
          resized(Word.IsOpen, Result.size())};
}

Lits OperationProver::carries(ArrayRef<Lit> Passes, ArrayRef<Lit> Makes,
                              Lit Carry) {
  Lits Word;
  for (auto [P, G] : zip_equal(Passes, Makes)) {
    Carry = F.either(G, F.both(P, Carry));
    Word.push_back(Carry);
  }
  return Word;
}

bool OperationProver::proveSum() {
  const unsigned Width = Result.size();
  auto Factor = [&](size_t Index) {
    return polynomialOf(In[Index], Width, Op.Operands[Index].IsSigned);
  };
  Polynomial Total(APInt(Width, 0));
  for (size_t Index = 0; Index < In.size(); Index += 3)
    Total.add(Factor(Index) * Factor(Index + 1), In[Index + 2].front() == True
                                                     ? APInt::getAllOnes(Width)
                                                     : APInt(Width, 1));
  return Algebra.isValueOf(Result, Total);
}

bool OperationProver::proveAdder() {
  const size_t Size = In[0].size();
  const Lits Second =
      Math.binary(Instruction::Xor, In[1], Lits(Size, In[2].front()));
  const Lits Passes = Math.binary(Instruction::Xor, In[0], Second),
             Out = carries(Passes, Math.binary(Instruction::And, In[0], Second),
                           In[3].front());
  Lits Into = In[3];
  append_range(Into, ArrayRef(Out).drop_back());
  Lits Wanted = Math.binary(Instruction::Xor, Passes, Into);
  if (Result.size() > Size)
    append_range(Wanted, Out);
  return isResult(Wanted);
}

bool OperationProver::proveDivision() {
  const Lits &A = In[0], &B = In[1];
  const bool IsSigned = Op.Operands[0].IsSigned,
             WantsQuotient = Op.Op == RtlOperation::Quotient ||
                             Op.Op == RtlOperation::FloorQuotient;
  const std::optional<DivisionBits> Both =
      followDivision(Algebra, A, B, IsSigned, Calls);
  if (!Both)
    return false;
  Lits Wanted = WantsQuotient ? Both->Quotient : Both->Remainder;
  if (IsSigned && Op.Op >= RtlOperation::FloorQuotient) {
    const Lit IsInexact = F.any(Both->Remainder),
              IsRoundedUp = F.both(IsInexact, F.differ(A.back(), B.back()));
    const Lits Lower = Math.binary(Instruction::Add, Wanted,
                                   WantsQuotient ? Lits(B.size(), True) : B);
    Wanted = Math.choose(IsRoundedUp, Lower, Wanted);
  }
  return areTotals(Algebra, Calls) &&
         proveAroundSums(Algebra, resized(Wanted, Result.size(), IsSigned),
                         Result, {}, True, Calls);
}

bool OperationProver::prove() {
  switch (Op.Op) {
  case RtlOperation::And:
  case RtlOperation::Or:
  case RtlOperation::Xor:
    return isResult(encodeLogic(F, Op, Values));
  case RtlOperation::Majority:
    return isResult(majority());
  case RtlOperation::Mux:
    return isResult(mux());
  case RtlOperation::OneHotMux:
    return isResult(oneHotMux());
  case RtlOperation::NonZero: {
    Lit All = True;
    for (const Lits &Word : In)
      All = F.both(All, F.any(Word));
    return isResult(All);
  }
  case RtlOperation::Parity: {
    Lit IsOdd = False;
    for (Lit Bit : In[0])
      IsOdd = F.differ(IsOdd, Bit);
    return isResult(IsOdd);
  }
  case RtlOperation::Equal:
    return isResult(negate(Math.differ(In[0], In[1])));
  case RtlOperation::Less:
    return isResult(Math.less(In[0], In[1], Op.Operands[0].IsSigned));
  case RtlOperation::Sum:
    return proveSum();
  case RtlOperation::Adder:
    return proveAdder();
  case RtlOperation::Carries:
    return isResult(carries(In[0], In[1], In[2].front()));
  case RtlOperation::ShiftUp:
  case RtlOperation::ShiftDown:
  case RtlOperation::Slice:
    return isResult(shift());
  case RtlOperation::Quotient:
  case RtlOperation::Remainder:
  case RtlOperation::FloorQuotient:
  case RtlOperation::FloorRemainder:
    return proveDivision();
  case RtlOperation::Opaque:
    return false;
  }
  llvm_unreachable("every kind has a case");
}

bool proveOperation(SumAlgebra &Algebra, const RtlOperation &Op,
                    ArrayRef<Lit> Values, ArrayRef<SumCall> Calls) {
  return OperationProver(Algebra, Op, Values, Calls).prove();
}

} // namespace igef
