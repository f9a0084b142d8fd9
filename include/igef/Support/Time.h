//===- Time.h - Arrival times and delays ----------------------------------===//

#ifndef IGEF_SUPPORT_TIME_H
#define IGEF_SUPPORT_TIME_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <cstdint>
#include <string>
#include <vector>

namespace igef {

/// A time or a delay in the unit of the delay model. It is fixed point, so that
/// ties are exact and every machine builds the same network.
class Time {
public:
  static constexpr int64_t TicksPerUnit = 1000;
  /// The largest time a user may give; sums stay far from overflow.
  static constexpr int64_t MaxUnits = 1'000'000'000'000'000;

  constexpr Time(int64_t Units = 0) : Ticks(Units * TicksPerUnit) {}
  static constexpr Time fromTicks(int64_t Ticks) {
    Time T;
    T.Ticks = Ticks;
    return T;
  }
  /// When a constant arrives: before everything, whatever delay is added.
  static constexpr Time constant() { return fromTicks(-2 * Horizon); }
  /// When an unused signal is required: after everything.
  static constexpr Time never() { return fromTicks(2 * Horizon); }

  constexpr bool isConstant() const { return Ticks < -Horizon; }
  constexpr bool isNever() const { return Ticks > Horizon; }
  constexpr int64_t ticks() const { return Ticks; }
  double toDouble() const { return static_cast<double>(Ticks) / TicksPerUnit; }
  std::string str() const;

  friend constexpr Time operator+(Time A, Time B) {
    return fromTicks(A.Ticks + B.Ticks);
  }
  friend constexpr Time operator-(Time A, Time B) {
    return fromTicks(A.Ticks - B.Ticks);
  }
  friend constexpr Time operator*(Time A, int64_t N) {
    return fromTicks(A.Ticks * N);
  }
  friend constexpr Time operator/(Time A, int64_t N) {
    return fromTicks(A.Ticks / N);
  }
  friend constexpr bool operator==(Time A, Time B) {
    return A.Ticks == B.Ticks;
  }
  friend constexpr bool operator!=(Time A, Time B) {
    return A.Ticks != B.Ticks;
  }
  friend constexpr bool operator<(Time A, Time B) { return A.Ticks < B.Ticks; }
  friend constexpr bool operator<=(Time A, Time B) {
    return A.Ticks <= B.Ticks;
  }
  friend constexpr bool operator>(Time A, Time B) { return A.Ticks > B.Ticks; }
  friend constexpr bool operator>=(Time A, Time B) {
    return A.Ticks >= B.Ticks;
  }

private:
  static constexpr int64_t Horizon = int64_t(3) << 59;
  int64_t Ticks;
};

llvm::raw_ostream &operator<<(llvm::raw_ostream &OS, Time T);

/// The output time of a two-input gate. With a constant input it is a wire.
constexpr Time afterGate(Time A, Time B, Time Delay) {
  Time Later = std::max(A, B);
  return std::min(A, B).isConstant() ? Later : Later + Delay;
}

/// Rounds to the nearest tick, and refuses what no Time can stand for.
llvm::Expected<Time> makeTime(long double Units);

/// Parses a decimal number such as "3", "0.25" or "1e3".
llvm::Expected<Time> parseTime(llvm::StringRef Text);
/// The same for a number in a unit that is \p Scale of ours.
llvm::Expected<Time> parseScaledTime(llvm::StringRef Text, long double Scale);

/// Parses "0,1,2" into one time for each of \p Width bits. A single number
/// stands for all bits.
llvm::Expected<std::vector<Time>> parseTimeList(llvm::StringRef Text,
                                                unsigned Width);

} // namespace igef

#endif // IGEF_SUPPORT_TIME_H
