//===- WordForm.cpp - A network as operations on whole words --------------===//
//
// A term lives in the lane of its top bit. One level of the network brings each
// node's low input into the node's lane, and applies the cell to all lanes:
//
//   Low = (G & Sources) << 1       to the bottom of each run
//   Low |= (Low << 1) & Mask       and over the run, by doubling
//   G |= R & Low
//
// An idle lane gets a low term that changes nothing, so constant folding gives
// back exactly the gates of the network.
//
//===----------------------------------------------------------------------===//

#include "igef/Circuit/Cells.h"
#include "igef/Transform/BitwiseCode.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/Sequence.h"
#include <map>

using namespace llvm;

namespace igef {
namespace {

using Ref = BitwiseCode::Value;
using Words = CellSignals<Ref>;

/// A bit goes from one lane up to another.
struct Move {
  unsigned From;
  unsigned To;
};

/// Moves bits between the lanes of a word, and clears the other lanes.
class Router {
public:
  Router(BitwiseCode &Code, unsigned Width) : Code(Code), Width(Width) {}

  /// \p Moves rise in their target lane.
  Ref route(Ref Word, ArrayRef<Move> Moves) {
    unsigned Before = Code.numInstructions();
    Ref Spread = bySpreading(Word, Moves);
    SmallDenseSet<unsigned, 16> Distances;
    for (Move M : Moves)
      Distances.insert(M.To - M.From);
    bool IsCheaper = 3 * Distances.size() - 1 < Code.numInstructions() - Before;
    return IsCheaper ? byDistance(Word, Moves) : Spread;
  }

private:
  /// The lanes from the first to the last that read one source.
  struct Run {
    unsigned From;
    unsigned First;
    unsigned Last;
  };

  Ref zero() { return Code.createConstant(APInt::getZero(Width)); }

  Ref byDistance(Ref Word, ArrayRef<Move> Moves) {
    std::map<unsigned, APInt> Targets;
    for (Move M : Moves)
      Targets.try_emplace(M.To - M.From, Width, 0).first->second.setBit(M.To);
    Ref Result = zero();
    for (const auto &[Distance, Mask] : Targets)
      Result = Code.createOr(
          Result, Code.createMask(Code.createShl(Word, Distance), Mask));
    return Result;
  }

  /// \p Runs must not overlap.
  Ref fill(Ref Word, ArrayRef<Run> Runs) {
    SmallVector<Move> Starts;
    for (Run R : Runs)
      Starts.push_back({R.From, R.First});
    Ref Result = byDistance(Word, Starts);
    for (unsigned Filled = 1;; Filled *= 2) {
      APInt Next(Width, 0);
      bool Spills = false;
      for (Run R : Runs) {
        Spills |= R.First + 2 * Filled > R.Last + 1 && R.Last + 1 < Width;
        if (R.First + Filled <= R.Last)
          Next.setBits(R.First + Filled,
                       std::min(R.First + 2 * Filled, R.Last + 1));
      }
      if (Next.isZero())
        return Result;
      Ref Seeds = Spills ? Code.createMask(Result, Next.lshr(Filled)) : Result;
      Result = Code.createOr(Result, Code.createShl(Seeds, Filled));
    }
  }

  Ref bySpreading(Ref Word, ArrayRef<Move> Moves) {
    MapVector<unsigned, Run> BySource;
    for (Move M : Moves)
      BySource.insert({M.From, {M.From, M.To, M.To}}).first->second.Last = M.To;

    // Runs that overlap go into different layers.
    struct Layer {
      SmallVector<Run> Runs;
      APInt Covered;
      APInt Wanted;
    };
    SmallVector<Layer> Layers;
    SmallDenseMap<unsigned, size_t, 16> LayerOf;
    for (Run R : make_second_range(BySource)) {
      Layer *Free = find_if(
          Layers, [&](const Layer &L) { return L.Runs.back().Last < R.First; });
      if (Free == Layers.end())
        Free = &Layers.emplace_back(Layer{{}, {Width, 0}, {Width, 0}});
      Free->Runs.push_back(R);
      Free->Covered.setBits(R.First, R.Last + 1);
      LayerOf[R.From] = Free - Layers.begin();
    }
    for (Move M : Moves)
      Layers[LayerOf[M.From]].Wanted.setBit(M.To);

    Ref Result = zero();
    for (const Layer &L : Layers) {
      Ref Filled = fill(Word, L.Runs);
      Result = Code.createOr(Result, L.Covered == L.Wanted
                                         ? Filled
                                         : Code.createMask(Filled, L.Wanted));
    }
    return Result;
  }

