//===- BitwiseCode.cpp - Bitwise code that is not yet IR ------------------===//

#include "igef/Transform/BitwiseCode.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace igef {

BitwiseCode::Value BitwiseCode::append(Step S) {
  NumInstructions += S.isInstruction();
  Steps.push_back(std::move(S));
  return Steps.size() - 1;
}

BitwiseCode::Value BitwiseCode::createNot(Value A) {
  return createXor(A, createConstant(APInt::getAllOnes(Steps[A].Width)));
}

BitwiseCode::Value BitwiseCode::createBinary(Opcode Op, Value A, Value B) {
  assert(Steps[A].Width == Steps[B].Width && "words of different widths");
  if (Steps[A].Op == Constant)
    std::swap(A, B);
  if (Steps[B].Op == Constant) {
    const APInt &X = Steps[A].Number, &Y = Steps[B].Number;
    if (Steps[A].Op == Constant)
      return createConstant(Op == And ? X & Y : Op == Or ? X | Y : X ^ Y);
    if (Y.isZero())
      return Op == And ? B : A;
    if (Y.isAllOnes() && Op != Xor)
      return Op == And ? A : B;
  }
  // A cell asks for the same product twice, a few steps apart.
  for (size_t Id = Steps.size(), End = Id > 8 ? Id - 8 : 0; Id-- > End;)
    if (Steps[Id].Op == Op && Steps[Id].A == A && Steps[Id].B == B)
      return Id;
  return append({Op, Steps[A].Width, A, B});
}

BitwiseCode::Value BitwiseCode::createShift(Opcode Op, Value A,
                                            unsigned Distance) {
  if (Distance == 0)
    return A;
  // In IR such a shift would be poison.
  if (Distance >= Steps[A].Width)
    return createConstant(APInt::getZero(Steps[A].Width));
  if (const Step &Word = Steps[A]; Word.Op == Constant)
    return createConstant(Op == Shl ? Word.Number.shl(Distance)
                                    : Word.Number.lshr(Distance));
  return append({Op, Steps[A].Width, A, 0, {32, Distance}});
}

BitwiseCode::Value BitwiseCode::createResize(Value A, unsigned Width) {
  if (Steps[A].Width == Width)
    return A;
  if (Steps[A].Op == Constant)
    return createConstant(Steps[A].Number.zextOrTrunc(Width));
  return append({Resize, Width, A});
}

BitwiseCode::Value BitwiseCode::createSpread(Value A, unsigned Width) {
  if (Steps[A].Op == Constant)
    return createConstant(Steps[A].Number.sext(Width));
  return append({Spread, Width, A});
}

SmallVector<BitwiseCode::Value, 2>
BitwiseCode::insert(const BitwiseCode &Part, ArrayRef<Value> Operands) {
  std::vector<Value> NewIds(Part.Steps.size());
  for (auto [Id, Old] : enumerate(Part.Steps)) {
    Step S = Old;
    S.renumber(NewIds);
    NewIds[Id] = S.Op == Operand ? Operands[S.Number.getZExtValue()]
                                 : append(std::move(S));
  }
  return to_vector<2>(
      map_range(Part.Results, [&](Value Result) { return NewIds[Result]; }));
}

BitwiseCode BitwiseCode::excerpt(ArrayRef<Value> Ids, ArrayRef<Value> Wanted,
                                 std::vector<Value> &Operands) const {
  BitwiseCode Part(XorIsFree);
  DenseMap<Value, Value> NewIds(Ids.size());
  auto Read = [&](Value Id) {
    auto [It, IsNew] = NewIds.try_emplace(Id);
    if (IsNew && Steps[Id].Op == Constant) {
      It->second = Part.createConstant(Steps[Id].Number);
    } else if (IsNew) {
      It->second = Part.createOperand(Operands.size(), Steps[Id].Width);
      Operands.push_back(Id);
    }
    return It->second;
  };
  for (Value Id : Ids) {
    Step S = Steps[Id];
    assert(S.isInstruction() && "operands and constants are found by need");
    S.A = Read(S.A);
    S.B = S.isBinary() ? Read(S.B) : 0;
    NewIds[Id] = Part.append(std::move(S));
  }
  for (Value Id : Wanted)
    Part.Results.push_back(NewIds.at(Id));
  return Part;
}

std::vector<BitwiseCode::Value> BitwiseCode::finish(ArrayRef<Value> Values) {
  BitVector Live(Steps.size());
  for (Value V : Values)
    Live.set(V);
  for (size_t Id = Steps.size(); Id-- > 0;)
    if (Live[Id])
      for (Value Input : Steps[Id].inputs())
        Live.set(Input);

  std::vector<Step> Old = std::exchange(Steps, {});
  Steps.reserve(Live.count());
  NumInstructions = 0;
  std::vector<Value> NewIds(Old.size(), None);
  for (unsigned Id : Live.set_bits()) {
    Old[Id].renumber(NewIds);
    NewIds[Id] = append(std::move(Old[Id]));
  }
  for (Value V : Values)
    Results.push_back(NewIds[V]);
  return NewIds;
}

std::vector<Bits>
BitwiseCode::evaluate(Circuit &C,
                      function_ref<Bits(unsigned)> GetOperand) const {
  std::vector<Bits> Values;
  for (const Step &S : Steps) {
    const uint64_t Number = S.Number.getLimitedValue();
    Bits Word = S.Op == Operand    ? GetOperand(Number)
                : S.Op == Constant ? constantBits(S.Number)
                                   : Values[S.A];
    if (S.Op == Shl)
      Word.insert(Word.begin(), Number, Signal());
    if (S.Op == LShr)
      Word.erase(Word.begin(), Word.begin() + Number);
    Word.resize(S.Width, S.Op == Spread ? Word.front() : Signal());
    if (S.isBinary())
      for (auto [X, Y] : zip_equal(Word, Values[S.B]))
        X = C.createGate(S.Op == And  ? Gate::And
                         : S.Op == Or ? Gate::Or
                                      : Gate::Xor,
                         X, Y);
    Values.push_back(std::move(Word));
  }
  std::vector<Bits> Words;
  for (Value Result : Results)
    Words.push_back(Values[Result]);
  return Words;
}

llvm::Value *BitwiseCode::emitStep(IRBuilderBase &Builder, Value Id,
                                   ArrayRef<llvm::Value *> Values) const {
  switch (const Step &S = Steps[Id]; S.Op) {
  case Operand:
    break;
  case Constant:
    return Builder.getInt(S.Number);
  case And:
    return Builder.CreateAnd(Values[S.A], Values[S.B]);
  case Or:
    return Builder.CreateOr(Values[S.A], Values[S.B]);
  case Xor:
    return Builder.CreateXor(Values[S.A], Values[S.B]);
  case Shl:
    return Builder.CreateShl(Values[S.A], S.Number.getZExtValue());
  case LShr:
    return Builder.CreateLShr(Values[S.A], S.Number.getZExtValue());
  case Resize:
    return Builder.CreateZExtOrTrunc(Values[S.A], Builder.getIntNTy(S.Width));
  case Spread:
    return Builder.CreateSExt(Values[S.A], Builder.getIntNTy(S.Width));
  }
  llvm_unreachable("only the caller knows the operands");
}

} // namespace igef
