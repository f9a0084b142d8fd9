//===- Execute.cpp - One instruction on known values ----------------------===//

#include "Machine.h"

using namespace llvm;

namespace igef {

void Machine::choose(Scalar &Lane) {
  Lane.State = Opts.ChoiceSeed ? Scalar::Defined : Scalar::Unknown;
  Lane.Partly = APInt::getZeroWidth();
  const unsigned Width = Lane.Bits.getBitWidth();
  Lane.Bits = !Opts.ChoiceSeed ? APInt(Width, 0)
              : Opts.IsCircuit ? Choices.randomBits(64).zextOrTrunc(Width)
                               : Choices.anyValue(Width);
}

Datum Machine::ofConstant(const Constant *C) {
  if (const auto *Integer = dyn_cast<ConstantInt>(C);
      Integer && C->getType()->isIntegerTy())
    return {{Integer->getValue()}};
  SmallVector<const Constant *> Scalars;
  if (!laneTypes(C->getType(), Layout) || !flattenConstant(C, Scalars))
    return Out.unsupported("a huge or unusual constant");
  Datum Value;
  for (const Constant *Part : Scalars) {
    Scalar Lane{APInt(Layout.getTypeSizeInBits(Part->getType()), 0)};
    APInt Offset(Part->getType()->isPointerTy()
                     ? Layout.getIndexTypeSizeInBits(Part->getType())
                     : 1,
                 0);
    const auto *Cast = dyn_cast<ConstantExpr>(Part);
    if (const auto *Integer = dyn_cast<ConstantInt>(Part)) {
      Lane.Bits = Integer->getValue();
    } else if (const auto *Real = dyn_cast<ConstantFP>(Part)) {
      Lane.Bits = Real->getValue().bitcastToAPInt();
    } else if (isa<PoisonValue>(Part)) {
      Lane.State = Scalar::Poison;
    } else if (isa<UndefValue>(Part)) {
      choose(Lane);
    } else if (Cast && Cast->isCast()) {
      for (const Scalar &Source : ofConstant(Cast->getOperand(0)))
        Lane = {Source.Bits.zextOrTrunc(Lane.Bits.getBitWidth()), Source.State,
                Source.Object};
    } else if (const auto *Global = dyn_cast<GlobalValue>(
                   Part->stripAndAccumulateConstantOffsets(Layout, Offset,
                                                           true))) {
      const Scalar Base = Objects.addressOf(objectOfGlobal(Global->getName()));
      Lane.Bits += Base.Bits.getZExtValue() + Offset.getSExtValue();
      Lane.Object = Base.Object;
    } else if (!Part->isNullValue()) {
      return Out.unsupported("a constant expression");
    }
    Value.push_back(std::move(Lane));
  }
  return Value;
}

Datum Machine::ofInput(const Argument &Arg, const InputValue &Input) const {
  Datum Value;
  unsigned Position = 0;
  const auto Lanes = laneTypes(Arg.getType(), Layout);
  for (const LaneType &Lane : *Lanes) {
    Value.push_back(
        {Input.Bits.extractBits(Lane.Width, Position),
         Input.isPoison(Value.size()) ? Scalar::Poison : Scalar::Defined});
    Position += Lane.Width;
  }
  return Value;
}

/// Reinterprets lanes as a bitcast does.
Datum Machine::regroup(const Datum &From, ArrayRef<LaneType> To) const {
  const unsigned FromWidth = From.front().Bits.getBitWidth(),
                 ToWidth = To.front().Width;
  auto InMemoryOrder = [&](size_t Index, size_t Count) {
    return Layout.isBigEndian() ? Count - 1 - Index : Index;
  };
  APInt Whole(FromWidth * From.size(), 0);
  APInt Defined = Whole;
  for (auto [Index, Lane] : enumerate(From)) {
    const unsigned Place = InMemoryOrder(Index, From.size()) * FromWidth;
    Whole.insertBits(Lane.Bits, Place);
    Defined.insertBits(Lane.definedBits(), Place);
  }
  Datum Result;
  for (size_t Index = 0; Index < To.size(); ++Index) {
    const unsigned Place = InMemoryOrder(Index, To.size()) * ToWidth;
    Result.push_back({Whole.extractBits(ToWidth, Place)});
    for (size_t Source = Index * ToWidth / FromWidth;
         Source * FromWidth < (Index + 1) * ToWidth; ++Source)
      Result.back().State = std::max(Result.back().State, From[Source].State);
    if (Opts.IsCircuit)
      Result.back().defineBits(Defined.extractBits(ToWidth, Place));
  }
  return Result;
}

Datum Machine::executeLanes(const Instruction &I, Operands Ops,
                            ArrayRef<LaneType> Lanes) {
  if (isa<SelectInst>(I) && I.getType()->isAggregateType())
    return Out.require(*Ops[0], "a condition")
               ? *Ops[Ops[0]->front().Bits.isOne() ? 1 : 2]
               : Datum();
  const size_t Count =
      I.getType()->isStructTy() ? Lanes.size() / 2 : Lanes.size();
  if (Count == 0 || any_of(Ops, [&](const Datum *D) {
        return D->size() != 1 && D->size() != Count;
      }))
    return Out.unsupported(I.getOpcodeName());
  Datum Result;
  SmallVector<const Scalar *, 3> Scalars(Ops.size());
  for (size_t Lane = 0; Lane < Count; ++Lane) {
    for (auto [Part, Whole] : zip_equal(Scalars, Ops))
      Part = &(*Whole)[Whole->size() == 1 ? 0 : Lane];
    ScalarStatus Status =
        evaluateScalar(I, Scalars, Lanes.front().Width, Result, Opts.IsCircuit);
    if (Status == ScalarStatus::Undefined)
      return Out.stop(Outcome::Undefined,
                      "it divides by zero or overflows a division");
    if (Status == ScalarStatus::Unsupported)
      return Out.unsupported(
          isa<CallBase>(I) ? cast<CallBase>(I).getCalledOperand()->getName()
                           : I.getOpcodeName());
    if (Opts.Amend)
      Opts.Amend(I, Scalars, Result.back());
  }
  if (Result.size() != Lanes.size())
    return Out.unsupported(I.getOpcodeName());
  if (Result.size() == Count || Count == 1)
    return Result;
  // A vector of results, and then a vector of flags.
  Datum Sorted;
  for (size_t Index = 0; Index < 2 * Count; ++Index)
    Sorted.push_back(Result[2 * (Index % Count) + Index / Count]);
  return Sorted;
}

Datum Machine::execute(const Instruction &I, Operands Ops) {
  if (const auto *Load = dyn_cast<LoadInst>(&I))
    return load(*Load, *Ops[0]);
  if (const auto *Store = dyn_cast<StoreInst>(&I)) {
    store(*Store, *Ops[1], *Ops[0]);
    return {};
  }
  if (const auto *Local = dyn_cast<AllocaInst>(&I))
    return allocate(*Local, *Ops[0]);
  if (const auto *GEP = dyn_cast<GEPOperator>(&I))
    return offsetPointer(*GEP, Ops);
  if (const auto *Compare = dyn_cast<ICmpInst>(&I);
      Compare && Opts.IsCircuit && Ops[0]->size() == 1)
    if (const std::optional<bool> Holds =
            compareInCircuit(*Compare, Ops[0]->front(), Ops[1]->front()))
      return {{APInt(1, *Holds),
               std::max(Ops[0]->front().State, Ops[1]->front().State)}};
  if (isa<PtrToIntInst>(I))
    for (const Scalar &Lane : *Ops[0])
      Objects[Lane.Object].IsExposed = true;
  if (isa<SelectInst>(I) && Opts.Taken)
    for (const Scalar &Lane : *Ops[0])
      Opts.Taken->insert({&I, Lane.Bits.isOne()});

  auto Lanes = laneTypes(I.getType(), Layout);
  if (!Lanes || I.mayReadOrWriteMemory() !=
                    (isa<IntrinsicInst>(I) && I.mayReadOrWriteMemory()))
    return Out.unsupported(I.getOpcodeName());
  if (isa<BitCastInst>(I))
    return regroup(*Ops[0], *Lanes);
  if (isa<FreezeInst>(I)) {
    Datum Value = *Ops[0];
    for (Scalar &Lane : Value)
      if (Lane.State != Scalar::Defined) {
        choose(Lane);
        Out.HasChosen = true;
      }
    return Value;
  }
  if (unsigned Opcode = reductionOpcode(I)) {
    Scalar Total = Ops[0]->front();
    for (const Scalar &Lane : drop_begin(*Ops[0]))
      Total = {evaluateBinary(Opcode, Total.Bits, Lane.Bits),
               std::max(Total.State, Lane.State)};
    return {Total};
  }
  if (std::optional<CmpInst::Predicate> Order = reductionOrder(I)) {
    Scalar Best = Ops[0]->front();
    for (const Scalar &Lane : drop_begin(*Ops[0]))
      Best = {ICmpInst::compare(Best.Bits, Lane.Bits, *Order) ? Best.Bits
                                                              : Lane.Bits,
              std::max(Best.State, Lane.State)};
    return {Best};
  }
  std::optional<uint64_t> Index;
  if (laneIndexOperand(I))
    Index = Ops.back()->front().State == Scalar::Defined
                ? Ops.back()->front().Bits.getLimitedValue()
                : UINT64_MAX;
  if (auto Sources = laneSources(I, Index)) {
    Datum Result;
    const Datum &First = *Ops[0];
    for (auto [Source, Lane] : zip_equal(*Sources, *Lanes))
      Result.push_back(Source < 0 ? Scalar::poison(Lane.Width)
                       : size_t(Source) < First.size()
                           ? First[Source]
                           : (*Ops[1])[Source - First.size()]);
    return Result;
  }
  return executeLanes(I, Ops, *Lanes);
}

} // namespace igef
