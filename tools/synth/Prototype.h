//===- Prototype.h - A function's types, with clang's help ------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_PROTOTYPE_H
#define IGEF_TOOLS_SYNTH_PROTOTYPE_H

#include "Program.h"
#include "igef/Synth/Declaration.h"

namespace igef {

/// As readDeclaration(). From the source, if that is at hand, it adds the
/// length of each array parameter, which C drops from its type.
llvm::Expected<Declaration> readPrototype(const llvm::Function &F,
                                          const ProgramSource &Source);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_PROTOTYPE_H
