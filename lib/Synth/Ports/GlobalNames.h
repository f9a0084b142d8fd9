//===- GlobalNames.h - What the user calls a global -------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_GLOBALNAMES_H
#define IGEF_LIB_SYNTH_PORTS_GLOBALNAMES_H

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"

namespace igef {

const llvm::DIGlobalVariable *debugInfoOf(const llvm::GlobalVariable &Global);
std::string sourceName(const llvm::GlobalVariable &Global);

/// What the user may mean by \p Name: a symbol, a name in the source, or
/// FILE:NAME.
llvm::SmallVector<llvm::GlobalVariable *> findGlobals(llvm::Module &M,
                                                      llvm::StringRef Name);

/// Its name in the source, after its file if that tells it from the others.
std::string readableName(llvm::GlobalVariable &Global);
/// The readable name, or the symbol if that name fits others too.
std::string uniqueName(llvm::GlobalVariable &Global);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_GLOBALNAMES_H
