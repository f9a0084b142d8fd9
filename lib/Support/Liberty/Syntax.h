//===- Syntax.h - The groups and attributes of Liberty ----------*- C++ -*-===//

#ifndef IGEF_LIB_SUPPORT_LIBERTY_SYNTAX_H
#define IGEF_LIB_SUPPORT_LIBERTY_SYNTAX_H

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

namespace igef {

/// "name : value;", "name (values);" or "name (values) { members }". It points
/// into the text.
struct LibertyGroup {
  llvm::StringRef Kind;
  unsigned Line = 0;
  llvm::SmallVector<llvm::StringRef, 1> Values = {};
  std::vector<LibertyGroup> Members = {};

  llvm::StringRef name() const { return Values.empty() ? "" : Values.front(); }
  auto all(llvm::StringRef Wanted) const {
    return llvm::make_filter_range(
        Members, [Wanted](const LibertyGroup &M) { return M.Kind == Wanted; });
  }
  const LibertyGroup *find(llvm::StringRef Wanted) const;
  /// The value of that attribute; empty if there is none.
  llvm::StringRef operator[](llvm::StringRef Wanted) const;
};

/// The group "library".
llvm::Expected<LibertyGroup> parseLibertySyntax(llvm::StringRef Text);

/// The truth table of a "function" attribute over \p Pins, in all 64 bits.
/// Nothing if it is malformed, or names something else.
std::optional<uint64_t> parseCellFunction(llvm::StringRef Text,
                                          llvm::ArrayRef<llvm::StringRef> Pins);

} // namespace igef

#endif // IGEF_LIB_SUPPORT_LIBERTY_SYNTAX_H
