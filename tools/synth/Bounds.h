//===- Bounds.h - What --loop-bound says ------------------------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_BOUNDS_H
#define IGEF_TOOLS_SYNTH_BOUNDS_H

#include "igef/Synth/LoopBounds.h"
#include <set>

namespace igef {

class UserBounds {
public:
  static llvm::Expected<UserBounds> parse(llvm::ArrayRef<std::string> Flags);

  /// Bounds the loops of a function that has just been prepared.
  void applyTo(llvm::Function &Top);
  /// Bounds the loop at \p Header and its copies, for which none was found.
  /// False if the user has given no such bound, or if it has one already.
  bool applyDefault(llvm::Function &Top, const llvm::BasicBlock &Header);
  void warnOfUnused() const;

private:
  struct LineBound {
    std::string Flag;
    /// Empty for any.
    std::string File;
    unsigned Line;
    unsigned Rounds;
    bool IsUsed = false;
  };
  /// The file, the line and the column of a loop's test.
  using Place = std::tuple<std::string, unsigned, unsigned>;

  void apply(llvm::Function &Top, const llvm::BasicBlock *Header);

  std::vector<LineBound> ByLine;
  std::optional<unsigned> Default;
  /// The loops that have needed the default, so that each is tried only once.
  std::set<Place> Needy;
  llvm::DenseSet<const llvm::BasicBlock *> Bounded;
};

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_BOUNDS_H
