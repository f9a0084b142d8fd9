//===- BitHeap.h - Weighted bits, and their compressor tree -----*- C++ -*-===//

#ifndef IGEF_DATAPATH_BITHEAP_H
#define IGEF_DATAPATH_BITHEAP_H

#include "igef/Circuit/Design.h"
#include "igef/Datapath/Datapath.h"

namespace igef {

/// How the partial products of two words are formed.
enum class Recoding : uint8_t { None, BoothFirst, BoothSecond };

/// How much time a compressor tree may give for size.
enum class Thrift : uint8_t {
  None,
  LeanCarries, ///< Each carry goes through the XOR of its sum.
  Smallest,    ///< Half adders also wait for the carries from below.
};

/// A sum modulo 2^Width, as bits that each count for a power of two.
class BitHeap {
public:
  BitHeap(Circuit &C, unsigned Width) : C(C), Columns(Width + 1) {}

  void add(const Addend &A, Recoding Products);
  /// Reduces each column to two bits, earliest first, and returns the add that
  /// is left. \p Tree, if given, gets the full adders.
  AdderRequest compress(Thrift Saving, std::vector<FullAdder> *Tree);

private:
  /// A signal, and how many times it counts.
  using Entry = std::pair<Signal, int>;

  void addRow(const Number &Row, unsigned Shift, int Sign);
  void addProduct(const Number &A, const Number &B, unsigned Shift, int Sign);
  void addBoothProduct(Number A, Number B, unsigned Shift, int Sign);
  Bits settle(unsigned Column);
  unsigned width() const { return Columns.size() - 1; }

  Circuit &C;
  /// The last one takes what overflows.
  std::vector<std::vector<Entry>> Columns;
};

} // namespace igef

#endif // IGEF_DATAPATH_BITHEAP_H
