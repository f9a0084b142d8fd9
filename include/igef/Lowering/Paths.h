//===- Paths.h - Ways through a function, and how they join -----*- C++ -*-===//
//
// igef-synth and the pass run code on all its paths at once. A branch on a
// constant is followed, which unrolls a loop. Any other is taken both ways, and
// the paths join in multiplexers where they meet.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LOWERING_PATHS_H
#define IGEF_LOWERING_PATHS_H

#include "igef/Datapath/Arithmetic.h"

namespace llvm {
class BasicBlock;
class Instruction;
} // namespace llvm

namespace igef {

/// A way out of a block.
struct Way {
  const llvm::BasicBlock *To;
  /// All of these are 1 if it is taken, the oldest branch first.
  Bits Conditions;
};

/// The ways that a path under \p Conditions can take out of the branch, switch
/// or invoke \p Exit. \p Steering is the value of its condition, if it has one.
llvm::SmallVector<Way, 2> findWaysOut(Datapath &D,
                                      const llvm::Instruction &Exit,
                                      WordRef Steering, WordRef Conditions);

/// Has to leave in path \p Early what that carries if \p IsEarly is 1, and else
/// what path \p Late carries.
using PathMerger =
    llvm::function_ref<void(Signal IsEarly, size_t Early, size_t Late)>;

/// Joins paths that exclude each other with a tree of multiplexers. Each is
/// given by its conditions. Returns the index of the path that carries the
/// result, whose conditions are then those of all together.
size_t joinPaths(Datapath &D, llvm::ArrayRef<Bits *> Paths, PathMerger Merge);

/// The same for paths that have their \c Conditions as a member.
template <typename Path, typename Merger>
Path joinPaths(Datapath &D, std::vector<Path> Paths, Merger Merge) {
  llvm::SmallVector<Bits *> Conditions;
  for (Path &P : Paths)
    Conditions.push_back(&P.Conditions);
  return std::move(Paths[joinPaths(
      D, Conditions, [&](Signal IsEarly, size_t Early, size_t Late) {
        Merge(IsEarly, Paths[Early], Paths[Late]);
        Paths[Late] = {};
      })]);
}

} // namespace igef

#endif // IGEF_LOWERING_PATHS_H
