//===- Cut.h - A gate as a function of a few others -------------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_GATES_CUT_H
#define IGEF_LIB_OPTIMIZE_GATES_CUT_H

#include "TruthTable.h"
#include "igef/Circuit/Circuit.h"

namespace igef {

struct Cut {
  /// In rising order.
  std::array<uint32_t, truth::NumInputs> Leaves;
  unsigned Size;
  /// One bit for each leaf, to tell cuts apart quickly.
  uint32_t Hash;
  truth::Table Function;

  /// The gate as a function of itself.
  static Cut of(uint32_t Id) {
    return {{Id}, 1, 1U << Id % 32, truth::Inputs[0]};
  }
  llvm::ArrayRef<uint32_t> leaves() const { return {Leaves.data(), Size}; }
};

/// The cuts of \p G that join one of \p As and one of \p Bs, which are those of
/// its inputs. No two have the same leaves.
llvm::SmallVector<Cut, 64> joinCuts(const Gate &G, llvm::ArrayRef<Cut> As,
                                    llvm::ArrayRef<Cut> Bs, unsigned MaxLeaves);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_GATES_CUT_H
