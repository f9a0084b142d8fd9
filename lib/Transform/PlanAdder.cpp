//===- PlanAdder.cpp - The code for one add -------------------------------===//

#include "Planners.h"
#include "igef/Circuit/TimingView.h"
#include "igef/Datapath/Arithmetic.h"
#include "igef/Lowering/AddLike.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Instruction.h"

using namespace llvm;

namespace igef {
namespace {

/// The adder for one lane.
struct LaneAdder {
  /// \p Right is empty if the add reads one value twice.
  LaneAdder(const AddLike &Add, ProfileRef Left, ProfileRef Right,
            const DelayModel &Model, const AdderStyle &Style,
            NetworkCache &Cache)
      : Gates(Model), A(createInputs(Gates, Left)),
        B(Right.empty() ? A : createInputs(Gates, Right)),
        Built(AdderBuilder(Gates, Style, Cache).build(Add.request(A, B))),
        Outputs(Add.result(Built.Outputs)) {}

  /// Gives the inputs other times, but keeps the network.
  void retime(ProfileRef Left, ProfileRef Right) {
    for (auto [Word, Times] : {std::pair(&A, Left), std::pair(&B, Right)})
      for (auto [S, Bit] : zip(*Word, Times))
        if (!S.isConstant())
          Gates.overrideTime(S, Bit.time());
    Gates.updateTimes();
  }

