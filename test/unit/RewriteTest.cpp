//===- RewriteTest.cpp - The emitted IR: its meaning, depth and size ------===//

#include "TestSupport.h"
#include "igef/PassCheck/PassCheck.h"
#include "igef/Transform/Apply.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;
using namespace igef;
using namespace igef::test;

constexpr const char *Operations[] = {"add",  "sub",  "uadd",
                                      "sadd", "usub", "ssub"};

static Options everyAdd(Form Shape) {
  Options Opts;
  Opts.Scope = Scope::Adds;
  Opts.MinWidth = 1;
  Opts.MinSkew = 0;
  Opts.Form = Shape;
  return Opts;
}

static Plan rewrite(Function &F, const Options &Opts) {
  Plan Planned = plan(F, Opts);
  applyRewrites(Planned.Rewrites);
  return Planned;
}

static void expectProved(StringRef IR, const Options &Opts) {
  LLVMContext Context;
  auto Verdicts = cantFail(checkRewrites(*parse(IR, Context), Opts));
  ASSERT_EQ(Verdicts.size(), 1U);
  ASSERT_EQ(Verdicts[0].Outcome.name().str(), "proved")
      << Opts.str() << '\n'
      << Verdicts[0].Outcome.Reason << '\n'
      << IR.str();
}

class EveryAlgorithm : public testing::TestWithParam<size_t> {};
INSTANTIATE_TEST_SUITE_P(, EveryAlgorithm,
                         testing::Range<size_t>(0, algorithms().size()));

TEST_P(EveryAlgorithm, IsProvedAtEveryWidthInBothForms) {
  std::mt19937 Random(GetParam());
  std::vector<unsigned> Widths = {127, 128, 129, 255, 256, 257};
  append_range(Widths, seq(1U, 71U));
  const DelayModel Models[] = {DelayModel::gate(), DelayModel::unit(),
                               DelayModel::paper(), DelayModel::andDepth()};
  for (unsigned Round = 0; Round < stressFactor(); ++Round)
    for (unsigned Width : Widths)
      for (Form Shape : {Form::Words, Form::Bits}) {
        Options Opts = everyAdd(Shape);
        Opts.Algorithm = &algorithms()[GetParam()];
        Opts.Kind = AllCells[Random() % 6];
        Opts.Model = Models[Random() % 4];
        const char *Operation = Operations[Random() % 6];
        expectProved(adderIR(Operation, randomProfile(Random, Width)), Opts);
      }
}

TEST(Rewrite, FoldsConstantBitsSoundly) {
  std::mt19937 Random(4);
  for (unsigned Round = 0; Round < 200 * stressFactor(); ++Round) {
    auto Mask = [&] {
      const unsigned Half = Random() & 0xffffff;
      return std::to_string(Half & Random());
    };
    std::string IR =
        "define i24 @f(i24 %a, i24 %b) {\n  %x = and i24 %a, " + Mask();
    IR += "\n  %y = or i24 %b, " + Mask();
    IR += "\n  %s = add i24 %x, %y\n  %t = sub i24 %s, " + Mask() +
          "\n  %u = add i24 %t, %x\n  ret i24 %u\n}";
    Options Opts = everyAdd(Round % 2 ? Form::Words : Form::Bits);
    Opts.Kind = AllCells[Round / 2 % 6];
    Opts.Model = Round % 5 ? DelayModel::gate() : DelayModel::andDepth();
    expectProved(IR, Opts);
  }
}

/// The outputs of \p Code as gates of \p C, whose inputs are \p Operands.
static Bits foldToGates(Circuit &C, const BitwiseCode &Code,
                        ArrayRef<Bits> Operands) {
  Bits Outputs;
  for (const Bits &Result :
       Code.evaluate(C, [&](unsigned Index) { return Operands[Index]; }))
    append_range(Outputs, Result);
  return Outputs;
}

TEST(Rewrite, BothFormsFoldToTheSameGatesAtTheReportedDepth) {
  std::mt19937 Random(5);
  for (unsigned Round = 0; Round < 300 * stressFactor(); ++Round) {
    std::vector<Time> Times = randomProfile(Random, 2 + Random() % 40);
    LLVMContext Context;
    auto M = parse(adderIR(Operations[Random() % 6], Times), Context);
    Options Opts = everyAdd(Form::Words);
    Opts.Algorithm = &algorithms()[Random() % algorithms().size()];
    if (Round % 4)
      Opts.Kind = AllCells[Random() % 6];
    else
      Opts.Model = DelayModel::andDepth();
    Circuit C(Opts.Model);
    Bits A, B;
    for (Time T : Times) {
      A.push_back(C.createInput(T));
      B.push_back(C.createInput());
    }
    Rewrite Words = plan(*M->getFunction("f"), Opts).Rewrites.front();
    Opts.Form = Form::Bits;
    Rewrite Gates = plan(*M->getFunction("f"), Opts).Rewrites.front();
    Bits Outputs = foldToGates(C, Words.Code, {A, B});
    ASSERT_TRUE(Outputs == foldToGates(C, Gates.Code, {A, B})) << Opts.str();
    ASSERT_EQ(measure(C, Outputs).Depth, Words.Stats.Depth);
    ASSERT_EQ(measure(C, Outputs).gates(), Words.Stats.gates());
  }
}

