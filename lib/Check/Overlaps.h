//===- Overlaps.h - Overlaps that a function rules out ----------*- C++ -*-===//
//
// Types and 'restrict' promise that some accesses never meet. On an input that
// makes them meet, a difference is no fault of the new code.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_OVERLAPS_H
#define IGEF_LIB_CHECK_OVERLAPS_H

#include "llvm/IR/Instruction.h"
#include <map>
#include <set>

namespace igef {

class AccessLog {
public:
  struct Access {
    const llvm::Instruction *By;
    /// The argument or the global that its address is based on.
    uint32_t Object;
    bool Writes;
    /// The objects that running callees have as 'noalias' arguments.
    llvm::SmallVector<uint32_t> Restricted;

    bool operator<(const Access &Other) const {
      return std::tie(By, Object, Writes, Restricted) <
             std::tie(Other.By, Other.Object, Other.Writes, Other.Restricted);
    }
  };

  void note(const Access &New, uint64_t Address, uint64_t Size);
  /// Whether two objects have met where the code has promised that they do not.
  bool breaksPromise() const;

private:
  /// By the address of each byte.
  std::map<uint64_t, std::set<Access>> Accesses;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_OVERLAPS_H
