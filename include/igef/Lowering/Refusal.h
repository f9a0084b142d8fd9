//===- Refusal.h - Why an operation stays as it is --------------*- C++ -*-===//

#ifndef IGEF_LOWERING_REFUSAL_H
#define IGEF_LOWERING_REFUSAL_H

#include "igef/Options/Options.h"

namespace llvm {
class Function;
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
  Sanitized,
  Loop,
  Address,
  TooLarge,
  NoGain,
  Branch,
};

/// An operation that the pass leaves unchanged.
struct Refusal {
  llvm::Instruction *Root;
  /// The name of the remark.
  llvm::StringRef Kind;
  std::string Reason;
};

Refusal refuse(llvm::Instruction &I, Obstacle Cause, const llvm::Twine &Reason);

/// Whether the options and the attributes of \p F allow any rewrite in it. A
/// bad setting allows none, and is reported when the function is planned.
bool mayRewriteIn(const llvm::Function &F, const Options &Opts);

/// Whether a sanitizer will check the address of each load in \p F.
bool checksAccesses(const llvm::Function &F);

/// Why the options or the function rule out \p I, whatever its timing.
/// \p IsSelected and \p OptIn are about its function.
std::optional<Refusal> findExclusion(llvm::Instruction &I, const Options &Opts,
                                     bool IsSelected,
                                     std::optional<bool> OptIn);

/// "64-bit add", for remarks and reports.
std::string describe(const llvm::Instruction &Root);

} // namespace igef

#endif // IGEF_LOWERING_REFUSAL_H
