//===- Literals.h - The values that code looks for ------------------------===//

#ifndef IGEF_LIB_CHECK_LITERALS_H
#define IGEF_LIB_CHECK_LITERALS_H

#include "llvm/ADT/APInt.h"
#include "llvm/IR/Function.h"
#include <random>

namespace igef {

/// The constants in two functions and in all that they can get at, and the
/// indices at which their tables differ. Those of one side alone come first.
std::vector<llvm::APInt> collectLiterals(const llvm::Function &Before,
                                         const llvm::Function &After);

/// Seeded values of any width.
class ValuePicker {
public:
  explicit ValuePicker(uint64_t Seed, llvm::ArrayRef<llvm::APInt> Literals = {})
      : Literals(Literals), Random(Seed) {}

  unsigned below(uint64_t Limit) { return Random() % Limit; }
  llvm::APInt randomBits(unsigned Bits);
  llvm::APInt edgeValue(unsigned Bits);
  /// \p Literal cut or extended to \p Bits, or in one of their lanes, or in
  /// all.
  llvm::APInt place(const llvm::APInt &Literal, unsigned Bits);
  /// A random value, an edge value or a literal.
  llvm::APInt anyValue(unsigned Bits);

  /// Step 0 is \p Literal itself. The others are its neighbours and its
  /// negation.
  static llvm::APInt vary(const llvm::APInt &Literal, unsigned Step);
  static constexpr unsigned Variations = 4;

private:
  llvm::ArrayRef<llvm::APInt> Literals;
  std::mt19937_64 Random;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_LITERALS_H
