//===- ReadModule.h - Read IR from a file ---------------------------------===//

#ifndef IGEF_TOOLS_COMMON_READMODULE_H
#define IGEF_TOOLS_COMMON_READMODULE_H

#include "llvm/IR/Module.h"
#include "llvm/Support/Error.h"

namespace igef {

/// Reads a .ll or .bc file, and verifies it. A file that has no data layout
/// gets \p Layout.
llvm::Expected<std::unique_ptr<llvm::Module>>
readModule(llvm::StringRef Path, llvm::LLVMContext &Context,
           llvm::StringRef Layout = "");

} // namespace igef

#endif // IGEF_TOOLS_COMMON_READMODULE_H
