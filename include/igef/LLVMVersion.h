//===- LLVMVersion.h - Every difference between LLVM versions -------------===//

#ifndef IGEF_LLVMVERSION_H
#define IGEF_LLVMVERSION_H

#include "llvm/Config/llvm-config.h"
#include "llvm/IR/Instructions.h"

#if LLVM_VERSION_MAJOR >= 22
#define IGEF_PASS_PLUGIN_HEADER "llvm/Plugins/PassPlugin.h"
#else
#define IGEF_PASS_PLUGIN_HEADER "llvm/Passes/PassPlugin.h"
#endif

namespace igef {

inline bool hasSameSignFlag([[maybe_unused]] const llvm::ICmpInst &Compare) {
#if LLVM_VERSION_MAJOR >= 20
  return Compare.hasSameSign();
#else
  return false;
#endif
}

} // namespace igef

#endif // IGEF_LLVMVERSION_H
