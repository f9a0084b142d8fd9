//===- Polynomial.h - Sums of products of bits ------------------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_POLYNOMIAL_H
#define IGEF_LIB_CHECK_POLYNOMIAL_H

#include "Deadline.h"
#include "Formula.h"
#include "llvm/ADT/APInt.h"

#include <map>

namespace igef {

/// A polynomial over the nodes of a formula, modulo 2^Width. Since x * x is x,
/// each function of the variables has exactly one.
class Polynomial {
public:
  explicit Polynomial(const llvm::APInt &Constant)
      : Width(Constant.getBitWidth()) {
    add({}, Constant);
  }

  /// Adds \p Weight times \p Bit.
  void addBit(Lit Bit, const llvm::APInt &Weight);
  void add(const Polynomial &Other, const llvm::APInt &Factor);
  Polynomial operator*(const Polynomial &Other) const;
  size_t size() const { return Terms.size(); }

  bool isZero() const { return Terms.empty(); }
  /// The weight of the term that is just \p Node.
  llvm::APInt weightOf(uint32_t Node) const;
  /// The highest node in any term; 0 if there is none.
  uint32_t lastNode() const;
  unsigned width() const { return Width; }

  /// Puts each gate's inputs in its place, the last gate first, until the last
  /// node is no gate. Returns false if the polynomial grows too large.
  bool expandGates(const Formula &F, const Deadline &Limit);

private:
  /// Nodes in falling order.
  using Monomial = llvm::SmallVector<uint32_t, 4>;

  void add(const Monomial &Product, const llvm::APInt &Weight);
  void addProduct(const Monomial &A, const Monomial &B,
                  const llvm::APInt &Weight);

  unsigned Width;
  std::map<Monomial, llvm::APInt> Terms;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_POLYNOMIAL_H
