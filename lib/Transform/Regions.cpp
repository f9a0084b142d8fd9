//===- Regions.cpp - What scope=datapath builds together ------------------===//

#include "Regions.h"
#include "RewriteCircuit.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Lowering/Lowering.h"

#include "igef/Lowering/AddLike.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace igef {

static bool isProduct(const Instruction &I) {
  const auto *Checked = dyn_cast<BinaryOpIntrinsic>(&I);
  return I.getOpcode() == Instruction::Mul ||
         (Checked && Checked->getBinaryOp() == Instruction::Mul);
}

static bool isSum(const Instruction &I) {
  return is_contained({Instruction::Add, Instruction::Sub, Instruction::Mul},
                      I.getOpcode());
}

bool isArithmetic(const Instruction &I) {
  if (const auto *Compare = dyn_cast<ICmpInst>(&I))
    return Compare->isRelational() &&
           I.getOperand(0)->getType()->isIntOrIntVectorTy();
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  return isSum(I) || isa<BinaryOpIntrinsic, MinMaxIntrinsic>(I) ||
         (Call && Call->getIntrinsicID() == Intrinsic::abs);
}

bool isHugeProduct(const Instruction &I) {
  return isProduct(I) &&
         I.getOperand(0)->getType()->getScalarSizeInBits() > MaxProductWidth;
}

/// Whether each bit of \p I is a constant, or a bit of its first operand or the
/// complement of one.
static bool isWiring(const Instruction &I) {
  using namespace PatternMatch;
  const APInt *Distance = nullptr;
  return isa<TruncInst, ZExtInst, SExtInst>(I) ||
         match(&I, m_Xor(m_Value(), m_ConstantInt())) ||
         match(&I, m_And(m_Value(), m_ConstantInt())) ||
         (match(&I, m_Shift(m_Value(), m_APInt(Distance))) &&
          Distance->ult(Distance->getBitWidth()));
}

/// Lowers \p I, with \p BitsOf for its operands.
static Bits lowerWith(Datapath &D, const Instruction &I,
                      function_ref<Bits(Value *)> BitsOf) {
  SmallVector<Bits, 3> Operands;
  for (Value *Operand : dataOperands(I))
    Operands.push_back(BitsOf(Operand));
  if (const auto *Part = dyn_cast<ExtractValueInst>(&I))
    return Part->getIndices().front()
               ? Bits{Operands[0].back()}
               : resize(Operands[0], Operands[0].size() - 1);
  return lowerOperation(D, I, Operands);
}

namespace {

/// The whole function as one datapath. What cannot be lowered is an input, at
/// the time that the analysis estimates.
class FunctionDraft {
public:
  FunctionDraft(const ArrivalInfo &Estimates, const DelayModel &Model)
      : Estimates(Estimates), D(Model) {}

  void add(Instruction &I, bool IsOpaque);
  void build(const Options &Opts, NetworkCache &Cache);
  bool isLowered(const Instruction &I) const { return Lowered.contains(&I); }
  Region regionOf(Instruction &Root);

private:
  Bits bitsOf(Value *V);
  std::optional<unsigned> sumOf(Value *V);

  const ArrivalInfo &Estimates;
  Datapath D;
  DenseMap<const Value *, Bits> Values;
  /// With the range of sums that each has added.
  DenseMap<const Instruction *, std::pair<unsigned, unsigned>> Lowered;
  /// What opaque instructions read, and whether more timed logic follows them.
  std::vector<std::pair<Value *, bool>> Exits;
  DenseMap<unsigned, std::vector<unsigned>> PartsOf;
  std::vector<Time> Due;
};

} // namespace

Bits FunctionDraft::bitsOf(Value *V) {
  auto [It, IsNew] = Values.try_emplace(V);
  if (IsNew)
    for (BitArrival Bit : Estimates[V])
      It->second.push_back(Bit.isConstant() ? Signal::constant(Bit.isOne())
                                            : D.Gates.createInput(Bit.time()));
  return It->second;
}

std::optional<unsigned> FunctionDraft::sumOf(Value *V) {
  for (Signal S : bitsOf(V))
    if (!S.isConstant())
      return D.sumOf(S);
  return std::nullopt;
}

