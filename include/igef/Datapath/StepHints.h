//===- StepHints.h - What the steps of synthesis have done ------*- C++ -*-===//
//
// Each step states its changes as small equations. A proof checks them one by
// one, and trusts none: a wrong hint can only lose it.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_DATAPATH_STEPHINTS_H
#define IGEF_DATAPATH_STEPHINTS_H

#include "igef/Datapath/Datapath.h"
#include <memory>
#include <variant>

namespace igef {

/// Two words are equal as logic.
struct ByLogic {
  /// What both are functions of. Those that choose among the others come last.
  Bits Leaves;
  /// Sums whose low bits the logic relies on, and how many of those.
  std::vector<std::pair<unsigned, unsigned>> Sums = {};
};

/// Two words are equal in each of some cases, since a sum then has the value of
/// another word.
struct ByCases {
  struct Case {
    /// All of these are 1.
    Bits When;
    /// The addends of \c Shared, with what their bits are in this case.
    std::vector<Addend> Addends;
    /// The low bits of their total.
    Bits Total;
  };
  SumCall Shared;
  std::vector<Case> Cases;
};

/// Two sums are equal, since one has the parts of a factor in its place.
struct ByDistribution {
  /// The product is the last of these.
  std::vector<Addend> Addends;
  /// What its first factor adds up.
  std::vector<Addend> Parts;
};

/// Two sums are equal, though one has products of sums of halves.
struct ByHalves {
  struct Split {
    Addend Product;
    /// What its two factors add up.
    std::vector<Addend> First;
    std::vector<Addend> Second;
  };
  /// Those of the old sum.
  std::vector<Addend> Addends;
  std::vector<Split> Splits;
};

/// Two words are the same polynomials of degree 2 over GF(2).
struct ByMonomials {
  /// The operands of their ANDs are XORs of these.
  Bits Atoms;
};

/// Two words are the winners of two tournaments among the same entries.
struct ByOrder {
  /// The least or the greatest key wins, and takes its payload along.
  struct Entry {
    /// Signed. A winner that plays no further match may have none.
    Bits Key;
    Bits Payload;
  };
  struct Match {
    /// Indices of \c Entries. Of equal keys the first wins.
    llvm::SmallVector<unsigned, 2> Players;
    /// For each player and each before it, a difference of their keys that is
    /// negative if the later one is better.
    std::vector<Bits> Margins;
    /// If it is set, this margin of the first of two players over the second
    /// chooses the key.
    Bits KeyMargin = {};
  };
  bool SeeksLeast;
  /// The given ones, and then the winner of each match.
  std::vector<Entry> Entries;
  std::vector<Match> Matches = {};
  /// The entries that are claimed to be equal.
  std::vector<std::pair<unsigned, unsigned>> Equal = {};
};

/// The sizes of a division by multiplication, in bits.
struct ReciprocalSizes {
  /// Of an index into the table of reciprocals, and of the fraction found
  /// there.
  unsigned Index;
  unsigned Table;
  /// Of the fractions of the relative error and of the quotient.
  unsigned Error;
  unsigned Quotient;
  /// Not bits: how often the error is squared away.
  unsigned Steps;
};

/// A long division and one by multiplication give the same.
struct ByReciprocal {
  DivisionNote Long;
  ReciprocalSizes Sizes;
  /// The operands, both shifted until the divisor is between 1 and 2.
  Bits Dividend;
  Bits Divisor;
  Bits Reciprocal;
  /// The result of each sum, in the order in which they are built.
  std::vector<Bits> Totals;
};

/// The low bits of a sum, and a signal that is claimed to be their carry.
struct LimbCarry {
  /// Unsigned, and all of the total. The carry is its last bit.
  Bits Result;
  std::vector<Addend> Addends;
  /// Other signals, each with the carry or the constant that it equals.
  std::vector<std::pair<Signal, Signal>> Aliases;
};

/// A word is the low bits of a total, since the equations of its limbs add up
/// to that. Any bits after the word are aliases.
struct ByCarries {
  /// The equation of one of \c Limbs, or of a sum, times plus or minus 2^Shift.
  struct Part {
    unsigned Index;
    bool IsLimb;
    unsigned Shift = 0;
    bool IsNegated = false;
  };
  /// Those of the whole datapath. Each may rely on the aliases of earlier ones.
  std::shared_ptr<const std::vector<LimbCarry>> Limbs;
  std::vector<Part> Parts;
  std::vector<Addend> Total;
  unsigned Width;
};

/// A word of a datapath, and a better one of the same value.
struct WordEquation {
  Bits Old;
  Bits New;
  std::variant<ByLogic, ByCases, ByDistribution, ByOrder, ByReciprocal,
               ByCarries, ByHalves, ByMonomials>
      Reason;
  uint32_t Origin = 0;
};

/// One step on words: its equations, and how they were put to use.
struct WordRound {
  /// A gate, or a sum by its first gate, was given a copy.
  struct Copy {
    uint32_t Gate;
    /// One signal, or the bits of a sum.
    llvm::SmallVector<Signal, 1> Value;
    /// Whether it is the copy of what an equation has in its place.
    bool IsReplaced;
  };
  std::vector<WordEquation> Equations;
  /// Each after those that it reads. All other gates are their own copies.
  std::vector<Copy> Copies = {};
};

/// A gate gives way to another signal that is the same function of some gates.
struct Patch {
  uint32_t Root;
  Signal New;
  llvm::SmallVector<uint32_t, 6> Leaves;
};

/// One step on gates. Each patch is about the gates as those before it have
/// left them.
struct GateRound {
  /// Those that it began with, and then those that the patches bring.
  std::vector<Gate> Gates;
  Bits Outputs;
  std::vector<Patch> Patches = {};
};

struct StepHints {
  /// The signals of the datapath that were asked for.
  Bits Outputs;
  std::vector<WordRound> WordRounds;
  /// Design::Copies as it was before the steps on gates.
  Bits Copies;
  std::vector<GateRound> GateRounds;
};

} // namespace igef

#endif // IGEF_DATAPATH_STEPHINTS_H
