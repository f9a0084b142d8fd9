//===- Caller.h - A call that clang lays out --------------------*- C++ -*-===//

#ifndef IGEF_LIB_CLANGPLUGIN_CALLER_H
#define IGEF_LIB_CLANGPLUGIN_CALLER_H

#include "clang/AST/Decl.h"

namespace igef {

/// The types that \p Callee takes, as they are written, with that of 'this'.
llvm::SmallVector<clang::QualType>
parameterTypes(const clang::FunctionDecl &Callee);

/// The function that CallerAttribute describes.
clang::FunctionDecl *buildCaller(const clang::FunctionDecl &Callee,
                                 llvm::StringRef Name);

} // namespace igef

#endif // IGEF_LIB_CLANGPLUGIN_CALLER_H
