//===- ArrivalModel.h - Arrival times through each operation --------------===//
//
// Wiring and logic are exact. Arithmetic is an estimate of a fast circuit; the
// formulas are in docs/timing.md. Nothing here knows about IR.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_ANALYSIS_ARRIVALMODEL_H
#define IGEF_ANALYSIS_ARRIVALMODEL_H

#include "igef/Support/DelayModel.h"
#include "llvm/ADT/APInt.h"
#include "llvm/ADT/ArrayRef.h"

namespace igef {

/// When one bit is ready, or which constant it is.
class BitArrival {
public:
  BitArrival(Time At = 0) : At(At) {}
  static BitArrival constant(bool Value) {
    return Time::constant() + Time::fromTicks(Value);
  }

  bool isConstant() const { return At.isConstant(); }
  bool isZero() const { return At == constant(false).At; }
  bool isOne() const { return At == constant(true).At; }
  Time time() const { return isConstant() ? Time::constant() : At; }

  BitArrival operator~() const {
    return isConstant() ? constant(isZero()) : *this;
  }
  friend bool operator==(BitArrival A, BitArrival B) { return A.At == B.At; }

private:
  Time At;
};

/// The bits of a value, low bit first.
using Profile = std::vector<BitArrival>;
using ProfileRef = llvm::ArrayRef<BitArrival>;

Profile constantProfile(const llvm::APInt &Value);
Profile invert(ProfileRef Word);
/// Truncates or extends to \p Width.
Profile resize(ProfileRef Word, size_t Width, bool Signed = false);
/// The same times, with each constant bit as a signal at time 0.
Profile withoutConstants(Profile Word);
/// Time::constant() if every bit is constant.
Time latest(ProfileRef Word);
/// Time::never() if every bit is constant.
Time earliest(ProfileRef Word);
/// Makes each bit that is no constant later by \p Delay, which may be negative.
void delay(Profile &Word, Time Delay);
/// The value, if every bit is constant.
std::optional<llvm::APInt> constantValue(ProfileRef Word);

/// The spread of the paper's delay profile over the bits that are not constant.
Time skew(ProfileRef A, ProfileRef B);

/// Writes "0 1 2x4 =0x8": a time or =constant, with a count where it repeats.
void printProfile(llvm::raw_ostream &OS, ProfileRef Word);

class ArrivalModel {
public:
  explicit ArrivalModel(const DelayModel &Model) : Model(Model) {}

  const DelayModel &delays() const { return Model; }

  BitArrival andOf(BitArrival A, BitArrival B) const;
  BitArrival orOf(BitArrival A, BitArrival B) const;
  BitArrival xorOf(BitArrival A, BitArrival B) const;
  BitArrival mux(BitArrival Select, BitArrival IfOne, BitArrival IfZero) const;
  Profile mux(BitArrival Select, ProfileRef IfOne, ProfileRef IfZero) const;

  /// The sum, and above it the carry-out.
  Profile add(ProfileRef A, ProfileRef B, bool CarryIn = false) const;
  Profile subtract(ProfileRef A, ProfileRef B) const {
    return add(A, invert(B), true);
  }
  /// The sum of words of one width, through a compressor tree. It has no
  /// constant bits.
  Profile addRows(llvm::ArrayRef<Profile> Rows) const;
  /// The low \p Width bits of the unsigned product.
  Profile multiply(ProfileRef A, ProfileRef B, size_t Width) const;
  Profile divide(ProfileRef A, ProfileRef B, bool Signed, bool Remainder) const;
  Profile negateIf(BitArrival Condition, ProfileRef Word) const;
  BitArrival equal(ProfileRef A, ProfileRef B) const;
  BitArrival less(ProfileRef A, ProfileRef B, bool Signed) const;
  /// Shifts toward bit 0 by the low \p Stages bits of \p Amount.
  Profile shiftDown(ProfileRef Word, ProfileRef Amount, unsigned Stages,
                    BitArrival Fill) const;
  Profile countOnes(ProfileRef Word) const;
  Profile countZeros(ProfileRef Word) const;

private:
  Profile divideByConstant(ProfileRef A, const llvm::APInt &Divisor,
                           bool Remainder) const;
  Profile divideLong(ProfileRef A, ProfileRef B, bool Remainder) const;
  Time carryStep() const;
  Time compress(Time Latest, double Rows) const;
  double rowWeight(Time Lead) const;

  const DelayModel &Model;
};

} // namespace igef

#endif // IGEF_ANALYSIS_ARRIVALMODEL_H
