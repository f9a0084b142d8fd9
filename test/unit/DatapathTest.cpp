//===- DatapathTest.cpp - Random datapaths, in the pass and as netlists ---===//

#include "TestSupport.h"
#include "igef/Optimize/Synthesize.h"
#include "igef/PassCheck/PassCheck.h"
#include "igef/Synth/Extract.h"
#include "igef/Transform/Apply.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/NoFolder.h"

#include "Operations.h"
#include "PassCheck/DatapathProof.h"

using namespace igef;
using namespace igef::test;
using namespace llvm;

namespace {

/// A function of three small integers, rich in what merges and what must not.
class RandomDatapath {
public:
  RandomDatapath(std::mt19937 &Random, unsigned MaxWidth)
      : Random(Random), MaxWidth(MaxWidth) {
    Type *Result = type();
    F = Function::Create(
        FunctionType::get(Result, {type(), type(), type()}, false),
        GlobalValue::ExternalLinkage, "f", M);
    B.SetInsertPoint(BasicBlock::Create(Context, "", F));
    for (Argument &Arg : F->args())
      Values.push_back(&Arg);
    for (unsigned Count = 1 + Random() % 6; Count > 0; --Count)
      Values.push_back(operation(Random() % 2 ? Result : type()));
    Value *Last = B.CreateIntCast(Values.back(), Result, Random() % 2);
    B.CreateRet(Random() % 2 ? Last : B.CreateXor(Last, operand(Result)));
  }

  std::string text() const {
    std::string Text;
    raw_string_ostream(Text) << *F;
    return Text;
  }

  LLVMContext Context;
  Module M{"random", Context};
  Function *F;

private:
  Type *type() { return B.getIntNTy(2 + Random() % (MaxWidth - 1)); }

  Value *operand(Type *Ty) {
    if (Random() % 6 == 0)
      return B.getInt(APInt(32, Random() % 2 ? Random() : Random() % 9)
                          .trunc(Ty->getIntegerBitWidth()));
    Value *Old =
        Random() % 2 ? Values.back() : Values[Random() % Values.size()];
    Old = B.CreateIntCast(Old, Ty, Random() % 2);
    const unsigned Distance = Random() % Ty->getIntegerBitWidth();
    switch (Random() % 12) {
    case 0:
      return B.CreateNot(Old);
    case 1:
      return B.CreateShl(Old, Distance);
    case 2:
      return Random() % 2 ? B.CreateLShr(Old, Distance)
                          : B.CreateAShr(Old, Distance);
    case 3:
      return B.CreateAnd(Old, (2ULL << Distance) - 1);
    default:
      return Old;
    }
  }

  Value *operation(Type *Ty) {
    static constexpr Intrinsic::ID Pairs[] = {
        Intrinsic::umin,     Intrinsic::smax,     Intrinsic::uadd_sat,
        Intrinsic::ssub_sat, Intrinsic::sadd_sat, Intrinsic::usub_sat};
    static constexpr Intrinsic::ID Checked[] = {
        Intrinsic::uadd_with_overflow, Intrinsic::ssub_with_overflow,
        Intrinsic::smul_with_overflow, Intrinsic::umul_with_overflow,
        Intrinsic::usub_with_overflow};
    Value *X = operand(Ty), *Y = operand(Ty);
    switch (Random() % 14) {
    case 0:
    case 1:
      return B.CreateICmp(
          CmpInst::Predicate(CmpInst::FIRST_ICMP_PREDICATE + Random() % 10), X,
          Y);
    case 2:
      return B.CreateBinaryIntrinsic(Pairs[Random() % std::size(Pairs)], X, Y);
    case 3:
      return B.CreateExtractValue(
          B.CreateBinaryIntrinsic(Checked[Random() % std::size(Checked)], X, Y),
          Random() % 2);
    case 4:
      return B.CreateBinaryIntrinsic(Intrinsic::abs, X, B.getFalse());
    case 5:
      return B.CreateBinOp(
          Instruction::BinaryOps(Instruction::And + Random() % 3), X, Y);
    case 6:
    case 7:
      return B.CreateMul(X, Y);
    case 8:
    case 9:
      return B.CreateSub(X, Y);
    default:
      return B.CreateAdd(X, Y);
    }
  }

