//===- Formula.h - Boolean formulas, for proofs ---------------------------===//
//
// This is apart from Circuit on purpose: a fault in a shared graph would be in
// both the adder and its reference, and so go unseen.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_FORMULA_H
#define IGEF_LIB_CHECK_FORMULA_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"
#include <array>
#include <random>

namespace igef {

/// Twice a node's index, plus 1 for its negation. Node 0 is false.
using Lit = uint32_t;
using Lits = std::vector<Lit>;
constexpr Lit False = 0;
constexpr Lit True = 1;

constexpr Lit negate(Lit L) { return L ^ 1; }
constexpr uint32_t nodeOf(Lit L) { return L / 2; }
constexpr bool isNegated(Lit L) { return L & 1; }

class Formula {
public:
  /// A node's value on 256 fixed random inputs.
  using Samples = std::array<uint64_t, 4>;

  struct Node {
    enum Kind : uint8_t { Variable, And, Xor };
    Kind Op;
    /// The output of a multiplier or divider, which a proof tries to ignore.
    bool IsHard;
    Lit A;
    Lit B;
    Samples Values;
  };

  explicit Formula(uint64_t Seed = 1) : Nodes(1), Random(Seed) {}

  size_t size() const { return Nodes.size(); }
  const Node &operator[](uint32_t Index) const { return Nodes[Index]; }
  /// Once it is full it makes no more nodes, and means nothing.
  bool isFull() const { return Nodes.size() >= MaxNodes; }

  /// \p IsRare keeps it false in the samples.
  Lit variable(bool IsRare = false);
  Lits variables(size_t Count);
  Lit both(Lit A, Lit B);
  Lit either(Lit A, Lit B) { return negate(both(negate(A), negate(B))); }
  Lit differ(Lit A, Lit B);
  Lit choose(Lit Select, Lit IfTrue, Lit IfFalse);
  Lit any(llvm::ArrayRef<Lit> Terms);

  void markHard(Lit L) { Nodes[nodeOf(L)].IsHard = L > True; }
  Samples samples(Lit L) const;

  /// The nodes under \p Roots in rising order. It goes no further than a node
  /// for which \p IsLeaf holds, and leaves that node out.
  std::vector<uint32_t> cone(llvm::ArrayRef<Lit> Roots,
                             llvm::function_ref<bool(uint32_t)> IsLeaf) const;

private:
  static constexpr size_t MaxNodes = 6'000'000;

  Lit make(Node::Kind Op, Lit A, Lit B);

  std::vector<Node> Nodes;
  llvm::DenseMap<std::pair<Lit, Lit>, Lit> Made;
  std::mt19937_64 Random;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_FORMULA_H
