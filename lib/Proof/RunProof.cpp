//===- RunProof.cpp - A function against its datapath ---------------------===//

#include "RunProof.h"
#include "Check/Encoder.h"
#include "Check/FloatValue.h"
#include "InstructionProof.h"
#include "igef/Analysis/Lanes.h"

using namespace llvm;

namespace igef {

/// How many nodes a quick question may take in.
constexpr size_t LeastWindow = 2048, WindowPerBit = 64, PointeeWindow = 16384;

namespace {

class RunProver : public Encoder {
public:
  RunProver(const NetlistHints &Hints, SumAlgebra &Algebra,
            const CheckOptions &Opts, const Deadline &Limit)
      : Encoder(Algebra.F, /*IsRefined=*/true, Limit), Hints(Hints),
        Algebra(Algebra), Opts(Opts) {
    IsForCircuit = true;
  }

  RunProof prove(const Function &Fn, PortWidths Widths);

private:
  bool enter(const Instruction &I) override;
  /// A round that the hints do not have ends in enter().
  bool entersLoop() override { return true; }
  std::optional<Symbols> compute(const Instruction &I,
                                 MutableArrayRef<Symbols> Operands,
                                 Lit &Undefined) override;
  Lits advance(const Lits &Offset, ArrayRef<Stride> Steps) override;
  void settle(const Instruction &I, Symbols &Value) override;

  const RunRecord::Step *hintFor(const Instruction &I) const;
  bool adopt(const RunRecord::Step &Hint, Symbols &Value) const;
  Symbols withoutBits(const Instruction &I, ArrayRef<Symbols> Operands,
                      Lit &Undefined);
  Symbols computeFloat(const Instruction &I, const FloatOperation &Op,
                       ArrayRef<Symbols> Operands, const RunRecord::Step &Hint);
  bool agree(ArrayRef<Symbol> Own, ArrayRef<Symbol> Hinted, Lit Care);
  bool isSameLookup(const Instruction &I, ArrayRef<Symbol> Own,
                    ArrayRef<Symbol> Hinted);
  void proveOutputs(const Behaviour &Whole, PortWidths Widths);
  void gap(const Instruction *At, const Twine &Reason, bool IsFloat = false) {
    Proof.Gaps.push_back({At, Reason.str(), IsFloat});
    for (const CallSite *Site = Caller; Site; Site = Site->Outer)
      Proof.Gaps.back().Calls.push_back(Site->Call);
  }