  std::mt19937 &Random;
  unsigned MaxWidth;
  IRBuilder<NoFolder> B{Context};
  std::vector<Value *> Values;
};

} // namespace

static Options randomDatapathOptions(std::mt19937 &Random) {
  Options Opts;
  cantFail(Opts.parse("scope=datapath;min-width=2;min-skew=0"));
  const DelayModel Models[] = {DelayModel::gate(),
                               DelayModel::gate(),
                               DelayModel::andDepth(),
                               DelayModel::paper(),
                               {"loaded", 7, 8, 13, 1}};
  Opts.Model = Models[Random() % std::size(Models)];
  Opts.Algorithm = Random() % 2 ? findAlgorithm("optimal")
                                : &algorithms()[Random() % algorithms().size()];
  if (Random() % 4 == 0)
    Opts.Kind = AllCells[Random() % std::size(AllCells)];
  return Opts;
}

static Verdict synthesizeAndCheck(Function &F, const Options &Opts) {
  Extraction Source =
      cantFail(extract(F, Opts.Model, 1 << 20, [](const Twine &) {}));
  NetworkCache Cache;
  const Design Built =
      synthesize(Source.Logic, Source.Outputs, {Opts.adderStyle()}, Cache);
  const Netlist Whole("f", Built.Gates, Built[Source.Inputs],
                      Built[Source.Outputs], {}, {});
  return checkNetlist(F, Whole.asAig(), Source.ArgumentBits);
}

TEST(Datapath, RandomNetlistsAreRight) {
  std::mt19937 Random(21);
  for (unsigned Round = 0; Round < 600 * stressFactor(); ++Round) {
    RandomDatapath Case(Random, Round % 4 ? 7 : 24);
    const Options Opts = randomDatapathOptions(Random);
    ASSERT_EQ(synthesizeAndCheck(*Case.F, Opts).name(), "tested")
        << Opts.str() << '\n'
        << Case.text();
  }
}

TEST(Datapath, RandomRewritesAreProved) {
  std::mt19937 Random(22);
  unsigned Rewritten = 0;
  for (unsigned Round = 0; Round < 600 * stressFactor(); ++Round) {
    RandomDatapath Case(Random, 6);
    const Options Opts = randomDatapathOptions(Random);
    const std::string Text = Case.text();
    for (const FunctionVerdict &V : cantFail(checkRewrites(Case.M, Opts))) {
      Rewritten += V.ProvedRewrites > 0;
      ASSERT_EQ(V.Outcome.name(), "proved") << V.Outcome.Reason << '\n'
                                            << Opts.str() << '\n'
                                            << Text;
    }
  }
  EXPECT_GT(Rewritten, 500 * stressFactor());
}

TEST(Datapath, LowersEveryOperation) {
  for (unsigned Width : {3, 5, 16})
    for (const std::string &Body : everyOperation(Width)) {
      LLVMContext Context;
      std::unique_ptr<Module> M = parse(functionOf(Body, Width), Context);
      EXPECT_EQ(synthesizeAndCheck(*M->getFunction("f"), Options()).name(),
                "tested")
          << Body << Width;
    }
}

TEST(Datapath, DividesByEveryConstant) {
  for (const char *Op : {"udiv", "urem", "sdiv", "srem"})
    for (int Divisor = -64; Divisor < 64; ++Divisor) {
      LLVMContext Context;
      std::unique_ptr<Module> M =
          parse(std::string("define i7 @f(i7 %a) {\n%r = ") + Op + " i7 %a, " +
                    std::to_string(Divisor) + "\nret i7 %r\n}",
                Context);
      EXPECT_EQ(synthesizeAndCheck(*M->getFunction("f"), Options()).name(),
                Divisor ? "tested" : "undecided")
          << Op << Divisor;
    }
}

TEST(Datapath, SimulationCatchesAWrongNetlist) {
  LLVMContext Context;
  std::unique_ptr<Module> M =
      parse(adderIR("add", std::vector<Time>(32)), Context);
  Extraction Source = cantFail(
      extract(*M->getFunction("f"), {}, 1 << 20, [](const Twine &) {}));
  NetworkCache Cache;
  const Design Built = synthesize(Source.Logic, Source.Outputs, {}, Cache);
  Bits Outputs = Built[Source.Outputs];
  std::swap(Outputs[30], Outputs[31]);
  EXPECT_EQ(
      checkNetlist(*M->getFunction("f"),
                   {"f", Built.Gates, Built[Source.Inputs], Outputs, {}, {}},
                   Source.ArgumentBits)
          .name(),
      "different");
}

