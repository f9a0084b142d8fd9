//===- RtlModule.h - The logic of an RTL module -----------------*- C++ -*-===//
//
// Operations on words of nets, between registers and ports. It knows nothing of
// Yosys: widths and signs are settled by whoever reads the cells.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_RTL_RTLMODULE_H
#define IGEF_RTL_RTLMODULE_H

#include "igef/Support/Time.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVector.h"

namespace igef {

/// One bit: a constant of Verilog, or a wire.
using Net = uint32_t;
constexpr Net NetZero = 0, NetOne = 1, NetUndefined = 2, NetFloating = 3,
              FirstWire = 4;
/// A word, low bit first.
using Nets = llvm::SmallVector<Net, 2>;

struct RtlOperand {
  /// Never empty.
  Nets Word;
  bool IsSigned = false;
  bool IsInverted = false;
};

struct RtlOperation {
  enum Kind : uint8_t {
    // Bit by bit, on any number of operands as wide as the result.
    And,
    Or,
    Xor,
    Majority,
    // The same, but the last operand chooses among the others.
    Mux,       ///< By its value.
    OneHotMux, ///< Bit i chooses operand i + 1, and none the first.

    // These give one bit.
    NonZero, ///< Whether no operand is 0.
    Parity,
    Equal,
    Less,

    /// The operands come in threes: two factors, and a constant bit that says
    /// whether their product is subtracted.
    Sum,
    /// A + (B ^ Invert) + CarryIn, on operands A, B, Invert and CarryIn. The
    /// result may go on with the carry out of each bit.
    Adder,
    Carries, ///< From operands Propagate, Generate and CarryIn.

    // The first operand has copies of its sign above it, if it has one.
    ShiftUp,
    ShiftDown, ///< Up, if the distance is negative.
    Slice,     ///< The same, but what lies outside the word is undefined.

    // Of operands of one width, and undefined for a divisor of 0. The result is
    // cut or extended.
    Quotient,
    Remainder,
    FloorQuotient,
    FloorRemainder,

    /// Stands for the delay through a memory or a cell of another type, and has
    /// no meaning.
    Opaque,
  };

  Kind Op;
  llvm::SmallVector<RtlOperand, 2> Operands;
  Nets Result;
  bool IsInverted = false;
  /// The cell that it is a part of. A cell is replaced whole or not at all.
  uint32_t Cell = 0;
  /// As in Gate.
  uint32_t Origin = 0;

  bool isBitwise() const { return Op <= OneHotMux; }
  bool isMux() const { return Op == Mux || Op == OneHotMux; }
  /// The operands of a bitwise operation that are as wide as its result.
  llvm::ArrayRef<RtlOperand> values() const {
    return llvm::ArrayRef(Operands).drop_back(isMux());
  }
};

/// A port, a kept wire, or an input of any cell that stays.
struct RtlEndpoint {
  std::string Name;
  Nets Word;
  /// Whether it may lead back to a net of RtlModule::MayFollow without a
  /// register between, as the input of an instance may.
  bool MayLeadBack = true;
};

struct RtlModule {
  uint32_t NumNets = FirstWire;
  /// No net is the result of two.
  std::vector<RtlOperation> Operations;
  /// For each cell, whether it stays. Times still flow through its operations.
  llvm::BitVector IsKept;
  std::vector<RtlEndpoint> Endpoints;
  /// The nets that may follow from an endpoint. No new path may lead from one
  /// to such an endpoint, since it could close a loop.
  Nets MayFollow;
  /// The outputs of tristate buffers.
  Nets MayFloat;
  /// The nets that come no earlier, and those that are due no later.
  llvm::DenseMap<Net, Time> Arrivals, Deadlines;

  Time deadlineOf(Net N, Time Otherwise) const {
    const auto Given = Deadlines.find(N);
    return Given == Deadlines.end() ? Otherwise : Given->second;
  }
  auto operations(bool OfKeptCells) const {
    return llvm::make_filter_range(Operations,
                                   [this, OfKeptCells](const RtlOperation &Op) {
                                     return IsKept[Op.Cell] == OfKeptCells;
                                   });
  }
  auto kept() const { return operations(true); }
  auto replaced() const { return operations(false); }
};

/// Puts each operation after those that it reads. A cell on a loop is kept, and
/// loses its operations; returns those cells. A multiplexer that may pass on a
/// floating value is kept too.
std::vector<uint32_t> orderOperations(RtlModule &Module);

} // namespace igef

#endif // IGEF_RTL_RTLMODULE_H
