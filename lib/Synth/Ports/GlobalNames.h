//===- GlobalNames.h - What the user calls a global -------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_GLOBALNAMES_H
#define IGEF_LIB_SYNTH_PORTS_GLOBALNAMES_H

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"

namespace igef {

const llvm::DIGlobalVariable *debugInfoOf(const llvm::GlobalVariable &Global);
/// Null if it is unknown, or if LLVM has given the variable another layout.
const llvm::DIType *declaredTypeOf(const llvm::GlobalVariable &Global);
std::string sourceName(const llvm::GlobalVariable &Global);

/// The variables of a module by name, until a pass renames or deletes one.
class GlobalNames {
public:
  using Variables = llvm::SmallVector<llvm::GlobalVariable *, 1>;

  explicit GlobalNames(llvm::Module &M);

  /// What the user may mean by \p Name: a symbol, a name in the source, or
  /// FILE:NAME.
  Variables find(llvm::StringRef Name) const;
  /// Its name in the source, after its file if that tells it from the others.
  std::string readable(const llvm::GlobalVariable &Global) const;
  /// The readable name, or the symbol if that name fits others too.
  std::string unique(const llvm::GlobalVariable &Global) const;

private:
  bool isOnlyFor(llvm::StringRef Name,
                 const llvm::GlobalVariable &Global) const;

  llvm::StringMap<Variables> BySymbol, BySource;
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_GLOBALNAMES_H