  const NetlistHints &Hints;
  SumAlgebra &Algebra;
  const CheckOptions &Opts;
  /// The inputs of each argument.
  std::vector<Symbols> Given;
  RunProof Proof;
  uint64_t Count = 0;
};

} // namespace

const RunRecord::Step *RunProver::hintFor(const Instruction &I) const {
  auto Found = Hints.Run.Steps.find({&I, When});
  return Found == Hints.Run.Steps.end() ? nullptr : &Found->second;
}

/// Gives \p Value the bits of \p Hint; false if that has another shape.
bool RunProver::adopt(const RunRecord::Step &Hint, Symbols &Value) const {
  if (!all_of_zip(Hint.Value, Value, [](const Bits &Word, const Symbol &Lane) {
        return Word.size() >= Lane.Bits.size();
      }))
    return false;
  for (auto [Word, Lane] : zip_equal(Hint.Value, Value))
    Lane.Bits = Algebra[ArrayRef(Word).take_front(Lane.Bits.size())];
  return true;
}

bool RunProver::enter(const Instruction &I) {
  if (Opts.Progress && Count++ % 1024 == 0)
    Opts.Progress("proving instruction " + Twine(Count) + " of " +
                  Twine(Hints.Run.Steps.size()));
  if (hintFor(I))
    return true;
  // These leave no hint if they end their path. That of a call may also be one
  // that no input takes.
  if (const auto *Call = dyn_cast<CallBase>(&I)) {
    const Function *Callee = Call->getCalledFunction();
    return (Callee && (isFailedCheck(*Callee) || !Callee->isDeclaration())) ||
           !Algebra.Logic.isNever(isLive());
  }
  if (isa<LoadInst, StoreInst>(I))
    return true;
  if (!Algebra.Logic.isNever(isLive()))
    gap(&I, "the netlist has no path to here");
  return false;
}

/// Whether the lanes are equal where \p Care holds and \p Own is no poison.
bool RunProver::agree(ArrayRef<Symbol> Own, ArrayRef<Symbol> Hinted, Lit Care) {
  Lits Differences, Faults;
  for (auto [Lane, Other] : zip_equal(Own, Hinted))
    for (auto [X, Y] : zip_equal(Lane.Bits, Other.Bits))
      if (X != Y) {
        Differences.push_back(F.differ(X, Y));
        Faults.push_back(
            F.both(Differences.back(), F.both(Care, negate(Lane.Poison))));
      }
  // Most are equal on every path, and the conditions would be in the way.
  return (Differences != Faults &&
          Algebra.Logic.isPlainlyNever(
              Differences, LeastWindow + WindowPerBit * Differences.size())) ||
         Algebra.Logic.isNever(Faults);
}

/// A load from a constant table is a function of its offset, which diagrams
/// compare far sooner than the solver.
bool RunProver::isSameLookup(const Instruction &I, ArrayRef<Symbol> Own,
                             ArrayRef<Symbol> Hinted) {
  if (!isa<LoadInst>(I) || Own.size() != 1 || Own[0].Bits == Hinted[0].Bits)
    return false;
  const Symbols Pointer = read(I.getOperand(0));
  return !Pointer.empty() && Algebra.Logic.areSameFunction(
                                 Own[0].Bits, Hinted[0].Bits, Pointer[0].Bits);
}

/// All but the bits of what isProvedByAlgebra(). Its flags do not count, so it
/// is proved also where they would make it poison.
Symbols RunProver::withoutBits(const Instruction &I, ArrayRef<Symbols> Operands,
                               Lit &Undefined) {
  Symbols Value(countLanes(I.getType()),
                {Lits(I.getType()->getScalarSizeInBits())});
  for (const Symbols &Operand : Operands)
    for (auto [Index, Lane] : enumerate(Operand)) {
      Lit &Poison = Value[reductionOpcode(I) ? 0 : Index].Poison;
      Poison = F.either(Poison, Lane.Poison);
    }
  if (I.isIntDivRem())
    for (auto [Dividend, Divisor] : zip_equal(Operands[0], Operands[1]))
      Undefined = F.either(
          Undefined, Meaning.cannotDivide(I.getOpcode(), Dividend, Divisor));
  return Value;
}

/// Gives \p Value its bits by APFloat; false unless all operands are constants.
static bool foldFloat(const Instruction &I, ArrayRef<Symbols> Operands,
                      Symbols &Value) {
  const std::optional<FloatCall> Call = FloatCall::of(I);
  for (auto [Index, Lane] : enumerate(Value)) {
    SmallVector<APInt, 3> Words;
    for (const Symbols &Operand : Operands) {
      const Lits &Word = Operand[Operand.size() > 1 ? Index : 0].Bits;
      if (!all_of(Word, [](Lit Bit) { return Bit == False || Bit == True; }))
        return false;
      Words.emplace_back(Word.size(), 0);
      for (auto [Place, Bit] : enumerate(Word))
        Words.back().setBitVal(Place, Bit == True);
    }
    const std::optional<APInt> Result =
        Call ? evaluateFloat(*Call, Words) : std::nullopt;
    if (!Result)
      return false;
    for (auto [Place, Bit] : enumerate(Lane.Bits))
      Bit = (*Result)[Place] ? True : False;
  }
  return true;
}

/// What only sets a sign, or has only constants, is proved. For the rest the
/// netlist's bits are taken on trust, so that the code around it can be proved.
Symbols RunProver::computeFloat(const Instruction &I, const FloatOperation &Op,
                                ArrayRef<Symbols> Operands,
                                const RunRecord::Step &Hint) {
  Lit Unused = False;
  Symbols Value = withoutBits(I, Operands, Unused);
  if (Op.Does > FloatOperation::CopySign) {
    if (!foldFloat(I, Operands, Value)) {
      adopt(Hint, Value);
      gap(&I, "the floating-point " + Op.name(), /*IsFloat=*/true);
    }
    return Value;
  }
  for (auto [Lane, First, Last] :
       zip_equal(Value, Operands.front(), Operands.back())) {
    Lane.Bits = First.Bits;
    Lane.Bits.back() =
        Op.Does == FloatOperation::Absolute
            ? False
            : Last.Bits.back() ^ (Op.Does == FloatOperation::Negate);
  }
  return Value;
}

std::optional<Symbols> RunProver::compute(const Instruction &I,
                                          MutableArrayRef<Symbols> Operands,
                                          Lit &Undefined) {
  const RunRecord::Step *Hint = hintFor(I);
  if (const std::optional<FloatOperation> Op = floatOperationOf(I); Op && Hint)
    return computeFloat(I, *Op, Operands, *Hint);
  const bool UsesAlgebra = Hint && isProvedByAlgebra(I);
  std::optional<Symbols> Own = UsesAlgebra
                                   ? withoutBits(I, Operands, Undefined)
                                   : Encoder::compute(I, Operands, Undefined);
  // Plain logic is left to settle().
  if (!Own || !Hint || (!UsesAlgebra && Hint->FirstCall == Hint->EndCall))
    return Own;

  Symbols Value = *Own;
  std::vector<Lits> Lanes;
  if (adopt(*Hint, Value))
    for (const Symbol &Lane : Value)
      Lanes.push_back(Lane.Bits);
  for (Symbols &Operand : Operands)
    for (Symbol &Lane : Operand)
      Lane = {Lane.Bits};
  if (proveInstruction(
          Algebra, I, Operands, Lanes,
          ArrayRef(*Hints.Words.Calls)
              .slice(Hint->FirstCall, Hint->EndCall - Hint->FirstCall)))
    return Value;
  if (!UsesAlgebra)
    return Own;
  if (Undefined != True)
    gap(&I, "its arithmetic is not shown to be that of the netlist");
  return Value;
}

Lits RunProver::advance(const Lits &Offset, ArrayRef<Stride> Steps) {
  Symbols Value = {{Offset}};
  if (const RunRecord::Step *Hint = hintFor(*Current);
      Hint && adopt(*Hint, Value)) {
    Polynomial Total = polynomialOf(Offset, Offset.size());
    for (const auto &[Index, Size] : Steps)
      Total.add(polynomialOf(Index, Offset.size()), Size);
    if (Algebra.isValueOf(Value[0].Bits, Total))
      return Value[0].Bits;
  }
  return Encoder::advance(Offset, Steps);
}

void RunProver::settle(const Instruction &I, Symbols &Value) {
  const RunRecord::Step *Hint = hintFor(I);
  if (!Hint)
    return;
  // A load at a variable place is put together from places that it cannot have,
  // too.
  if (isa<LoadInst>(I))
    for (Symbol &Lane : Value)
      erase_if(Lane.Objects, [&](std::pair<unsigned, Lit> Pointee) {
        const Lit Possible = F.both(isLive(), Pointee.second);
        return Pointee.second != True &&
               Algebra.Logic.isPlainlyNever(Possible, PointeeWindow);
      });
  const Symbols Own = Value;
  if (!adopt(*Hint, Value) ||
      (!isSameLookup(I, Own, Value) && !agree(Own, Value, isLive())))
    gap(&I, "its value is not shown to be that of the netlist");
}

void RunProver::proveOutputs(const Behaviour &Whole, PortWidths Widths) {
  const Lit Care = F.both(Whole.Returns, negate(Whole.Undefined));
  const Instruction *End = Current;
  ArrayRef<Signal> Rest = Hints.Outputs;
  auto Prove = [&](const Symbol &Own) {
    const Symbol Port{Algebra[Rest.take_front(Own.Bits.size())]};
    Rest = Rest.drop_front(Port.Bits.size());
    Proof.IsEverDefined |=
        F.findSample(F.both(Care, negate(Own.Poison))).has_value();
    for (Lit When : make_second_range(Own.Objects))
      if (!Algebra.Logic.isNever(F.both(Care, When)))
        return gap(End, "an address may leave through an output");
    if (Port.Bits.size() != Own.Bits.size() || !agree(Own, Port, Care))
      gap(End, "an output is not shown to be that of the netlist");
  };
  for_each(Whole.Result, Prove);

  for (auto [Arg, Bytes, Ports] :
       zip_equal(End->getFunction()->args(), Whole.Memory, Widths))
    for (auto [Index, Byte] : enumerate(Bytes)) {
      const bool IsInput = 8 * Index < Ports.first;
      if (8 * Index < Ports.second) {
        Prove(Byte.Value);
        // A byte that is no input is 0 if no path writes it. If some path does,
        // then all must.
        if (Byte.IsAbsent != True &&
            !Algebra.Logic.isNever(F.both(Care, Byte.IsAbsent)))
          gap(End, "an output may keep a byte that is no input");
      } else if (!Arg.hasByValAttr() &&
                 !(IsInput
                       ? agree(Byte.Value, Given[Arg.getArgNo()][Index], Care)
                       : Algebra.Logic.isNever(
                             F.both(Care, negate(Byte.IsAbsent))))) {
        gap(End, "it may write a byte that is no output");
      }
    }
  if (!Rest.empty())
    gap(End, "the netlist has more outputs than the function");
}

RunProof RunProver::prove(const Function &Fn, PortWidths Widths) {
  const Signature Parameters = circuitSignature(Fn, Widths);
  ArrayRef<Signal> Rest = Hints.Inputs;
  Given = createInputs(F, Fn, Parameters);
  for (auto [Input, P, Ports] : zip_equal(Given, Parameters, Widths)) {
    if (P.IsMemory)
      Input.resize(Ports.first / 8);
    for (Symbol &Part : Input) {
      if (Rest.size() < Part.Bits.size())
        return {{{&Fn.front().front(), "the netlist has too few inputs"}}};
      Part.Bits = Algebra[Rest.take_front(Part.Bits.size())];
      Rest = Rest.drop_front(Part.Bits.size());
    }
  }

  Expected<Behaviour> Whole = encode(Fn, Parameters, Given);
  if (!Whole) {
    gap(Current,
        toString(Whole.takeError()) + ", and all that follows is only tested");
    return Proof;
  }
  for (const Behaviour::Doubt &Doubt : Whole->Doubts)
    if (!Algebra.Logic.isNever(Doubt.When))
      gap(Doubt.At, Doubt.Reason);
  Current = &Fn.back().back();
  proveOutputs(*Whole, Widths);
  return Proof;
}

RunProof proveRun(const Function &F, PortWidths Widths,
                  const NetlistHints &Hints, SumAlgebra &Algebra,
                  const CheckOptions &Opts) {
  const Deadline Limit = Deadline::never();
  return RunProver(Hints, Algebra, Opts, Limit).prove(F, Widths);
}

} // namespace igef
