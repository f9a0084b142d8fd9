//===- CpuCheck.h - Check what target=cpu does ------------------*- C++ -*-===//

#ifndef IGEF_LIB_PASSCHECK_CPUCHECK_H
#define IGEF_LIB_PASSCHECK_CPUCHECK_H

#include "igef/PassCheck/PassCheck.h"

namespace igef {

llvm::Expected<std::vector<FunctionVerdict>>
checkCpuRewrites(llvm::Module &M, const Options &PassOpts,
                 const CheckOptions &Opts);

} // namespace igef

#endif // IGEF_LIB_PASSCHECK_CPUCHECK_H
