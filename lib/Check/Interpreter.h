//===- Interpreter.h - Run IR, and notice poison --------------------------===//
//
// A JIT would be faster, but it cannot tell where a result is poison or the
// behaviour undefined, and the code under test could hang or kill it.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_INTERPRETER_H
#define IGEF_LIB_CHECK_INTERPRETER_H

#include "Scalar.h"
#include "Signature.h"
#include <map>

namespace igef {

/// A block of memory: a value and a state for each byte.
struct Block {
  std::vector<uint8_t> Bytes;
  std::vector<Scalar::StateKind> States;
  bool IsWritable = true;
};

/// What one call did.
struct Outcome {
  enum StatusKind : uint8_t {
    Returned,
    Undefined, ///< Undefined behaviour or a trap.
    GaveUp,    ///< Too long, or beyond the interpreter.
  };
  StatusKind Status = Returned;
  std::string Reason;
  uint64_t Steps = 0;
  Datum Result;
  /// What the caller can see, by the name of the argument or global.
  std::map<std::string, Block> Memory;

  bool isRunning() const { return Status == Returned; }
  /// Ends the run. The first cause is the one that counts.
  Datum stop(StatusKind End, const llvm::Twine &Cause) {
    if (isRunning()) {
      Status = End;
      Reason = Cause.str();
    }
    return {};
  }
  Datum unsupported(const llvm::Twine &What) {
    return stop(GaveUp, "it uses " + What + ", which cannot be run");
  }
  /// The bits of a scalar that must be well defined for its \p Use, or null.
  const llvm::APInt *require(const Datum &Value, llvm::StringRef Use) {
    if (Value.size() == 1 && Value.front().State == Scalar::Defined)
      return &Value.front().Bits;
    stop(Undefined, Use + " is poison or undef");
    return nullptr;
  }
};

/// The sorted names of the globals that any of \p Modules uses.
std::vector<llvm::StringRef>
usedGlobalNames(llvm::ArrayRef<const llvm::Module *> Modules);

struct RunOptions {
  /// The old side leaves undef and frozen poison open. The new side has to pick
  /// a value, and picks one from this seed.
  std::optional<uint64_t> ChoiceSeed;
  uint64_t StepLimit;
  /// The globals of both sides, so that each has one address in both runs.
  llvm::ArrayRef<llvm::StringRef> GlobalNames;
};

Outcome interpret(const llvm::Function &F, const Signature &Parameters,
                  const InputVector &Inputs, const RunOptions &Opts);

} // namespace igef

#endif // IGEF_LIB_CHECK_INTERPRETER_H
