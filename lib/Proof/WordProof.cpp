//===- WordProof.cpp - The steps on words, against the datapath -----------===//
//
// A step gives equations between words, each proved by its own kind of reason.
// What is then built again has equal inputs, and so an equal value.
//
//===----------------------------------------------------------------------===//

#include "WordProof.h"
#include "CarryProof.h"
#include "Check/Reference.h"

using namespace llvm;

namespace igef {

static bool proveByLogic(SumAlgebra &Algebra, const ByLogic &Reason,
                         const Lits &Old, const Lits &New) {
  Formula &F = Algebra.F;
  Lit Care = True;
  for (auto [Index, Width] : Reason.Sums) {
    if (Index >= Algebra.words().sums().size() ||
        Width > Algebra.words().sums()[Index].Width)
      return false;
    const Sum &S = Algebra.words().sums()[Index];
    for (auto [Bit, Value] : enumerate(Algebra.addUp(S.Addends, Width)))
      Care = F.both(Care, negate(F.differ(Algebra[S.bit(Bit)], Value)));
  }
  // A diagram of many leaves can explode in one step, so a brief run of the
  // solver comes first.
  constexpr size_t Window = 16384, FewLeaves = 24;
  const bool HasFewLeaves =
      !Reason.Leaves.empty() && Reason.Leaves.size() <= FewLeaves;
  Lits Faults;
  for (auto [X, Y] : zip_equal(Old, New))
    Faults.push_back(F.both(Care, F.differ(X, Y)));
  return (!HasFewLeaves && Algebra.Logic.isPlainlyNever(Faults, Window)) ||
         Algebra.Logic.areEqual(Old, New, Algebra[Reason.Leaves], Care);
}

/// The bits of \p Addends; nothing unless their scales and sizes are those of
/// \p Pattern.
static std::optional<Bits> bitsLike(ArrayRef<Addend> Addends,
                                    ArrayRef<Addend> Pattern) {
  Bits All;
  auto Take = [&](const Number &N, const Number &Like) {
    append_range(All, N.Word);
    return N.IsSigned == Like.IsSigned && N.Word.size() == Like.Word.size();
  };
  if (!all_of_zip(Addends, Pattern, [&](const Addend &A, const Addend &Like) {
        return A.Scale.getBitWidth() == Like.Scale.getBitWidth() &&
               A.Scale == Like.Scale && Take(A.First, Like.First) &&
               Take(A.Second.value_or(Number::one()),
                    Like.Second.value_or(Number::one()));
      }))
    return std::nullopt;
  return All;
}

static bool proveByCases(SumAlgebra &Algebra, const ByCases &Reason,
                         const Lits &Old, const Lits &New) {
  Formula &F = Algebra.F;
  const SumCall &Shared = Reason.Shared;
  const Lits Result = Algebra[Shared.Result],
             Chosen = Algebra[*bitsLike(Shared.Addends, Shared.Addends)];
  if (!Algebra.isValueOf(Result,
                         Algebra.totalOf(Shared.Addends, Result.size())))
    return false;
  Lit IsCovered = False;
  for (const ByCases::Case &Case : Reason.Cases) {
    Lit When = True;
    for (Signal S : Case.When)
      When = F.both(When, Algebra[S]);
    IsCovered = F.either(IsCovered, When);
    const std::optional<Bits> Plain = bitsLike(Case.Addends, Shared.Addends);
    const Lits Total = Algebra[Case.Total];
    if (!Plain || Total.size() > Result.size() ||
        !Algebra.Logic.areEqual(Chosen, Algebra[*Plain], {}, When) ||
        !Algebra.isValueOf(Total, Algebra.totalOf(Case.Addends, Total.size())))
      return false;
    // So in this case the shared sum has the bits of that total.
    Lit Care = When;
    for (auto [Own, Wanted] : zip(Result, Total))
      Care = F.both(Care, negate(F.differ(Own, Wanted)));
    if (!Algebra.Logic.areEqual(Old, New, {}, Care))
      return false;
  }
  return Algebra.Logic.isNever(negate(IsCovered));
}

static bool proveByDistribution(SumAlgebra &Algebra,
                                const ByDistribution &Reason, const Lits &Old,
                                const Lits &New) {
  if (Reason.Addends.empty() || !Reason.Addends.back().Second)
    return false;
  const unsigned Width = Old.size();
  const Addend &Product = Reason.Addends.back();
  const Polynomial Parts = Algebra.totalOf(Reason.Parts, Width);
  Polynomial Total =
      Algebra.totalOf(ArrayRef(Reason.Addends).drop_back(), Width);
  Total.add(Parts * Algebra.totalOf(Addend::plus(*Product.Second), Width),
            Product.Scale.sextOrTrunc(Width));
  return Algebra.areEqual(Algebra.totalOf(Addend::plus(Product.First), Width),
                          Parts) &&
         Algebra.isValueOf(Old, Algebra.totalOf(Reason.Addends, Width)) &&
         Algebra.isValueOf(New, Total);
}

static bool proveByHalves(SumAlgebra &Algebra, const ByHalves &Reason,
                          const Lits &Old, const Lits &New) {
  const unsigned Width = Old.size();
  Polynomial Total = Algebra.totalOf(Reason.Addends, Width);
  if (!Algebra.isValueOf(Old, Total))
    return false;
  // Each product is added, and taken off again with its factors written out.
  for (const auto &[Product, First, Second] : Reason.Splits) {
    const Polynomial A = Algebra.totalOf(First, Width),
                     B = Algebra.totalOf(Second, Width);
    auto AddsUp = [&](const Number &Factor, const Polynomial &Parts) {
      return Algebra.areEqual(Algebra.totalOf(Addend::plus(Factor), Width),
                              Parts);
    };
    if (!Product.Second || !AddsUp(Product.First, A) ||
        !AddsUp(*Product.Second, B))
      return false;
    Total.add(Algebra.totalOf(Product, Width), APInt(Width, 1));
    Total.add(A * B, -Product.Scale.sextOrTrunc(Width));
  }
  return Algebra.isValueOf(New, Total);
}

static bool proveEquation(SumAlgebra &Algebra, CarryProver &Chains,
                          const WordEquation &Equation) {
  const Lits Old = Algebra[Equation.Old], New = Algebra[Equation.New];
  if (Old == New || Old.size() != New.size())
    return Old == New;
  if (const auto *Reason = std::get_if<ByLogic>(&Equation.Reason))
    return proveByLogic(Algebra, *Reason, Old, New);
  if (const auto *Reason = std::get_if<ByCases>(&Equation.Reason))
    return proveByCases(Algebra, *Reason, Old, New);
  if (const auto *Reason = std::get_if<ByDistribution>(&Equation.Reason))
    return proveByDistribution(Algebra, *Reason, Old, New);
  if (const auto *Reason = std::get_if<ByHalves>(&Equation.Reason))
    return proveByHalves(Algebra, *Reason, Old, New);
  if (const auto *Reason = std::get_if<ByMonomials>(&Equation.Reason))
    return proveByMonomials(Algebra, *Reason, Old, New);
  if (const auto *Reason = std::get_if<ByCarries>(&Equation.Reason))
    return Chains.prove(*Reason, Equation.Old, New);
  if (const auto *Reason = std::get_if<ByOrder>(&Equation.Reason))
    return proveByOrder(Algebra, *Reason, Old, New);
  return proveByReciprocal(Algebra, std::get<ByReciprocal>(Equation.Reason),
                           Old, New);
}

static void followRound(SumAlgebra &Algebra, const WordRound &Round,
                        Bits &Outputs, function_ref<void(uint32_t)> OnGap) {
  const Datapath &D = Algebra.words();
  // Both take a gate to a signal of its value.
  DenseMap<uint32_t, Signal> Equals, Copies;
  CarryProver Chains(Algebra);
  for (const WordEquation &Equation : Round.Equations) {
    if (!proveEquation(Algebra, Chains, Equation))
      OnGap(Equation.Origin);
    for (auto [Old, New] : zip(Equation.Old, Equation.New))
      if (Old.gate() != New.gate())
        Equals.try_emplace(Old.gate(), New.invertedIf(Old.isInverted()));
  }
  auto CopyOf = [&](Signal S) {
    const auto Found = Copies.find(S.gate());
    return Found == Copies.end() ? S : Found->second.invertedIf(S.isInverted());
  };
  auto NodeOf = [&](Signal S) { return Algebra[CopyOf(S)]; };

  for (const auto &[Id, Value, IsReplaced] : Round.Copies) {
    const Gate &G = D.Gates.gates()[Id];
    bool Holds = false;
    if (IsReplaced || G.isLogic()) {
      Holds = IsReplaced
                  ? Equals.contains(Id) && Value.front() == CopyOf(Equals[Id])
                  : Algebra[Value.front()] ==
                        encodeGate(Algebra.F, G.Op, NodeOf(G.A), NodeOf(G.B));
      Copies[Id] = Value.front();
    } else if (const std::optional<unsigned> Index = D.sumOf({Id, false})) {
      const Sum &S = D.sums()[*Index];
      Holds = Value.size() == S.Width &&
              Algebra.isValueOf(Algebra[Value],
                                polynomialOf(S.Addends, S.Width, NodeOf));
      for (auto [Bit, New] : enumerate(Value))
        if (!Equals.contains(S.FirstGate + Bit))
          Copies[S.FirstGate + Bit] = New;
    }
    if (!Holds)
      OnGap(G.Origin);
  }
  transform(Outputs, Outputs.begin(), CopyOf);
}

Bits followWords(SumAlgebra &Algebra, ArrayRef<WordRound> Rounds, Bits Outputs,
                 function_ref<void(uint32_t)> OnGap) {
  for (const WordRound &Round : Rounds)
    followRound(Algebra, Round, Outputs, OnGap);
  return Outputs;
}

} // namespace igef
