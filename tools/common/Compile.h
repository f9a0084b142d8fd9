//===- Compile.h - From C, C++ or Rust to IR --------------------*- C++ -*-===//

#ifndef IGEF_TOOLS_COMMON_COMPILE_H
#define IGEF_TOOLS_COMMON_COMPILE_H

#include "llvm/IR/Module.h"
#include "llvm/Support/Error.h"

namespace igef {

/// Of C or C++.
bool isSourceFile(llvm::StringRef Path);
bool isRustFile(llvm::StringRef Path);

/// Runs clang on \p Path, with no shell in between. The IR is not optimized,
/// and has the names and lines of the source. Its annotations have the facts of
/// SourceFacts.h, with a caller for each function that \p Top may name.
llvm::Expected<std::unique_ptr<llvm::Module>>
compile(llvm::StringRef Path, llvm::ArrayRef<std::string> Flags,
        llvm::StringRef Top, llvm::LLVMContext &Context);

llvm::Expected<std::unique_ptr<llvm::Module>>
compileRust(llvm::StringRef Path, llvm::ArrayRef<std::string> Flags,
            llvm::LLVMContext &Context);

} // namespace igef

#endif // IGEF_TOOLS_COMMON_COMPILE_H
