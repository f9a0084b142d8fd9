//===- NetlistProofTest.cpp - Mutants of proved netlists ------------------===//

#include "Operations.h"
#include "Synthesis.h"
#include "TestSupport.h"
#include "igef/Check/CircuitSource.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"

using namespace igef;
using namespace igef::test;
using namespace llvm;

namespace {

struct Parsed {
  explicit Parsed(StringRef IR) : M(parse(IR, Context)) {}

  LLVMContext Context;
  std::unique_ptr<Module> M;
};

struct ParsedSynthesis : Parsed, Synthesis {
  explicit ParsedSynthesis(StringRef IR, const DelayModel &Model = {})
      : Parsed(IR), Synthesis(*M->getFunction("f"), Model) {}
};

} // namespace

/// The outputs for every input there is, 64 in each word.
static std::vector<uint64_t> truthTable(const Netlist &Whole) {
  std::vector<uint64_t> Table, In(Whole.Gates.inputs().size());
  for (uint64_t First = 0; First >> In.size() == 0; First += 64) {
    for (auto [Bit, Word] : enumerate(In))
      for (uint64_t Lane = 64; Lane-- > 0;)
        Word = 2 * Word + ((First + Lane) >> Bit & 1);
    append_range(Table, Whole.Gates.simulate(In, Whole.Outputs));
  }
  return Table;
}

// Small enough for a truth table, and defined on every input.
constexpr StringLiteral SmallFunctions[] = {
    R"(define i9 @f(i4 %a, i4 %b, i5 %c) {
      %x = sext i4 %a to i9
      %y = zext i4 %b to i9
      %z = zext i5 %c to i9
      %p = mul i9 %x, %y
      %s = sub i9 %p, %z
      %least = call i9 @llvm.smin.i9(i9 %s, i9 %z)
      %odd = or i9 %y, 1
      %q = udiv i9 %least, %odd
      ret i9 %q })",
    R"(@table = constant [4 x i8] [i8 3, i8 77, i8 -20, i8 9]
    define i8 @f(ptr %p, i2 %n, i2 %k) {
    entry:
      %local = alloca [4 x i8]
      call void @llvm.memcpy.p0.p0.i64(ptr %local, ptr @table, i64 4, i1 false)
      %first = load i8, ptr %p
      %count = zext i2 %n to i64
      %index = zext i2 %k to i64
      br label %loop
    loop:
      %i = phi i64 [0, %entry], [%next, %body]
      %sum = phi i8 [%first, %entry], [%more, %body]
      %goes = icmp ult i64 %i, %count
      br i1 %goes, label %body, label %exit
    body:
      %at = getelementptr i8, ptr %local, i64 %i
      %old = load i8, ptr %at
      %more = add i8 %sum, %old
      %to = getelementptr i8, ptr %local, i64 %index
      store i8 %more, ptr %to
      %next = add i64 %i, 1
      br label %loop
    exit:
      %total = phi i8 [%sum, %loop]
      %third = getelementptr i8, ptr %local, i64 2
      %kept = load i8, ptr %third
      store i8 %kept, ptr %p
      ret i8 %total })"};

TEST(NetlistProof, ProvesAMutantExactlyIfItIsEqual) {
  for (StringRef IR : SmallFunctions) {
    const ParsedSynthesis Case(IR);
    const Netlist Right = Case.netlist();
    ASSERT_EQ(Case.prove(Right).Outcome.name(), "proved");
    const std::vector<uint64_t> Table = truthTable(Right);
    unsigned Caught = 0;
    for (auto [Id, G] : enumerate(Right.Gates.gates())) {
      if (!G.isLogic() || (Id % 3 && stressFactor() == 1))
        continue;
      Netlist Mutant = Right;
      mutate(Mutant.Gates, Id, Id / 3);
      const bool Differs = truthTable(Mutant) != Table;
      Caught += Differs;
      EXPECT_EQ(Case.prove(Mutant).Outcome.name(),
                Differs ? "different" : "proved")
          << Id << IR.str();
    }
    EXPECT_GT(Caught, 50U);
  }
}

// The netlist is made from the wrong design, so that the two agree, as they
// would after a fault in a builder.
TEST(NetlistProof, ProvesNoWrongDesign) {
  for (StringRef IR : SmallFunctions) {
    ParsedSynthesis Case(IR);
    const std::vector<uint64_t> Table = truthTable(Case.netlist());
    Circuit &C = Case.Built.Gates;
    unsigned Caught = 0;
    const BitVector Live = C.cone(Case.Built.Outputs);
    for (unsigned Id : Live.set_bits()) {
      const Gate Original = C.gates()[Id];
      if (!Original.isLogic() || (Id % 3 && stressFactor() == 1))
        continue;
      mutate(C, Id, Id / 3);
      if (const Netlist Mutant = Case.netlist(); truthTable(Mutant) != Table) {
        ++Caught;
        EXPECT_FALSE(Case.prove(Mutant).Gaps.empty()) << Id << IR.str();
      }
      const_cast<Gate &>(C.gates()[Id]) = Original;
    }
    EXPECT_GT(Caught, 50U);
  }
}

