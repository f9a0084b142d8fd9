//===- Drafter.h - The first gates for a datapath ---------------*- C++ -*-===//

#ifndef IGEF_LIB_CIRCUIT_DRAFTER_H
#define IGEF_LIB_CIRCUIT_DRAFTER_H

#include "Heap.h"
#include "Merge.h"
#include "igef/Circuit/Realize.h"

namespace igef {

class Drafter {
public:
  /// \p Due is empty, or says when each gate of \p D is required. A sum then
  /// takes the smallest form that is in time, and otherwise the fastest.
  Drafter(const Datapath &D, const Skeleton &Needed, const RealizeOptions &Opts,
          NetworkCache &Cache, llvm::ArrayRef<Time> Due, bool AddersAreFinal)
      : Result{Circuit(D.Gates.model())}, D(D), Needed(Needed), Opts(Opts),
        Cache(Cache), Due(Due), AddersAreFinal(AddersAreFinal) {}

  void run();

  Realization Result;
  /// Whether some sum has taken a larger form for its speed.
  bool HasSpentGates = false;

private:
  /// One way to build a sum, and how it turns out.
  struct Form {
    MergedSum Terms;
    Recoding Products = Recoding::None;
    Time Lateness = 0;
    unsigned Size = 0;

    bool operator<(const Form &Other) const {
      return std::tie(Lateness, Size) < std::tie(Other.Lateness, Other.Size);
    }
  };

  void buildLogic(Signal Root);
  Signal buildTree(uint32_t Root, llvm::ArrayRef<Signal> Leaves);
  Bits leavesOf(uint32_t Root) const;
  AdderRequest compress(const Form &F, Circuit &C,
                        llvm::function_ref<Signal(Signal)> Copy) const;
  void rate(Form &F, const Sum &S) const;
  std::optional<MergedSum> takeInLatest(const MergedSum &Terms) const;
  Form chooseForm(unsigned Index);
  void buildSum(unsigned Index);

  const Datapath &D;
  const Skeleton &Needed;
  const RealizeOptions &Opts;
  NetworkCache &Cache;
  llvm::ArrayRef<Time> Due;
  bool AddersAreFinal;
  llvm::BitVector IsBuilt;
};

} // namespace igef

#endif // IGEF_LIB_CIRCUIT_DRAFTER_H
