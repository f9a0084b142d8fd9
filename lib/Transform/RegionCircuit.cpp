//===- RegionCircuit.cpp - From a region to gates -------------------------===//

#include "RegionCircuit.h"
#include "WholeSums.h"
#include "igef/Lowering/TableLookup.h"
#include "igef/Optimize/PlainGates.h"
#include "igef/Optimize/Synthesize.h"

#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

/// The analysis does not time floats, so one from outside comes at time 0.
static Profile profileOfFloat(const Value &V) {
  SmallVector<const Constant *> Scalars;
  if (!isLiteral(&V) || !flattenConstant(cast<Constant>(&V), Scalars))
    return Profile(V.getType()->getPrimitiveSizeInBits());
  Profile Word;
  Type *Integer =
      Type::getIntNTy(V.getContext(), V.getType()->getScalarSizeInBits());
  for (const Constant *Scalar : Scalars) {
    const auto *Bits = dyn_cast<ConstantInt>(
        ConstantExpr::getBitCast(const_cast<Constant *>(Scalar), Integer));
    append_range(
        Word, constantProfile(Bits ? Bits->getValue()
                                   : APInt(Integer->getIntegerBitWidth(), 0)));
  }
  return Word;
}

static Profile profileOf(const Value &V, const ArrivalInfo &Times) {
  Profile Word =
      V.getType()->isFPOrFPVectorTy() ? profileOfFloat(V) : Times[&V];
  // An undefined lane of a literal may be 0.
  if (isLiteral(&V))
    for (BitArrival &Bit : Word)
      Bit = BitArrival::constant(Bit.isOne());
  return Word;
}

RegionCircuit::RegionCircuit(const Region &Whole, const ArrivalInfo &Times,
                             const PlanContext &Context)
    : R{Whole.Members.back()}, Whole(Whole), Context(Context) {
  findOperands(Times);
  findReplacements();
}

void RegionCircuit::findOperands(const ArrivalInfo &Times) {
  SmallPtrSet<const Value *, 16> Seen(Whole.Members.begin(),
                                      Whole.Members.end());
  for (const Instruction *I : Whole.Members)
    for (Value *Operand : gateOperands(*I))
      if (!isLiteral(Operand) && Seen.insert(Operand).second)
        R.Operands.push_back(Operand);
  // Ties go to the earlier input, so a datapath has its arguments first, as in
  // igef-synth. Equal sums should have one shape whatever they read.
  if (Context.Opts.scope() != Scope::Sums) {
    auto *const End = std::stable_partition(
        R.Operands.begin(), R.Operands.end(), IsaPred<Argument>);
    std::sort(R.Operands.begin(), End, [](const Value *A, const Value *B) {
      return cast<Argument>(A)->getArgNo() < cast<Argument>(B)->getArgNo();
    });
    NumArguments = End - R.Operands.begin();
  }
  for (const Value *Operand : R.Operands)
    R.Arrivals.push_back(profileOf(*Operand, Times));
}

/// Finds the instructions that are read from outside the region.
void RegionCircuit::findReplacements() {
  // An address goes with the lookups that read it.
  auto Goes = [&](const Instruction *I) {
    return Whole.Replaced.contains(I) ||
           (isa<GetElementPtrInst>(I) && !I->use_empty() &&
            all_of(I->users(), [&](const User *U) {
              return Whole.Replaced.contains(cast<Instruction>(U));
            }));
  };
  for (Instruction *I : Whole.Members) {
    if (isa<LoadInst>(I))
      R.Inner.push_back(cast<Instruction>(I->getOperand(0)));
    BasicBlock *Block = I->getParent();
    Instruction *Before = nullptr;
    bool IsOutput = I->use_empty(), IsWaitedFor = false;
    for (User *U : I->users()) {
      auto *Reader = cast<Instruction>(U);
      if (Goes(Reader))
        continue;
      IsOutput = true;
      // The next round of a loop waits too, though its time starts anew.
      IsWaitedFor |= timedWidth(Reader->getType()) &&
                     (latest(Context.Estimates[Reader]) > 0 ||
                      (isa<PHINode>(Reader) &&
                       Context.Loops.isLoopHeader(Reader->getParent())));
      if (Reader->getParent() == Block && !isa<PHINode>(Reader) &&
          (!Before || Reader->comesBefore(Before)))
        Before = Reader;
    }
    if (!IsOutput || !Whole.Replaced.contains(I)) {
      R.Inner.push_back(I);
      continue;
    }
    // A pair is put together where it stood, and nothing may stand between a
    // tail call and its return.
    if (I->getType()->isStructTy() || (!Before && succ_empty(Block)))
      Before = I;
    else if (!Before)
      Before = Block->getTerminator();
    R.Replacements.push_back({I, Before});
    IsUrgent.push_back(IsWaitedFor);
  }
}

