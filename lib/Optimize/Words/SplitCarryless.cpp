//===- SplitCarryless.cpp - Karatsuba's method without carries ------------===//
//
// In a product of polynomials over GF(2), a[i] & b[j] counts for the same
// results as every other term with that i + j. This holds whether or not the
// product is reduced or cut off, and in whatever order its terms are added. So
// it tells which signals are the coefficients, and their order.
//
//===----------------------------------------------------------------------===//

#include "QuadraticForms.h"
#include "WordSteps.h"

#include "llvm/ADT/IntEqClasses.h"

#include <set>

using namespace llvm;

namespace igef {
namespace {

using AtomPair = std::pair<uint32_t, uint32_t>;

class CarrylessSplitter {
public:
  explicit CarrylessSplitter(WordView &View);

  Proposals run();

private:
  /// The coefficients of two polynomials.
  using Operands = std::array<std::vector<uint32_t>, 2>;

  unsigned classOf(uint32_t A, uint32_t B) const {
    return Classes.lookup(std::minmax(A, B));
  }
  std::optional<uint32_t> partnerOf(uint32_t Atom, unsigned Class) const;
  Operands growFrom(AtomPair Corner) const;
  std::set<uint32_t> findAnds(const Operands &Both) const;
  void split(const Operands &Both);

