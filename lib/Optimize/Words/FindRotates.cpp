//===- FindRotates.cpp - Two shifts that are one --------------------------===//
//
// In a << n | a >> (32 - n) one amount follows from the other. For each value
// of n, every bit of the result is then a wire. If those wires move along a
// window as n counts, one shifter does it all.
//
//===----------------------------------------------------------------------===//

#include "WordSteps.h"

#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace igef {
namespace {

/// A gate that joins a bit of one shift with a bit of another.
struct Joint {
  Signal Result;
  bool IsXor;
  std::array<size_t, 2> Places;
};

/// Computes signals from the values of a few others.
class Evaluation {
public:
  explicit Evaluation(const Datapath &D) : D(D) {}

  std::optional<bool> valueOf(Signal S, unsigned Depth = 0);
  /// The low \p Width bits of \p N.
  std::optional<uint64_t> valueOf(const Number &N, unsigned Width,
                                  unsigned Depth = 0);

  DenseMap<uint32_t, bool> Known;
  /// The sums that it has added up, and to how many bits.
  MapVector<unsigned, unsigned> Sums;

private:
  const Datapath &D;
};

} // namespace

constexpr unsigned MaxAmountBits = 9, MaxAmountDepth = 6;

std::optional<uint64_t> Evaluation::valueOf(const Number &N, unsigned Width,
                                            unsigned Depth) {
  uint64_t Value = 0;
  for (auto [Bit, S] : enumerate(resize(N.Word, Width, N.IsSigned))) {
    const std::optional<bool> IsSet = valueOf(S, Depth);
    if (!IsSet)
      return std::nullopt;
    Value |= uint64_t(*IsSet) << Bit;
  }
  return Value;
}

std::optional<bool> Evaluation::valueOf(Signal S, unsigned Depth) {
  if (S.isConstant() || Known.contains(S.gate()))
    return Known.lookup(S.gate()) != S.isInverted();
  if (Depth == MaxAmountDepth)
    return std::nullopt;
  bool Value = false;
  if (const Gate &G = D.Gates.gates()[S.gate()]; G.isLogic()) {
    const std::optional<bool> A = valueOf(G.A, Depth + 1),
                              B = A ? valueOf(G.B, Depth + 1) : std::nullopt;
    if (!B)
      return std::nullopt;
    Value = G.Op == Gate::And  ? *A && *B
            : G.Op == Gate::Or ? *A || *B
                               : *A != *B;
  } else {
    const std::optional<unsigned> Index = D.sumOf(S);
    const unsigned Width =
        Index ? S.gate() - D.sums()[*Index].FirstGate + 1 : 0;
    if (!Index || Width > MaxAmountBits)
      return std::nullopt;
    uint64_t Total = 0;
    for (const Addend &A : D.sums()[*Index].Addends) {
      const std::optional<uint64_t> First = valueOf(A.First, Width, Depth + 1);
      if (!First || A.Second)
        return std::nullopt;
      Total += *First * A.Scale.sextOrTrunc(64).getZExtValue();
    }
    Sums[*Index] = std::max(Sums[*Index], Width);
    Value = Total >> (Width - 1) & 1;
  }
  Known[S.gate()] = Value;
  return Value != S.isInverted();
}

/// One shift by the amount of \p Shifts[0], if that gives all of \p Joints.
static std::optional<Proposal>
joinShifts(Datapath &D, std::array<const ShiftNote *, 2> Shifts,
           ArrayRef<Joint> Joints) {
  const ShiftNote &Lead = *Shifts[0];
  if (std::max(Lead.Amount.size(), Shifts[1]->Amount.size()) > MaxAmountBits)
    return std::nullopt;
  std::vector<std::optional<Signal>> Window(Lead.Window.size());
  Evaluation Values(D);
  for (size_t Amount = 0; Amount >> Lead.Amount.size() == 0; ++Amount) {
    Values.Known.clear();
    for (auto [Bit, S] : enumerate(Lead.Amount))
      if (!S.isConstant())
        Values.Known.try_emplace(S.gate(),
                                 bool(Amount >> Bit & 1) != S.isInverted());
    if (Values.valueOf({Lead.Amount}, Lead.Amount.size()) != Amount)
      continue;
    const std::optional<uint64_t> Other =
        Values.valueOf({Shifts[1]->Amount}, Shifts[1]->Amount.size());
    if (!Other)
      return std::nullopt;
    for (const Joint &J : Joints) {
      const Signal A = Lead.Window[J.Places[0] + Amount],
                   B = Shifts[1]->Window[J.Places[1] + *Other];
      if (!A.isZero() && !B.isZero() && (A != B || J.IsXor))
        return std::nullopt;
      std::optional<Signal> &Place = Window[J.Places[0] + Amount];
      if (Place && *Place != std::max(A, B))
        return std::nullopt;
      Place = std::max(A, B);
    }
  }

  WordEquation Equation{{}, {}, ByLogic{}, Lead.Origin};
  auto &Reason = std::get<ByLogic>(Equation.Reason);
  for (std::optional<Signal> Place : Window)
    Reason.Leaves.push_back(Place.value_or(Signal()));
  D.Gates.setOrigin(Lead.Origin);
  const Bits Shifted =
      shiftWindow(D, Reason.Leaves, Lead.Amount, Lead.Result.size());
  for (const Joint &J : Joints) {
    Equation.Old.push_back(J.Result);
    Equation.New.push_back(Shifted[J.Places[0]]);
  }
  append_range(Reason.Leaves, Shifts[1]->Amount);
  append_range(Reason.Leaves, Lead.Amount);
  Reason.Sums.assign(Values.Sums.begin(), Values.Sums.end());
  return Proposal{std::move(Equation), Proposal::Likely};
}

Proposals findRotates(WordView &View) {
  const std::vector<ShiftNote> Shifts = View.D.Notes.Shifts;
  if (Shifts.size() < 2)
    return {};
  DenseMap<uint32_t, std::pair<size_t, size_t>> Places;
  for (auto [Index, Note] : enumerate(Shifts))
    for (auto [Bit, S] : enumerate(Note.Result))
      Places.try_emplace(S.code(), Index, Bit);

  MapVector<std::pair<size_t, size_t>, std::vector<Joint>> Pairs;
  for (uint32_t Id = 1; Id < View.numGates(); ++Id) {
    const Gate &G = View.D.Gates.gates()[Id];
    // An OR may have been built as the AND of the complements.
    const bool Invert = G.Op == Gate::And;
    auto A = Places.find(G.A.invertedIf(Invert).code()),
         B = Places.find(G.B.invertedIf(Invert).code());
    if (!G.isLogic() || !View.isLive(Signal(Id, false)) || A == Places.end() ||
        B == Places.end())
      continue;
    if (B->second < A->second)
      std::swap(A, B);
    if (A->second.first != B->second.first)
      Pairs[{A->second.first, B->second.first}].push_back(
          {{Id, Invert},
           G.Op == Gate::Xor,
           {A->second.second, B->second.second}});
  }

  Proposals Found;
  for (auto &[Pair, Joints] : Pairs) {
    std::optional<Proposal> Joined =
        joinShifts(View.D, {&Shifts[Pair.first], &Shifts[Pair.second]}, Joints);
    for (Joint &J : Joints)
      std::swap(J.Places[0], J.Places[1]);
    if (!Joined)
      Joined = joinShifts(View.D, {&Shifts[Pair.second], &Shifts[Pair.first]},
                          Joints);
    if (Joined)
      Found.push_back(std::move(*Joined));
  }
  return Found;
}

} // namespace igef
