//===- GuardSolver.cpp - What a path can reach ----------------------------===//

#include "GuardSolver.h"

#include <cadical.hpp>

using namespace llvm;

namespace igef {

/// Guards lie close to what they guard, so a question takes in only so many
/// gates.
constexpr int MaxNewVariables = 10'000, MaxConflicts = 2000;
/// Beyond this, what is left from old questions slows the new ones down.
constexpr int MaxVariables = 40'000;
constexpr size_t MaxPartialProducts = 256;
/// A question costs about as much as there are variables.
constexpr int64_t MaxWork = 5'000'000;
constexpr int Yes = 1, No = -1;

GuardSolver::GuardSolver(const Datapath &D) : D(D), WorkLeft(MaxWork) {}

void GuardSolver::knowAtMost(WordRef Word, uint64_t Limit) {
  if (!Word.front().isConstant())
    Limits[Word.front().gate()] = {Word, Limit};
}

void GuardSolver::restart() {
  Solver = std::make_unique<CaDiCaL::Solver>();
  Solver->set("quiet", 1);
  addClause({Yes});
  NumVariables = 1;
  Literals.clear();
  Literals[0] = No;
}

GuardSolver::~GuardSolver() = default;

void GuardSolver::addClause(std::initializer_list<int> Clause) {
  for (int Literal : Clause)
    Solver->add(Literal);
  Solver->add(0);
}

int GuardSolver::both(int A, int B) {
  if (std::abs(A) == Yes || std::abs(B) == Yes)
    return A == No || B == Yes ? A : B;
  const int Result = ++NumVariables;
  addClause({-Result, A});
  addClause({-Result, B});
  addClause({Result, -A, -B});
  return Result;
}

int GuardSolver::differ(int A, int B) {
  // Compilers order arguments differently, and what the solver finds within its
  // limits turns on the order of the variables.
  const int Neither = both(-A, -B);
  return both(-both(A, B), -Neither);
}

int GuardSolver::literalOf(Signal S) {
  auto [It, IsNew] = Literals.try_emplace(S.gate(), NumVariables + 1);
  if (IsNew) {
    ++NumVariables;
    Undefined.push_back(S.gate());
  }
  return S.isInverted() ? -It->second : It->second;
}

void GuardSolver::defineSum(const Sum &S) {
  std::vector<int> Total(S.Width, No);
  auto AddRow = [&](const Number &N, unsigned Shift, int Factor,
                    bool Subtracts) {
    int Carry = Subtracts ? Yes : No;
    for (auto [Place, Bit] :
         zip(drop_begin(Total, Shift), resize(N.Word, S.Width, N.IsSigned))) {
      const int Term = both(literalOf(Bit), Factor) * (Subtracts ? -1 : 1),
                Half = differ(Place, Term);
      const int Generates = both(Place, Term), Passes = both(Half, Carry);
      Place = differ(Half, Carry);
      Carry = -both(-Generates, -Passes);
    }
  };
  size_t Products = 0;
  for (const Addend &A : S.Addends)
    Products +=
        (A.Second ? S.Width * S.Width : S.Width / 8) * A.Scale.abs().popcount();
  if (Products > MaxPartialProducts)
    return;
  for (const Addend &A : S.Addends) {
    const APInt Scale = A.Scale.abs();
    const Number Other = A.Second.value_or(Number::one());
    for (auto [Row, Bit] :
         enumerate(resize(Other.Word, S.Width, Other.IsSigned)))
      for (unsigned Digit = 0;
           Digit < Scale.getBitWidth() && Row + Digit < S.Width; ++Digit)
        if (Scale[Digit] && !Bit.isZero())
          AddRow(A.First, Row + Digit, literalOf(Bit), A.Scale.isNegative());
  }
  for (auto [Bit, Literal] : enumerate(Total)) {
    const int Own = literalOf(S.bit(Bit));
    addClause({Own, -Literal});
    addClause({-Own, Literal});
  }
}

void GuardSolver::define(uint32_t Id) {
  if (const auto Given = Limits.find(Id); Given != Limits.end())
    addClause({-isAbove(Given->second.first, Given->second.second)});
  const Gate &G = D.Gates.gates()[Id];
  if (std::optional<unsigned> Index = D.sumOf({Id, false})) {
    // The lowest bit stands for the whole sum.
    const Sum &S = D.sums()[*Index];
    if (Id == S.FirstGate)
      defineSum(S);
    else
      literalOf(S.bit(0));
  } else if (G.isLogic()) {
    const int A = literalOf(G.A), B = literalOf(G.B), Own = Literals[Id];
    const int Value = G.Op == Gate::And  ? both(A, B)
                      : G.Op == Gate::Or ? -both(-A, -B)
                                         : differ(A, B);
    addClause({Own, -Value});
    addClause({-Own, Value});
  }
}

int GuardSolver::isAbove(WordRef Word, uint64_t Limit) {
  int IsAbove = No;
  for (auto [Bit, S] : enumerate(Word))
    IsAbove = Bit < 64 && (Limit >> Bit & 1) ? both(literalOf(S), IsAbove)
                                             : -both(-literalOf(S), -IsAbove);
  return Word.size() < 64 && Limit >> Word.size() ? No : IsAbove;
}

/// \p Question makes one more literal that has to hold.
bool GuardSolver::solve(WordRef Conditions, function_ref<int()> Question) {
  if (is_contained(Conditions, Signal()))
    return false;
  if (WorkLeft < 0)
    return true;
  if (!Solver || NumVariables > MaxVariables)
    restart();
  const int Known = NumVariables;
  std::vector<int> Assumed;
  for (Signal S : Conditions)
    Assumed.push_back(literalOf(S));
  if (const int Asked = Question(); Asked != Yes)
    Assumed.push_back(Asked);
  const int Limit = NumVariables + MaxNewVariables;
  for (size_t Next = 0; Next < Undefined.size() && NumVariables < Limit; ++Next)
    define(Undefined[Next]);
  Undefined.clear();

  for (int Literal : Assumed)
    Solver->assume(Literal);
  Solver->limit("conflicts", MaxConflicts);
  constexpr int Unknown = 0, Unsatisfiable = 20;
  const int Answer = Solver->solve();
  WorkLeft -= NumVariables + 4 * (NumVariables - Known) +
              (Answer == Unknown ? MaxWork / 4 : 0);
  return Answer != Unsatisfiable;
}

bool GuardSolver::isPossible(WordRef Conditions) {
  return Conditions.empty() || solve(Conditions, [] { return Yes; });
}

bool GuardSolver::mayExceed(WordRef Word, uint64_t Limit, WordRef Conditions) {
  return solve(Conditions, [&] { return isAbove(Word, Limit); });
}

uint64_t GuardSolver::most(WordRef Word, Bits Conditions) {
  uint64_t Most = 0;
  for (Signal S : reverse(Word)) {
    const bool IsRuledOut = S.isZero() || is_contained(Conditions, ~S);
    Conditions.push_back(S);
    const bool IsSet = !IsRuledOut && (S.isOne() || isPossible(Conditions));
    Conditions.back() = S.invertedIf(!IsSet);
    Most = 2 * Most + IsSet;
  }
  return Most;
}

} // namespace igef
