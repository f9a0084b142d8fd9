//===- NewPaths.cpp - Paths that could close a loop -----------------------===//
//
// One adder may serve both "s ? a + b : 0" and "s ? 0 : c + d". If c comes from
// the first through an instance, the values stay right but the gates form a
// loop.
//
//===----------------------------------------------------------------------===//

#include "RtlSteps.h"

using namespace llvm;

namespace igef {

/// Each net has a bit for each of 64 sources that it depends on. An operation
/// that is not bitwise counts as a path from all of its bits to all.
template <typename Range>
static void spreadSources(Range &&Operations,
                          MutableArrayRef<uint64_t> Sources) {
  for (const RtlOperation &Op : Operations) {
    const ArrayRef<RtlOperand> ByBit =
        Op.isBitwise() ? Op.values() : ArrayRef<RtlOperand>();
    uint64_t Common = 0;
    for (const RtlOperand &Operand : drop_begin(Op.Operands, ByBit.size()))
      for (Net N : Operand.Word)
        Common |= Sources[N];
    for (auto [Bit, N] : enumerate(Op.Result)) {
      Sources[N] = Common;
      for (const RtlOperand &Operand : ByBit)
        Sources[N] |= Sources[Operand.Word[Bit]];
    }
  }
}

bool hasNewPath(const RtlModule &Module, const RebuiltRtl &Rebuilt) {
  if (none_of(Rebuilt.Endpoints,
              [](const RtlEndpoint &End) { return End.MayLeadBack; }))
    return false;
  for (size_t First = 0; First < Module.MayFollow.size(); First += 64) {
    std::vector<uint64_t> Old(Rebuilt.NumNets);
    for (auto [Bit, N] :
         enumerate(ArrayRef(Module.MayFollow).drop_front(First).take_front(64)))
      if (N >= FirstWire)
        Old[N] |= uint64_t(1) << Bit;
    std::vector<uint64_t> New = Old;
    spreadSources(Module.replaced(), Old);
    spreadSources(Rebuilt.Gates, New);
    for (const RtlEndpoint &End : Rebuilt.Endpoints)
      if (End.MayLeadBack &&
          any_of(End.Word, [&](Net N) { return New[N] & ~Old[N]; }))
        return true;
  }
  return false;
}

} // namespace igef
