//===- LimbChains.cpp - Sums that are joined by their carries -------------===//

#include "igef/Datapath/LimbChains.h"
#include "igef/Datapath/Arithmetic.h"
#include "igef/Network/PrefixNetwork.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace igef {
namespace {

class ChainLinker {
public:
  ChainLinker(const Datapath &D, ArrayRef<Signal> Outputs)
      : D(D), Found{findCarries(D, Outputs)}, Readers(D.Gates.gates().size()),
        Chains(D.sums().size()) {
    findNeeded(Outputs);
  }
  LimbChains run(bool MergesChains);

  enum class Size : uint8_t {
    Limb,   ///< Two words and a carry.
    Column, ///< Several words, as in a product.
    Chain,
  };

private:
  /// A bit of the result of a chain.
  struct Place {
    unsigned Chain;
    unsigned Column;
  };

  LimbChain startChain(unsigned Index) const;
  void findNeeded(ArrayRef<Signal> Outputs);
  void own(unsigned Chain, unsigned From);
  std::optional<Place> placeOf(Signal S) const;
  std::optional<LimbChain> without(const LimbChain &High, Place From,
                                   bool IsInverted) const;
  bool takeInnerSum(unsigned Index, Size Limit);
  void mergeChains();
  void findFalseCarries();
  std::optional<unsigned> link(unsigned Index);

  const Datapath &D;
  LimbChains Found;
  /// With each limb in place of the logic that spells it.
  std::vector<unsigned> Readers;
  /// By the index of the sum that it began with; with no result if it is not
  /// needed, or part of another.
  std::vector<LimbChain> Chains;
  DenseMap<uint32_t, Place> Places;
};

} // namespace

std::optional<LimbChain> LimbChain::withoutLastLimb() const {
  if (!Shorter || !Total.Others.empty())
    return std::nullopt;
  LimbChain Low{
      resize(Result, Cuts.back()),
      {ArrayRef(Total.Rows).take_front(Shorter->Rows), {}, Shorter->Constant},
      /*IsExact=*/false,
      ArrayRef(Cuts).drop_back()};
  append_range(Low.Result, Shorter->Carry);
  Low.Origin = Origin;
  return Low;
}

/// Makes it the chain for the complement of its result.
static void complement(LimbChain &Chain) {
  const unsigned Width = Chain.Result.size();
  Chain.Result = invert(Chain.Result);
  Chain.Total.negate();
  Chain.Total.add({APInt::getLowBitsSet(Width + 1, Width)});
  for (ByCarries::Part &Part : Chain.Parts)
    Part.IsNegated ^= true;
  Chain.Shorter.reset();
}

LimbChain ChainLinker::startChain(unsigned Index) const {
  const Sum &S = D.sums()[Index];
  const auto Limb = Found.Named.LimbOfSum.find(Index);
  const bool IsLimb = Limb != Found.Named.LimbOfSum.end();
  LimbChain Chain{S.lowBits(S.Width), {}, IsLimb || S.isExact()};
  Chain.Parts = {{IsLimb ? Limb->second : Index, IsLimb}};
  Chain.Origin = S.Origin;
  std::vector<Addend> Addends = S.Addends;
  if (IsLimb) {
    Chain.Result = (*Found.Named.Limbs)[Limb->second].Result;
    Addends = (*Found.Named.Limbs)[Limb->second].Addends;
  } else if (Chain.IsExact && S.Values.Least.isNegative()) {
    // So much more makes it unsigned, and flips its sign, if it has one.
    const bool HasSign = !S.Values.Most.isNegative();
    Addends.push_back({APInt::getOneBitSet(S.Width + 2, S.Width - HasSign)});
    Chain.Result.back() = Chain.Result.back().invertedIf(HasSign);
  }
  forEachBit(Addends, [&](Signal &Bit) { Bit = Found.Named(Bit); });
  for (const Addend &A : Addends)
    Chain.Total.add(A);
  return Chain;
}

