//===- WordPacker.h - Like gates side by side in words ----------*- C++ -*-===//
//
// A row of full adders, of partial products or of multiplexers is one
// instruction for each kind of gate, if its operands stand in the right lanes.
// Masks and shifts bring them there. Those fold away in a circuit, so the gates
// are exactly those of the design.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_TRANSFORM_WORDPACKER_H
#define IGEF_LIB_TRANSFORM_WORDPACKER_H

#include "BitLister.h"

namespace igef {

class WordPacker {
public:
  using Value = BitwiseCode::Value;

  /// \p Lister takes what does not pay as a word, and all of \p Irregular.
  WordPacker(const Circuit &C, BitwiseCode &Code, BitLister &Lister,
             llvm::BitVector Irregular)
      : C(C), Code(Code), Lister(Lister), Irregular(std::move(Irregular)),
        Homes(C.gates().size()) {}

  /// Says that the step \p Whole holds \p Word.
  void offer(const Bits &Word, Value Whole);
  /// A step that holds \p Word.
  Value gather(const Bits &Word, unsigned Depth = 0);

private:
  /// A lane of one of \c Words.
  struct Home {
    unsigned Word;
    unsigned Lane;
  };
  /// A way to fill lanes: one of \c Words and how far it moves up; or a gate
  /// and \c Spreads, to copy one bit into all.
  using Route = std::pair<unsigned, int>;
  static constexpr int Spreads = INT_MAX - 1;

  void packGates(const Bits &Word, Gate::Kind Op, unsigned Depth);
  llvm::SmallVector<Route, 4> routesTo(Signal S, unsigned Lane) const;
  Value move(Route Way, const llvm::APInt &Lanes, Bits &Moved);

  const Circuit &C;
  BitwiseCode &Code;
  BitLister &Lister;
  const llvm::BitVector Irregular;
  std::vector<std::pair<Bits, Value>> Words;
  std::map<Bits, Value> ByBits;
  /// By gate, for those that were there at the start.
  std::vector<llvm::SmallVector<Home, 2>> Homes;
};

} // namespace igef

#endif // IGEF_LIB_TRANSFORM_WORDPACKER_H
