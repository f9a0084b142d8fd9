//===- Polynomial.cpp - Sums of products of bits --------------------------===//

#include "Polynomial.h"

using namespace llvm;

namespace igef {

void Polynomial::add(const Monomial &Product, const APInt &Weight) {
  auto It = Terms.try_emplace(Product, Width, 0).first;
  It->second += Weight;
  if (It->second.isZero())
    Terms.erase(It);
}

void Polynomial::addProduct(const Monomial &A, const Monomial &B,
                            const APInt &Weight) {
  Monomial Both;
  std::set_union(A.begin(), A.end(), B.begin(), B.end(),
                 std::back_inserter(Both), std::greater<>());
  add(Both, Weight);
}

void Polynomial::addBit(Lit Bit, const APInt &Weight) {
  if (isNegated(Bit))
    add(Monomial(), Weight);
  if (Bit > True)
    add(Monomial{nodeOf(Bit)}, isNegated(Bit) ? -Weight : Weight);
}

void Polynomial::add(const Polynomial &Other, const APInt &Factor) {
  for (const auto &[Product, Weight] : Other.Terms)
    add(Product, Weight * Factor);
}

Polynomial Polynomial::operator*(const Polynomial &Other) const {
  Polynomial Result(APInt(Width, 0));
  for (const auto &[A, X] : Terms)
    for (const auto &[B, Y] : Other.Terms)
      Result.addProduct(A, B, X * Y);
  return Result;
}

APInt Polynomial::weightOf(uint32_t Node) const {
  auto Found = Terms.find({Node});
  return Found == Terms.end() ? APInt(Width, 0) : Found->second;
}

uint32_t Polynomial::lastNode() const {
  return isZero() || Terms.rbegin()->first.empty()
             ? 0
             : Terms.rbegin()->first.front();
}

bool Polynomial::expandGates(const Formula &F, const Deadline &Limit) {
  const size_t MaxTerms =
      100'000 + 20 * (size() + std::min<size_t>(F.size(), 200'000));
  const APInt Zero(Width, 0), One(Width, 1);
  for (uint32_t Node = lastNode(); F[Node].isGate(); Node = lastNode()) {
    if (size() > MaxTerms || Limit.hasPassed())
      return false;
    Polynomial A(Zero), B(Zero);
    A.addBit(F[Node].A, One);
    B.addBit(F[Node].B, One);
    Polynomial Gate = A * B;
    if (F[Node].Op == Formula::Node::Xor) {
      A.add(B, One);
      A.add(Gate, -One - One);
      Gate = std::move(A);
    }
    for (auto It = Terms.lower_bound({Node}); It != Terms.end();
         It = Terms.erase(It))
      for (const auto &[Product, Weight] : Gate.Terms)
        addProduct(Monomial(drop_begin(It->first)), Product,
                   Weight * It->second);
  }
  return true;
}

} // namespace igef
