//===- Address.h - Lanes that hold an address -------------------*- C++ -*-===//
//
// An address is an offset, as wide as the target's pointers, into an object. A
// tag above the bits of the lane names that object. The tag follows the address
// through casts, sums and memory, so that it is known what may be accessed, and
// what must not leave the circuit.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_SYNTH_ADDRESS_H
#define IGEF_LIB_SYNTH_ADDRESS_H

#include "igef/Datapath/Arithmetic.h"
#include "igef/Lowering/Lowering.h"

namespace igef {

/// A lane, taken apart.
struct Address {
  static constexpr unsigned ObjectBits = 30, TagBits = ObjectBits + 2;

  /// From a lane whose type has \p Width bits.
  Address(WordRef Lane, unsigned Width);
  /// The start of an object.
  static Address of(unsigned Object, unsigned Width);

  /// Empty if the word is plain data.
  Bits tag() const;
  Bits lane() const;

  /// The offset into the object, or else the value.
  Bits Word;
  /// The object's number; 0 for none.
  Bits Object;
  /// Whether it is a pointer that was made from plain data.
  Signal IsForeign;
  /// Whether it is an integer that was computed from where an object lies.
  Signal IsScrambled;
};

/// What an integer, or a lane that was read from memory, is as a pointer.
Address asPointer(Datapath &D, Address Value, unsigned PointerBits);

/// The lane that a cast to or from a pointer makes of \p Value.
Bits castAddress(Datapath &D, Address Value, const LaneType &To,
                 unsigned PointerBits);

/// Whether any lane of \p Operands is wider than its type.
bool hasAddress(const llvm::Instruction &I, llvm::ArrayRef<LaneBits> Operands);

/// When a compare or a subtraction holds an address against input bits that may
/// be one too, so that its result depends on where an object lies.
Signal meetsForeignAddress(Datapath &D, const llvm::Instruction &I,
                           llvm::ArrayRef<LaneBits> Operands);

/// As lowerLanes(), for a cast to or from a pointer, or where hasAddress().
std::optional<LaneBits> lowerOnAddresses(Datapath &D,
                                         const llvm::Instruction &I,
                                         llvm::ArrayRef<LaneBits> Operands,
                                         uint64_t MaxSize);

/// For an address where data must be, or data where an address must be.
inline llvm::Error makeAddressError(const llvm::Twine &Message) {
  return llvm::createStringError(std::make_error_code(std::errc::bad_address),
                                 Message);
}

/// As select(), for lanes of which either may have a tag.
Bits selectLane(Datapath &D, Signal Condition, WordRef IfOne, WordRef IfZero);

} // namespace igef

#endif // IGEF_LIB_SYNTH_ADDRESS_H
