//===- PrefixNetwork.h - A carry network as plain data --------------------===//

#ifndef IGEF_NETWORK_PREFIXNETWORK_H
#define IGEF_NETWORK_PREFIXNETWORK_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/BitVector.h"
#include <array>
#include <cstdint>
#include <vector>

namespace igef {

/// The widest network that is built, whatever the options say.
constexpr unsigned MaxNetworkWidth = 65536;

using TermId = uint32_t;

/// The generate and propagate signals of the bits Low to High.
struct Term {
  unsigned Low;
  unsigned High;
  unsigned NumInputs;
  std::array<TermId, 3> Inputs;

  /// Adjacent terms, low to high. A single bit has none.
  llvm::ArrayRef<TermId> inputs() const { return {Inputs.data(), NumInputs}; }
  TermId lowInput() const { return Inputs[0]; }
  TermId highInput() const { return Inputs[NumInputs - 1]; }
};

/// Terms 0 to width()-1 are the bits. The rest are nodes, each after its
/// inputs.
class PrefixNetwork {
public:
  explicit PrefixNetwork(unsigned Width = 0);

  unsigned width() const { return Carries.size(); }
  /// The number of nodes.
  unsigned size() const { return Terms.size() - width(); }
  llvm::ArrayRef<Term> terms() const { return Terms; }
  const Term &operator[](TermId Id) const { return Terms[Id]; }

  /// The term that gives the carry out of each bit.
  llvm::ArrayRef<TermId> carries() const { return Carries; }
  void setCarry(unsigned Bit, TermId Id) { Carries[Bit] = Id; }

  /// Adds a node over two or three adjacent terms, low to high. It becomes the
  /// carry of its top bit if it reaches at least as far down as the present
  /// one.
  TermId addNode(llvm::ArrayRef<TermId> Inputs);

  /// Copies \p Part onto the bits from \p Offset up.
  void insert(const PrefixNetwork &Part, unsigned Offset);

  /// A copy with only the nodes that the carries in \p Used depend on.
  PrefixNetwork pruned(const llvm::BitVector &Used) const;

  /// Whether any node has three inputs.
  bool hasBlocks() const;

  /// How many nodes read each term.
  std::vector<unsigned> fanouts() const;
  unsigned maxFanout() const;

private:
  std::vector<Term> Terms;
  std::vector<TermId> Carries;
};

} // namespace igef

#endif // IGEF_NETWORK_PREFIXNETWORK_H