RegionDesign RegionCircuit::lower(ArrayRef<Profile> Arrivals) const {
  RegionDesign Made{Datapath(Context.Opts.Model)};
  Datapath &D = Made.Words;
  D.Calls.emplace();
  DenseMap<const Value *, LaneBits> Values;
  auto Read = [&](const Value *V) {
    auto [It, IsNew] = Values.try_emplace(V);
    if (!IsNew)
      return It->second;
    It->second = splitLanes(
        createInputs(D.Gates, isLiteral(V) ? profileOf(*V, Context.Estimates)
                                           : Arrivals[Made.Operands.size()]),
        *laneTypes(V->getType(), Context.F.getDataLayout()));
    if (!isLiteral(V))
      Made.Operands.push_back(It->second);
    return It->second;
  };
  for_each(ArrayRef(R.Operands).take_front(NumArguments), Read);

  for (auto [Place, I] : enumerate(Whole.Members)) {
    SmallVector<LaneBits, 3> Operands;
    for (const Value *Operand : gateOperands(*I))
      Operands.push_back(Read(Operand));
    D.Gates.setOrigin(Place + 1);
    const std::optional<TableLookup> Lookup = TableLookup::match(*I);
    std::optional<LaneBits> Lowered =
        Lookup ? LaneBits{Lookup->lower(D, Operands.front().front())}
               : lowerLanes(D, *I, Operands);
    assert(Lowered && "a region holds only what can be lowered");
    Made.Members.push_back(Values[I] = std::move(*Lowered));
  }
  for (const Replacement &Output : R.Replacements)
    append_range(Made.Results, Values.at(Output.Old));
  return Made;
}

RegionDesign RegionCircuit::buildPlain(ArrayRef<Profile> Arrivals) const {
  RegionDesign Lowered = lower(Arrivals);
  auto IsMerged = [&](const Sum &S) {
    return isMergedByTools(*Whole.Members[S.Origin - 1]);
  };
  Lowered.Built = buildPlainGates(Lowered.Words, Lowered.outputs(), IsMerged,
                                  Context.Cache);
  return Lowered;
}

RegionDesign RegionCircuit::build(ArrayRef<Profile> Arrivals,
                                  bool IsDraft) const {
  RegionDesign Lowered = lower(Arrivals);
  const Bits Outputs = Lowered.outputs();
  SynthesisOptions Opts{Context.Opts.adderStyle()};
  Opts.Goal = Context.Opts.Objective;
  // Timed code that stays as it is has no known slack, so it gives none.
  const Bits *Lane = Lowered.Results.data();
  for (auto [Output, IsWaitedFor] : zip_equal(R.Replacements, IsUrgent))
    for (uint64_t Left = countLanes(Output.Old->getType()); Left > 0; --Left)
      Opts.Required.insert(Opts.Required.end(), Lane++->size(),
                           IsWaitedFor ? 0 : Time::never());

  // Each bit of an urgent word may be as late as its latest in a draft.
  Opts.IsDraft = true;
  if (!IsDraft && Opts.Style.Method->HeedsRequiredTimes &&
      is_contained(IsUrgent, true)) {
    Datapath Words = Lowered.Words;
    SynthesisOptions ForDraft = Opts;
    ForDraft.Required.clear();
    const Design Draft = synthesize(Words, Outputs, ForDraft, Context.Cache);
    Time *By = Opts.Required.data();
    for (const Bits &Word : Lowered.Results)
      By = std::fill_n(By, Word.size(),
                       By->isNever() ? Time::never()
                                     : Draft.Gates.latest(Draft[Word]));
  }

  Opts.IsDraft = IsDraft;
  // Around fixed adders the last step gains no depth, and it breaks up the
  // rows.
  Opts.KeepsAdders = Context.Opts.scope() == Scope::Sums &&
                     !Opts.Style.Method->HeedsRequiredTimes;
  Opts.MergedAddends = &Lowered.MergedAddends;
  Opts.Hints = &Lowered.Steps;
  Lowered.Built = synthesize(Lowered.Words, Outputs, Opts, Context.Cache);
  return Lowered;
}

bool RegionCircuit::hasRecurrence() const {
  return any_of(Whole.Members, [&](const Instruction *I) {
    return Context.Cycles.areOnOneCycle(I, I);
  });
}

// Any later, and the other operands would spend that time on a slower tree.
std::vector<Profile> RegionCircuit::holdBack(std::vector<Profile> Arrivals,
                                             const RegionDesign &Free) const {
  const Circuit &C = Free.Built.Gates;
  std::vector<bool> IsSeen(Arrivals.size());
  for (const BuiltSum &S : Free.Built.Sums) {
    const uint32_t Origin = Free.Words.sums()[S.Index].Origin;
    SmallVector<Profile *> Carried;
    Time First = Time::never();
    for (auto [Index, Operand] : enumerate(R.Operands))
      if (Origin && !IsSeen[Index] &&
          Context.Cycles.areOnOneCycle(Operand, Whole.Members[Origin - 1])) {
        IsSeen[Index] = true;
        Carried.push_back(&Arrivals[Index]);
        First = std::min(First, earliest(Arrivals[Index]));
      }
    const Time Ready =
        std::max(C.latest(S.Final.Request.A), C.latest(S.Final.Request.B));
    for (Profile *Word : Carried)
      delay(*Word, std::max(Ready - First, Time(0)));
  }
  return Arrivals;
}

