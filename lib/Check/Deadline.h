//===- Deadline.h - When a proof gives up -----------------------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_DEADLINE_H
#define IGEF_LIB_CHECK_DEADLINE_H

#include <chrono>

namespace igef {

class Deadline {
public:
  using Seconds = std::chrono::duration<double>;

  explicit Deadline(Seconds Limit) : Limit(Limit) {}
  /// For work that is bounded by counting, so that its result never varies.
  static Deadline never() { return Deadline(Seconds::max()); }

  bool hasPassed() const {
    return std::chrono::steady_clock::now() - Start > Limit;
  }

private:
  std::chrono::steady_clock::time_point Start =
      std::chrono::steady_clock::now();
  Seconds Limit;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_DEADLINE_H
