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

/// For SCEVExpander. It is a template, so that this header need not have that.
template <typename Expander, typename Evolution>
Expander createExpander(Evolution &Values) {
#if LLVM_VERSION_MAJOR >= 22
  return Expander(Values, "limbs");
#else
  return Expander(Values, Values.getDataLayout(), "limbs");
#endif
}

} // namespace igef

#endif // IGEF_LLVMVERSION_H
