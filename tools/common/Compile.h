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
/// and has the names and lines of the source.
llvm::Expected<std::unique_ptr<llvm::Module>>
compile(llvm::StringRef Path, llvm::ArrayRef<std::string> Flags,
        llvm::LLVMContext &Context);

llvm::Expected<std::unique_ptr<llvm::Module>>
compileRust(llvm::StringRef Path, llvm::ArrayRef<std::string> Flags,
            llvm::LLVMContext &Context);

/// clang's syntax tree of what has \p Name in its name; empty if clang fails.
std::string dumpDeclarations(llvm::StringRef Path,
                             llvm::ArrayRef<std::string> Flags,
                             llvm::StringRef Name);

} // namespace igef

#endif // IGEF_TOOLS_COMMON_COMPILE_H
