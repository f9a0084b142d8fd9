//===- RunRecord.h - What each instruction became ---------------*- C++ -*-===//

#ifndef IGEF_DATAPATH_RUNRECORD_H
#define IGEF_DATAPATH_RUNRECORD_H

#include "igef/Datapath/Datapath.h"

namespace llvm {
class Instruction;
} // namespace llvm

namespace igef {

/// The signals of a datapath for each time that an instruction has run. A proof
/// takes them as hints of where to cut, and trusts none of them.
struct RunRecord {
  struct Step {
    /// A lane may have more bits than its type, which mean nothing to a proof.
    llvm::SmallVector<Bits, 1> Value;
    /// Its share of Datapath::Calls.
    uint32_t FirstCall;
    uint32_t EndCall;
  };

  /// By the instruction and its Occasion.
  llvm::DenseMap<std::pair<const llvm::Instruction *, uint64_t>, Step> Steps;
  /// An instruction for each origin of a gate; null for the first.
  std::vector<const llvm::Instruction *> Sources = {nullptr};
};

} // namespace igef

#endif // IGEF_DATAPATH_RUNRECORD_H
