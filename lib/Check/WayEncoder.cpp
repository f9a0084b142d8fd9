//===- WayEncoder.cpp - When each way through a function is taken ---------===//

#include "WayEncoder.h"

using namespace llvm;

namespace igef {

constexpr uint64_t MaxExploredSteps = 300'000;
/// A question costs about as much as its formula has nodes.
constexpr int64_t MaxSolverWork = 20'000'000;

Lit anyDoubt(Formula &F, const Behaviour &Whole, Lit Otherwise) {
  for (const Behaviour::Doubt &Doubt : Whole.Doubts)
    Otherwise = F.either(Otherwise, Doubt.When);
  return Otherwise;
}

Answer WayEncoder::ask(Lit Goal) {
  if (Work > MaxSolverWork && Goal != False)
    return Answer::Unknown;
  const Answer Found = Solver.solve(Goal, Conflicts);
  Work += Found == Answer::Unknown ? MaxSolverWork / 4
          : Goal > True            ? F.size()
                                   : 0;
  return Found;
}

// A solver left to itself gives much the same input each time. So some bits are
// fixed at random, and fewer if that was too many.
bool WayEncoder::visitModels(
    Lit Goal, unsigned Count, ArrayRef<Symbols> Inputs, std::mt19937_64 &Random,
    function_ref<bool(function_ref<bool(Lit)>)> Visit) {
  for (uint64_t Sparseness = 0; Count > 0;) {
    Lit Narrow = Goal;
    for (const Symbols &Input : Inputs)
      for (const Symbol &Part : Input)
        for (Lit Bit : Part.Bits)
          if (Sparseness && Solver.knows(Bit) && Random() % Sparseness == 0)
            Narrow = F.both(Narrow, Bit ^ (Random() % 2));
    if (ask(Narrow) != Answer::Possible) {
      if (Narrow == Goal)
        return true;
      Sparseness *= 2;
      continue;
    }
    if (!Visit([&](Lit L) {
          return Narrow != True && Solver.knows(L) ? Solver.valueOf(L)
                                                   : L > True && Random() % 2;
        }))
      return false;
    --Count;
    Sparseness = std::max<uint64_t>(2, Sparseness / 2);
  }
  return true;
}

bool WayEncoder::enter(const Instruction &I) {
  if (++Steps > MaxExploredSteps)
    fail("it runs for too long");
  const auto *Call = dyn_cast<CallBase>(&I);
  return !IsForCircuit || !Call || isa<IntrinsicInst>(Call) || entersLoop();
}

bool WayEncoder::entersLoop() {
  const Answer Found =
      F.findSample(isLive()) ? Answer::Possible : ask(isLive());
  if (IsForCircuit)
    return Found != Answer::Never;
  doubt(Found == Answer::Unknown, "its loop may go on");
  return Found == Answer::Possible;
}

void WayEncoder::noteBranch(const Instruction &I, unsigned Index,
                            Lit Condition) {
  Lit &Ever = Ways[{&I, Index}];
  Ever = F.either(Ever, F.both(Reached, Condition));
}

std::optional<Symbols> WayEncoder::compute(const Instruction &I,
                                           MutableArrayRef<Symbols> Operands,
                                           Lit &Undefined) {
  if (isa<SelectInst>(I))
    for (const Symbol &Lane : Operands[0])
      for (unsigned Index : {0, 1})
        noteBranch(I, Index, Lane.Bits[0] ^ !Index);
  return Encoder::compute(I, Operands, Undefined);
}

} // namespace igef
