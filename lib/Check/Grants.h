//===- Grants.h - What accesses show about memory ---------------*- C++ -*-===//
//
// A load or a store is undefined unless its memory exists, is aligned, and may
// be written. The new code may rely on such a fact only where the old one does.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_GRANTS_H
#define IGEF_LIB_CHECK_GRANTS_H

#include "Formula.h"
#include "Signature.h"
#include <map>

namespace igef {

/// Facts about the memory of the parameters, each with the condition under
/// which the old code would be undefined without it.
class Grants {
public:
  struct Fact {
    /// A to D are the numbers.
    enum Kind : uint8_t {
      Starts,   ///< The object begins at or before offset A.
      Ends,     ///< It ends at or after offset A.
      Aligned,  ///< The address at offset B is a multiple of A.
      Writable, ///< Byte A may be written.
      Apart,    ///< D bytes from A do not overlap those of object B from C.
    };
    Kind Is;
    unsigned Object;
    std::array<uint64_t, 4> Numbers;

    auto key() const { return std::tie(Is, Object, Numbers); }
    bool operator<(const Fact &Other) const { return key() < Other.key(); }
    /// What is wrong if the new code needs it, and the old does not.
    std::string describe(const Signature &Parameters) const;
  };

  explicit Grants(Formula &F) : F(F) {}

  void add(Fact Given, Lit When);
  /// When the old code shows that \p Wanted holds.
  Lit whenHolds(const Fact &Wanted) const;

private:
  Formula &F;
  std::map<Fact, Lit> Known;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_GRANTS_H
