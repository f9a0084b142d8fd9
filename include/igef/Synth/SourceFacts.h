//===- SourceFacts.h - What clang knows and the IR does not -----*- C++ -*-===//
//
// igef-synth runs clang with a plugin, which writes each fact as an annotation
// "NAME=VALUE". Those become string attributes as soon as the IR is read.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_SYNTH_SOURCEFACTS_H
#define IGEF_SYNTH_SOURCEFACTS_H

#include "llvm/ADT/StringRef.h"

namespace igef {

/// The plugin's name. Its one argument is "top=", and then what --top says.
constexpr llvm::StringLiteral SourceFactsPlugin = "igef-facts";

/// On a function, with the name of its caller. That takes the address of the
/// result, and then that of each parameter, or the parameter itself if it is a
/// pointer or a reference. Its one indirect call is meant for the function.
constexpr llvm::StringLiteral CallerAttribute = "igef-caller";
/// The name of every caller starts with this.
constexpr llvm::StringLiteral CallerName = "igef.caller";

/// On a caller, with a number for the result and for each parameter: its length
/// if it is written as an array, and its width if it is a _BitInt. Otherwise
/// the number is 0.
constexpr llvm::StringLiteral LengthsAttribute = "igef-lengths";
constexpr llvm::StringLiteral WidthsAttribute = "igef-widths";

/// On a global variable that is defined without an initializer.
constexpr llvm::StringLiteral UnsetAttribute = "igef-unset";

} // namespace igef

#endif // IGEF_SYNTH_SOURCEFACTS_H