/// Rewrites \p F, and says whether the proof by stages holds; nothing if there
/// is no rewrite. \p Tamper may change the old or the new code first.
static std::optional<bool>
isProvedByStages(Function &F, const Options &Opts,
                 function_ref<void(const EmittedCode &)> Tamper = nullptr) {
  const Plan Planned = plan(F, Opts);
  const OperandFacts Facts(F, Planned);
  const std::vector<EmittedCode> Emitted = emitRewrites(Planned.Rewrites);
  if (Emitted.empty())
    return std::nullopt;
  if (Tamper)
    Tamper(Emitted.front());
  const bool IsProved =
      proveDatapath(Planned.Rewrites.front(), Emitted.front(), Facts, {});
  replaceRewritten(Planned.Rewrites, Emitted);
  return IsProved;
}

static Options takingEverything() {
  Options Opts;
  cantFail(
      Opts.parse("scope=datapath;algorithm=optimal;min-width=1;min-skew=0"));
  return Opts;
}

// At these widths no solver could stand in for it.
TEST(Datapath, StagesProveWideRewrites) {
  std::mt19937 Random(23);
  unsigned Rewritten = 0;
  for (unsigned Round = 0; Round < 150 * stressFactor(); ++Round) {
    RandomDatapath Case(Random, 24);
    const Options Opts = randomDatapathOptions(Random);
    const std::string Text = Case.text();
    const std::optional<bool> IsProved = isProvedByStages(*Case.F, Opts);
    Rewritten += IsProved.has_value();
    EXPECT_NE(IsProved, false) << Opts.str() << '\n' << Text;
  }
  EXPECT_GT(Rewritten, 125 * stressFactor());
}

TEST(Datapath, StagesProveEveryOperation) {
  std::vector<std::string> Bodies = everyOperation(16);
  for (std::string Op : {"udiv", "sdiv", "urem", "srem"})
    for (const char *Divisor : {"1", "8", "10", "-7", "-1"})
      Bodies.push_back("%r = " + Op + " T %a, " + Divisor);
  unsigned Rewritten = 0;
  for (const DelayModel &Model : {DelayModel::gate(), DelayModel::andDepth()})
    for (const std::string &Body : Bodies) {
      LLVMContext Context;
      Options Opts = takingEverything();
      Opts.Model = Model;
      const std::optional<bool> IsProved = isProvedByStages(
          *parse(functionOf(Body, 16), Context)->getFunction("f"), Opts);
      Rewritten += IsProved.has_value();
      EXPECT_NE(IsProved, false) << Model.Name << ": " << Body;
    }
  EXPECT_GT(Rewritten, Bodies.size());
}

// Whatever the stages prove must be so: each mutant that they let through is
// put to the SAT solver.
TEST(Datapath, StagesProveNoWrongGate) {
  constexpr StringLiteral IR =
      R"(define i12 @f(i4 noundef %a, i4 noundef %b, i5 noundef %c) {
    %x = sext i4 %a to i12
    %y = zext i4 %b to i12
    %z = zext i5 %c to i12
    %p = mul i12 %x, %y
    %s = sub i12 %p, %z
    ret i12 %s })";
  LLVMContext Context;
  const std::unique_ptr<Module> Original = parse(IR, Context);
  unsigned Rejected = 0;
  for (size_t Victim = 0, End = 1; Victim < End; ++Victim) {
    std::unique_ptr<Module> M = parse(IR, Context);
    bool IsMutant = false;
    const bool IsProved =
        isProvedByStages(*M->getFunction("f"), takingEverything(),
                         [&](const EmittedCode &Code) {
                           End = Code.Steps.size();
                           auto *Gate =
                               dyn_cast<BinaryOperator>(Code.Steps[Victim]);
                           IsMutant = Gate && Gate->isBitwiseLogicOp();
                           if (IsMutant)
                             Gate->setOperand(0, Gate->getOperand(1));
                         }) == true;
    ASSERT_TRUE(IsMutant || IsProved);
    Rejected += !IsProved;
    if (IsMutant && IsProved) {
      EXPECT_EQ(checkFunction(*Original->getFunction("f"), *M->getFunction("f"))
                    .name(),
                "proved")
          << Victim;
    }
  }
  EXPECT_GT(Rejected, 100U);
}