void ChainLinker::findNeeded(ArrayRef<Signal> Outputs) {
  DenseMap<uint32_t, unsigned> SumOfCarry;
  for (auto [Index, Limb] : Found.Named.LimbOfSum)
    SumOfCarry[(*Found.Named.Limbs)[Limb].Result.back().gate()] = Index;

  BitVector IsReadAsSpelled(Chains.size());
  Bits Stack = Outputs;
  auto Read = [&](const std::vector<Addend> &Addends) {
    forEachBit(Addends, [&](Signal S) { Stack.push_back(S); });
  };
  while (!Stack.empty()) {
    const Signal S = Found.Named(Stack.back());
    Stack.pop_back();
    if (Readers[S.gate()]++)
      continue;
    const auto Carry = SumOfCarry.find(S.gate());
    const std::optional<unsigned> Index =
        Carry == SumOfCarry.end() ? D.sumOf(S) : Carry->second;
    if (!Index) {
      if (const Gate &G = D.Gates.gates()[S.gate()]; G.isLogic())
        Stack.insert(Stack.end(), {G.A, G.B});
      continue;
    }
    LimbChain &Chain = Chains[*Index];
    if (Chain.Result.empty()) {
      Chain = startChain(*Index);
      Read(Chain.Total.addends());
    }
    // The flag of an overflow intrinsic may be only a part of the carry.
    if (const Sum &Own = D.sums()[*Index];
        Carry == SumOfCarry.end() && Chain.Parts.front().IsLimb &&
        S.gate() >= Own.FirstGate + Chain.Result.size() - 1 &&
        !IsReadAsSpelled[*Index]) {
      IsReadAsSpelled.set(*Index);
      Read(Own.Addends);
    }
  }

  for (auto [Index, Chain] : enumerate(Chains)) {
    auto IsNeededHere = [&, Own = Index](Signal S) {
      return Readers[S.gate()] &&
             (!SumOfCarry.contains(S.gate()) || SumOfCarry[S.gate()] == Own);
    };
    while (!Chain.Result.empty() && !IsNeededHere(Chain.Result.back())) {
      Chain.Result.pop_back();
      Chain.IsExact = false;
    }
    own(Index, 0);
  }
}

void ChainLinker::own(unsigned Chain, unsigned From) {
  for (unsigned Column = From; Column < Chains[Chain].Result.size(); ++Column)
    Places[Chains[Chain].Result[Column].gate()] = {Chain, Column};
}

std::optional<ChainLinker::Place> ChainLinker::placeOf(Signal S) const {
  const auto Known = Places.find(S.gate());
  if (Known == Places.end())
    return std::nullopt;
  // It may have gone into another sum since.
  const auto [Chain, Column] = Known->second;
  const Bits &Result = Chains[Chain].Result;
  if (Column >= Result.size() || Result[Column].gate() != S.gate())
    return std::nullopt;
  return Known->second;
}

/// \p High less the bits of a chain from \p From on, or of their complement;
/// nothing unless it has them all, in its lowest columns.
std::optional<LimbChain> ChainLinker::without(const LimbChain &High, Place From,
                                              bool IsInverted) const {
  const WordRef Carry =
      WordRef(Chains[From.Chain].Result).drop_front(From.Column);
  LimbChain Rest = High;
  BitVector IsTaken(Carry.size());
  for (RowTotal::Row &Row : Rest.Total.Rows)
    for (auto [Bit, S] : enumerate(Row.Word))
      if (const size_t Column = Row.Shift + Bit;
          Column < Carry.size() && !IsTaken[Column] &&
          S == Carry[Column].invertedIf(IsInverted)) {
        IsTaken.set(Column);
        S = Signal();
      }
  return IsTaken.all() ? std::optional(std::move(Rest)) : std::nullopt;
}

/// Whether \p Outer and \p Inner, as one sum, would still be no more than
/// \p Limit.
static bool staysWithin(const LimbChain &Outer, const LimbChain &Inner,
                        ChainLinker::Size Limit) {
  constexpr size_t MaxRowsOfColumn = 32;
  // A product stays a row, since its two halves may go to different limbs.
  if (!Inner.Total.Others.empty())
    return false;
  if (Limit == ChainLinker::Size::Chain)
    return true;
  auto CountWords = [](const LimbChain &Chain) {
    return count_if(Chain.Total.Rows, [](const RowTotal::Row &Row) {
      return Row.Word.size() > 1;
    });
  };
  // The row that reads the inner sum goes.
  const size_t Rows = Outer.Total.Rows.size() + Inner.Total.Rows.size() - 1;
  return Inner.Cuts.empty() &&
         (Limit == ChainLinker::Size::Column
              ? Rows <= MaxRowsOfColumn
              : Rows <= 3 && CountWords(Outer) + CountWords(Inner) <= 3);
}

