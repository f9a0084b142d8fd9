//===- Signature.h - The inputs of a pair of functions --------------------===//

#ifndef IGEF_LIB_CHECK_SIGNATURE_H
#define IGEF_LIB_CHECK_SIGNATURE_H

#include "llvm/ADT/APInt.h"
#include "llvm/IR/Function.h"
#include "llvm/Support/Error.h"
#include <chrono>

namespace igef {

/// One argument: a value with its lanes in a row, or the bytes behind a
/// pointer.
struct Parameter {
  std::string Name;
  unsigned Width;
  bool IsMemory = false;
  /// Whether the caller can see what is written there.
  bool IsOutput = false;
  /// Whether another pointer may point into the same memory.
  bool MayAlias = false;
  bool MayBePoison = false;
};

using Signature = std::vector<Parameter>;

/// Fails if the functions differ in type, or take what cannot be generated.
llvm::Expected<Signature> commonSignature(const llvm::Function &Before,
                                          const llvm::Function &After);

struct InputValue {
  llvm::APInt Bits;
  bool IsPoison = false;
  /// Points this many bytes into an earlier argument's memory, not at its own.
  std::optional<std::pair<unsigned, unsigned>> Alias = std::nullopt;
};

/// One value for each parameter.
using InputVector = std::vector<InputValue>;

class Deadline {
public:
  explicit Deadline(std::chrono::duration<double> Limit) : Limit(Limit) {}
  bool hasPassed() const {
    return std::chrono::steady_clock::now() - Start > Limit;
  }

private:
  std::chrono::steady_clock::time_point Start =
      std::chrono::steady_clock::now();
  std::chrono::duration<double> Limit;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_SIGNATURE_H
