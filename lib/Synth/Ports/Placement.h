//===- Placement.h - Declared values among the arguments in IR --*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_PLACEMENT_H
#define IGEF_LIB_SYNTH_PORTS_PLACEMENT_H

#include "igef/Synth/Declaration.h"

namespace igef {

/// The IR types that carry \p Value, which is placed, as a struct that lies
/// over its bytes; null if it is passed by its address.
llvm::StructType *partsOf(const DeclaredValue &Value, const llvm::Function &F);

/// Gives each of \p Declared its arguments of \p F. Returns false unless their
/// layout is the same under every calling convention that has such arguments.
bool placeArguments(Declaration &Declared, const llvm::Function &F);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_PLACEMENT_H
