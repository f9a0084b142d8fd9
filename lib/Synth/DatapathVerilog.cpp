//===- DatapathVerilog.cpp - Any datapath, with operators -----------------===//
//
// A note on a word becomes an operator where its results come after all of its
// operands, which rules out a cycle. Each term has just the width that it is
// used at, so none is extended or cut in silence.
//
//===----------------------------------------------------------------------===//

#include "igef/Synth/DatapathVerilog.h"
#include "WordText.h"

using namespace llvm;

namespace igef {

constexpr size_t MaxGatesInRow = 64;

namespace {

/// One line.
struct Operator {
  /// "@" stands for the next operand.
  std::string Pattern;
  std::vector<Bits> Operands;
  /// A constant where the bit is of no use.
  Bits Result;
  /// Whether each bit reads only its own place in the operands, or a condition.
  bool IsChoice = false;
  bool IsNeeded = false;
  unsigned Level = 0;
};

class OperatorFinder {
public:
  explicit OperatorFinder(const Datapath &D)
      : D(D), Makers(D.Gates.gates().size()) {}

  /// What \p Outputs need, each after those that it reads.
  std::vector<Operator> run(WordRef Outputs);

private:
  void offer(Operator Op);
  void offerNotes();
  void offerSum(const Sum &S);
  void findNeeded(WordRef Outputs);
  void joinRows();

