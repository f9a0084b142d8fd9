//===- Derivation.h - How a datapath became gates ---------------*- C++ -*-===//

#ifndef IGEF_TRANSFORM_DERIVATION_H
#define IGEF_TRANSFORM_DERIVATION_H

#include "igef/Circuit/Design.h"
#include "igef/Datapath/StepHints.h"
#include "igef/Lowering/Lowering.h"

namespace igef {

/// A region as words and as gates. It names no IR, so that regions of one shape
/// can share it.
struct RegionDesign {
  Datapath Words;
  /// The signals in \c Words of each operand, of each member of the region, and
  /// of each lane of what is replaced.
  std::vector<LaneBits> Operands = {};
  std::vector<LaneBits> Members = {};
  std::vector<Bits> Results = {};
  Design Built = {Circuit()};
  /// For each of the sums of \c Built.
  std::vector<std::vector<Addend>> MergedAddends = {};
  StepHints Steps = {};

  Bits outputs() const {
    Bits All;
    for (const Bits &Lane : Results)
      llvm::append_range(All, Lane);
    return All;
  }
};

/// The stages between the instructions of a rewrite and its code. igef-check
/// takes them as hints of where to cut its proof, and trusts none of them.
struct Derivation {
  Derivation(llvm::ArrayRef<llvm::Instruction *> Region,
             llvm::ArrayRef<llvm::Value *> Operands,
             std::shared_ptr<const RegionDesign> Made)
      : Region(Region), Made(std::move(Made)) {
    for (auto [Operand, Lanes] :
         llvm::zip_equal(Operands, this->Made->Operands))
      Values[Operand] = Lanes;
    for (auto [Member, Lanes] : llvm::zip_equal(Region, this->Made->Members))
      Values[Member] = Lanes;
  }

  /// Null for the origin 0.
  llvm::Instruction *sourceOf(uint32_t Origin) const {
    return Origin ? Region[Origin - 1] : nullptr;
  }

  /// Each after its operands. A gate or a sum of origin N is from the Nth.
  std::vector<llvm::Instruction *> Region;
  std::shared_ptr<const RegionDesign> Made;
  /// The signals of the region and of its operands.
  llvm::DenseMap<const llvm::Value *, LaneBits> Values;
};

} // namespace igef

#endif // IGEF_TRANSFORM_DERIVATION_H
