//===- MonomialProof.cpp - Equal polynomials over GF(2) -------------------===//
//
// From the outputs down, each XOR gives way to its inputs, and each AND to the
// products of the atoms of its operands. The two sides are equal if every term
// cancels. A word has a bit for each of 64 outputs that a term counts for.
//
//===----------------------------------------------------------------------===//

#include "WordProof.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;

namespace igef {
namespace {

class MonomialCanceller {
public:
  MonomialCanceller(const Formula &F, ArrayRef<Lit> Given) : F(F) {
    for (Lit Atom : Given)
      Atoms.insert(nodeOf(Atom));
  }

  bool areEqual(ArrayRef<Lit> A, ArrayRef<Lit> B);

private:
  /// Nodes, the highest first, each with the outputs that it counts for.
  using Terms = std::map<uint32_t, uint64_t, std::greater<>>;

  /// Node 0 stands for the constant 1 here.
  static void toggle(Terms &Sum, Lit L, uint64_t Outputs) {
    Sum[nodeOf(L)] ^= L > True ? Outputs : 0;
    Sum[0] ^= isNegated(L) ? Outputs : 0;
  }
  std::vector<uint32_t> atomsOf(Lit Operand) const;

  const Formula &F;
  DenseSet<uint32_t> Atoms;
};

} // namespace

/// Nodes whose XOR is \p Operand.
std::vector<uint32_t> MonomialCanceller::atomsOf(Lit Operand) const {
  Terms Open;
  toggle(Open, Operand, 1);
  std::vector<uint32_t> Found;
  for (auto &[Node, Counts] : Open)
    if (Counts && F[Node].Op == Formula::Node::Xor && !Atoms.contains(Node)) {
      toggle(Open, F[Node].A, 1);
      toggle(Open, F[Node].B, 1);
    } else if (Counts) {
      Found.push_back(Node);
    }
  return Found;
}

bool MonomialCanceller::areEqual(ArrayRef<Lit> A, ArrayRef<Lit> B) {
  Terms Linear;
  for (auto [Output, X, Y] : enumerate(A, B))
    for (Lit L : {X, Y})
      toggle(Linear, L, uint64_t(1) << Output);
  DenseMap<std::pair<uint32_t, uint32_t>, uint64_t> Products;
  // A node adds only lower ones, which the loop has yet to come to.
  for (const auto &[Node, Outputs] : Linear) {
    if (!Outputs)
      continue;
    if (!F[Node].isGate())
      return false;
    if (F[Node].Op == Formula::Node::Xor) {
      toggle(Linear, F[Node].A, Outputs);
      toggle(Linear, F[Node].B, Outputs);
      continue;
    }
    const std::vector<uint32_t> Right = atomsOf(F[Node].B);
    for (uint32_t X : atomsOf(F[Node].A))
      for (uint32_t Y : Right)
        (X == Y || !X || !Y ? Linear[std::max(X, Y)]
                            : Products[std::minmax(X, Y)]) ^= Outputs;
  }
  return all_of(make_second_range(Products),
                [](uint64_t Outputs) { return Outputs == 0; });
}

bool proveByMonomials(SumAlgebra &Algebra, const ByMonomials &Reason,
                      const Lits &Old, const Lits &New) {
  MonomialCanceller Canceller(Algebra.F, Algebra[Reason.Atoms]);
  for (size_t First = 0; First < Old.size(); First += 64)
    if (!Canceller.areEqual(ArrayRef(Old).drop_front(First).take_front(64),
                            ArrayRef(New).drop_front(First).take_front(64)))
      return false;
  return true;
}

} // namespace igef