// All hints are those of another function, as after a fault in the front end.
TEST(NetlistProof, ProvesNoWrongFunction) {
  const ParsedSynthesis Cases[] = {ParsedSynthesis(SmallFunctions[0]),
                                   ParsedSynthesis(SmallFunctions[1])};
  std::mt19937 Random(31);
  unsigned Caught = 0;
  for (unsigned Round = 0; Round < 300 * stressFactor(); ++Round) {
    const StringRef IR = SmallFunctions[Round % std::size(SmallFunctions)];
    const ParsedSynthesis &Case = Cases[Round % std::size(Cases)];
    Instruction &Victim =
        *std::next(inst_begin(Case.F), Random() % Case.F.getInstructionCount());
    // The loop must still end.
    if (Victim.getName() == "next" || Victim.getName() == "i" ||
        Victim.getName() == "goes")
      continue;
    Use &Operand = Victim.getOperandUse(Random() % Victim.getNumOperands());
    auto *Branch = dyn_cast<BranchInst>(&Victim);
    const bool Swaps = Branch && Branch->isConditional();
    Value *Original = Operand;
    if (Swaps)
      Branch->swapSuccessors();
    else if (Operand->getType()->isIntegerTy() &&
             !isa<AllocaInst, CallInst>(Victim))
      Operand = ConstantInt::get(Operand->getType(), Random() % 2);
    const Netlist Whole = Case.netlist();
    if (checkNetlist(Case.F, Whole, Case.Source.ArgumentBits).Result ==
        Verdict::Different) {
      ++Caught;
      EXPECT_FALSE(Case.prove(Whole).Gaps.empty()) << Round << IR.str();
    }
    if (Swaps)
      Branch->swapSuccessors();
    else
      Operand = Original;
  }
  EXPECT_GT(Caught, 100U);
}

TEST(NetlistProof, ReadsEachFormatBack) {
  const ParsedSynthesis Case(SmallFunctions[0]);
  const Netlist Right("f", Case.Built.Gates, Case.Built[Case.Source.Inputs],
                      Case.Built.Outputs, Case.Source.InputPorts,
                      Case.Source.OutputPorts);
  for (StringRef Extension : {".v", ".aig", ".aag", ".bristol"}) {
    const NetlistFormat &Format = *cantFail(findNetlistFormat(Extension));
    auto TextOf = [&](const Netlist &Whole) {
      std::string Text;
      raw_string_ostream OS(Text);
      Format.Write(OS, Whole);
      return Text;
    };
    const std::string Text = TextOf(Right);
    EXPECT_TRUE(isTextOf(Right, Format, Text)) << Extension.str();
    EXPECT_FALSE(isTextOf(Right, Format, Text.substr(0, Text.size() / 2)));
    for (size_t Id = 14; Id < Right.Gates.gates().size(); Id += 7) {
      Netlist Mutant = Right;
      mutate(Mutant.Gates, Id, 0);
      EXPECT_FALSE(isTextOf(Right, Format, TextOf(Mutant)))
          << Extension.str() << Id;
    }
  }
}

// The faults are those that a wrong pattern in the writer would be.
TEST(NetlistProof, ReadsWordsByTheRulesOfVerilog) {
  auto Check = [](const std::string &Value) {
    LLVMContext Context;
    const std::unique_ptr<Module> M =
        parse("define i8 @f(i8 %a, i4 %b) {\n%x = zext i4 %b to i8\n"
              "%m = and i8 %x, 7\n%r = ashr i8 %a, %m\nret i8 %r }",
              Context);
    return checkWordLevelVerilog(
               *M->getFunction("f"),
               "module f (input wire [7:0] a, input wire [3:0] b, output wire "
               "[7:0] r);\nassign r = " +
                   Value + ";\nendmodule\n",
               {})
        .name();
  };
  EXPECT_EQ(Check("$signed(a) >>> {5'd0, b[2:0]}"), "proved");
  for (const char *Wrong :
       {"a >>> {5'd0, b[2:0]}", "$signed(a) >> {5'd0, b[2:0]}",
        "$signed(a) >>> {4'd0, b}", "$signed(a) >>> {5'd0, b[2:0]} | 8'd0",
        "$signed(a) >>> {4'd0, b} & 8'd7"})
    EXPECT_EQ(Check(Wrong), "different") << Wrong;
}

TEST(NetlistProof, ProvesEveryOperation) {
  for (const DelayModel &Model : {DelayModel::gate(), DelayModel::andDepth()})
    for (unsigned Width : {5, 16})
      for (const std::string &Body : everyOperation(Width)) {
        const ParsedSynthesis Case(functionOf(Body, Width), Model);
        const NetlistVerdict Checked = Case.prove(Case.netlist());
        EXPECT_EQ(Checked.Outcome.name(), "proved")
            << Body << Width
            << (Checked.Gaps.empty() ? "" : Checked.Gaps[0].Reason);
      }
}

TEST(NetlistProof, SimulationGetsPastGuards) {
  // The netlist is that of a function without the rare case.
  for (StringRef Rare : {"%r = select i1 %hit, i32 7, i32 %s\nret i32 %r",
                         "br i1 %hit, label %yes, label %no\nyes:\nret i32 7\n"
                         "no:\nret i32 %s",
                         "br i1 %hit, label %yes, label %no\nyes:\nret i32 7\n"
                         "no:\ncall void @llvm.trap()\nunreachable"}) {
    const std::string Start = "define i32 @f(i32 %a, i32 %b) {\n"
                              "%s = add i32 %a, %b\n%x = xor i32 %s, %b\n"
                              "%hit = icmp eq i32 %x, 1592651789\n";
    const ParsedSynthesis Plain(Start + "ret i32 %s }"),
        Guarded(Start + Rare.str() + "}");
    EXPECT_EQ(
        checkNetlist(Guarded.F, Plain.netlist(), Plain.Source.ArgumentBits)
            .name(),
        "different")
        << Rare.str();
    const Verdict Own =
        checkNetlist(Guarded.F, Guarded.netlist(), Guarded.Source.ArgumentBits);
    EXPECT_EQ(Own.name(), "tested") << Rare.str();
    EXPECT_GE(Own.Vectors, 64U);
  }
}
