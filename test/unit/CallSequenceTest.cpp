//===- CallSequenceTest.cpp - Wrong decisions on globals are caught -------===//

#include "igef/Check/CallSequence.h"
#include "TestSupport.h"

#include "llvm/ADT/Sequence.h"

using namespace igef;
using namespace igef::test;
using namespace llvm;

namespace {

/// What an entry function may have made of `return s ^= x`.
struct Decisions {
  unsigned First = 5;
  bool IsState = true;
  bool IsPortOnlyRead = false;
  StringRef Constructor = "start";
};

} // namespace

static Verdict checkDecisions(const Decisions &Made) {
  LLVMContext Context;
  const std::unique_ptr<Module> M = parse(R"(
    @s = global i8 0
    @seen = global i8 0
    declare void @outside()
    define void @start() {
      store i8 5, ptr @s
      ret void }
    define void @stuck() {
      call void @outside()
      store i8 5, ptr @s
      ret void }
    define i8 @f(i8 %x) {
      %old = load i8, ptr @s
      %new = xor i8 %old, %x
      store i8 %new, ptr @s
      store i8 1, ptr @seen
      ret i8 %new })",
                                          Context);
  Circuit Gates;
  Bits Inputs, Outputs;
  std::vector<bool> FirstState;
  for (unsigned Bit = 0; Bit < (Made.IsState ? 16 : 8); ++Bit)
    Inputs.push_back(Gates.createInput());
  for (unsigned Bit = 0; Bit < 8; ++Bit) {
    const bool IsSet = Made.First >> Bit & 1;
    Outputs.push_back(Gates.createXor(
        Inputs[Bit], Made.IsState ? Inputs[8 + Bit] : Signal::constant(IsSet)));
    if (Made.IsState)
      FirstState.push_back(IsSet);
  }
  if (Made.IsState)
    append_range(Outputs, Bits(Outputs));

  const auto Places = seq<size_t>(8);
  const std::vector<size_t> Byte(Places.begin(), Places.end()),
      Zeros(8, CallSlot::None);
  std::vector<CallSlot> Slots = {{"x", "", Byte}, {"result", "", Zeros, Byte}};
  if (Made.IsPortOnlyRead)
    Slots.push_back(
        {"seen", "seen", Zeros, std::vector(8, CallSlot::Unchanged)});
  const std::pair<unsigned, unsigned> Widths(8, 0);
  const Function *Top = M->getFunction("f");
  return checkCalls({{M->getFunction(Made.Constructor)},
                     Top,
                     Slots,
                     Top,
                     Widths,
                     Byte,
                     FirstState},
                    Netlist("f", Gates, Inputs, Outputs, {}, {}));
}

TEST(CallSequence, AcceptsTheRightMachine) {
  const Verdict Right = checkDecisions({});
  EXPECT_EQ(Right.name(), "tested");
  EXPECT_EQ(Right.Vectors, 128U);
}

TEST(CallSequence, CatchesAStartUpThatWasLeftOut) {
  const Verdict Wrong = checkDecisions({0});
  EXPECT_EQ(Wrong.Result, Verdict::Different);
  EXPECT_EQ(Wrong.Reason, "in call 1 of the program, output bit 0 differs");
}

TEST(CallSequence, CatchesStateThatWasTakenForAConstant) {
  EXPECT_EQ(checkDecisions({5, /*IsState=*/false}).Result, Verdict::Different);
}

TEST(CallSequence, CatchesAMissingOutput) {
  EXPECT_EQ(checkDecisions({5, true, /*IsPortOnlyRead=*/true}).Reason,
            "in call 1 of the program, 'seen' changes, but is no output");
}

TEST(CallSequence, DoesNotBlameTheNetlistForAStartUpThatCannotBeRun) {
  EXPECT_EQ(checkDecisions({5, true, false, "stuck"}).Result,
            Verdict::Undecided);
}
