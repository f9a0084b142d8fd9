//===- PairSearch.cpp - Ask a solver about two functions ------------------===//

#include "PairSearch.h"
#include "Prover.h"
#include "WayEncoder.h"
#include "igef/Analysis/Lanes.h"

using namespace llvm;

namespace igef {

constexpr size_t MaxNodesPerSide = 400'000;
/// A conflict takes longer in a larger formula.
constexpr size_t ConflictsTimesNodes = 40'000'000;
/// A way that one test has taken may not have shown what it does.
constexpr unsigned TestsPerWay = 4;
/// Loops are first unrolled a little, so that nested ones fit too.
constexpr unsigned FewRounds = 3, ManyRounds = 130;

namespace {

/// What it cannot compute is a free variable.
class LooseEncoder : public WayEncoder {
public:
  LooseEncoder(Formula &F, bool IsRefined, unsigned MaxRounds,
               const Deadline &Limit)
      : WayEncoder(F, IsRefined, Limit), MaxRounds(MaxRounds) {}

  struct OutsideCall {
    std::string Callee;
    Lit When;
    Symbols Result;
  };
  std::vector<OutsideCall> Calls;
  /// Whether a run may take a way that the formula does not have.
  bool MissesWays = false;
  bool IsCutShort = false;

private:
  bool enter(const Instruction &I) override;
  bool entersLoop() override;
  std::optional<Symbols> callOutside(const CallBase &Call) override;
  std::optional<Symbols> compute(const Instruction &I,
                                 MutableArrayRef<Symbols> Operands,
                                 Lit &Undefined) override;
  Symbols anyValue(const Instruction &I);

