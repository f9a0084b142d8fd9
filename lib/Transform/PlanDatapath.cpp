//===- PlanDatapath.cpp - The code for a whole region ---------------------===//
//
// The region is lowered and goes through synthesize() once, as a function does
// in igef-synth. The gates that come out are the gates that are emitted.
//
//===----------------------------------------------------------------------===//

#include "Attribution.h"
#include "Placement.h"
#include "igef/Lowering/TableLookup.h"
#include "igef/Optimize/Synthesize.h"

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

/// Lowers \p How's region, and notes in \p R what that reads from outside.
static void lowerRegion(Derivation &How, Rewrite &R,
                        const ArrivalInfo &Estimates) {
  Datapath &D = How.Words;
  auto Read = [&](Value *V) {
    auto [It, IsNew] = How.Values.try_emplace(V);
    if (!IsNew)
      return It->second;
    Profile Word =
        V->getType()->isFPOrFPVectorTy() ? profileOfFloat(*V) : Estimates[V];
    // An undefined lane of a literal may be 0, and anything else is an operand.
    if (isLiteral(V)) {
      for (BitArrival &Bit : Word)
        Bit = BitArrival::constant(Bit.isOne());
    } else {
      R.Operands.push_back(V);
      R.Arrivals.push_back(Word);
    }
    return It->second =
               splitLanes(createInputs(D.Gates, Word),
                          *laneTypes(V->getType(), R.Root->getDataLayout()));
  };
  // Ties go to the earlier input, so arguments come in igef-synth's order.
  SmallPtrSet<const Value *, 32> IsRead;
  for (const Instruction *I : How.Region)
    for (const Value *Operand : gateOperands(*I))
      IsRead.insert(Operand);
  for (Argument &Arg : R.Root->getFunction()->args())
    if (IsRead.contains(&Arg))
      Read(&Arg);

  for (auto [Place, I] : enumerate(How.Region)) {
    SmallVector<LaneBits, 3> Operands;
    for (Value *Operand : gateOperands(*I))
      Operands.push_back(Read(Operand));
    D.Gates.setOrigin(Place + 1);
    const std::optional<TableLookup> Lookup = TableLookup::match(*I);
    std::optional<LaneBits> Lowered =
        Lookup ? LaneBits{Lookup->lower(D, Operands.front().front())}
               : lowerLanes(D, *I, Operands);
    assert(Lowered && "a region holds only what can be lowered");
    How.Values[I] = std::move(*Lowered);
  }
}

/// Finds the instructions that are read from outside the region. Appends their
/// bits to \p Outputs, and when each is required to \p Required.
static void findOutputs(const Region &Whole, const Derivation &How,
                        const ArrivalInfo &Estimates, Rewrite &R, Bits &Outputs,
                        std::vector<Time> &Required) {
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
    bool IsOutput = I->use_empty(), IsUrgent = false;
    for (User *U : I->users()) {
      auto *Reader = cast<Instruction>(U);
      if (Goes(Reader))
        continue;
      IsOutput = true;
      IsUrgent |=
          timedWidth(Reader->getType()) && latest(Estimates[Reader]) > 0;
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
    for (const Bits &Lane : How.Values.at(I))
      append_range(Outputs, Lane);
    // Timed code that stays as it is has no known slack, so it gives none.
    Required.resize(Outputs.size(), IsUrgent ? 0 : Time::never());
  }
}

/// Lets each bit of an urgent word be as late as its latest, which a draft
/// shows.
static void loosenUrgentWords(const Derivation &How, const Rewrite &R,
                              ArrayRef<Signal> Outputs, SynthesisOptions &Opts,
                              NetworkCache &Cache) {
  if (!Opts.Style.Method->HeedsRequiredTimes ||
      !is_contained(Opts.Required, Time(0)))
    return;
  Datapath Words = How.Words;
  SynthesisOptions ForDraft{Opts.Style, {}, Opts.Merges, /*IsDraft=*/true};
  ForDraft.Goal = Opts.Goal;
  const Design Draft = synthesize(Words, Outputs, ForDraft, Cache);
  Time *By = Opts.Required.data();
  for (const Replacement &Output : R.Replacements)
    for (const Bits &Lane : How.Values.at(Output.Old))
      By = std::fill_n(By, Lane.size(),
                       By->isNever() ? Time::never()
                                     : Draft.Gates.latest(Draft[Lane]));
}

InstructionSet findMerged(const Region &Whole, const InstructionSet &Roots,
                          const ArrivalInfo &Estimates,
                          const PlanContext &Context) {
  Derivation How{Whole.Members, Datapath(Context.Opts.Model)};
  Rewrite R{Whole.Members.back()};
  lowerRegion(How, R, Estimates);
  Bits Outputs;
  SynthesisOptions Opts{Context.Opts.adderStyle()};
  Opts.IsDraft = true;
  Opts.Goal = Context.Opts.Objective;
  findOutputs(Whole, How, Estimates, R, Outputs, Opts.Required);

  InstructionSet Merged;
  const Design Draft = synthesize(How.Words, Outputs, Opts, Context.Cache);
  auto SourceOf = [&](unsigned Index) {
    return How.sourceOf(How.Words.sums()[Index].Origin);
  };
  for (const BuiltSum &S : Draft.Sums)
    if (Roots.contains(SourceOf(S.Index)))
      for (unsigned Part : S.Parts)
        Merged.insert({SourceOf(S.Index), SourceOf(Part)});
  return Merged;
}

std::optional<Rewrite> planDatapath(const Region &Whole,
                                    const ArrivalInfo &Estimates,
                                    const DominatorTree &Dominators,
                                    const PlanContext &Context) {
  const auto How = std::make_shared<Derivation>(
      Derivation{Whole.Members, Datapath(Context.Opts.Model)});
  How->Words.Calls.emplace();
  Rewrite R{Whole.Members.back()};
  R.How = How;
  lowerRegion(*How, R, Estimates);
  Bits Outputs;
  SynthesisOptions Opts{Context.Opts.adderStyle()};
  Opts.Goal = Context.Opts.Objective;
  Opts.MergedAddends = &How->MergedAddends;
  Opts.Hints = &How->Steps;
  findOutputs(Whole, *How, Estimates, R, Outputs, Opts.Required);
  loosenUrgentWords(*How, R, Outputs, Opts, Context.Cache);
  How->Built = synthesize(How->Words, Outputs, Opts, Context.Cache);

  std::optional<Design> Baseline;
  if (Context.WithBaseline)
    Baseline = synthesize(How->Words, Outputs,
                          {Context.baselineStyle(), {}, Merging::Never},
                          Context.Cache);

  // A word may need an operand that the one bit which is shared does not.
  for (Form Wanted : {Context.Opts.Form, Form::Bits}) {
    DesignCode Listed = listDesign(*How, R, Wanted, Context.Opts.cell());
    R.Code = std::move(Listed.Code);
    R.Sources.clear();
    for (uint32_t Origin : Listed.Origins)
      R.Sources.push_back(How->sourceOf(Origin));
    if (placeSteps(R, Dominators)) {
      attribute(R, Baseline, Estimates, Context);
      return R;
    }
  }
  return std::nullopt;
}

} // namespace igef
