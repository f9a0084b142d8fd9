//===- DesignCode.cpp - A design as bitwise code --------------------------===//
//
// Each instruction is first tried on whole words. The signals of such a word
// are found by running its steps on the circuit, so a word is used only where
// it holds gates of the design. Whatever no word holds is written bit by bit.
//
//===----------------------------------------------------------------------===//

#include "DesignCode.h"
#include "BitLister.h"

#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {
namespace {

class DesignLister {
public:
  DesignLister(Derivation &How, Form Wanted, AdderCell Kind)
      : How(How), Gates(How.Built.Gates), Wanted(Wanted), Kind(Kind),
        Code(Gates.model().hasFreeXor()),
        Lister(Gates, How.Built.Outputs, Code),
        Live(Gates.cone(How.Built.Outputs)) {
    for (const BuiltSum &S : How.Built.Sums)
      if (S.Parts.empty())
        PlainSums[How.Words.sums()[S.Index].Origin].push_back(&S);
  }

  DesignCode run(const Rewrite &R);

private:
  using Ref = BitwiseCode::Value;
  /// A step, and the signals that it holds.
  struct Word {
    Ref Step;
    Bits Signals;
  };

  Word readOperand(unsigned Index, const Bits &Signals);
  std::optional<Word> wordOf(const Value *V, unsigned Lane);
  std::optional<Word> apply(ArrayRef<Word> Operands, uint32_t Origin,
                            function_ref<Ref(BitwiseCode &, Ref, Ref)> Write);
  std::optional<Word> listLogic(const Instruction &I, unsigned Lane,
                                uint32_t Origin);
  std::optional<Word> listAdd(const Instruction &I, unsigned Lane,
                              uint32_t Origin);

  Derivation &How;
  Circuit &Gates;
  const Form Wanted;
  const AdderCell Kind;
  BitwiseCode Code;
  BitLister Lister;
  const BitVector Live;
  DenseMap<uint32_t, SmallVector<const BuiltSum *, 1>> PlainSums;
  DenseMap<std::pair<const Value *, unsigned>, Word> Words;
};

} // namespace

/// Forces the bits that count as constant, which a frozen poison may not have.
DesignLister::Word DesignLister::readOperand(unsigned Index,
                                             const Bits &Signals) {
  APInt Ones(Signals.size(), 0), Free = Ones;
  for (auto [Bit, S] : enumerate(Signals)) {
    Ones.setBitVal(Bit, S.isOne());
    Free.setBitVal(Bit, !S.isConstant());
  }
  const Ref Masked =
      Code.createMask(Code.createOperand(Index, Signals.size()), Free);
  return {Code.createOr(Masked, Code.createConstant(Ones)), Signals};
}

std::optional<DesignLister::Word> DesignLister::wordOf(const Value *V,
                                                       unsigned Lane) {
  if (auto Found = Words.find({V, Lane}); Found != Words.end())
    return Found->second;
  const Bits &Lowered = How.Values.at(V)[Lane];
  if (!constantValue(Lowered))
    return std::nullopt;
  return Word{Lister.list(Lowered), Lowered};
}

/// Appends what \p Write makes of one or two words, unless that is None.
std::optional<DesignLister::Word>
DesignLister::apply(ArrayRef<Word> Operands, uint32_t Origin,
                    function_ref<Ref(BitwiseCode &, Ref, Ref)> Write) {
  BitwiseCode Part(Gates.model().hasFreeXor());
  SmallVector<Ref, 2> Inside, Outside;
  for (const Word &Operand : Operands) {
    const std::optional<APInt> Fixed = constantValue(Operand.Signals);
    Inside.push_back(
        Fixed ? Part.createConstant(*Fixed)
              : Part.createOperand(Outside.size(), Operand.Signals.size()));
    Outside.push_back(Operand.Step);
  }
  const Ref Result = Write(Part, Inside.front(), Inside.back());
  if (Result == BitwiseCode::None)
    return std::nullopt;
  Part.finish(Result);
  Lister.tag(0);
  const Ref Step = Code.insert(Part, Outside).front();
  Lister.tag(Origin);
  auto SignalsOf = [&](unsigned Index) { return Operands[Index].Signals; };
  return Word{Step, Part.evaluate(Gates, SignalsOf).front()};
}

std::optional<DesignLister::Word>
DesignLister::listLogic(const Instruction &I, unsigned Lane, uint32_t Origin) {
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  const bool FunnelsLeft = Call && Call->getIntrinsicID() == Intrinsic::fshl,
             Funnels = FunnelsLeft ||
                       (Call && Call->getIntrinsicID() == Intrinsic::fshr);
  if (!Funnels && !I.isBitwiseLogicOp() && !I.isLogicalShift() &&
      !isa<TruncInst, ZExtInst>(I))
    return std::nullopt;
  SmallVector<Word, 3> Operands;
  for (const Value *Operand : dataOperands(I)) {
    std::optional<Word> Known = wordOf(Operand, Lane);
    if (!Known)
      return std::nullopt;
    Operands.push_back(std::move(*Known));
  }
  const unsigned Width = I.getType()->getScalarSizeInBits();
  unsigned Distance = 0;
  if (Funnels || I.isShift()) {
    const std::optional<APInt> Amount =
        constantValue(Operands.pop_back_val().Signals);
    if (!Amount)
      return std::nullopt;
    Distance = Amount->urem(Width);
  }
  return apply(Operands, Origin, [&](BitwiseCode &Part, Ref A, Ref B) {
    switch (I.getOpcode()) {
    case Instruction::And:
      return Part.createAnd(A, B);
    case Instruction::Or:
      return Part.createOr(A, B);
    case Instruction::Xor:
      return Part.createXor(A, B);
    case Instruction::Shl:
      return Part.createShl(A, Distance);
    case Instruction::LShr:
      return Part.createLShr(A, Distance);
    case Instruction::Call: {
      const unsigned Left = FunnelsLeft ? Distance : Width - Distance;
      const Ref High = Part.createShl(A, Left);
      return Part.createOr(High, Part.createLShr(B, Width - Left));
    }
    default:
      return Part.createResize(A, Width);
    }
  });
}

