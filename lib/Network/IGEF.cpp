//===- IGEF.cpp - Improved generalized earliest-first ---------------------===//
//
// Section 4.1 of Rahaman, Hossain, Hasan and Hashem, "An Improved GEF Fast
// Addition Algorithm". The terms stay in bit order, so nothing is sorted, and
// up to three adjacent ones join at once.
//
//===----------------------------------------------------------------------===//

#include "TermForest.h"

using namespace llvm;

namespace igef {
namespace {
/// A term, and whether it stands in the paper's T_time or still in P_time.
struct Slot {
  TermId Id;
  bool IsReady;
};
} // namespace

/// A block of three pays if it takes less than log2(3) steps. It does not where
/// it is just two whole operators in a row.
static size_t blockSize(const OperatorDelays &Delays) {
  Time Block = Delays.join({}, Delays.join({}, {})).latest();
  return Delays.HasBlocks || Block * 100 < Delays.step() * 158 ? 3 : 2;
}

/// Joins a run of adjacent ready terms block by block. Carries are formed from
/// the least significant end, intermediate terms from the most significant.
static void joinRun(TermForest &Forest, ArrayRef<Slot> Run, size_t BlockSize,
                    std::vector<Slot> &Out) {
  bool FormsCarry = Forest[Run.front().Id].Low == 0;
  while (!Run.empty()) {
    size_t Size = FormsCarry ? std::min(Run.size(), BlockSize)
                             : (Run.size() - 1) % BlockSize + 1;
    if (Size == 1)
      Out.push_back(Run[0]);
    else if (Size == 2)
      Out.push_back({Forest.join(Run[0].Id, Run[1].Id), false});
    else
      Out.push_back({Forest.join(Run[0].Id, Run[1].Id, Run[2].Id), false});
    Run = Run.drop_front(Size);
  }
}

static TraceRow describe(const TermForest &Forest, ArrayRef<Slot> Slots,
                         Time Now) {
  std::vector<TermId> Pending, Ready;
  for (Slot S : Slots)
    (S.IsReady ? Ready : Pending).push_back(S.Id);
  return {Now, Forest.describe(Pending), Forest.describe(Ready)};
}

PrefixNetwork buildIGEF(const CarryProblem &Problem, Trace *Rows) {
  const size_t BlockSize = blockSize(Problem.Delays);

  // Step 1: every bit is pending.
  TermForest Forest(Problem);
  std::vector<Slot> Slots, Next;
  for (TermId Bit = 0; Bit < Problem.width(); ++Bit)
    Slots.push_back({Bit, false});

  while (!Slots.empty()) {
    // Step 2: the earliest pending terms become ready.
    Time Now = Time::never();
    for (Slot S : Slots)
      if (!S.IsReady)
        Now = std::min(Now, Forest.readyAt(S.Id));
    for (Slot &S : Slots)
      S.IsReady |= Forest.readyAt(S.Id) == Now;
    if (Rows)
      Rows->push_back(describe(Forest, Slots, Now));

    // Step 4: repeat until one term is left.
    if (Slots.size() == 1)
      break;

    // Step 3: adjacent ready terms join, and the results are pending.
    Next.clear();
    for (ArrayRef<Slot> Rest = Slots; !Rest.empty();) {
      ArrayRef<Slot> Run = Rest.take_while([](Slot S) { return S.IsReady; });
      if (Run.empty())
        Next.push_back(Rest.front());
      else
        joinRun(Forest, Run, BlockSize, Next);
      Rest = Rest.drop_front(std::max<size_t>(Run.size(), 1));
    }
    std::swap(Slots, Next);
  }

  // Step 5, the sum bits, is the same for every network: see Circuit/Cells.h.
  return Forest.take();
}

} // namespace igef
