//===- CutForms.cpp - Fast circuits for small functions -------------------===//
//
// A function is taken apart in several ways: into factors with no input in
// common, into its two cases for the latest input, into clauses, and into two
// sides of an XOR. The parts are solved likewise. ANDs stay wide until the end,
// so that each becomes one tree in the order of arrival.
//
//===----------------------------------------------------------------------===//

#include "CutForms.h"
#include "../Cost.h"
#include "../Trees.h"

using namespace llvm;

namespace igef {

using truth::cofactor;
using truth::Ones;
using truth::Table;

constexpr unsigned MaxProducts = 4, MaxClauses = 8;

static unsigned supportOf(Table F) {
  unsigned Set = 0;
  for (unsigned Input = 0; Input < truth::NumInputs; ++Input)
    Set |= truth::reads(F, Input) << Input;
  return Set;
}

static uint32_t weightOf(Signal Literal, CutForms::Levels At) {
  return 1U << (At >> 4 * (Literal.gate() - 1) & 15);
}

/// A product of inputs, by its literals' codes.
using Cube = uint16_t;

/// Covers a function between \p Least and \p Most with cubes, none of them
/// redundant (Minato), and returns that function. It avoids the high inputs.
static Table cover(Table Least, Table Most, unsigned Input, Cube Above,
                   SmallVectorImpl<Cube> &Cubes) {
  if (!Least)
    return 0;
  if (Most == Ones) {
    Cubes.push_back(Above);
    return Ones;
  }
  do
    --Input;
  while (!truth::reads(Least, Input) && !truth::reads(Most, Input));
  Table Own[2], Left = 0;
  for (bool Value : {false, true}) {
    const Table Wanted = cofactor(Least, Input, Value);
    Own[Value] = cover(Wanted & ~cofactor(Most, Input, !Value),
                       cofactor(Most, Input, Value), Input,
                       Above | 1U << Signal(Input + 1, !Value).code(), Cubes);
    Left |= Wanted & ~Own[Value];
  }
  return cover(Left, cofactor(Most, Input, false) & cofactor(Most, Input, true),
               Input, Above, Cubes) |
         (Own[1] & truth::Inputs[Input]) | (Own[0] & ~truth::Inputs[Input]);
}

/// A simple function that is \p F wherever \p Care holds.
static Table simplified(Table F, Table Care) {
  SmallVector<Cube, 32> Cubes;
  return ~cover(~F & Care, ~F | ~Care, truth::NumInputs, 0, Cubes);
}

/// Calls \p Take with parts of \p Support that hold its latest input, the
/// latest first, until that returns true.
template <typename Visitor>
static void forEachSplit(unsigned Support, Visitor Take) {
  const unsigned Latest = llvm::bit_floor(Support), Others = Support ^ Latest;
  for (unsigned Rest = Others; Rest && !Take(Support ^ Rest, Rest);
       Rest = (Rest - 1) & Others)
    ;
}

template <typename Joiner>
static Table without(Table F, unsigned Set, Joiner Join) {
  for (; Set; Set &= Set - 1)
    F = Join(cofactor(F, countr_zero(Set), false),
             cofactor(F, countr_zero(Set), true));
  return F;
}

/// Keeps \p New unless another is as light and as small.
template <typename List>
static void offer(List &Best, typename List::value_type New) {
  if (any_of(Best, [&](const auto &Old) {
        return Old.Weight <= New.Weight && Old.Size <= New.Size;
      }))
    return;
  erase_if(Best, [&](const auto &Old) {
    return Old.Weight >= New.Weight && Old.Size >= New.Size;
  });
  Best.insert(
      find_if(Best, [&](const auto &Old) { return Old.Weight > New.Weight; }),
      New);
  if (Best.size() > MaxProducts)
    Best.erase(Best.end() - 2);
}

CutForms::CutForms(const DelayModel &Model, bool SplitsXors)
    : Model(Model), SplitsXors(SplitsXors),
      XorLevels(std::min<int64_t>(
          (Model.Xor + Model.And / 2).ticks() / Model.And.ticks(), 2)),
      XorSize(SplitsXors ? 3 * SizeOfAnd : sizeOf(Gate::Xor, Model)),
      Terms(1 + truth::NumInputs, {Gate::Input, {}, {}}) {}

Signal CutForms::term(Gate::Kind Op, Signal A, Signal B) {
  Terms.push_back({Op, A, B});
  return Signal(Terms.size() - 1, false);
}

CutForms::Products CutForms::both(const Products &A, const Products &B) {
  if (!A.front().Weight || !B.front().Weight)
    return A.front().Weight ? A : B;
  Products Best;
  // Until the best are known, a term is the indices of its two operands.
  for (auto [I, X] : enumerate(A))
    for (auto [J, Y] : enumerate(B))
      offer(Best, {X.Weight + Y.Weight, X.Size + Y.Size + SizeOfAnd,
                   Signal(I * B.size() + J, false)});
  for (Product &P : Best)
    P.Term = term(Gate::And, A[P.Term.gate() / B.size()].Term,
                  B[P.Term.gate() % B.size()].Term);
  return Best;
}

/// \p Literal | \p Rest, as one operand.
CutForms::Products CutForms::clause(Signal Literal, Table Rest, Levels At) {
  if (Rest == Ones)
    return productsOf(Ones, At);
  Products Best;
  for (const Product &P :
       both({{weightOf(Literal, At), 0, ~Literal}}, productsOf(~Rest, At)))
    offer(Best, {llvm::bit_ceil(P.Weight), P.Size, ~P.Term});
  return Best;
}

void CutForms::addProducts(Table F, Levels At, Products &Best) {
  auto Offer = [&](const Products &Options) {
    for (const Product &P : Options)
      offer(Best, P);
  };
  const unsigned Support = supportOf(F);
  forEachSplit(Support, [&](unsigned Own, unsigned Rest) {
    const Table A = without(F, Rest, std::bit_or<>()),
                B = without(F, Own, std::bit_or<>());
    if ((A & B) == F)
      Offer(both(productsOf(A, At), productsOf(B, At)));
    return !Best.empty();
  });
  if (!Best.empty())
    return;

  const unsigned Input = Log2_32(Support);
  const Signal X(Input + 1, false);
  const Table IfZero = cofactor(F, Input, false),
              IfOne = cofactor(F, Input, true), Common = IfZero | IfOne;
  if (Common != IfZero && Common != IfOne)
    Offer(both(clause(X, IfZero, At), clause(~X, IfOne, At)));
  if (Common != Ones)
    Offer(both(productsOf(Common, At),
               both(clause(X, simplified(IfZero, Common), At),
                    clause(~X, simplified(IfOne, Common), At))));

  SmallVector<Cube, 32> Cubes;
  cover(~F, ~F, truth::NumInputs, 0, Cubes);
  if (Cubes.size() > MaxClauses && !Best.empty())
    return;
  Product All{0, 0, Signal::constant(true)};
  for (unsigned Literals : Cubes) {
    Product One{0, 0, Signal::constant(true)};
    for (; Literals; Literals &= Literals - 1) {
      const Signal Literal(countr_zero(Literals) / 2,
                           countr_zero(Literals) % 2);
      One = {One.Weight + weightOf(Literal, At), One.Size + SizeOfAnd,
             One.Weight ? term(Gate::And, One.Term, Literal) : Literal};
    }
    All = {All.Weight + llvm::bit_ceil(One.Weight), All.Size + One.Size,
           All.Weight ? term(Gate::And, All.Term, ~One.Term) : ~One.Term};
  }
  offer(Best, {All.Weight, All.Size - SizeOfAnd, All.Term});
}

void CutForms::addXors(Table F, Levels At, Solution &Best) {
  auto Offer = [&](Table Left) {
    const Products As = productsOf(Left, At), Bs = productsOf(F ^ Left, At);
    for (const Product &A : As)
      for (const Product &B : Bs) {
        const uint32_t Weight = llvm::bit_ceil(std::max(A.Weight, B.Weight))
                                << XorLevels;
        const Signal Term = term(Gate::Xor, A.Term, B.Term);
        for (bool Invert : {false, true})
          offer(Best[Invert],
                {Weight, A.Size + B.Size + XorSize, Term.invertedIf(Invert)});
      }
  };
  const unsigned Support = supportOf(F);
  unsigned Splits = 0;
  auto First = [](Table IfZero, Table) { return IfZero; };
  forEachSplit(Support, [&](unsigned Own, unsigned Rest) {
    const Table Left = without(F, Rest, First);
    if (supportOf(F ^ Left) & Own)
      return false;
    Offer(Left);
    return ++Splits == 3;
  });
  if (Splits || XorLevels > 1)
    return;
  // F is one of its cases, and then the difference if the input says so.
  const unsigned Input = Log2_32(Support);
  const Table IfZero = cofactor(F, Input, false),
              IfOne = cofactor(F, Input, true);
  if (supportOf(IfZero) && supportOf(IfOne))
    for (Table Case : {IfZero, IfOne})
      Offer(Case);
}

CutForms::Solution CutForms::solve(Table F, Levels At) {
  Solution Best;
  for (bool Invert : {false, true})
    addProducts(truth::invertedIf(F, Invert), At, Best[Invert]);
  const Solution Wide = Best;
  for (bool Invert : {false, true})
    for (const Product &P : Wide[!Invert])
      offer(Best[Invert], {llvm::bit_ceil(P.Weight), P.Size, ~P.Term});
  addXors(F, At, Best);
  return Best;
}

CutForms::Products CutForms::productsOf(Table F, Levels At) {
  const unsigned Support = supportOf(F);
  const bool Invert = F & 1;
  if (!Support)
    return {{0, 0, Signal::constant(Invert)}};
  if (has_single_bit(Support)) {
    const Signal Literal(Log2_32(Support) + 1, Invert);
    return {{weightOf(Literal, At), 0, Literal}};
  }
  for (unsigned Input = 0; Input < truth::NumInputs; ++Input)
    if (!(Support >> Input & 1))
      At &= ~(15U << 4 * Input);
  const std::pair Key(truth::invertedIf(F, Invert), At);
  if (auto Found = Solved.find(Key); Found != Solved.end())
    return Solutions[Found->second][Invert];
  Solutions.push_back(solve(Key.first, At));
  Solved[Key] = Solutions.size() - 1;
  return Solutions.back()[Invert];
}

Signal CutForms::build(Circuit &C, Signal Term) const {
  const Recipe::Step &Top = Terms[Term.gate()];
  if (Top.Op == Gate::Input)
    return Term;
  if (Top.Op == Gate::Xor) {
    const Signal A = build(C, Top.A), B = build(C, Top.B);
    if (!SplitsXors)
      return C.createXor(A, B).invertedIf(Term.isInverted());
    const Signal Both = C.createAnd(A, B);
    return C.createAnd(~Both, C.createOr(A, B)).invertedIf(Term.isInverted());
  }
  SmallVector<Signal, 8> Leaves;
  for (SmallVector<Signal, 8> Stack = {Top.A, Top.B}; !Stack.empty();) {
    const Signal S = Stack.pop_back_val();
    if (const Recipe::Step &Own = Terms[S.gate()];
        Own.Op == Gate::And && !S.isInverted())
      Stack.append({Own.A, Own.B});
    else
      Leaves.push_back(build(C, S));
  }
  return joinEarliestFirst(C, Gate::And, Leaves).invertedIf(Term.isInverted());
}

CutForms::Found CutForms::find(Table F, Levels At) {
  auto [It, IsNew] = Known.try_emplace({F, At});
  if (!IsNew)
    return It->second;
  Products Best;
  for (const Product &P : productsOf(F, At))
    offer(Best, {llvm::bit_ceil(P.Weight), P.Size, P.Term});
  for (auto [Slot, P] : zip(It->second, Best)) {
    Circuit C(Model);
    for (unsigned Input = 0; Input < truth::NumInputs; ++Input)
      C.createInput(Model.And * (At >> 4 * Input & 15));
    const Signal Result = build(C, P.Term);
    Slot = &Recipes.emplace_back(C, Result);
  }
  return It->second;
}

} // namespace igef
