//===- Refusal.h - Why an operation stays as it is --------------*- C++ -*-===//

#ifndef IGEF_LOWERING_REFUSAL_H
#define IGEF_LOWERING_REFUSAL_H

#include "igef/Options/Options.h"

namespace llvm {
class Instruction;
} // namespace llvm

namespace igef {

/// Each is the name of a missed remark.
enum class Obstacle : uint8_t {
  Filtered,
  OptNone,
  Vector,
  TooWide,
  TooNarrow,
  Flat,
  Budget,
  Unreachable,
  NoPlace,
  Chain,
  Float,
};

/// An operation that the pass leaves unchanged.
struct Refusal {
  llvm::Instruction *Root;
  /// The name of the remark.
  llvm::StringRef Kind;
  std::string Reason;
};

Refusal refuse(llvm::Instruction &I, Obstacle Cause, const llvm::Twine &Reason);

/// Why the options or the function rule out \p I, whatever its timing.
/// \p IsSelected and \p OptIn are about its function.
std::optional<Refusal> findExclusion(llvm::Instruction &I, const Options &Opts,
                                     bool IsSelected,
                                     std::optional<bool> OptIn);
/// Its name in release 0.1.
inline std::optional<Refusal> screen(llvm::Instruction &I, const Options &Opts,
                                     bool IsSelected,
                                     std::optional<bool> OptIn) {
  return findExclusion(I, Opts, IsSelected, OptIn);
}

/// "64-bit add", for remarks and reports.
std::string describe(const llvm::Instruction &Root);

} // namespace igef

#endif // IGEF_LOWERING_REFUSAL_H