  BitwiseCode &Code;
  unsigned Width;
};

/// Keeps the words after each level, and knows which of them holds a term.
class WordLister {
public:
  WordLister(BitwiseCode &Code, const PrefixNetwork &Network, const Words &Bits)
      : Code(Code), Network(Network), Versions{Bits},
        BornIn(Network.terms().size()),
        Occupant(PrefixNetwork(Network.width()).carries()) {}

  /// The words with each of \p Terms in its own lane.
  Words gather(ArrayRef<TermId> Terms) {
    std::map<unsigned, APInt> Older;
    for (TermId Id : Terms)
      if (versionOf(Id) + 1 != Versions.size())
        Older.try_emplace(versionOf(Id), Network.width(), 0)
            .first->second.setBit(Network[Id].High);
    Words Result = Versions.back();
    for (const auto &[Version, Mask] : Older)
      for (Ref Words::*Field :
           {&Words::G, &Words::R, &Words::Sum0, &Words::Sum1})
        Result.*Field = blend(Result.*Field, Versions[Version].*Field, Mask);
    return Result;
  }

  /// One signal of the low input of each of \p Nodes, in the node's lane.
  Ref bringLow(Ref Words::*Field, ArrayRef<TermId> Nodes) {
    std::map<unsigned, SmallVector<Move>> ByVersion;
    for (TermId Id : Nodes) {
      TermId Low = Network[Id].lowInput();
      ByVersion[versionOf(Low)].push_back(
          {Network[Low].High, Network[Id].High});
    }
    Ref Result = Code.createConstant(APInt::getZero(Network.width()));
    for (const auto &[Version, Moves] : ByVersion)
      Result = Code.createOr(
          Result,
          Router(Code, Network.width()).route(Versions[Version].*Field, Moves));
    return Result;
  }

  Ref blend(Ref Base, Ref Other, const APInt &Mask) {
    // Also for a field that the cell does not fill, which names no word.
    if (Base == Other)
      return Base;
    const Ref Taken = Code.createMask(Other, Mask);
    return Code.createOr(Code.createMask(Base, ~Mask), Taken);
  }

  APInt lanesOf(ArrayRef<TermId> Terms) const {
    APInt Lanes(Network.width(), 0);
    for (TermId Id : Terms)
      Lanes.setBit(Network[Id].High);
    return Lanes;
  }

  void record(ArrayRef<TermId> Nodes, const Words &Result) {
    for (TermId Id : Nodes) {
      BornIn[Id] = Versions.size();
      Occupant[Network[Id].High] = Id;
    }
    Versions.push_back(Result);
  }

private:
  unsigned versionOf(TermId Id) const {
    return Occupant[Network[Id].High] == Id ? Versions.size() - 1 : BornIn[Id];
  }

