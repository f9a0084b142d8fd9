//===- SemanticsTest.cpp - The checker and the analysis against LLVM ------===//

#include "Operations.h"
#include "TestSupport.h"
#include "igef/Analysis/ArrivalAnalysis.h"
#include "igef/PassCheck/PassCheck.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;
using namespace igef;
using namespace igef::test;

// LLVM's constant folder is the oracle for both the formulas and the
// interpreter. It ignores the flags, so dropping them must be a refinement.
TEST(Checker, AgreesWithTheConstantFolder) {
  std::mt19937 Random(7);
  CheckOptions RunOnly;
  RunOnly.TriesProof = false;
  unsigned Compared = 0;
  for (unsigned Width : {3, 5, 16})
    for (const std::string &Body : everyOperation(Width))
      for (unsigned Round = 0; Round < 8 * stressFactor(); ++Round) {
        std::string IR = "define T @f() {\n";
        for (std::string Name : {"a", "b", "c"})
          IR +=
              "%" + Name + " = or T 0, " +
              std::to_string(Random() % (Random() % 2 ? Width : 1U << Width)) +
              "\n";
        IR = withType(IR + Body + "\nret T %r\n}", Width);
        LLVMContext Context;
        auto Before = parse(IR, Context), After = parse(IR, Context);
        Function &Old = *Before->getFunction("f"),
                 &New = *After->getFunction("f");
        for (Instruction &I : make_early_inc_range(New.front()))
          if (Constant *Folded =
                  ConstantFoldInstruction(&I, After->getDataLayout())) {
            I.replaceAllUsesWith(Folded);
            I.eraseFromParent();
          }
        ASSERT_EQ(checkFunction(Old, New).Result, Verdict::Proved) << IR;
        // The interpreter may compare nothing only where the old code is
        // poison or undefined, and then any result at all refines it.
        if (const Verdict Ran = checkFunction(Old, New, RunOnly);
            Ran.Result != Verdict::Tested) {
          ASSERT_EQ(Ran.Result, Verdict::Undecided) << IR;
          New.front().back().setOperand(0,
                                        PoisonValue::get(New.getReturnType()));
          ASSERT_EQ(checkFunction(Old, New).Result, Verdict::Proved)
              << IR << Ran.Reason;
          continue;
        }
        ++Compared;
        Instruction &Return = New.front().back();
        Return.setOperand(0, BinaryOperator::CreateNot(Return.getOperand(0), "",
                                                       Return.getIterator()));
        ASSERT_EQ(checkFunction(Old, New, RunOnly).Result, Verdict::Different)
            << IR;
      }
  EXPECT_GT(Compared, 500U);
}

TEST(Checker, AVerdictStartsOutUndecided) {
  EXPECT_EQ(Verdict().name(), "undecided");
}

// Adding a flag adds poison, and the formulas and the interpreter must see it
// on the same input.
TEST(Checker, SeesThePoisonOfEachFlag) {
  for (const std::string &Body : everyOperation(4)) {
    std::string Plain = Body;
    for (StringRef Flag : {" nsw", " nuw", " exact", " disjoint"})
      if (size_t At = Plain.find(Flag); At != std::string::npos)
        Plain.erase(At, Flag.size());
    LLVMContext Context;
    auto Make = [&](const std::string &Text) {
      return parse(
          withType("define T @f(T %a, T %b, T %c) {\n" + Text + "\nret T %r\n}",
                   4),
          Context);
    };
    EXPECT_EQ(checkModules(*Make(Plain), *Make(Body))[0].Outcome.Result,
              Plain == Body ? Verdict::Proved : Verdict::Different)
        << Body;
  }
}

// A wrong constant bit would make a wrong sum of the add that reads it.
TEST(ArrivalAnalysis, ConstantBitsAreSoundAndConfirmed) {
  std::mt19937 Random(8);
  Options Opts;
  Opts.MinWidth = 1;
  Opts.MinSkew = 0;
  for (unsigned Width : {5, 8})
    for (const std::string &Body : everyOperation(Width))
      for (unsigned Round = 0; Round < 10 * stressFactor(); ++Round) {
        std::string IR = "define T @f(T %a0, T %b0, T %c0, T %d) {\n";
        for (std::string Name : {"a", "b", "c"}) {
          unsigned Free =
              Random() % 4 ? Random() >> Random() % 2 * (32 - Width / 2) : 0;
          unsigned Ones = Random() % 2 && Free ? 0 : Random();
          IR += "%" + Name + "1 = and T %" + Name + "0, " +
                std::to_string(Free % (1 << Width)) + "\n%" + Name +
                " = or T %" + Name + "1, " +
                std::to_string(Ones % (1 << Width)) + "\n";
        }
        IR = withType(IR + Body + "\n%s = add T %r, %d\nret T %s\n}", Width);
        LLVMContext Context;
        auto Before = parse(IR, Context), After = parse(IR, Context);
        Verdict Local = cantFail(checkRewrites(*After, Opts))[0].Outcome;
        ASSERT_EQ(Local.Result, Verdict::Proved) << IR << Local.Reason;
        ASSERT_EQ(checkModules(*Before, *After)[0].Outcome.Result,
                  Verdict::Proved)
            << IR;
      }
}

TEST(ArrivalModel, ProductsAreLateFromTheMiddleAndKnowTheirOperands) {
  const DelayModel Gates;
  ArrivalModel Model(Gates);
  Profile Word(32), Half = resize(Profile(16), 32);
  Profile Full = Model.multiply(Word, Word, 64),
          Narrow = Model.multiply(Half, Half, 64);
  EXPECT_EQ(Full[0].time(), 1);
  EXPECT_LT(Full[8].time(), Full[32].time());
  EXPECT_LT(latest(Narrow), latest(Full));
  EXPECT_TRUE(Narrow[32].isZero());
  EXPECT_EQ(latest(Model.multiply(Word, constantProfile(APInt(32, 8)), 32)), 0);
  EXPECT_LT(latest(Model.multiply(Word, constantProfile(APInt(32, 255)), 32)),
            latest(Model.multiply(Word, Word, 32)));
}
