//===- GateProof.h - A design against its datapath --------------*- C++ -*-===//

#ifndef IGEF_LIB_PROOF_GATEPROOF_H
#define IGEF_LIB_PROOF_GATEPROOF_H

#include "SumAlgebra.h"
#include "igef/Circuit/Design.h"
#include "igef/Datapath/StepHints.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"

namespace igef {

/// Puts a design into a formula, and shows sum by sum that its gates compute
/// the datapath. Where it fails it notes a gap, and goes on as if it had not.
class GateProver {
public:
  GateProver(const Datapath &Words, const Design &Built, const StepHints &Steps,
             SumAlgebra &Algebra, const CheckOptions &Opts)
      : F(Opts.Seed), Logic(F, Opts), Words(Words), Built(Built), Steps(Steps),
        Algebra(Algebra), InDesign(Built.Gates.gates().size(), False),
        Proved(Words.Gates.gates().size()) {
    Proved[0] = False;
  }

  /// Comes first, for each input \p S of the datapath.
  void bindInput(Signal S, Lit Variable);
  /// \p MergedAddends has those of each sum of the design. Returns whether
  /// there is no gap.
  bool proveSums(llvm::ArrayRef<std::vector<Addend>> MergedAddends,
                 bool StopsAtGap);
  /// Comes last. Follows the outputs that the design was built for through all
  /// steps.
  void proveOutputs();
  /// Nodes that have the value of \p Word, which is of those outputs. They are
  /// the design's, if the hints are true.
  Lits outputsFor(llvm::ArrayRef<Signal> Word);

  Formula F;
  Comparer Logic;
  /// The origins of the sums and the gates that are not proved.
  llvm::SetVector<uint32_t> Gaps;

private:
  /// A sum of nodes, none of them negated, each times its weight.
  using WeightedBits = std::map<Lit, llvm::APInt>;

  Lit inDesign(Signal S) const { return InDesign[S.gate()] ^ S.isInverted(); }
  Lits inDesign(llvm::ArrayRef<Signal> Word) const;
  Lit proved(Signal S) const { return *Proved[S.gate()] ^ S.isInverted(); }
  /// The node of the first gates that was built for \p S of the datapath.
  Lit builtFor(Signal S) const {
    return inDesign(Steps.Copies[S.gate()].invertedIf(S.isInverted()));
  }
  void accept(Signal S, Lit Node);
  bool isInsideAdder(Lit Own, Lit Copy);
  bool isSunkAnd(Lit Own, Lit Copy);
  Lits proveLogic(llvm::ArrayRef<Signal> Word);

  WeightedBits undoTree(const BuiltSum &S);
  bool addUpAlike(llvm::ArrayRef<Addend> Addends, const WeightedBits &Heap,
                  unsigned Width, llvm::function_ref<bool(uint32_t)> IsLeaf);
  bool proveSum(const BuiltSum &S, llvm::ArrayRef<Addend> Addends);

  const Datapath &Words;
  const Design &Built;
  const StepHints &Steps;
  SumAlgebra &Algebra;
  /// The node of each gate of the design.
  Lits InDesign;
  /// For a gate of the datapath, a node that is proved to have its value.
  std::vector<std::optional<Lit>> Proved;
  /// The same for the outputs, after all steps.
  llvm::DenseMap<uint32_t, Lit> Finals;
  /// The nodes of the design among those, and the sum that some are a bit of.
  llvm::DenseSet<uint32_t> Matched;
  llvm::DenseMap<uint32_t, const BuiltSum *> SumBits;
};

} // namespace igef

#endif // IGEF_LIB_PROOF_GATEPROOF_H
