//===- FindQuadratics.cpp - Deep logic that needs one layer of ANDs -------===//
//
// A product in GF(2^8) may be written with any number of branches and early
// exits. Its values still show that each bit is an XOR of products of two
// inputs.
//
//===----------------------------------------------------------------------===//

#include "Cone.h"
#include "WordSteps.h"

#include <random>

using namespace llvm;

namespace igef {

/// Every input is tried.
constexpr size_t MaxQuadraticBits = 16;
/// In gates, below one word and below all.
constexpr int64_t MaxQuadraticGates = 1500, MaxQuadraticEffort = 3'000'000;

/// A quick test on some cubes of eight inputs. The values of a quadratic
/// function on a cube add up to 0.
static bool mayBeQuadratic(const TableCircuit &Part) {
  std::mt19937_64 Dice;
  std::vector<uint64_t> Inputs(Part.Gates.inputs().size()),
      Totals(Part.Outputs.size());
  std::array<std::vector<uint64_t>, 4> Edges;
  for (std::vector<uint64_t> &Edge : Edges)
    std::generate_n(std::back_inserter(Edge), Inputs.size(), std::ref(Dice));
  for (unsigned Corner = 8; Corner < 16; ++Corner) {
    // From corner to corner along one edge, after a random start.
    for (auto [Input, Step] : zip_equal(Inputs, Edges[countr_zero(Corner)]))
      Input ^= Step;
    const std::vector<uint64_t> Outputs =
        Part.Gates.simulate(Inputs, Part.Outputs);
    for (auto [Total, Output] : zip_equal(Totals, Outputs))
      Total ^= Output;
  }
  return all_of(Totals, [](uint64_t Total) { return Total == 0; });
}

/// \p Part from its algebraic normal form; nothing unless that is quadratic.
static std::optional<TableCircuit> inOneLayer(const TableCircuit &Part) {
  TableCircuit Flat{Circuit(Part.Gates.model()), {}};
  Circuit &C = Flat.Gates;
  while (C.inputs().size() < Part.Gates.inputs().size())
    C.createInput();
  std::vector<Bits> Rows;
  for (const Column &Values : tabulate(Part)) {
    Bits &Row = Rows.emplace_back();
    for (Column Terms = normalForm(Values); !Terms.isZero();) {
      const unsigned Term = Terms.countr_zero();
      Terms.clearBit(Term);
      if (popcount(Term) > 2)
        return std::nullopt;
      Row.push_back(Term ? C.createAnd(C.inputs()[countr_zero(Term)],
                                       C.inputs()[Log2_32(Term)])
                         : Signal::constant(true));
    }
  }
  Flat.Outputs = xorRows(C, Rows);
  return Flat;
}

/// The lowest leaves of which \p Word seems a quadratic function, though its
/// gates have several layers.
static Bits findQuadraticLeaves(WordView &View, WordRef Word,
                                int64_t &EffortLeft) {
  Bits Found;
  Descent Down(View, Word, /*EntersSums=*/false);
  // Leaves are tried where they have just become fewer, and are about to rise.
  Bits Fewest;
  auto Try = [&] {
    const Bits Leaves = std::exchange(Fewest, {});
    if (Leaves.empty())
      return;
    const CutOut Part = *cutOut(View, Leaves, Word);
    EffortLeft -= int64_t(Part.Gates.gates().size());
    if (Part.Gates.latest(Part.Outputs) > View.model().And &&
        mayBeQuadratic(Part))
      Found = Leaves;
  };
  size_t Before = Down.numLeaves();
  for (int64_t Left = MaxQuadraticGates;
       Left > 0 && Down.numInputs() <= MaxQuadraticBits && --EffortLeft > 0 &&
       Down.step();
       --Left) {
    if (Down.numLeaves() > Before)
      Try();
    else if (Down.numLeaves() < Before && Down.numLeaves() <= MaxQuadraticBits)
      Fewest = Down.leaves();
    Before = Down.numLeaves();
  }
  Try();
  return Found;
}

Proposals findQuadratics(WordView &View) {
  Proposals Found;
  int64_t EffortLeft = MaxQuadraticEffort;
  // The gates of what has been found.
  BitVector IsCovered(View.numGates());
  for (const SelectNote &Note : reverse(View.D.Notes.Selects)) {
    Bits Word;
    copy_if(Note.Result, std::back_inserter(Word),
            [&](Signal S) { return View.isLive(S) && !IsCovered[S.gate()]; });
    if (Word.empty() || Word.size() > MaxQuadraticBits)
      continue;
    Bits Leaves = findQuadraticLeaves(View, Word, EffortLeft);
    if (Leaves.empty())
      continue;
    const CutOut Given = *cutOut(View, Leaves, Word);
    const std::optional<TableCircuit> Flat = inOneLayer(Given);
    if (!Flat || measure(Flat->Gates, Flat->Outputs).Ands >
                     measure(Given.Gates, Given.Outputs).Ands)
      continue;
    for (Signal S : Given.Inner)
      IsCovered.set(S.gate());
    Bits New = paste(View, *Flat, Leaves, Note.Origin);
    Found.push_back({{std::move(Word), std::move(New),
                      ByLogic{std::move(Leaves)}, Note.Origin},
                     Proposal::Likely});
  }
  return Found;
}

} // namespace igef
