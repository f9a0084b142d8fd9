//===- Recipe.h - A small circuit to build in place of a gate ---*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_GATES_RECIPE_H
#define IGEF_LIB_OPTIMIZE_GATES_RECIPE_H

#include "Patchwork.h"

namespace igef {

struct Recipe {
  /// The gates of \p C that \p Output needs.
  Recipe(const Circuit &C, Signal Output);

  /// Builds it on \p Leaves, and puts it in the place of \p Root.
  void replace(Patchwork &Work, uint32_t Root,
               llvm::ArrayRef<uint32_t> Leaves) const;

  struct Step {
    Gate::Kind Op;
    Signal A;
    Signal B;
  };
  /// The constant is gate 0, the inputs follow, and then these.
  std::vector<Step> Steps;
  Signal Result;
  /// From each input to the result; Time::constant() if it is not read.
  llvm::SmallVector<Time, 6> Delays;
  unsigned Size = 0;
};

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_GATES_RECIPE_H
