//===- StraightCodeTest.cpp - The proof of straight code can fail ---------===//

#include "PassCheck/BranchProof.h"
#include "TestSupport.h"
#include "igef/Analysis/Pipeline.h"

using namespace llvm;
using namespace igef;
using namespace igef::test;

constexpr StringLiteral BranchingSum = R"(
define i32 @f(i1 %outer, i1 %inner, i32 %a, i32 %b, ptr %p) {
entry:
  br i1 %outer, label %deeper, label %join
deeper:
  br i1 %inner, label %plus, label %minus
plus:
  %sum = add nsw i32 %a, %b
  br label %join
minus:
  %difference = sub i32 %a, %b
  br label %join
join:
  %r = phi i32 [ %a, %entry ], [ %sum, %plus ], [ %difference, %minus ]
  %all = add i32 %r, %b
  ret i32 %all
})";

/// Whether the proof holds after \p Tamper has seen the first new instruction
/// with \p Opcode.
static bool isProvedAfter(unsigned Opcode,
                          function_ref<void(Instruction &)> Tamper) {
  LLVMContext Context;
  const std::unique_ptr<Module> M = parse(BranchingSum, Context);
  Pipeline Passes;
  Planner Plans({});
  std::optional<bool> IsProved;
  flattenBranches(*M->getFunction("f"), Passes.Functions, Plans,
                  {[](const BranchRegion &) { return true; },
                   [&](const BranchRegion &Region, const StraightCode &Code) {
                     Tamper(*find_if(*Code.Block, [&](const Instruction &I) {
                       return I.getOpcode() == Opcode;
                     }));
                     IsProved = proveStraightCode(Region, Code, {});
                   },
                   [](const Refusal &) {}});
  EXPECT_TRUE(IsProved.has_value());
  return IsProved.value_or(false);
}

TEST(Branches, NoWrongStraightCodeIsProved) {
  EXPECT_TRUE(isProvedAfter(Instruction::Select, [](Instruction &) {}));
  EXPECT_FALSE(isProvedAfter(Instruction::Select, [](Instruction &I) {
    cast<SelectInst>(I).swapValues();
  }));
  EXPECT_FALSE(isProvedAfter(Instruction::Sub, [](Instruction &I) {
    I.getOperandUse(0).swap(I.getOperandUse(1));
  }));
  EXPECT_FALSE(isProvedAfter(Instruction::Sub,
                             [](Instruction &I) { I.setHasNoSignedWrap(); }));
  EXPECT_FALSE(isProvedAfter(Instruction::Freeze, [](Instruction &I) {
    I.replaceAllUsesWith(I.getOperand(0));
  }));
  EXPECT_FALSE(isProvedAfter(Instruction::Add, [](Instruction &I) {
    new LoadInst(I.getType(), I.getFunction()->getArg(4), "", I.getIterator());
  }));
}
