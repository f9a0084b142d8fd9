//===- CutForms.h - Fast circuits for small functions -----------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_GATES_CUTFORMS_H
#define IGEF_LIB_OPTIMIZE_GATES_CUTFORMS_H

#include "Recipe.h"
#include "TruthTable.h"
#include <deque>

namespace igef {

/// Finds circuits for a function whose inputs arrive at different times, and
/// remembers them.
class CutForms {
public:
  /// The level of each input, in four bits. They rise with its index.
  using Levels = uint32_t;

  /// The fastest form, and a smaller one or null.
  using Found = std::array<const Recipe *, 2>;

  CutForms(const DelayModel &Model, bool SplitsXors);

  Found find(truth::Table F, Levels At);
  /// The time that it has taken, in lookups.
  uint64_t effort() const { return 16 * (Solutions.size() + Recipes.size()); }

private:
  /// The operands of a wide AND. As a tree it is ready at the logarithm of its
  /// weight, the sum of 2^level over them.
  struct Product {
    uint32_t Weight;
    uint32_t Size;
    /// A node of \c Terms.
    Signal Term;
  };
  /// Each is heavier and smaller than the one before.
  using Products = llvm::SmallVector<Product, 4>;
  /// For a function and for its complement.
  using Solution = std::array<Products, 2>;

  Products productsOf(truth::Table F, Levels At);
  Solution solve(truth::Table F, Levels At);
  void addProducts(truth::Table F, Levels At, Products &Best);
  void addXors(truth::Table F, Levels At, Solution &Best);
  Products clause(Signal Literal, truth::Table Rest, Levels At);
  Products both(const Products &A, const Products &B);
  Signal term(Gate::Kind Op, Signal A, Signal B);
  Signal build(Circuit &C, Signal Term) const;

  const DelayModel &Model;
  const bool SplitsXors;
  const unsigned XorLevels, XorSize;
  /// The constant and the inputs come first.
  std::vector<Recipe::Step> Terms;
  llvm::DenseMap<std::pair<truth::Table, Levels>, unsigned> Solved;
  std::deque<Solution> Solutions;
  llvm::DenseMap<std::pair<truth::Table, Levels>, Found> Known;
  std::deque<Recipe> Recipes;
};

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_GATES_CUTFORMS_H