  const Datapath &D;
  std::vector<Operator> All = {{}};
  /// For each gate, the operator that makes it; 0 for none.
  std::vector<uint32_t> Makers;
  BitVector IsNeeded;
};

} // namespace

void OperatorFinder::offer(Operator Op) {
  uint32_t Latest = 0;
  for (const Bits &Word : Op.Operands)
    for (Signal S : Word)
      Latest = std::max(Latest, S.gate());
  for (Signal &S : Op.Result)
    if (S.gate() > Latest && !Makers[S.gate()])
      Makers[S.gate()] = All.size();
    else
      S = Signal();
  All.push_back(std::move(Op));
}

void OperatorFinder::offerNotes() {
  // A division by zero gives what the gates give, and not x.
  for (const DivisionNote &N : D.Notes.Divisions) {
    const Bits &A = N.Dividend, &B = N.Divisor, Zero(A.size());
    offer({"@ == @ ? @ : @ / @", {B, Zero, invert(Zero), A, B}, N.Quotient});
    offer({"@ == @ ? @ : @ % @", {B, Zero, A, A, B}, N.Remainder});
  }
  for (const ShiftNote &N : D.Notes.Shifts)
    offer({"@ >> @",
           {N.Window, resize(N.Amount, N.Window.size())},
           resize(N.Result, N.Window.size())});
  for (const CompareNote &N : D.Notes.Compares) {
    const size_t Width = std::max(N.A.Word.size(), N.B.Word.size()) +
                         (N.A.IsSigned != N.B.IsSigned);
    offer({N.IsEquality                   ? "@ == @"
           : N.A.IsSigned || N.B.IsSigned ? "$signed(@) < $signed(@)"
                                          : "@ < @",
           {resize(N.A.Word, Width, N.A.IsSigned),
            resize(N.B.Word, Width, N.B.IsSigned)},
           {N.Result}});
  }
  for (const SelectNote &N : D.Notes.Selects)
    offer({"@ ? @ : @",
           {{N.Condition}, N.IfOne, N.IfZero},
           N.Result,
           /*IsChoice=*/true});
}

void OperatorFinder::offerSum(const Sum &S) {
  // A tool narrows a product of sign-extended words only if it is signed.
  const bool IsSigned = any_of(S.Addends, [](const Addend &A) {
    return A.First.IsSigned || (A.Second && A.Second->IsSigned);
  });
  Operator Op;
  for (const Addend &A : S.Addends) {
    APInt Scale = A.Scale.abs();
    const unsigned Shift = Scale.isPowerOf2() ? Scale.logBase2() : 0;
    Scale.lshrInPlace(Shift);
    Bits First(Shift);
    append_range(First, A.First.Word);
    const size_t Before = Op.Operands.size();
    if (First != Number::one().Word || A.First.IsSigned || Scale.isOne())
      Op.Operands.push_back(resize(First, S.Width, A.First.IsSigned));
    if (A.Second)
      Op.Operands.push_back(
          resize(A.Second->Word, S.Width, A.Second->IsSigned));
    if (!Scale.isOne())
      Op.Operands.push_back(constantBits(Scale.zextOrTrunc(S.Width)));
    if (Before > 0)
      Op.Pattern += A.Scale.isNegative() ? " - " : " + ";
    else if (A.Scale.isNegative())
      Op.Pattern += "-";
    for (size_t Index = Before; Index < Op.Operands.size(); ++Index)
      Op.Pattern.append(Index > Before ? " * " : "")
          .append(IsSigned ? "$signed(@)" : "@");
  }
  for (unsigned Bit = 0; Bit < S.Width; ++Bit)
    Op.Result.push_back(S.bit(Bit));
  offer(std::move(Op));
}

void OperatorFinder::findNeeded(WordRef Outputs) {
  IsNeeded.resize(Makers.size());
  auto Need = [&](Signal S) { IsNeeded.set(S.gate()); };
  for_each(Outputs, Need);
  for (int Id = IsNeeded.find_last(); Id > 0; Id = IsNeeded.find_prev(Id))
    if (Operator &Op = All[Makers[Id]]; Makers[Id] && Op.IsChoice) {
      const size_t Bit =
          find_if(Op.Result, [&](Signal S) { return int(S.gate()) == Id; }) -
          Op.Result.begin();
      for_each(
          ArrayRef{Op.Operands[0][0], Op.Operands[1][Bit], Op.Operands[2][Bit]},
          Need);
      Op.IsNeeded = true;
    } else if (Makers[Id] && !std::exchange(Op.IsNeeded, true)) {
      for (const Bits &Word : Op.Operands)
        for_each(Word, Need);
    } else if (const Gate &G = D.Gates.gates()[Id];
               !Makers[Id] && G.isLogic()) {
      Need(G.A);
      Need(G.B);
    }

  for (Operator &Op :
       make_filter_range(All, [](const Operator &Op) { return Op.IsChoice; })) {
    Operator Narrow{
        Op.Pattern, {Op.Operands[0], {}, {}}, {}, true, Op.IsNeeded};
    for (auto [S, One, Zero] :
         zip_equal(Op.Result, Op.Operands[1], Op.Operands[2]))
      if (!S.isConstant() && IsNeeded[S.gate()]) {
        Narrow.Result.push_back(S);
        Narrow.Operands[1].push_back(One);
        Narrow.Operands[2].push_back(Zero);
      }
    Op = std::move(Narrow);
  }
}

/// Gates of one kind, one line of the source and one level make a row.
void OperatorFinder::joinRows() {
  std::map<std::tuple<unsigned, uint32_t, Gate::Kind>, uint32_t> Rows;
  auto LevelOf = [&](Signal S) { return All[Makers[S.gate()]].Level; };
  for (unsigned Id : IsNeeded.set_bits()) {
    const Gate &G = D.Gates.gates()[Id];
    if (Operator &Op = All[Makers[Id]]; Makers[Id] && Op.Level == 0) {
      for (const Bits &Word : Op.Operands)
        for (Signal S : Word)
          Op.Level = std::max(Op.Level, LevelOf(S) + 1);
    } else if (!Makers[Id] && G.isLogic()) {
      const unsigned Level = std::max(LevelOf(G.A), LevelOf(G.B)) + 1;
      uint32_t &Row = Rows[{Level, G.Origin, G.Op}];
      if (!Row || All[Row].Result.size() == MaxGatesInRow) {
        Row = All.size();
        All.push_back({G.Op == Gate::And  ? "@ & @"
                       : G.Op == Gate::Or ? "@ | @"
                                          : "@ ^ @",
                       {{}, {}},
                       {},
                       false,
                       true,
                       Level});
      }
      Makers[Id] = Row;
      All[Row].Operands[0].push_back(G.A);
      All[Row].Operands[1].push_back(G.B);
      All[Row].Result.emplace_back(Id, false);
    }
  }
}

std::vector<Operator> OperatorFinder::run(WordRef Outputs) {
  offerNotes();
  for (const Sum &S : D.sums())
    offerSum(S);
  findNeeded(Outputs);
  joinRows();
  erase_if(All, [](const Operator &Op) { return !Op.IsNeeded; });
  stable_sort(All, [](const Operator &A, const Operator &B) {
    return A.Level < B.Level;
  });
  return std::move(All);
}

void writeDatapathVerilog(raw_ostream &OS, StringRef Name,
                          const Extraction &Source, const PortMap &Ports) {
  Netlist Names(Name, Circuit(), {}, {}, Ports.InputPorts, Ports.OutputPorts);
  NameTable Taken =
      renameForVerilator(Names.Name, Names.InputPorts, Names.OutputPorts);
  writeVerilogHeader(OS, Names.Name, Names.InputPorts, Names.OutputPorts);

  const Bits Inputs = PortMap::pick(Source.Inputs, Ports.Inputs),
             Outputs = PortMap::pick(Source.Outputs, Ports.Outputs);
  WordText Text(OS, Source.Logic.Gates.gates().size());
  const Signal *Next = Inputs.data();
  for (const Port &P : Names.InputPorts)
    Text.addPort(P, {std::exchange(Next, Next + P.Width), P.Width});
  for (const Operator &Op : OperatorFinder(Source.Logic).run(Outputs)) {
    std::string Value;
    const Bits *Operand = Op.Operands.data();
    for (char Letter : Op.Pattern)
      Value += Letter == '@' ? Text(*Operand++) : std::string(1, Letter);
    Text.addWire(Op.Result, Value);
  }

  std::string Assignments;
  Next = Outputs.data();
  for (const Port &P : Names.OutputPorts)
    Assignments += "  assign " + P.Name + " = " +
                   Text({std::exchange(Next, Next + P.Width), P.Width}) + ";\n";
  Text.readUnusedBits(Taken);
  OS << Assignments << "endmodule\n";
}

} // namespace igef