  const unsigned MaxRounds;
};

} // namespace

bool LooseEncoder::enter(const Instruction &I) {
  if (I.isTerminator() || isa<CallBase>(I))
    noteBranch(*I.getParent()->getTerminator(), IntoBlock, True);
  MissesWays |= I.isVolatile() || I.isAtomic() || isa<InvokeInst>(I) ||
                (isa<CmpInst>(I) && I.getOperand(0)->getType()->isPointerTy());
  return WayEncoder::enter(I);
}

bool LooseEncoder::entersLoop() {
  const bool GoesOn = WayEncoder::entersLoop();
  if (!GoesOn || OpenRounds < MaxRounds)
    return GoesOn;
  IsCutShort = true;
  doubt(True, "its loop may go on");
  return false;
}

Symbols LooseEncoder::anyValue(const Instruction &I) {
  constexpr uint64_t PointeeBytes = 512;
  Symbols Value;
  if (const auto Lanes = laneTypes(I.getType(), *Layout))
    for (const LaneType &Lane : *Lanes)
      append_range(Value, Lane.Ty->isPointerTy()
                              ? allocate(I, Type::getInt8Ty(I.getContext()),
                                         PointeeBytes)
                              : Symbols{{F.variables(Lane.Width)}});
  return Value;
}

std::optional<Symbols> LooseEncoder::callOutside(const CallBase &Call) {
  MissesWays |= Call.mayWriteToMemory() || Call.getType()->isPointerTy();
  if (Call.doesNotReturn())
    return std::nullopt;
  return Calls
      .emplace_back(OutsideCall{calleeName(Call), Reached, anyValue(Call)})
      .Result;
}

std::optional<Symbols> LooseEncoder::compute(const Instruction &I,
                                             MutableArrayRef<Symbols> Operands,
                                             Lit &Undefined) {
  if (isa<FreezeInst>(I))
    for (Symbol &Lane : Operands[0])
      if (Lane.Poison != False)
        Lane.Bits = Reference(F).choose(
            Lane.Poison, F.variables(Lane.Bits.size()), Lane.Bits);
  std::optional<Symbols> Value = WayEncoder::compute(I, Operands, Undefined);
  if (!Value)
    Value = anyValue(I);
  if (isa<CmpInst>(I))
    for (const Symbol &Lane : *Value)
      for (unsigned Index : {0, 1})
        noteBranch(I, Index, Lane.Bits[0] ^ !Index);
  return Value;
}

/// When the old side gives something to compare.
static Lit isTelling(Formula &F, const Behaviour &Old) {
  Lit Shows = Old.Result.empty() ? True : negate(Old.Returns);
  for (const Symbol &Lane : Old.Result)
    Shows = F.either(Shows, negate(Lane.Poison));
  return F.both(Shows, negate(F.either(Old.Undefined, anyDoubt(F, Old))));
}

static Lit mayDiffer(Formula &F, const Signature &Parameters,
                     const Behaviour &Old, const Behaviour &New) {
  return F.both(findFault(F, Parameters, Old, New), negate(anyDoubt(F, New)));
}

static bool mayOverlap(const Signature &Parameters) {
  return count_if(Parameters, [](const Parameter &P) { return P.MayAlias; }) >
             1 &&
         any_of(Parameters, [](const Parameter &P) {
           return P.MayAlias && P.globalName().empty();
         });
}

static CallResults readResults(const LooseEncoder &Side,
                               function_ref<bool(Lit)> ValueOf) {
  CallResults Results;
  for (const auto &[Callee, When, Result] : Side.Calls)
    for (const Symbol &Lane : Result)
      if (Lane.Objects.empty() && (When == True || ValueOf(When)))
        Results[Callee].push_back(readInputs(Symbols{Lane}, ValueOf)[0].Bits);
  return Results;
}

/// Returns whether more rounds might find more.
static bool
searchWithin(unsigned MaxRounds, const Function &Before, const Function &After,
             const Signature &Parameters, Coverage &Covered, uint64_t Seed,
             const Deadline &Limit,
             function_ref<bool(const InputVector &, CallResults)> Visit) {
  Formula F(Seed, MaxNodesPerSide);
  std::vector<Symbols> Inputs = createInputs(F, Before, Parameters);
  for (Symbols &Input : Inputs)
    for (Symbol &Part : Input)
      Part.Poison = False;
  LooseEncoder OldSide(F, /*IsRefined=*/true, MaxRounds, Limit),
      NewSide(F, /*IsRefined=*/true, MaxRounds, Limit);
  if (F.isFull())
    return false;
  // The ways up to where a side fails are still worth a try.
  const std::optional<Behaviour> Old =
      expectedToOptional(OldSide.encode(Before, Parameters, Inputs));
  F.makeRoom(MaxNodesPerSide);
  const std::optional<Behaviour> New =
      expectedToOptional(NewSide.encode(After, Parameters, Inputs));
  F.makeRoom(SIZE_MAX / 2);
  NewSide.Conflicts =
      std::min<size_t>(ConflictsPerQuestion, ConflictsTimesNodes / F.size());

  Lit Telling = Old ? isTelling(F, *Old) : True;
  // A solution must say which calls are made. A cut keeps this from folding.
  for (const LooseEncoder *Side : {&OldSide, &NewSide})
    for (const auto &Call : Side->Calls)
      Telling = F.both(Telling, F.either(F.cut(Call.When), negate(Call.When)));
  std::mt19937_64 Random(Seed);
  auto VisitSome = [&](Lit Goal, const LooseEncoder &Side) {
    return NewSide.visitModels(
        F.both(Goal, Telling), TestsPerWay, Inputs, Random,
        [&](function_ref<bool(Lit)> ValueOf) {
          const InputVector Vector = readInputs(Inputs, ValueOf);
          return Visit(Vector, readResults(Side, ValueOf));
        });
  };
  const bool IsWhole =
      Old && New && !OldSide.MissesWays && !NewSide.MissesWays &&
      !mayOverlap(Parameters) &&
      NewSide.ask(F.either(anyDoubt(F, *Old), anyDoubt(F, *New))) ==
          Answer::Never;
  // Many ways have one condition, and a hard one is costly.
  DenseMap<Lit, Answer> Asked;
  auto Reach = [&](Way Choice) {
    if (Covered.count(Choice) >= TestsPerWay)
      return true;
    const LooseEncoder &Side = NewSide.Ways.count(Choice) ? NewSide : OldSide;
    const Lit Ever = Side.Ways.lookup(Choice);
    const auto [Known, IsNew] = Asked.try_emplace(Ever);
    if (IsNew)
      Known->second = NewSide.ask(F.both(Ever, Telling));
    if (IsWhole && Known->second == Answer::Never)
      Covered.ruleOut(Choice);
    return !IsNew || Known->second != Answer::Possible || VisitSome(Ever, Side);
  };
  // The effort may run out, so the code that has not run at all goes first.
  if (!all_of(Covered.rareWays(1),
              [&](Way Choice) { return !isCode(Choice) || Reach(Choice); }) ||
      (Old && New &&
       !VisitSome(mayDiffer(F, Parameters, *Old, *New), OldSide)) ||
      !all_of(Covered.rareWays(TestsPerWay), Reach))
    return false;
  return Old && New && (OldSide.IsCutShort || NewSide.IsCutShort);
}

void searchInputs(const Function &Before, const Function &After,
                  const Signature &Parameters, Coverage &Covered, uint64_t Seed,
                  const Deadline &Limit,
                  function_ref<bool(const InputVector &, CallResults)> Visit) {
  if (searchWithin(FewRounds, Before, After, Parameters, Covered, Seed, Limit,
                   Visit) &&
      any_of(Covered.rareWays(1), isCode))
    searchWithin(ManyRounds, Before, After, Parameters, Covered, Seed, Limit,
                 Visit);
}

/// When \p Whole allows \p Wanted, in the parts that \p Sample has as numbers.
static Lit allows(Formula &F, const Signature &Parameters,
                  const Behaviour &Whole, const Outcome &Sample,
                  const Outcome &Wanted) {
  Lit Same = Wanted.isRunning()                  ? Whole.Returns
             : Wanted.Status == Outcome::Trapped ? negate(Whole.Returns)
                                                 : False;
  auto Match = [&](const Symbol &Own, const Scalar &Seen, const Scalar &Lane) {
    if (Seen.State == Scalar::Defined && !Seen.Object &&
        Lane.State != Scalar::Unknown)
      Same =
          F.both(Same, F.either(Own.Poison,
                                Lane.State == Scalar::Poison
                                    ? False
                                    : negate(Reference(F).differ(
                                          Own.Bits, literalsOf(Lane.Bits)))));
  };
  if (Wanted.isRunning() && Sample.isRunning()) {
    for (auto [Own, Seen, Lane] :
         zip(Whole.Result, Sample.Result, Wanted.Result))
      Match(Own, Seen, Lane);
    for (auto [P, Bytes] : zip_equal(Parameters, Whole.Memory))
      if (P.IsOutput)
        for (auto [Own, Seen, Part] :
             zip(Bytes, Sample.Memory.at(P.Name), Wanted.Memory.at(P.Name)))
          Match(Own.Value, Seen.asScalar(), Part.asScalar());
  }
  return F.any({Same, Whole.Undefined, anyDoubt(F, Whole)});
}

Answer canChoose(const Function &Fn, const Signature &Parameters,
                 const InputVector &Inputs, const Outcome &Sample,
                 const Outcome &Wanted, const Deadline &Limit) {
  if (!Sample.Effects.empty() || !Wanted.Effects.empty() ||
      any_of(Inputs, [](const InputValue &Input) {
        return Input.Alias || Input.Offer || Input.IsNull;
      }))
    return Answer::Unknown;
  Formula F(1, MaxNodesPerSide);
  std::vector<Symbols> Given = createInputs(F, Fn, Parameters);
  for (auto [Parts, Input] : zip_equal(Given, Inputs)) {
    unsigned Position = 0;
    for (auto [Index, Part] : enumerate(Parts)) {
      Part.Poison = Input.isPoison(Index);
      for (Lit &Bit : Part.Bits)
        Bit = Input.Bits[Position++];
    }
  }
  // With poison for undef it has all the behaviour that the function may have.
  LooseEncoder Side(F, /*IsRefined=*/false, ManyRounds, Limit);
  const std::optional<Behaviour> Whole =
      expectedToOptional(Side.encode(Fn, Parameters, Given));
  if (!Whole || Side.MissesWays)
    return Answer::Unknown;
  F.makeRoom(SIZE_MAX / 2);
  // A formula that cannot do what a run did is not to be believed.
  if (Side.ask(allows(F, Parameters, *Whole, Sample, Sample)) !=
      Answer::Possible)
    return Answer::Unknown;
  return Side.ask(allows(F, Parameters, *Whole, Sample, Wanted));
}

} // namespace igef
