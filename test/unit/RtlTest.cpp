//===- RtlTest.cpp - The proof of rebuilt RTL can fail --------------------===//

#include "igef/Proof/RtlProof.h"

#include "llvm/ADT/Sequence.h"
#include "gtest/gtest.h"

using namespace igef;
using namespace llvm;

/// A module of one operation, on inputs of \p Widths.
static RtlModule moduleOf(RtlOperation::Kind Op, ArrayRef<unsigned> Widths,
                          unsigned ResultWidth) {
  RtlModule Module;
  auto NewWord = [&](unsigned Width) {
    Module.NumNets += Width;
    return Nets(to_vector(seq(Module.NumNets - Width, Module.NumNets)));
  };
  RtlOperation &Only = Module.Operations.emplace_back(RtlOperation{Op, {}, {}});
  for (unsigned Width : Widths)
    Only.Operands.push_back({Width ? NewWord(Width) : Nets{NetZero}});
  Only.Result = NewWord(ResultWidth);
  Module.IsKept.resize(1);
  Module.Endpoints.push_back({"y", Only.Result});
  return Module;
}

static std::vector<RtlModule> oneOfEachKind() {
  using Op = RtlOperation;
  return {moduleOf(Op::And, {3, 3}, 3),
          moduleOf(Op::Or, {3, 3}, 3),
          moduleOf(Op::Xor, {3, 3}, 3),
          moduleOf(Op::Majority, {3, 3, 3}, 3),
          moduleOf(Op::Mux, {3, 3, 1}, 3),
          moduleOf(Op::OneHotMux, {3, 3, 3, 2}, 3),
          moduleOf(Op::NonZero, {3, 2}, 1),
          moduleOf(Op::Parity, {3}, 1),
          moduleOf(Op::Equal, {3, 3}, 1),
          moduleOf(Op::Less, {3, 3}, 1),
          moduleOf(Op::Sum, {3, 3, 0}, 5),
          moduleOf(Op::Adder, {3, 3, 1, 1}, 6),
          moduleOf(Op::Carries, {3, 3, 1}, 3),
          moduleOf(Op::ShiftUp, {3, 3}, 5),
          moduleOf(Op::ShiftDown, {5, 4}, 3),
          moduleOf(Op::Slice, {5, 2}, 2),
          moduleOf(Op::Quotient, {3, 3}, 3),
          moduleOf(Op::Remainder, {3, 3}, 3),
          moduleOf(Op::FloorQuotient, {3, 3}, 3),
          moduleOf(Op::FloorRemainder, {3, 3}, 3)};
}

static RebuiltRtl rebuildWithHints(const RtlModule &Module) {
  RtlOptions Asked;
  Asked.KeepsHints = true;
  return std::move(*cantFail(rebuild(Module, Asked)));
}

TEST(RtlProof, RefusesGatesForAnotherOperation) {
  for (const RtlModule &Module : oneOfEachKind()) {
    SCOPED_TRACE(int(Module.Operations[0].Op));
    const RebuiltRtl Rebuilt = rebuildWithHints(Module);
    EXPECT_TRUE(proveRtl(Module, Rebuilt).empty());
    for (size_t Index : {0, 1}) {
      RtlModule Other = Module;
      auto &Operands = Other.Operations[0].Operands;
      Operands[Index % Operands.size()].Word.back() = NetOne;
      EXPECT_FALSE(proveRtl(Other, Rebuilt).empty());
    }
    RtlModule Inverted = Module;
    Inverted.Operations[0].IsInverted = true;
    EXPECT_FALSE(proveRtl(Inverted, Rebuilt).empty());
  }
}

TEST(RtlProof, RefusesEachWrongOrMissingGate) {
  const RtlModule Module = moduleOf(RtlOperation::Adder, {4, 4, 1, 1}, 4);
  const RebuiltRtl Rebuilt = rebuildWithHints(Module);
  ASSERT_GT(Rebuilt.Gates.size(), 20U);
  for (size_t Index = 0; Index < Rebuilt.Gates.size(); ++Index) {
    RebuiltRtl Wrong = Rebuilt;
    Wrong.Gates[Index].IsInverted ^= true;
    EXPECT_FALSE(proveRtl(Module, Wrong).empty()) << Index;
    Wrong.Gates.erase(Wrong.Gates.begin() + Index);
    EXPECT_FALSE(proveRtl(Module, Wrong).empty()) << Index;
  }
}

TEST(RtlProof, RefusesAnEndpointThatLostItsDriver) {
  RtlModule Module = moduleOf(RtlOperation::Xor, {2, 2}, 2);
  const RtlModule Whole = Module;
  Module.Endpoints[0].Word.pop_back();
  EXPECT_FALSE(proveRtl(Whole, rebuildWithHints(Module)).empty());
}

TEST(RtlProof, TakesOnlyUndefinedBitsForFree) {
  const RtlModule Slice = moduleOf(RtlOperation::Slice, {5, 3}, 2);
  RtlModule Shift = Slice;
  Shift.Operations[0].Op = RtlOperation::ShiftDown;
  EXPECT_TRUE(proveRtl(Slice, rebuildWithHints(Shift)).empty());
  EXPECT_FALSE(proveRtl(Shift, rebuildWithHints(Slice)).empty());
}