  Circuit Gates;
  Bits A;
  Bits B;
  Adder Built;
  Bits Outputs;
};

} // namespace

Bits createInputs(Circuit &C, ProfileRef Word) {
  Bits Inputs;
  for (BitArrival Bit : Word)
    Inputs.push_back(Bit.isConstant() ? Signal::constant(Bit.isOne())
                                      : C.createInput(Bit.time()));
  return Inputs;
}

static std::optional<BitwiseCode>
listAsWords(const LaneAdder &Lane, const AddLike &Add, const Options &Opts) {
  BitwiseCode Code(Opts.Model.hasFreeXor());
  auto Read = [&](unsigned Index, const Bits &Word) {
    const std::optional<APInt> Value = constantValue(Word);
    return Value ? Code.createConstant(*Value)
                 : Code.createOperand(Index, Word.size());
  };
  const BitwiseCode::Value A = Read(0, Lane.A),
                           B = Lane.A == Lane.B ? A : Read(1, Lane.B);
  SmallVector<BitwiseCode::Value> Results;
  if (!listWords(Code, A, Add.Subtracts ? Code.createNot(B) : B, Lane.Built,
                 Opts.cell(), Opts.Model, Results))
    return std::nullopt;
  if (Add.invertsFlag())
    Results.back() = Code.createNot(Results.back());
  Code.finish(Results);
  return Code;
}

static BitwiseCode listAsBits(const LaneAdder &Lane) {
  const ArrayRef<Signal> Outputs = Lane.Outputs;
  SmallVector<Bits, 2> Results = {Outputs.take_front(Lane.A.size()).vec()};
  if (Outputs.size() > Lane.A.size())
    Results.push_back({Outputs.back()});
  return listBits(Lane.Gates, {Lane.A, Lane.B}, Results);
}

/// The form that the options ask for, or else the shorter.
static std::pair<BitwiseCode, Form> listLane(const LaneAdder &Lane,
                                             const AddLike &Add, unsigned Gates,
                                             const Options &Opts) {
  std::optional<BitwiseCode> Words =
      Opts.Form == Form::Bits ? std::nullopt : listAsWords(Lane, Add, Opts);
  // The bit form has an instruction for each gate at least.
  if (Words && (Opts.Form == Form::Words || Words->numInstructions() < Gates))
    return {std::move(*Words), Form::Words};
  BitwiseCode Single = listAsBits(Lane);
  if (Words && Words->numInstructions() < Single.numInstructions())
    return {std::move(*Words), Form::Words};
  return {std::move(Single), Form::Bits};
}

static void addLane(CircuitStats &Total, const CircuitStats &Lane) {
  Total = {Total.Ands + Lane.Ands, Total.Xors + Lane.Xors,
           std::max(Total.Depth, Lane.Depth)};
}

Rewrite planAdder(Instruction &Root, Profile &Estimate,
                  const ArrivalInfo &Arrivals, const PlanContext &Context) {
  const Options &Opts = Context.Opts;
  const AddLike Add = *AddLike::match(Root);
  const Profile Left = Arrivals[Add.Left], Right = Arrivals[Add.Right];
  const unsigned Width = Add.width(), Lanes = Left.size() / Width;

  Rewrite R{&Root};
  for (Value *V : {Add.Left, Add.Right})
    if (!(isa<Constant>(V) && constantValue(Arrivals[V])) &&
        !is_contained(R.Operands, V)) {
      R.Operands.push_back(V);
      R.Arrivals.push_back(Arrivals[V]);
    }
  auto ReadLane = [&](Value *V, unsigned Lane) {
    if (std::optional<APInt> Fixed =
            constantValue(ProfileRef(V == Add.Left ? Left : Right)
                              .slice(Lane * Width, Width)))
      return R.Code.createConstant(*Fixed);
    return R.Code.createOperand(
        (find(R.Operands, V) - R.Operands.begin()) * Lanes + Lane, Width);
  };

  // What comes round a loop is the critical operand, and so counts as the
  // later.
  std::array<Profile, 2> Planned = {Left, Right};
  if (const bool IsRight = Context.Cycles.areOnOneCycle(&Root, Add.Right);
      IsRight != Context.Cycles.areOnOneCycle(&Root, Add.Left))
    if (const Time Ready = latest(Planned[!IsRight]),
        First = earliest(Planned[IsRight]);
        First < Ready)
      delay(Planned[IsRight], Ready - First);

  RewrittenOperation Op{&Root, operandSkew(Root, Arrivals)};
  SmallVector<BitwiseCode::Value> Results;
  for (unsigned Lane = 0; Lane < Lanes; ++Lane) {
    auto Slice = [&](ProfileRef Word) {
      return Word.slice(Lane * Width, Width);
    };
    auto Build = [&](const AdderStyle &Style) {
      LaneAdder Built(Add, Slice(Planned[0]),
                      Add.Left == Add.Right ? ProfileRef() : Slice(Planned[1]),
                      Opts.Model, Style, Context.Cache);
      if (Planned[0] != Left || Planned[1] != Right)
        Built.retime(Slice(Left), Slice(Right));
      return Built;
    };
    const LaneAdder Own = Build(Opts.adderStyle());
    const TimingView Times(Own.Gates, Own.Outputs);
    addLane(Op.Stats, Times.stats());
    if (Own.Built.Substitute)
      Op.Substitute = Own.Built.Substitute;
    if (Context.WithBaseline) {
      const LaneAdder Fixed = Build({&sklansky(), Opts.cell()});
      addLane(Op.Baseline, measure(Fixed.Gates, Fixed.Outputs));
    }
    // The constants stay those of the analysis, which igef-check can confirm.
    for (auto [Bit, S] : zip(drop_begin(Estimate, Lane * Width), Own.Outputs))
      if (!Bit.isConstant())
        Bit = std::max(Times.arrival(S), Time(0));

    auto [Code, Chosen] = listLane(Own, Add, Times.stats().gates(), Opts);
    append_range(Results, R.Code.insert(Code, {ReadLane(Add.Left, Lane),
                                               ReadLane(Add.Right, Lane)}));
    Op.Form = Chosen;
  }
  R.Code.finish(Results);

  Op.Instructions = R.Code.numInstructions();
  Op.AddedInstructions = Op.Instructions + countOverhead(R);
  Op.HeldBack = Context.findRestraint(Op);
  R.Stats = Op.Stats;
  R.Baseline = Op.Baseline;
  R.Operations = {Op};
  return R;
}

} // namespace igef