void FunctionDraft::add(Instruction &I, bool IsOpaque) {
  auto IsTimed = [](const Value *V) { return timedWidth(V->getType()) > 0; };
  auto IsInteger = [&](const Value *V) {
    return IsTimed(V) &&
           (V->getType()->isIntegerTy() || isa<ExtractValueInst>(I));
  };
  const unsigned FirstSum = D.sums().size();
  const bool IsKnown =
      I.isBinaryOp() ||
      isa<CastInst, ICmpInst, SelectInst, ExtractValueInst, IntrinsicInst>(I);
  if (IsKnown && !IsOpaque && !I.isIntDivRem() && !isHugeProduct(I) &&
      IsTimed(&I) && all_of(dataOperands(I), IsInteger))
    if (Bits Word = lowerWith(D, I, [&](Value *V) { return bitsOf(V); });
        !Word.empty()) {
      Values[&I] = std::move(Word);
      Lowered[&I] = {FirstSum, D.sums().size()};
      if (I.use_empty())
        Exits.emplace_back(&I, false);
      return;
    }
  for (Value *Operand : I.operand_values())
    if (IsTimed(Operand))
      Exits.emplace_back(Operand, IsTimed(&I) && latest(Estimates[&I]) > 0);
}

void FunctionDraft::build(const Options &Opts, NetworkCache &Cache) {
  Bits Outputs;
  for (auto [V, IsUrgent] : Exits)
    append_range(Outputs, bitsOf(V));
  const Design Draft = synthesize(
      D, Outputs,
      {Opts.adderStyle(), {}, Merging::WhereItPays, /*IsDraft=*/true}, Cache);
  for (const BuiltSum &S : Draft.Sums)
    PartsOf[S.Index] = S.Parts;
  if (!Opts.Model.countsGates())
    return;

  // How much time an opaque instruction has to spare is not known, so it gets
  // none.
  const Time Depth = Draft.Gates.latest(Draft[Outputs]);
  std::vector<Time> OutputsDue;
  for (auto [V, IsUrgent] : Exits) {
    const Bits Word = Draft[bitsOf(V)];
    OutputsDue.insert(OutputsDue.end(), Word.size(),
                      IsUrgent ? Draft.Gates.latest(Word) : Depth);
  }
  const std::vector<Time> Times =
      requiredTimes(Draft.Gates, Draft[Outputs], OutputsDue);
  // A rewrite gives every bit, also one that nothing reads.
  for (Signal S : Draft.Copies)
    Due.push_back(S.isConstant() || Times[S.gate()].isNever()
                      ? Depth * 2 + Opts.Model.mux() * MaxNetworkWidth
                      : Times[S.gate()]);
}

Region FunctionDraft::regionOf(Instruction &Root) {
  DenseSet<unsigned> Parts;
  auto TakeParts = [&](unsigned Index) {
    if (auto Found = PartsOf.find(Index); Found != PartsOf.end())
      Parts.insert(Found->second.begin(), Found->second.end());
  };
  auto [FirstSum, EndSum] = Lowered.lookup(&Root);
  for_each(seq(FirstSum, EndSum), TakeParts);
  if (std::optional<unsigned> Same = sumOf(&Root); Same && FirstSum == EndSum)
    TakeParts(*Same);

  Region Whole;
  Whole.HasTree = isProduct(Root);
  if (!Due.empty() && isLowered(Root))
    for (Signal S : bitsOf(&Root))
      Whole.Required.push_back(Due[S.gate()]);

  // In post-order. A long chain of wiring is not worth a walk for each reader.
  constexpr unsigned MaxWiring = 8;
  struct Visit {
    Instruction *I;
    unsigned Wiring;
    unsigned Next;
  };
  SmallPtrSet<const Instruction *, 16> Seen;
  for (SmallVector<Visit> Stack = {{&Root, 0, 0}};
       Stack.size() > 1 || Stack.back().Next < 2;) {
    Visit &Top = Stack.back();
    if (Top.Next == std::min(2U, Top.I->getNumOperands())) {
      Whole.Inner.push_back(Stack.pop_back_val().I);
      continue;
    }
    auto *Operand = dyn_cast<Instruction>(Top.I->getOperand(Top.Next++));
    if (!Operand || !isLowered(*Operand))
      continue;
    const bool IsPart =
        isSum(*Operand) &&
        Parts.contains(sumOf(Operand).value_or(D.sums().size()));
    if ((IsPart || (isWiring(*Operand) && Top.Wiring < MaxWiring)) &&
        Seen.insert(Operand).second)
      Stack.push_back({Operand, IsPart ? 0 : Top.Wiring + 1, 0});
    Whole.HasTree |= IsPart;
  }
  if (!Whole.HasTree && AddLike::match(Root))
    Whole.Inner.clear();
  return Whole;
}

