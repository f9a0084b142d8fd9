//===- LowerFloat.h - Instructions on floats --------------------*- C++ -*-===//

#ifndef IGEF_LIB_LOWERING_LOWERFLOAT_H
#define IGEF_LIB_LOWERING_LOWERFLOAT_H

#include "igef/Lowering/Lowering.h"

namespace igef {

/// One lane of \p I; empty unless floatOperationOf() knows it.
Bits lowerFloat(Datapath &D, const llvm::Instruction &I,
                llvm::ArrayRef<Bits> Operands);

} // namespace igef

#endif // IGEF_LIB_LOWERING_LOWERFLOAT_H
