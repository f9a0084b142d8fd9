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
#include <optional>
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
    /// A cut has the value of A, and of B. Algebra takes it for a variable.
    enum Kind : uint8_t { Variable, Cut, And, Xor };
    Kind Op;
    /// The output of some arithmetic, which a proof tries to ignore.
    bool IsHard;
    Lit A;
    Lit B;
    Samples Values;

    bool isGate() const { return Op >= And; }
  };

  explicit Formula(uint64_t Seed = 1, size_t MaxNodes = 6'000'000)
      : MaxNodes(MaxNodes), Nodes(1), Random(Seed) {}

  size_t size() const { return Nodes.size(); }
  const Node &operator[](uint32_t Index) const { return Nodes[Index]; }
  /// Once it is full it makes no more nodes, and means nothing.
  bool isFull() const { return Nodes.size() >= MaxNodes; }
  /// For a caller that needs only guesses, and so can go on with a full one.
  void makeRoom(size_t Count) { MaxNodes = Nodes.size() + Count; }

  /// \p IsRare keeps it false in the samples.
  Lit variable(bool IsRare = false);
  Lits variables(size_t Count);
  /// A node of its own for \p Value.
  Lit cut(Lit Value);
  Lit both(Lit A, Lit B);
  Lit either(Lit A, Lit B) { return negate(both(negate(A), negate(B))); }
  Lit differ(Lit A, Lit B);
  Lit choose(Lit Select, Lit IfTrue, Lit IfFalse);
  Lit any(llvm::ArrayRef<Lit> Terms);

  void markHard(Lit L) { Nodes[nodeOf(L)].IsHard = L > True; }
  Samples samples(Lit L) const;
  /// A sample on which \p L is true.
  std::optional<unsigned> findSample(Lit L) const;
  bool valueInSample(Lit L, unsigned Index) const {
    return samples(L)[Index / 64] >> Index % 64 & 1;
  }

  /// The nodes under \p Roots in rising order. It goes no further than a node
  /// for which \p IsLeaf holds, and leaves that node out.
  std::vector<uint32_t> cone(llvm::ArrayRef<Lit> Roots,
                             llvm::function_ref<bool(uint32_t)> IsLeaf) const;

private:
  Lit make(Node::Kind Op, Lit A, Lit B);

  size_t MaxNodes;
  std::vector<Node> Nodes;
  llvm::DenseMap<std::pair<Lit, Lit>, Lit> Made;
  std::mt19937_64 Random;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_FORMULA_H
