//===- Declaration.h - A function as its source declares it -----*- C++ -*-===//

#ifndef IGEF_SYNTH_DECLARATION_H
#define IGEF_SYNTH_DECLARATION_H

#include "igef/Synth/Extract.h"
#include "llvm/IR/DebugInfoMetadata.h"

namespace igef {

/// A parameter, a result or a global.
struct DeclaredValue {
  std::string Name;
  /// Its type, or the one that it points to. Null stands for a byte.
  const llvm::DIType *Element = nullptr;
  bool IsPointer = false;
  /// How many elements there are; 0 if nothing says so.
  uint64_t Count = 1;
  /// For a _BitInt whose width is not in the debug information.
  unsigned BitIntWidth = 0;
  /// The arguments that the calling convention makes of it.
  unsigned FirstArgument = 0;
  unsigned EndArgument = 0;
  /// Whether it is a pointer that is written as an array with a length.
  bool IsArray = false;

  uint64_t elementBytes() const;
  /// The longest that is declared counts.
  void declareLength(uint64_t Length);
  /// Whether the source may know more of it than the debug information does.
  bool isIncomplete() const;
};

struct Declaration {
  std::optional<DeclaredValue> Result;
  std::vector<DeclaredValue> Parameters;
};

/// From the debug information. Fails if that does not fit the arguments.
llvm::Expected<Declaration> readDeclaration(const llvm::Function &F);

/// Makes \p Top read only the declared bits of each ac_int or ac_fixed that it
/// is given. Their code takes the rest of the word for an extension of those,
/// and would multiply all of it.
void ignoreSpareBits(llvm::Function &Top, const Declaration &Declared);

/// Says where the ports that \p Extracted has by the calling convention are not
/// those of \p Declared; empty if they are.
std::string findPortDifference(const Declaration &Declared,
                               const Extraction &Extracted);

} // namespace igef

#endif // IGEF_SYNTH_DECLARATION_H