  BitwiseCode &Code;
  const PrefixNetwork &Network;
  std::vector<Words> Versions;
  std::vector<unsigned> BornIn;
  std::vector<TermId> Occupant;
};

} // namespace

/// Sorts the nodes into levels with at most one node in a lane. Nodes over one
/// low input stay together, so that one spread serves them all.
static std::vector<std::vector<TermId>> levelize(const PrefixNetwork &Network) {
  // In this order too, each node stands after its inputs.
  auto Nodes = to_vector(seq<TermId>(Network.width(), Network.terms().size()));
  auto Rank = [&](TermId Id) {
    const Term &Node = Network[Id];
    return std::tuple(~Node.Low, Network[Node.lowInput()].High, Node.lowInput(),
                      Node.High, Id);
  };
  sort(Nodes, [&](TermId A, TermId B) { return Rank(A) < Rank(B); });

  std::vector<std::vector<TermId>> Levels;
  std::vector<unsigned> ReadyAfter(Network.terms().size()),
      LaneFreeAfter(Network.width());
  for (TermId *Begin = Nodes.begin(), *End = Begin; Begin != Nodes.end();
       Begin = End) {
    const TermId Low = Network[*Begin].lowInput();
    unsigned Level = ReadyAfter[Low];
    do
      Level = std::max(Level, LaneFreeAfter[Network[*End++].High]);
    while (End != Nodes.end() && Network[*End].lowInput() == Low &&
           Network[*End].High > Network[End[-1]].High);
    Levels.resize(std::max<size_t>(Levels.size(), Level + 1));
    for (TermId Id : make_range(Begin, End)) {
      Levels[Level].push_back(Id);
      ReadyAfter[Id] = LaneFreeAfter[Network[Id].High] = Level + 1;
    }
  }
  for (std::vector<TermId> &Level : Levels)
    sort(Level,
         [&](TermId A, TermId B) { return Network[A].High < Network[B].High; });
  return Levels;
}

/// The terms whose propagate signal some node reads.
static BitVector findPropagating(const PrefixNetwork &Network) {
  BitVector Needed(Network.terms().size());
  for (TermId Id = Needed.size(); Id-- > Network.width();) {
    Needed.set(Network[Id].highInput());
    if (Needed[Id])
      Needed.set(Network[Id].lowInput());
  }
  return Needed;
}

/// The G of each bit, as AdderBuilder has it for CellLogic::joinMajority().
static Ref choosePivots(BitwiseCode &Code, const AdderRequest &Request, Ref A,
                        Ref B, Ref Generates) {
  const BitVector Starts = Request.findChainStarts(/*AfterZeros=*/true);
  APInt OfStart(Request.width(), 0), OfB = OfStart;
  for (unsigned Bit = 0; Bit < Request.width(); ++Bit) {
    OfStart.setBitVal(Bit, Starts[Bit]);
    OfB.setBitVal(Bit, !Starts[Bit] && Request.pivotsOnB(Bit));
  }
  Ref Pivots = Code.createMask(Generates, OfStart);
  Pivots = Code.createOr(Pivots, Code.createMask(B, OfB));
  return Code.createOr(Pivots, Code.createMask(A, ~(OfStart | OfB)));
}

bool listWords(BitwiseCode &Code, Ref A, Ref B, const Adder &Built,
               AdderCell Kind, const DelayModel &Model,
               SmallVectorImpl<Ref> &Results) {
  const PrefixNetwork &Network = Built.Network;
  const unsigned Width = Network.width();
  std::vector<std::vector<TermId>> Levels = levelize(Network);
  if (Levels.size() * Width > size_t(1) << 25)
    return false;

  CellLogic Cells(Code, Kind, Model);
  Ref CarryIn = Code.createConstant(APInt(Width, Built.Request.CarryIn));
  Ref HalfSums = Code.createXor(A, B);
  Words Terms =
      Cells.bit(A, B, CarryIn, HalfSums, Code.createLShr(HalfSums, 1));
  if (Cells.usesMajority())
    Terms.G = choosePivots(Code, Built.Request, A, B, Terms.G);
  WordLister Lister(Code, Network, Terms);
  BitVector NeedsR = findPropagating(Network);

  for (const std::vector<TermId> &Nodes : Levels) {
    SmallVector<TermId> Highs, WithR;
    for (TermId Id : Nodes) {
      Highs.push_back(Network[Id].highInput());
      if (NeedsR[Id])
        WithR.push_back(Id);
    }
    Words High = Lister.gather(Highs), Low{};
    Low.G = Lister.bringLow(&Words::G, Nodes);
    Low.R = Code.createOr(Lister.bringLow(&Words::R, WithR),
                          Code.createConstant(~Lister.lanesOf(WithR)));
    const Ref Pivot = Code.createMask(
        High.G, Cells.usesMajority() ? Lister.lanesOf(Nodes) : APInt(Width, 0));
    Lister.record(Nodes, Cells.joinMajority(Low, High, Pivot));
  }

  Words Last = Lister.gather(Network.carries());
  Ref Carries = Code.createOr(Code.createShl(Last.G, 1), CarryIn);
  if (Cells.carriesSums()) {
    Ref Lowest =
        Code.createMask(Code.createXor(HalfSums, CarryIn), APInt(Width, 1));
    Results.push_back(Code.createOr(Code.createShl(Last.Sum0, 1), Lowest));
  } else {
    Results.push_back(Code.createXor(HalfSums, Carries));
  }
  if (Built.Request.Flag != AdderRequest::NoFlag) {
    bool IsCarry = Built.Request.Flag == AdderRequest::CarryOut;
    Results.push_back(Code.createExtractBit(
        IsCarry ? Last.G : Cells.signedOverflow(A, B, Carries), Width - 1));
  }
  return true;
}

} // namespace igef
