//===- Semantics.cpp - The meaning of one instruction as a formula --------===//

#include "Semantics.h"
#include "igef/Analysis/Lanes.h"
#include "igef/LLVMVersion.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"
#include <map>

using namespace llvm;

namespace igef {

std::optional<Symbols> Semantics::ofConstant(const Constant &C, bool IsOld) {
  SmallVector<const Constant *> Scalars;
  if (!flattenConstant(&C, Scalars))
    return std::nullopt;
  Symbols Value;
  for (const Constant *Part : Scalars) {
    if (const auto *Integer = dyn_cast<ConstantInt>(Part))
      Value.push_back({literalsOf(Integer->getValue())});
    else if (const auto *Real = dyn_cast<ConstantFP>(Part))
      Value.push_back({literalsOf(Real->getValue().bitcastToAPInt())});
    else if (isa<UndefValue>(Part) && !Part->getType()->isPointerTy())
      Value.push_back({Lits(Part->getType()->getScalarSizeInBits()),
                       isa<PoisonValue>(Part) || !IsOld, True});
    else
      return std::nullopt;
  }
  return Value;
}

Symbol Semantics::choose(Lit Select, const Symbol &IfTrue,
                         const Symbol &IfFalse) {
  Symbol Result{Math.choose(Select, IfTrue.Bits, IfFalse.Bits),
                F.choose(Select, IfTrue.Poison, IfFalse.Poison),
                F.choose(Select, IfTrue.IsOpen, IfFalse.IsOpen)};
  std::map<unsigned, std::pair<Lit, Lit>> Either;
  for (auto [Object, When] : IfTrue.Objects)
    Either[Object].first = When;
  for (auto [Object, When] : IfFalse.Objects)
    Either[Object].second = When;
  for (auto [Object, Both] : Either)
    if (const Lit When = F.choose(Select, Both.first, Both.second);
        When != False)
      Result.Objects.emplace_back(Object, When);
  return Result;
}

Symbols Semantics::regroup(ArrayRef<Symbol> From, unsigned Width,
                           bool IsBigEndian) {
  Symbols Result;
  for (size_t Index = 0; Index < From.size(); ++Index) {
    const Symbol &Lane = From[IsBigEndian ? From.size() - 1 - Index : Index];
    for (auto [Bit, L] : enumerate(Lane.Bits)) {
      if (Result.empty() || Result.back().Bits.size() == Width)
        Result.emplace_back();
      if (Bit == 0 || Result.back().Bits.empty())
        Result.back().Poison = F.either(Result.back().Poison, Lane.Poison);
      Result.back().Bits.push_back(L);
    }
  }
  if (IsBigEndian)
    std::reverse(Result.begin(), Result.end());
  return Result;
}

Lit Semantics::isOutside(const Lits &Word, const ConstantRange &Range) {
  if (Range.isFullSet())
    return False;
  const Lits Offset =
      Math.binary(Instruction::Sub, Word, literalsOf(Range.getLower()));
  return negate(Math.less(
      Offset, literalsOf(Range.getUpper() - Range.getLower()), false));
}

Lit Semantics::restrict(const Restriction &Allowed, Symbols &Value) {
  Lit Undefined = False;
  for (Symbol &Lane : Value) {
    Lit Outside = !Allowed.Ranges.empty();
    for (const ConstantRange &Range : Allowed.Ranges)
      Outside = F.both(Outside, isOutside(Lane.Bits, Range));
    Lane.Poison = F.either(Lane.Poison, Outside);
    if (Allowed.IsNoUndef)
      Undefined = F.either(Undefined, Lane.Poison);
  }
  return Undefined;
}

Lit Semantics::compare(unsigned Code, const Lits &A, const Lits &B) {
  auto Predicate = static_cast<CmpInst::Predicate>(Code);
  if (ICmpInst::isEquality(Predicate))
    return Math.differ(A, B) ^ (Predicate == CmpInst::ICMP_EQ);
  bool Swaps = ICmpInst::isGT(Predicate) || ICmpInst::isLE(Predicate);
  return Math.less(Swaps ? B : A, Swaps ? A : B, CmpInst::isSigned(Predicate)) ^
         !CmpInst::isStrictPredicate(Predicate);
}

Lit Semantics::cannotDivide(unsigned Opcode, const Symbol &Dividend,
                            const Symbol &Divisor) {
  const unsigned Width = Dividend.Bits.size();
  Lit Overflows = False;
  if (Opcode == Instruction::SDiv || Opcode == Instruction::SRem)
    Overflows =
        F.both(F.either(Dividend.Poison,
                        equals(Dividend.Bits, APInt::getSignedMinValue(Width))),
               equals(Divisor.Bits, APInt::getAllOnes(Width)));
  return F.any({Divisor.Poison, negate(F.any(Divisor.Bits)), Overflows});
}

Symbol Semantics::encodeBinary(const BinaryOperator &Op, const Symbol &Left,
                               const Symbol &Right, Lit &Undefined) {
  const Lits &A = Left.Bits, &B = Right.Bits;
  const unsigned Opcode = Op.getOpcode(), Width = A.size();
  const bool Signed =
      Opcode == Instruction::SDiv || Opcode == Instruction::SRem;
  Symbol Result{Math.binary(Opcode, A, B)};
  auto PoisonIf = [&](Lit Condition) {
    Result.Poison = F.either(Result.Poison, Condition);
  };
  if (Op.isIntDivRem())
    Undefined = F.either(Undefined, cannotDivide(Opcode, Left, Right));
  if (Op.isShift())
    PoisonIf(Math.less(literalsOf(APInt(Width, Width - 1)), B, false));
  if (isa<OverflowingBinaryOperator>(Op) && Op.hasNoSignedWrap())
    PoisonIf(Math.overflows(Opcode, true, A, B));
  if (isa<OverflowingBinaryOperator>(Op) && Op.hasNoUnsignedWrap())
    PoisonIf(Math.overflows(Opcode, false, A, B));
  if (isa<PossiblyExactOperator>(Op) && Op.isExact())
    PoisonIf(Op.isShift()
                 ? Math.differ(Math.binary(Instruction::Shl, Result.Bits, B), A)
                 : F.any(Math.divide(A, B, Signed, true)));
  if (const auto *Or = dyn_cast<PossiblyDisjointInst>(&Op);
      Or && Or->isDisjoint())
    PoisonIf(F.any(Math.binary(Instruction::And, A, B)));
  if (Opcode == Instruction::Add || Opcode == Instruction::Sub ||
      Opcode == Instruction::Xor)
    Result.IsOpen = F.either(Left.IsOpen, Right.IsOpen);
  return Result;
}

Symbol Semantics::encodeCast(const Instruction &Cast, const Lits &A) {
  Symbol Result{
      resized(A, Cast.getType()->getScalarSizeInBits(), isa<SExtInst>(Cast))};
  if (isa<ZExtInst>(Cast) && Cast.hasNonNeg())
    Result.Poison = A.back();
  if (const auto *Trunc = dyn_cast<TruncInst>(&Cast))
    for (bool Signed : {false, true})
      if (Signed ? Trunc->hasNoSignedWrap() : Trunc->hasNoUnsignedWrap())
        Result.Poison =
            F.either(Result.Poison,
                     Math.differ(resized(Result.Bits, A.size(), Signed), A));
  return Result;
}

bool Semantics::encodeIntrinsic(const IntrinsicInst &Call, Operands Ops,
                                Symbols &Result) {
  const Lits &A = Ops.front()->Bits, &B = Ops[Ops.size() > 1]->Bits;
  const unsigned Width = A.size();
  const Lits Reversed(A.rbegin(), A.rend());
  auto Yield = [&](Lits Bits, Lit Poison = False) {
    Result.push_back({std::move(Bits), Poison});
    return true;
  };
  if (const auto *Op = dyn_cast<BinaryOpIntrinsic>(&Call)) {
    Lits Wrapped = Math.binary(Op->getBinaryOp(), A, B);
    Lit Overflows = Math.overflows(Op->getBinaryOp(), Op->isSigned(), A, B);
    if (isa<WithOverflowInst>(Op))
      return Yield(Wrapped) && Yield({Overflows});
    Lits Limit(Width, Op->isSigned() ? negate(A.back())
                                     : Op->getBinaryOp() == Instruction::Add);
    Limit.back() ^= Op->isSigned();
    return Yield(Math.choose(Overflows, Limit, Wrapped));
  }
  if (const unsigned Opcode = carryIntrinsicOpcode(Call)) {
    const size_t Wide = B.size() + 1;
    Lits Exact = Math.binary(Opcode, resized(B, Wide, false),
                             resized(Ops[2]->Bits, Wide, false));
    Exact = Math.binary(Opcode, Exact, resized(Lits{F.any(A)}, Wide, false));
    return Yield(resized(Lits{Exact.back()}, Width, false)) &&
           Yield(resized(Exact, B.size(), false));
  }
  if (const auto *Op = dyn_cast<MinMaxIntrinsic>(&Call))
    return Yield(Math.choose(compare(Op->getPredicate(), A, B), A, B));

  switch (Intrinsic::ID Id = Call.getIntrinsicID()) {
  case Intrinsic::annotation:
  case Intrinsic::expect:
  case Intrinsic::expect_with_probability:
    return Yield(A);
  case Intrinsic::abs:
    return Yield(Math.negateIf(A.back(), A),
                 F.both(B.front(), equals(A, APInt::getSignedMinValue(Width))));
  case Intrinsic::bitreverse:
    return Yield(Reversed);
  case Intrinsic::bswap:
    return Yield(regroup(regroup({{A}}, 8, false), Width, true).front().Bits);
  case Intrinsic::ctpop:
    return Yield(Math.countOnes(A));
  case Intrinsic::ctlz:
  case Intrinsic::cttz:
    return Yield(Math.countTrailingZeros(Id == Intrinsic::cttz ? A : Reversed),
                 F.both(B.front(), negate(F.any(A))));
  case Intrinsic::fshl:
  case Intrinsic::fshr: {
    Lits Both = B;
    append_range(Both, A);
    Lits Amount =
        Math.divide(Ops[2]->Bits, literalsOf(APInt(Width, Width)), false, true);
    Both = Math.shift(Both, Amount, Width, Id == Intrinsic::fshl, False);
    return Yield(
        ArrayRef(Both).slice(Id == Intrinsic::fshl ? Width : 0, Width));
  }
  case Intrinsic::ushl_sat:
  case Intrinsic::sshl_sat: {
    const bool Signed = Id == Intrinsic::sshl_sat;
    Lits Limit(Width, Signed ? negate(A.back()) : True);
    Limit.back() ^= Signed;
    return Yield(Math.choose(Math.overflows(Instruction::Shl, Signed, A, B),
                             Limit, Math.binary(Instruction::Shl, A, B)),
                 Math.less(literalsOf(APInt(Width, Width - 1)), B, false));
  }
  case Intrinsic::scmp:
  case Intrinsic::ucmp: {
    Lits Order(Call.getType()->getScalarSizeInBits(),
               Math.less(A, B, Id == Intrinsic::scmp));
    Order.front() = Math.differ(A, B);
    return Yield(Order);
  }
  default:
    return false;
  }
}

bool Semantics::encodeLane(const Instruction &I, Operands Ops, Symbols &Result,
                           Lit &Undefined) {
  const size_t First = Result.size();
  const Lits &A = Ops.front()->Bits, &B = Ops.back()->Bits;
  if (isa<SelectInst>(I)) {
    Result.push_back(choose(A.front(), *Ops[1], *Ops[2]));
    Ops = Ops.take_front();
  } else if (const auto *Op = dyn_cast<BinaryOperator>(&I);
             Op && I.getType()->isIntOrIntVectorTy()) {
    Result.push_back(encodeBinary(*Op, *Ops[0], *Ops[1], Undefined));
  } else if (const auto *Compare = dyn_cast<ICmpInst>(&I)) {
    Result.push_back(
        {{compare(Compare->getPredicate(), A, B)},
         hasSameSignFlag(*Compare) ? F.differ(A.back(), B.back()) : False});
  } else if (isa<TruncInst, ZExtInst, SExtInst>(I)) {
    Result.push_back(encodeCast(I, A));
  } else if (const auto *Call = dyn_cast<IntrinsicInst>(&I);
             !Call || !encodeIntrinsic(*Call, Ops, Result)) {
    return false;
  }
  for (Symbol &Lane : drop_begin(Result, First))
    for (const Symbol *Operand : Ops)
      Lane.Poison = F.either(Lane.Poison, Operand->Poison);
  return true;
}

std::optional<Symbols> Semantics::encode(const Instruction &I,
                                         ArrayRef<Symbols> Values,
                                         Lit &Undefined) {
  auto Lanes = laneTypes(I.getType(), I.getDataLayout());
  if (Values.empty() || !Lanes || Lanes->empty())
    return std::nullopt;
  if (isa<BitCastInst>(I))
    return regroup(Values[0], Lanes->front().Width,
                   I.getDataLayout().isBigEndian());
  if (unsigned Opcode = reductionOpcode(I)) {
    Symbol Total = Values[0].front();
    for (const Symbol &Lane : drop_begin(Values[0]))
      Total = {Math.binary(Opcode, Total.Bits, Lane.Bits),
               F.either(Total.Poison, Lane.Poison)};
    return Symbols{Total};
  }

  if (std::optional<CmpInst::Predicate> Order = reductionOrder(I)) {
    Symbols Queue = Values[0];
    for (size_t Next = 0; Next + 1 < Queue.size(); Next += 2) {
      const Symbol &A = Queue[Next], &B = Queue[Next + 1];
      Queue.push_back(
          {Math.choose(compare(*Order, A.Bits, B.Bits), A.Bits, B.Bits),
           F.either(A.Poison, B.Poison)});
    }
    return Symbols{{Queue.back().Bits, Queue.back().Poison}};
  }

  auto Move = [&](std::optional<uint64_t> Index) {
    Symbols Moved;
    const size_t Split = Values[0].size();
    for (auto [Source, Lane] :
         zip(laneSources(I, Index).value_or(SmallVector<int>()), *Lanes)) {
      Moved.push_back(Source < 0               ? Symbol{Lits(Lane.Width), True}
                      : size_t(Source) < Split ? Values[0][Source]
                                               : Values[1][Source - Split]);
      Moved.back().IsOpen = False;
    }
    return Moved;
  };
  if (const Value *Index = laneIndexOperand(I)) {
    if (const auto *Literal = dyn_cast<ConstantInt>(Index))
      return Move(Literal->getLimitedValue());
    // An index that is poison or names no lane gives poison.
    const Symbol &Chosen = Values.back().front();
    const unsigned Width = Chosen.Bits.size();
    Symbols Result = Move(UINT64_MAX);
    for (uint64_t Lane = 0; Lane < Values[0].size() && isUIntN(Width, Lane);
         ++Lane) {
      const Lit IsNamed = F.both(negate(Chosen.Poison),
                                 equals(Chosen.Bits, APInt(Width, Lane)));
      for (auto [Old, New] : zip_equal(Result, Move(Lane)))
        Old = choose(IsNamed, New, Old);
    }
    return Result;
  }
  Symbols Result = Move(std::nullopt);
  if (!Result.empty())
    return Result;

  const size_t Count =
      Lanes->size() /
      (isa<WithOverflowInst>(I) || carryIntrinsicOpcode(I) ? 2 : 1);
  if (any_of(Values, [&](const Symbols &Value) {
        return Value.size() != 1 && Value.size() != Count;
      }))
    return std::nullopt;
  for (size_t Lane = 0; Lane < Count; ++Lane) {
    SmallVector<const Symbol *, 3> Ops;
    for (const Symbols &Value : Values)
      Ops.push_back(&Value[Value.size() == 1 ? 0 : Lane]);
    if (!encodeLane(I, Ops, Result, Undefined))
      return std::nullopt;
  }
  // The flags of an overflow intrinsic come after all its results.
  if (Result.size() > Count) {
    const Symbols Pairs = Result;
    for (auto [Index, Lane] : enumerate(Pairs))
      Result[Index % 2 * Count + Index / 2] = Lane;
  }
  return Result;
}

} // namespace igef