bool RegionCircuit::takeCode(SolvedRegion &Solved, const ReadyPoints &Ready) {
  R.How = std::make_shared<Derivation>(Whole.Members, R.Operands, Solved.Made);
  auto List = [&](Form Wanted) {
    return listDesign(*Solved.Made, Wanted, Context.Opts.cell());
  };
  auto Place = [&](const DesignCode &Listed) {
    R.Code = Listed.Code;
    R.Sources.clear();
    for (uint32_t Origin : Listed.Origins)
      R.Sources.push_back(R.How->sourceOf(Origin));
    return placeSteps(R, Context.Dominators, Ready);
  };
  if (!Solved.Listed)
    Solved.Listed = List(Context.Opts.Form);
  // A word may need an operand that the one bit which is shared does not.
  return Place(*Solved.Listed) || Place(List(Form::Bits));
}

std::vector<int64_t> RegionCircuit::shape() const {
  std::vector<int64_t> Key;
  DenseMap<const Value *, int64_t> Numbers;
  auto Define = [&](const Value *V) {
    Numbers.try_emplace(V, Numbers.size());
    Type *Ty = V->getType();
    Key.insert(Key.end(),
               {Ty->getTypeID(), int64_t(countLanes(Ty)), timedWidth(Ty)});
  };
  auto AddConstants = [&](ProfileRef Word) {
    for (auto [Index, Bit] : enumerate(Word)) {
      if (Index % 32 == 0)
        Key.push_back(0);
      Key.back() = 3 * Key.back() + Bit.isConstant() + Bit.isOne();
    }
  };
  Key.insert(Key.end(),
             {int64_t(R.Operands.size()), int64_t(Whole.Members.size())});
  for (auto [Operand, Word] : zip_equal(R.Operands, R.Arrivals)) {
    Define(Operand);
    AddConstants(Word);
  }
  for (const Instruction *I : Whole.Members) {
    Key.insert(Key.end(),
               {I->getOpcode(), I->getNumOperands(), isMergedByTools(*I)});
    if (const auto *Call = dyn_cast<IntrinsicInst>(I))
      Key.push_back(Call->getIntrinsicID());
    if (const auto *Compare = dyn_cast<CmpInst>(I))
      Key.push_back(Compare->getPredicate());
    if (const auto *Part = dyn_cast<ExtractValueInst>(I))
      Key.push_back(Part->getIndices().front());
    Define(I);
    if (const auto *Shuffle = dyn_cast<ShuffleVectorInst>(I))
      append_range(Key, Shuffle->getShuffleMask());
    for (const Value *Operand : dataOperands(*I)) {
      Key.push_back(isLiteral(Operand) ? -1 : Numbers.at(Operand));
      if (isLiteral(Operand)) {
        Key.insert(Key.end(), {int64_t(countLanes(Operand->getType())),
                               timedWidth(Operand->getType())});
        AddConstants(profileOf(*Operand, Context.Estimates));
      }
    }
  }
  for (auto [Output, IsWaitedFor] : zip_equal(R.Replacements, IsUrgent))
    Key.insert(Key.end(), {Numbers.at(Output.Old), IsWaitedFor});
  return Key;
}

void retimeReplacements(ArrivalInfo &Times, const Rewrite &R,
                        ArrayRef<Time> Outputs) {
  for (const Replacement &Output : R.Replacements) {
    Type *Ty = Output.Old->getType();
    const unsigned Width = timedWidth(Ty);
    if (Width)
      Times.retime(*Output.Old, Outputs.take_front(Width));
    Outputs = Outputs.drop_front(
        Width ? Width : Ty->getPrimitiveSizeInBits().getFixedValue());
  }
}

std::optional<Refusal> findNoGain(Instruction &Root, const CircuitStats &New,
                                  const CircuitStats &Old,
                                  const Options &Opts) {
  // Whoever names a network, or asks for every add, wants just that.
  if (Opts.IsAlgorithmGiven || Opts.MaxFanout || Opts.MinSkew == Time(0))
    return std::nullopt;
  const bool IsSmaller =
      Opts.Model.hasFreeXor() ? New.Ands < Old.Ands : New.gates() < Old.gates();
  if (New.Depth < Old.Depth ||
      (IsSmaller &&
       (New.Depth == Old.Depth || Opts.Objective == Objective::Size)))
    return std::nullopt;
  return refuse(Root, Obstacle::NoGain,
                "it gains nothing: depth " + New.Depth.str() + " and " +
                    Twine(New.gates()) + " gates, against depth " +
                    Old.Depth.str() + " and " + Twine(Old.gates()) +
                    " gates as it is");
}

} // namespace igef