  WordView &View;
  const QuadraticForms Forms;
  /// Monomials of linked atoms that count for the same results are a class.
  /// That of those which count for none is 0.
  DenseMap<AtomPair, unsigned> Classes;
  std::vector<SmallVector<AtomPair, 2>> Members = {{}};
  DenseMap<uint32_t, SmallVector<uint32_t, 2>> Partners;
  /// What is left of a gate without the products that are split.
  DenseMap<uint32_t, Signal> Rests;
  /// By result: the coefficients of those products that it gets.
  std::map<uint32_t, Bits> Coefficients;
  Bits Atoms;
};

} // namespace

/// All coefficients of the product.
static Bits multiplyCarryless(Circuit &C, WordRef A, WordRef B) {
  if (A.size() < B.size())
    std::swap(A, B);
  if (A.size() == 1)
    return {C.createAnd(A[0], B[0])};
  auto AddAt = [&](Bits &Total, size_t Shift, WordRef Part) {
    for (auto [Place, S] : zip(drop_begin(Total, Shift), Part))
      Place = C.createXor(Place, S);
  };
  const size_t Half = divideCeil(A.size(), 2);
  Bits SumA = A.take_front(Half), SumB = B.take_front(Half);
  const Bits Low = multiplyCarryless(C, SumA, SumB);
  Bits Total = resize(Low, A.size() + B.size() - 1);
  if (B.size() <= Half) {
    AddAt(Total, Half, multiplyCarryless(C, A.drop_front(Half), B));
    return Total;
  }
  const Bits High =
      multiplyCarryless(C, A.drop_front(Half), B.drop_front(Half));
  AddAt(SumA, 0, A.drop_front(Half));
  AddAt(SumB, 0, B.drop_front(Half));
  Bits Middle = multiplyCarryless(C, SumA, SumB);
  AddAt(Middle, 0, Low);
  AddAt(Middle, 0, High);
  AddAt(Total, 2 * Half, High);
  AddAt(Total, Half, Middle);
  return Total;
}

CarrylessSplitter::CarrylessSplitter(WordView &View) : View(View), Forms(View) {
  IntEqClasses Linked(View.numGates());
  for (auto [A, B] : make_first_range(Forms.Monomials))
    Linked.join(A, B);
  Linked.compress();
  std::map<std::pair<unsigned, GateSet>, unsigned> Numbers;
  for (const auto &[Pair, Term] : Forms.Monomials) {
    if (Term.Results.empty())
      continue;
    const unsigned Class = Classes[Pair] =
        Numbers.try_emplace({Linked[Pair.first], Term.Results}, Members.size())
            .first->second;
    Members.resize(Numbers.size() + 1);
    Members[Class].push_back(Pair);
    Partners[Pair.first].push_back(Pair.second);
    Partners[Pair.second].push_back(Pair.first);
  }
}

std::optional<uint32_t> CarrylessSplitter::partnerOf(uint32_t Atom,
                                                     unsigned Class) const {
  for (auto [A, B] : Members[Class])
    if (A == Atom || B == Atom)
      return A ^ B ^ Atom;
  return std::nullopt;
}

/// Takes \p Corner for a[0] & b[0]. Then a[0] & b[j + 1] is in the class of
/// a[1] & b[j], and likewise for a. Empty if there is no a[1].
CarrylessSplitter::Operands CarrylessSplitter::growFrom(AtomPair Corner) const {
  const auto [A0, B0] = Corner;
  for (uint32_t B1 : Partners.at(A0)) {
    const unsigned Class = classOf(A0, B1);
    const std::optional<uint32_t> A1 =
        Members[Class].size() == 2 ? partnerOf(B0, Class) : std::nullopt;
    if (!A1 || B1 == B0 || *A1 == B1)
      continue;
    Operands Both = {{{A0, *A1}, {B0, B1}}};
    for (size_t Side : {0, 1}) {
      std::vector<uint32_t> &Own = Both[Side], &Other = Both[!Side];
      for (;;) {
        const std::optional<uint32_t> Next =
            partnerOf(Other[0], classOf(Other[1], Own.back()));
        if (!Next || is_contained(Own, *Next) || is_contained(Other, *Next))
          break;
        Own.push_back(*Next);
      }
    }
    return Both;
  }
  return {};
}

/// The gates that multiply \p Both. Empty unless they make just that product.
std::set<uint32_t> CarrylessSplitter::findAnds(const Operands &Both) const {
  const auto &[As, Bs] = Both;
  std::set<uint32_t> Ands;
  for (auto [I, A] : enumerate(As))
    for (auto [J, B] : enumerate(Bs)) {
      if (I > 0 && J + 1 < Bs.size() &&
          classOf(A, B) != classOf(As[I - 1], Bs[J + 1]))
        return {};
      if (const auto Term = Forms.Monomials.find(std::minmax(A, B));
          Term != Forms.Monomials.end())
        Ands.insert(Term->second.Ands.begin(), Term->second.Ands.end());
    }
  auto IsOf = [&](Signal S, ArrayRef<uint32_t> Side) {
    return all_of(Forms.Operands[S.gate()].Atoms,
                  [&](uint32_t Atom) { return is_contained(Side, Atom); });
  };
  for (uint32_t Id : Ands)
    if (const Gate &G = View[{Id, false}];
        Rests.contains(Id) ||
        !((IsOf(G.A, As) && IsOf(G.B, Bs)) || (IsOf(G.A, Bs) && IsOf(G.B, As))))
      return {};
  return Ands;
}

void CarrylessSplitter::split(const Operands &Both) {
  const std::set<uint32_t> Ands = findAnds(Both);
  if (Ands.empty())
    return;
  Sketch Trial(View);
  std::array<Bits, 2> Words;
  for (auto [Word, Side] : zip_equal(Words, Both))
    for (uint32_t Atom : Side)
      Word.push_back(Trial.standIn({Atom, false}));
  Bits Product = multiplyCarryless(Trial.Stage, Words[0], Words[1]);
  std::vector<ArrayRef<uint32_t>> Readers(Product.size());
  for (auto [Power, S] : enumerate(Product)) {
    const size_t I = std::min(Power, Both[0].size() - 1);
    if (const unsigned Class = classOf(Both[0][I], Both[1][Power - I]))
      Readers[Power] = Forms.Monomials.at(Members[Class].front()).Results;
    else
      S = Signal();
  }
  if (measure(Trial.Stage, Product).Ands >= Ands.size())
    return;

  Circuit &C = View.D.Gates;
  C.setOrigin(View[{*Ands.rbegin(), false}].Origin);
  Product = Trial.commit(Product);
  for (auto [S, Results] : zip_equal(Product, Readers))
    for (uint32_t Result : Results)
      Coefficients[Result].push_back(S);
  for (uint32_t Id : Ands) {
    // (x ^ p) & (y ^ q) is x & y, and x & q ^ p & (y ^ q) for constant p and q.
    const Gate G = View[{Id, false}];
    const bool IsOr = G.Op == Gate::Or;
    const Signal A = G.A.invertedIf(IsOr), B = G.B.invertedIf(IsOr);
    const bool P = Forms.Operands[A.gate()].IsInverted != A.isInverted(),
               Q = Forms.Operands[B.gate()].IsInverted != B.isInverted();
    Rests[Id] = C.createXor(Q ? A.invertedIf(P) : Signal(), P ? B : Signal())
                    .invertedIf(IsOr);
    for (uint32_t Result : Forms.Results[Id])
      Coefficients.try_emplace(Result);
  }
  for (uint32_t Atom : concat<const uint32_t>(Both[0], Both[1]))
    Atoms.emplace_back(Atom, false);
}

Proposals CarrylessSplitter::run() {
  for (ArrayRef<AtomPair> Class : Members)
    if (Class.size() == 1)
      split(growFrom(Class.front()));
  if (Rests.empty())
    return {};

  Circuit &C = View.D.Gates;
  auto RestOf = [&](Signal S) {
    const auto Found = Rests.find(S.gate());
    return Found == Rests.end() || Forms.isResult(S.gate())
               ? S
               : Found->second.invertedIf(S.isInverted());
  };
  WordEquation Equation{{}, {}, ByMonomials{std::move(Atoms)}};
  for (uint32_t Id = 1; Id < View.numGates(); ++Id) {
    const Gate G = View[{Id, false}];
    C.setOrigin(G.Origin);
    if (View.isLiveLogic({Id, false}, /*IsXor=*/true) &&
        (RestOf(G.A) != G.A || RestOf(G.B) != G.B))
      Rests[Id] = C.createXor(RestOf(G.A), RestOf(G.B));
    const auto Own = Coefficients.find(Id);
    if (Own == Coefficients.end())
      continue;
    Signal New = Rests.at(Id);
    for (Signal S : Own->second)
      New = C.createXor(New, S);
    Equation.Old.emplace_back(Id, false);
    Equation.New.push_back(New);
    Equation.Origin = G.Origin;
  }
  return {{std::move(Equation), Proposal::Likely}};
}

Proposals splitCarrylessProducts(WordView &View) {
  return CarrylessSplitter(View).run();
}

} // namespace igef
