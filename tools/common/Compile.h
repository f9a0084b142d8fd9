//===- Compile.h - From C or C++ to IR --------------------------*- C++ -*-===//

#ifndef IGEF_TOOLS_COMMON_COMPILE_H
#define IGEF_TOOLS_COMMON_COMPILE_H

#include "llvm/IR/Module.h"
#include "llvm/Support/Error.h"

namespace igef {

bool isSourceFile(llvm::StringRef Path);

/// Runs clang on \p Path, with no shell in between. The IR is not optimized,
/// and has the names and lines of the source.
llvm::Expected<std::unique_ptr<llvm::Module>>
compile(llvm::StringRef Path, llvm::ArrayRef<std::string> Flags,
        llvm::LLVMContext &Context);

} // namespace igef

#endif // IGEF_TOOLS_COMMON_COMPILE_H
