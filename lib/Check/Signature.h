//===- Signature.h - The inputs of a pair of functions --------------------===//

#ifndef IGEF_LIB_CHECK_SIGNATURE_H
#define IGEF_LIB_CHECK_SIGNATURE_H

#include "igef/Analysis/ControlFlow.h"
#include "llvm/ADT/APInt.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/IR/Function.h"
#include "llvm/Support/Error.h"

namespace igef {

/// Deeper calls could overflow the checker's own stack.
constexpr size_t MaxCallDepth = 300;

/// One input: a value with its lanes in a row, or the bytes behind a pointer or
/// in a global.
struct Parameter {
  std::string Name;
  unsigned Width;
  bool IsMemory = false;
  /// Whether the caller can see what is written there.
  bool IsOutput = false;
  /// Whether another pointer may point into the same memory.
  bool MayAlias = false;
  /// How many lanes or bytes it has, if each of them may be poison.
  unsigned PoisonParts = 0;

  /// Empty for an argument.
  llvm::StringRef globalName() const {
    return Name.front() == '@' ? llvm::StringRef(Name).drop_front() : "";
  }
};

/// The arguments, and then the globals that may change.
using Signature = std::vector<Parameter>;

/// The bytes behind \p Arg that its attributes vouch for.
uint64_t promisedBytes(const llvm::Argument &Arg);

/// Fails if the functions differ in type or in their globals, or take what
/// cannot be generated.
llvm::Expected<Signature> commonSignature(const llvm::Function &Before,
                                          const llvm::Function &After);

/// How much a run needs of the memory behind a pointer.
struct Footprint {
  /// The bytes from the pointer on; none if \c Begin is above \c End.
  uint64_t Begin = UINT64_MAX;
  uint64_t End = 0;
  uint64_t Alignment = 1;
  bool IsWritten = false;

  void include(uint64_t From, uint64_t To) {
    Begin = std::min(Begin, From);
    End = std::max(End, To);
  }
  bool covers(const Footprint &Other) const {
    return Begin <= Other.Begin && End >= Other.End &&
           Alignment >= Other.Alignment && IsWritten >= Other.IsWritten;
  }
};

struct InputValue {
  llvm::APInt Bits;
  /// By lane, or by byte of memory. It may be too short.
  llvm::BitVector Poison = {};
  /// Points this many bytes into another parameter's memory, not at its own.
  std::optional<std::pair<unsigned, unsigned>> Alias = std::nullopt;
  /// If it is set, the memory offers no more than this.
  std::optional<Footprint> Offer = std::nullopt;
  bool IsNull = false;

  bool isPoison(size_t Part) const {
    return Part < Poison.size() && Poison[Part];
  }
};

/// One value for each parameter.
using InputVector = std::vector<InputValue>;

} // namespace igef

#endif // IGEF_LIB_CHECK_SIGNATURE_H