TEST(Rewrite, WordsStaySmallOnAHump) {
  for (auto [Width, Limit] : {std::pair(64U, 450U), {1024, 1500}})
    for (unsigned Peak : {6, 12, 20}) {
      std::vector<Time> Hump;
      for (unsigned Bit = 0; Bit < Width; ++Bit)
        Hump.emplace_back(2 * Peak * std::min(Bit, Width - 1 - Bit) / Width);
      LLVMContext Context;
      auto M = parse(adderIR("add", Hump), Context);
      Plan Planned = rewrite(*M->getFunction("f"), {});
      EXPECT_LE(M->getInstructionCount(), Limit)
          << Width << " bits, peak " << Peak;
      EXPECT_LE(M->getInstructionCount(),
                Planned.Rewrites[0].addedInstructions() + 2);
      EXPECT_LE(Planned.Rewrites[0].Stats.Depth,
                Planned.Rewrites[0].Baseline.Depth);
    }
}

/// Changes one gate, mask or shift.
static void mutate(Instruction &I, std::mt19937 &Random) {
  if (auto *Number = dyn_cast<ConstantInt>(I.getOperand(1));
      Number && (I.isShift() || Random() % 4)) {
    APInt Value = Number->getValue();
    Value.flipBit(I.isShift() ? 0 : Random() % Value.getBitWidth());
    I.setOperand(1, ConstantInt::get(I.getType(), Value));
    return;
  }
  auto Other =
      I.isShift()
          ? Instruction::LShr
          : Instruction::BinaryOps(
                Instruction::And +
                (I.getOpcode() - Instruction::And + 1 + Random() % 2) % 3);
  I.replaceAllUsesWith(BinaryOperator::Create(
      Other, I.getOperand(0), I.getOperand(1), "", I.getIterator()));
}

// At 6 bits, running every input says which mutants differ. At 64 bits each
// must be decided, and any that running catches must not be proved.
TEST(Checker, CatchesEveryMutantThatDiffers) {
  std::mt19937 Random(6);
  CheckOptions RunOnly;
  RunOnly.TriesProof = false;
  for (auto [Width, Rounds] : {std::pair(6U, 120U), {64, 60}}) {
    unsigned Caught = 0;
    for (unsigned Round = 0; Round < Rounds * stressFactor(); ++Round) {
      LLVMContext Context;
      std::string IR =
          adderIR(Operations[Round / 2 % 6], randomProfile(Random, Width));
      auto Before = parse(IR, Context), After = parse(IR, Context);
      Function &Old = *Before->getFunction("f"),
               &New = *After->getFunction("f");
      rewrite(New, everyAdd(Round % 2 ? Form::Words : Form::Bits));
      auto Gates = to_vector(make_pointer_range(
          make_filter_range(instructions(New), IsaPred<BinaryOperator>)));
      mutate(*Gates[Random() % Gates.size()], Random);

      Verdict::Kind Proof = checkFunction(Old, New).Result;
      ASSERT_TRUE(Proof == Verdict::Proved || Proof == Verdict::Different);
      Caught += Proof == Verdict::Different;
      if (Width == 6 || (Proof == Verdict::Proved && Round % 2)) {
        ASSERT_EQ(Proof == Verdict::Different,
                  checkFunction(Old, New, RunOnly).Result ==
                      Verdict::Different);
      }
    }
    EXPECT_GT(Caught, Rounds / 2);
  }
}

TEST(Rewrite, NeverLosesToSklansky) {
  std::mt19937 Random(7);
  const DelayModel Models[] = {DelayModel::gate(),
                               DelayModel::andDepth(),
                               DelayModel::unit(),
                               {"loaded", 7, 8, 13, 1}};
  unsigned Count = 0, Shallower = 0, GaveWay = 0;
  for (unsigned Round = 0; Round < 800 * stressFactor(); ++Round) {
    Options Opts = everyAdd(Form::Auto);
    const bool IsDefault = Round % 2;
    if (!IsDefault) {
      Opts.Model = Models[Random() % std::size(Models)];
      Opts.Kind = AllCells[Random() % std::size(AllCells)];
    }
    const std::string IR = adderIR(Operations[Random() % 6],
                                   randomProfile(Random, 32 + Random() % 50));
    LLVMContext Context;
    const RewrittenOperation Op =
        rewrite(*parse(IR, Context)->getFunction("f"), Opts)
            .Rewrites.front()
            .Operations.front();
    ASSERT_LE(Op.Stats.Depth, Op.Baseline.Depth) << Opts.str() << IR;
    if (Op.Substitute) {
      ++GaveWay;
      ASSERT_EQ(Op.Stats.gates(), Op.Baseline.gates());
    }
    if (!IsDefault)
      continue;
    ++Count;
    Shallower += Op.Stats.Depth < Op.Baseline.Depth;
    // Each level that it gains may cost an eighth more gates.
    const double Lead = (Op.Baseline.Depth - Op.Stats.Depth).toDouble();
    ASSERT_LE(Op.Stats.gates(), Op.Baseline.gates() * (1 + (Lead + 1) / 8))
        << IR;
  }
  EXPECT_GT(Shallower, 0.8 * Count);
  EXPECT_GT(GaveWay, 0U);
}
