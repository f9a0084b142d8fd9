//===- LoopBounds.h - Bounds that the user gives ----------------*- C++ -*-===//
//
// A bound becomes a counter and a failed check in the IR. So the loop unrolls
// as any other does, and the checker can look for an input that fails the
// check.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_SYNTH_LOOPBOUNDS_H
#define IGEF_SYNTH_LOOPBOUNDS_H

#include "igef/Synth/Extract.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Support/Error.h"

namespace igef {

/// What extract() fails with if it finds no bound for a loop.
class NoLoopBound : public llvm::ErrorInfo<NoLoopBound, llvm::StringError> {
public:
  NoLoopBound(const std::string &Message, const llvm::BasicBlock &Header)
      : ErrorInfo(Message, llvm::inconvertibleErrorCode()), Header(&Header) {}

  static char ID;
  const llvm::BasicBlock *Header;
};

/// The instruction whose line stands for \p L in a message.
const llvm::Instruction &loopTest(const llvm::Loop &L);

/// Gives a bound to each loop that \p Top can come to, for which \p RoundsOf
/// has one. That is how often the loop may go back to its start.
void boundLoops(
    llvm::Function &Top,
    llvm::function_ref<std::optional<unsigned>(const llvm::Loop &)> RoundsOf);

/// What is claimed of each loop that boundLoops() has bounded, and that \p Top
/// can come to.
std::vector<Assumption> findLoopBounds(const llvm::Function &Top);

} // namespace igef

#endif // IGEF_SYNTH_LOOPBOUNDS_H
