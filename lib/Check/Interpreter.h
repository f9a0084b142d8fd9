//===- Interpreter.h - Run IR, and notice poison --------------------------===//
//
// A JIT would be faster, but it cannot tell where a result is poison or the
// behaviour undefined, and the code under test could hang or kill it.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_INTERPRETER_H
#define IGEF_LIB_CHECK_INTERPRETER_H

#include "Deadline.h"
#include "Overlaps.h"
#include "Scalar.h"
#include "Signature.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/IR/Instructions.h"
#include <map>

namespace igef {

struct Byte {
  Byte(uint8_t Bits = 0, Scalar::StateKind State = Scalar::Defined,
       uint32_t Object = 0)
      : Bits(Bits), State(State), Object(Object) {}

  Scalar asScalar() const {
    return {llvm::APInt(8, Bits), State, Object, llvm::APInt(8, Partly)};
  }

  uint8_t Bits;
  Scalar::StateKind State;
  /// As in Scalar.
  uint8_t Partly = 0;
  /// As in Scalar. For a byte that was never written: the local that it is of.
  uint32_t Object;
};

using NamedBytes = std::map<std::string, std::vector<Byte>>;

/// A volatile or an atomic access, or a call of outside code.
struct Effect {
  std::string What;
  /// What it writes, or its arguments.
  Datum Value = {};
  /// What the outside code can read.
  NamedBytes Memory = {};
};

/// What one call did.
struct Outcome {
  enum StatusKind : uint8_t {
    Returned,
    Trapped,   ///< A trap, or a call that does not return.
    Undefined, ///< Undefined behaviour.
    GaveUp,    ///< Too long, or beyond the interpreter.
  };
  StatusKind Status = Returned;
  std::string Reason;
  /// Whether it gave up at a call that may have an effect.
  bool LeftForOutside = false;
  /// Whether it has run 'llvm.is.constant', which may answer either way.
  bool AsksIfConstant = false;
  /// Whether it has frozen a value that was not defined.
  bool HasChosen = false;
  uint64_t Steps = 0;
  Datum Result;
  /// What the caller can see, by the name of the argument or global.
  NamedBytes Memory;
  std::vector<Effect> Effects;
  /// For each parameter.
  std::vector<Footprint> Footprints;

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

/// The sorted names of the globals that any of \p Functions can get at.
std::vector<llvm::StringRef>
usedGlobalNames(llvm::ArrayRef<const llvm::Function *> Functions);

/// A branch or a switch with the index of a successor, or a select with the
/// value of its condition. Outside a circuit also a compare with its result,
/// and any terminator with \c IntoBlock.
using Way = std::pair<const llvm::Instruction *, unsigned>;
constexpr unsigned IntoBlock = 1U << 30;

struct OutsideWorld;

/// How many ways \p I has; 0 unless it has a choice.
inline unsigned countWays(const llvm::Instruction &I) {
  if (llvm::isa<llvm::SelectInst>(I))
    return 2;
  return llvm::isa<llvm::BranchInst, llvm::SwitchInst>(I) &&
                 I.getNumSuccessors() > 1
             ? I.getNumSuccessors()
             : 0;
}

struct RunOptions {
  /// The old side leaves undef and frozen poison open. The new side has to pick
  /// a value, and picks one from this seed.
  std::optional<uint64_t> ChoiceSeed;
  uint64_t StepLimit;
  /// The globals of both sides, so that each has one address in both runs.
  llvm::ArrayRef<llvm::StringRef> GlobalNames;
  /// A circuit's memory is plain bytes: it knows no alignment, no volatile and
  /// no attributes, and addresses compare as docs/circuits.md says.
  bool IsCircuit = false;
  /// If it is given, it gets each way that is taken.
  llvm::DenseSet<Way> *Taken = nullptr;
  /// If it is given, it has the say on a load from a local none of whose bytes
  /// have been written. Any other such byte then reads as zero.
  llvm::function_ref<llvm::APInt(const llvm::LoadInst &,
                                 const llvm::AllocaInst &, unsigned Width)>
      ReadUnset = nullptr;
  /// If it is given, it gets each access.
  AccessLog *Accesses = nullptr;
  /// If it is given, it may change each lane that an operation computes.
  llvm::function_ref<void(const llvm::Instruction &,
                          llvm::ArrayRef<const Scalar *> Operands,
                          Scalar &Result)>
      Amend = nullptr;
  /// If it is given, a run goes on after a call of outside code.
  OutsideWorld *Outside = nullptr;
  /// Among the values that the new side picks.
  llvm::ArrayRef<llvm::APInt> Literals = {};
  Deadline Limit = Deadline::never();
};

Outcome interpret(const llvm::Function &F, const Signature &Parameters,
                  const InputVector &Inputs, const RunOptions &Opts);

} // namespace igef

#endif // IGEF_LIB_CHECK_INTERPRETER_H
