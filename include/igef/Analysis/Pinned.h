//===- Pinned.h - The arithmetic that other analyses read -------*- C++ -*-===//
//
// An HLS tool needs trip counts to schedule a loop, and affine addresses to
// split and stream its memories. It gets both from scalar evolution, which
// cannot read gates.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_ANALYSIS_PINNED_H
#define IGEF_ANALYSIS_PINNED_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/IR/PassManager.h"

namespace igef {

/// Why an instruction has to stay as it is.
enum class Pin : uint8_t { Induction, ExitTest, Address };

using PinnedInstructions = llvm::DenseMap<const llvm::Instruction *, Pin>;

/// \p BecomesGates holds for the loads that will need no address.
PinnedInstructions
findPinned(llvm::Function &F, llvm::FunctionAnalysisManager &Analyses,
           llvm::function_ref<bool(const llvm::Instruction &)> BecomesGates);

} // namespace igef

#endif // IGEF_ANALYSIS_PINNED_H