Regions findRegions(Function &F, const ArrivalInfo &Estimates,
                    const GivenArrivals &Given,
                    const SmallPtrSetImpl<const Instruction *> &Candidates,
                    function_ref<bool(const Instruction &)> StaysAsItIs,
                    const Options &Opts, NetworkCache &Cache) {
  FunctionDraft Draft(Estimates, Opts.Model);
  std::vector<Instruction *> Order;
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
    for (Instruction &I : *Block) {
      Draft.add(I, Given.contains(&I) || StaysAsItIs(I));
      Order.push_back(&I);
    }
  Draft.build(Opts, Cache);

  Regions Result;
  // Those that will read none of their operands, and what regions read instead.
  SmallPtrSet<const Value *, 32> Gone, Leaves;
  for (Instruction *I : reverse(Order)) {
    if (Draft.isLowered(*I) && !I->use_empty() && !Leaves.contains(I) &&
        all_of(I->users(), [&](const User *U) { return Gone.contains(U); })) {
      Gone.insert(I);
    } else if (Candidates.contains(I)) {
      const Region &Whole = Result[I] = Draft.regionOf(*I);
      const SmallPtrSet<const Value *, 16> Inner(Whole.Inner.begin(),
                                                 Whole.Inner.end());
      auto NoteLeaves = [&](const Instruction *Reader) {
        for (const Value *Operand : Reader->operand_values())
          if (!Inner.contains(Operand))
            Leaves.insert(Operand);
      };
      for_each(Whole.Inner, NoteLeaves);
      NoteLeaves(I);
      Gone.insert(I);
    }
  }
  return Result;
}

Rewrite planRegion(Instruction &Root, const Region &Whole, Profile &Estimate,
                   const ArrivalInfo &Arrivals, const Options &Opts,
                   NetworkCache &Cache, bool WithBaseline) {
  std::vector<Instruction *> All = Whole.Inner;
  All.push_back(&Root);
  RewriteCircuit Leaves(Opts.Model, Arrivals);
  DenseMap<const Value *, Bits> Values;
  for (Instruction *I : All) {
    for (Value *Operand : dataOperands(*I))
      if (!Values.contains(Operand))
        Values[Operand] = Leaves.read(Operand);
    Values[I] = {};
  }
  Datapath D(Opts.Model);
  D.Gates = Leaves.Gates;
  for (Instruction *I : All)
    Values[I] = lowerWith(D, *I, [&](Value *V) { return Values.lookup(V); });
  const Bits &Result = Values[&Root];

  Rewrite R{&Root};
  R.Inner = Whole.Inner;
  if (WithBaseline) {
    const Design Fixed = synthesize(
        D, Result,
        {{findAlgorithm("sklansky"), Opts.cell()}, {}, Merging::Never}, Cache);
    R.Baseline = measure(Fixed.Gates, Fixed[Result]);
  }
  Design Built = synthesize(
      D, Result, {Opts.adderStyle(), Whole.Required, Merging::Eagerly}, Cache);
  const Bits Outputs = Built[Result];
  Bits Rows;
  if (Built.Sums.size() == 1) {
    const AdderRequest &Final = Built.Sums.front().Final.Request;
    Rows = Final.A;
    append_range(Rows, Final.B);
    R.Cut = {{},
             Final.CarryIn,
             unsigned(find(Result, D.sums()[Built.Sums.front().Index].bit(0)) -
                      Result.begin())};
  }
  Leaves.adopt(std::move(Built));
  Leaves.refine(Estimate, Outputs);
  Leaves.describeOperands(R);
  Leaves.listAsBits(R, Outputs, Rows);
  R.Stats = measure(Leaves.Gates, Outputs);
  return R;
}

} // namespace igef