/// Merges into the sum at \p Index one that nothing else reads, as in
/// (a + c) + b.
bool ChainLinker::takeInnerSum(unsigned Index, Size Limit) {
  LimbChain &Outer = Chains[Index];
  for (const RowTotal::Row &Row : Outer.Total.Rows) {
    const std::optional<Place> From = placeOf(Row.Word.front());
    if (!From || From->Column || Row.Shift || From->Chain == Index)
      continue;
    LimbChain &Inner = Chains[From->Chain];
    if (!staysWithin(Outer, Inner, Limit) ||
        (!Inner.IsExact && Inner.Result.size() < Outer.Result.size()) ||
        any_of(Inner.Result, [&](Signal S) { return Readers[S.gate()] != 1; }))
      continue;
    const bool IsInverted = Inner.Result.front() != Row.Word.front();
    const std::optional<LimbChain> Rest = without(Outer, *From, IsInverted);
    if (!Rest)
      continue;
    if (IsInverted)
      complement(Inner);
    Inner.Total.add(Rest->Total, 0);
    Outer.Total = std::move(Inner.Total);
    Outer.IsExact &= Inner.IsExact;
    Outer.Shorter.reset();
    append_range(Outer.Parts, Inner.Parts);
    Inner = {};
    return true;
  }
  return false;
}

/// Puts the chain at \p Index on top of one whose carry it takes, and returns
/// the index of that.
std::optional<unsigned> ChainLinker::link(unsigned Index) {
  // Of two carries, the later one may depend on the other's chain.
  std::map<Signal, Signal> ByLastLowBit;
  for (const RowTotal::Row &Row : Chains[Index].Total.Rows)
    if (const std::optional<Place> From = placeOf(Row.Word.front());
        From && !Row.Shift && From->Column >= MinLimbWidth &&
        From->Chain != Index)
      ByLastLowBit[Chains[From->Chain].Result[From->Column - 1]] =
          Row.Word.front();

  std::optional<BrokenLink::Cause> Obstacle;
  for (Signal First : reverse(make_second_range(ByLastLowBit))) {
    const Place From = *placeOf(First);
    LimbChain &Low = Chains[From.Chain], Turned = Chains[Index];
    const Bits Carry = WordRef(Low.Result).drop_front(From.Column);
    if (First != Carry.front())
      complement(Turned);
    const std::optional<LimbChain> High = without(Turned, From, false);
    if (!High || From.Column + High->Result.size() > MaxNetworkWidth)
      continue;
    if (!Low.IsExact && Carry.size() < High->Result.size()) {
      Obstacle = BrokenLink::Wraps;
      continue;
    }
    if (any_of(Carry, [&](Signal S) { return Readers[S.gate()] != 1; })) {
      Obstacle = BrokenLink::Shared;
      continue;
    }

    Low.Shorter.reset();
    if (High->Cuts.empty() &&
        (Low.Cuts.empty() || Low.Cuts.back() < From.Column))
      Low.Shorter = {Carry, Low.Total.Rows.size(), Low.Total.Constant};
    erase_if(Low.Cuts, [&](unsigned Cut) { return Cut >= From.Column; });
    Low.Cuts.push_back(From.Column);
    for (unsigned Cut : High->Cuts)
      Low.Cuts.push_back(From.Column + Cut);
    for (ByCarries::Part Part : High->Parts) {
      Part.Shift += From.Column;
      Low.Parts.push_back(Part);
    }
    Low.Result.resize(From.Column);
    append_range(Low.Result, High->Result);
    Low.Total.add(High->Total, From.Column);
    Low.IsExact &= High->IsExact;
    Low.Origin = High->Origin;
    Chains[Index] = {};
    own(From.Chain, From.Column);
    return From.Chain;
  }
  // A shift to the right ends no limb unless the bits below it are used.
  auto IsLimb = [&](const auto &Candidate) {
    return Readers[Chains[placeOf(Candidate.second)->Chain]
                       .Result.front()
                       .gate()] > 0;
  };
  if (Obstacle && any_of(ByLastLowBit, IsLimb))
    Found.Broken.push_back({*Obstacle, Chains[Index].Origin});
  return std::nullopt;
}

