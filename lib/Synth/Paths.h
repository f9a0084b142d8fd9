//===- Paths.h - Ways through a function, and how they join -----*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PATHS_H
#define IGEF_LIB_SYNTH_PATHS_H

#include "Evaluator.h"

namespace igef {

/// One way to reach a block.
struct Path {
  /// All of these are 1 if it is taken, the oldest branch first.
  Bits Conditions;
  Contents Memory;
  /// What it brings for the block's phis, or the value that it returns.
  LaneBits Values = {};
};

/// Joins paths that exclude each other with a tree of multiplexers.
Path joinPaths(Datapath &D, Storage &Memory, std::vector<Path> Paths);

/// Calls \p Take with the conditions of each way through a switch on \p Word,
/// and the index of its case; the size of \p Cases stands for the default.
void splitSwitch(Datapath &D, WordRef Word, llvm::ArrayRef<llvm::APInt> Cases,
                 llvm::function_ref<void(WordRef, size_t)> Take);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PATHS_H