/// Whether \p Request adds the low bits of \p A and \p B, in whichever order.
static bool addsUp(const AdderRequest &Request, WordRef A, WordRef B) {
  return Request.width() <= A.size() &&
         all_of(zip(Request.A, Request.B, A, B), [](const auto &Column) {
           auto [RowA, RowB, X, Y] = Column;
           return std::minmax(RowA, RowB) == std::minmax(X, Y);
         });
}

std::optional<DesignLister::Word>
DesignLister::listAdd(const Instruction &I, unsigned Lane, uint32_t Origin) {
  const bool Subtracts = I.getOpcode() == Instruction::Sub;
  SmallVector<Word, 2> Operands;
  for (const Value *Operand : I.operand_values()) {
    std::optional<Word> Known = wordOf(Operand, Lane);
    if (!Known && Wanted != Form::Words)
      return std::nullopt;
    // An operand that is only bits is put together if this add wants it.
    Operands.push_back(Known.value_or(
        Word{BitwiseCode::None, How.Built[How.Values.at(Operand)[Lane]]}));
  }
  const Bits &Left = Operands[0].Signals, &Right = Operands[1].Signals;
  const auto &Candidates = PlainSums[Origin];
  const auto *Found = find_if(Candidates, [&](const BuiltSum *S) {
    return S->Final.Request.carryIn() == Signal::constant(Subtracts) &&
           addsUp(S->Final.Request, Left, Subtracts ? invert(Right) : Right);
  });
  if (Found == Candidates.end())
    return std::nullopt;
  const BuiltSum &S = **Found;
  for (Word &Operand : Operands)
    if (Operand.Step == BitwiseCode::None)
      Operand.Step = Lister.list(Operand.Signals);

  return apply(Operands, Origin, [&](BitwiseCode &Part, Ref A, Ref B) {
    const unsigned Width = S.Final.Request.width();
    A = Part.createResize(A, Width);
    B = Part.createResize(Subtracts ? Part.createNot(B) : B, Width);
    SmallVector<Ref> Sum;
    if (!listWords(Part, A, B, S.Final, Kind, Gates.model(), Sum))
      return BitwiseCode::None;
    BitwiseCode Needed = Part;
    Needed.finish(Sum);
    // As bits it takes a step for each gate, and three to move each bit.
    const size_t AsBits =
        3 * Width + count_if(seq(S.FirstGate, S.EndGate),
                             [&](uint32_t Id) { return Live[Id]; });
    return Wanted == Form::Words || Needed.numInstructions() < AsBits
               ? Part.createResize(Sum.front(), Left.size())
               : BitwiseCode::None;
  });
}

DesignCode DesignLister::run(const Rewrite &R) {
  auto Note = [&](const Value *V, unsigned Lane, Word Known) {
    Lister.offer(Known.Signals, Known.Step);
    Words[{V, Lane}] = std::move(Known);
  };
  unsigned Index = 0;
  for (const Value *Operand : R.Operands)
    for (auto [Lane, Signals] : enumerate(How.Values.at(Operand)))
      Note(Operand, Lane, readOperand(Index++, How.Built[Signals]));

  for (auto [Place, I] : enumerate(How.Region)) {
    const bool Adds =
        is_contained({Instruction::Add, Instruction::Sub}, I->getOpcode());
    for (unsigned Lane = 0;
         Wanted != Form::Bits && Lane < How.Values.at(I).size(); ++Lane)
      if (std::optional<Word> Known = Adds ? listAdd(*I, Lane, Place + 1)
                                           : listLogic(*I, Lane, Place + 1))
        Note(I, Lane, std::move(*Known));
  }

  std::vector<Ref> Results;
  for (const Replacement &Output : R.Replacements)
    for (const Bits &Lane : How.Values.at(Output.Old))
      Results.push_back(Lister.list(How.Built[Lane]));
  Lister.tag(0);
  const std::vector<Ref> NewIds = Code.finish(Results);
  DesignCode Result{std::move(Code)};
  for (auto [NewId, Origin] : zip_equal(NewIds, Lister.Origins))
    if (NewId != BitwiseCode::None)
      Result.Origins.push_back(Origin);
  return Result;
}

DesignCode listDesign(Derivation &How, const Rewrite &R, Form Wanted,
                      AdderCell Kind) {
  return DesignLister(How, Wanted, Kind).run(R);
}

} // namespace igef