/// Such as `s < a` after `s = a + b + c`, which misses one case. It is a bit
/// that goes into a sum, and follows from the top of a limb whose carry was not
/// found.
void ChainLinker::findFalseCarries() {
  constexpr size_t MaxGates = 1024;
  auto CarryInOf = [](const LimbChain &Limb) {
    return Limb.Result.size() < MinLimbWidth ? Signal() : Limb.Total.carryIn();
  };
  DenseMap<uint32_t, const LimbChain *> Tops;
  for (const LimbChain &Limb : Chains) {
    if (Limb.IsExact || CarryInOf(Limb).isConstant())
      continue;
    Tops.try_emplace(Limb.Result.back().gate(), &Limb);
    for (const RowTotal::Row &Row : Limb.Total.Rows)
      if (Row.Word.size() == Limb.Result.size())
        Tops.try_emplace(Row.Word.back().gate(), &Limb);
  }
  for (const LimbChain &Limb : Chains) {
    SetVector<uint32_t> Cone;
    Cone.insert(Tops.empty() ? 0 : CarryInOf(Limb).gate());
    for (size_t Next = 0; Next < std::min(Cone.size(), MaxGates); ++Next) {
      const Signal S(Cone[Next], false);
      const std::optional<Place> Own = placeOf(S);
      if (const LimbChain *Below = Tops.lookup(S.gate());
          Below && Below < &Limb && Next > 0) {
        Found.Broken.push_back({BrokenLink::NotTheCarry, Limb.Origin});
        break;
      }
      if (const Gate &G = D.Gates.gates()[S.gate()]; G.isLogic() && !Own) {
        Cone.insert(G.A.gate());
        Cone.insert(G.B.gate());
      } else if (Own && !Readers[Chains[Own->Chain].Result.front().gate()]) {
        // It is a compare.
        for (const RowTotal::Row &Row : Chains[Own->Chain].Total.Rows)
          Cone.insert(Row.Word.back().gate());
      }
    }
  }
}

/// An accumulator of several limbs may hand on its high limbs one at a time, so
/// that no sum takes them all until those sums are one.
void ChainLinker::mergeChains() {
  for (bool HasChanged = true; std::exchange(HasChanged, false);)
    for (unsigned Index = 0; Index < Chains.size(); ++Index)
      while (!Chains[Index].Cuts.empty() && takeInnerSum(Index, Size::Chain)) {
        HasChanged = true;
        for (std::optional<unsigned> Top = Index; Top;)
          Top = link(*Top);
      }
}

LimbChains ChainLinker::run(bool MergesChains) {
  for (unsigned Index = 0; Index < Chains.size(); ++Index)
    while (takeInnerSum(Index, Size::Limb))
      ;
  findFalseCarries();
  for (unsigned Index = 0; Index < Chains.size(); ++Index) {
    while (takeInnerSum(Index, Size::Column))
      ;
    // With a new limb, a chain may have come to take all of another's high
    // part, as a row of a product does.
    for (std::optional<unsigned> Top = Index; Top;)
      Top = link(*Top);
  }
  if (MergesChains)
    mergeChains();
  // One shift of a sum into another is ordinary fixed-point code, and so is
  // adding the result of a compare.
  for (LimbChain &Chain : Chains)
    if (!Chain.Result.empty() &&
        (Chain.Cuts.size() != 1 || Readers[Chain.Result.front().gate()] ||
         Chain.Parts.front().IsLimb))
      Found.Chains.push_back(std::move(Chain));
  return std::move(Found);
}

LimbChains findLimbChains(const Datapath &D, ArrayRef<Signal> Outputs,
                          bool MergesChains) {
  return ChainLinker(D, Outputs).run(MergesChains);
}

} // namespace igef