// The gates and all hints are those of another function, as after a fault in
// the lowering.
TEST(Datapath, StagesProveNoWrongLowering) {
  std::mt19937 Random(24);
  std::vector<std::string> Bodies = everyOperation(5);
  for (std::string Op : {"udiv", "sdiv", "urem", "srem"})
    Bodies.insert(Bodies.end(), 4, "%r = " + Op + " T %a, 7");
  unsigned Rejected = 0;
  for (unsigned Round = 0; Round < 400 * stressFactor(); ++Round) {
    LLVMContext Context;
    const std::string IR = functionOf(Bodies[Random() % Bodies.size()], 5);
    const std::unique_ptr<Module> M = parse(IR, Context),
                                  Changed = parse(IR, Context);
    const unsigned Which = Random(), Operand = Random(), Number = Random() % 32;
    auto Change = [&](Instruction &I) {
      Use &Victim = I.getOperandUse(Operand % range_size(dataOperands(I)));
      if (Victim->getType()->isIntegerTy(5))
        Victim = Number % 2 ? ConstantInt::get(Victim->getType(), Number)
                            : cast<Value>(I.getFunction()->getArg(Number % 3));
    };
    BasicBlock &Old = M->getFunction("f")->front(),
               &Wanted = Changed->getFunction("f")->front();
    const size_t Place = Which % (Old.size() - 1);
    Instruction &Victim = *std::next(Old.begin(), Place);
    Change(*std::next(Wanted.begin(), Place));
    // Mere wiring gets no rewrite, and so no proof.
    bool IsMutant = false;
    const bool IsProved =
        isProvedByStages(*M->getFunction("f"), takingEverything(),
                         [&](const EmittedCode &) {
                           Change(Victim);
                           IsMutant = true;
                         }) != false;
    Rejected += !IsProved;
    if (!IsMutant || !IsProved)
      continue;
    EXPECT_EQ(
        checkFunction(*Changed->getFunction("f"), *M->getFunction("f")).name(),
        "proved")
        << IR;
  }
  EXPECT_GT(Rejected, 150U);
}

static CircuitStats measureAsAig(const Circuit &C, ArrayRef<Signal> Outputs) {
  const Netlist Aig = Netlist("f", C, C.inputs(), Outputs, {}, {}).asAig();
  return measure(Aig.Gates, Aig.Outputs);
}

// The IR is read gate by gate, and nothing in it is regrouped.
TEST(Datapath, EmittedCodeIsTheNetlistOfIgefSynth) {
  std::mt19937 Random(25);
  const Options Opts = takingEverything();
  for (unsigned Round = 0; Round < 80 * stressFactor(); ++Round) {
    RandomDatapath Case(Random, 24);
    const std::string Text = Case.text();
    Extraction Source =
        cantFail(extract(*Case.F, Opts.Model, 1 << 20, [](const Twine &) {}));
    NetworkCache Cache;
    const Design Built =
        synthesize(Source.Logic, Source.Outputs, {Opts.adderStyle()}, Cache);
    const CircuitStats Wanted = measureAsAig(Built.Gates, Built.Outputs);

    // What nothing reads would be built too, and could change the rest.
    for (Instruction &I : make_early_inc_range(reverse(Case.F->front())))
      if (I.use_empty() && !I.isTerminator())
        I.eraseFromParent();
    applyRewrites(plan(*Case.F, Opts).Rewrites);
    Circuit Gates;
    const std::optional<Bits> Outputs = readGates(Gates, *Case.F);
    ASSERT_TRUE(Outputs) << Case.text();
    const CircuitStats Got = measureAsAig(Gates, *Outputs);
    EXPECT_LE(Got.Depth, Wanted.Depth + 1) << Text;
    EXPECT_LE(Got.Ands, 1.1 * Wanted.Ands) << Text;
  }
}
