//===- ShortList.h - A list of names for a message --------------*- C++ -*-===//

#ifndef IGEF_SUPPORT_SHORTLIST_H
#define IGEF_SUPPORT_SHORTLIST_H

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

namespace igef {

/// The first \p MaxShown of \p Names with commas, and "..." for any others.
template <typename Range>
std::string shortList(const Range &Names, size_t MaxShown = 16) {
  const size_t Count = llvm::range_size(Names);
  const auto End = std::next(Names.begin(), std::min(Count, MaxShown));
  return llvm::join(Names.begin(), End, ", ") +
         (Count > MaxShown ? ", ..." : "");
}

} // namespace igef

#endif // IGEF_SUPPORT_SHORTLIST_H
