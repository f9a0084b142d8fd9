//===- Declaration.h - A function as its source declares it -----*- C++ -*-===//

#ifndef IGEF_SYNTH_DECLARATION_H
#define IGEF_SYNTH_DECLARATION_H

#include "igef/Synth/Extract.h"
#include "llvm/IR/DebugInfoMetadata.h"

namespace igef {

/// One number in memory. All sizes are in bits.
struct Field {
  uint64_t Offset;
  unsigned Width;
  /// What it is extended to there.
  unsigned StoredWidth;
  bool IsSigned = false;
  /// Null for an integer.
  const llvm::fltSemantics *Format = nullptr;
  /// Whether it is a byte of a union, or of an enum with data.
  bool MayBePadding = false;
};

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
  /// The arguments that the calling convention makes of it, if those are known.
  unsigned FirstArgument = 0;
  unsigned EndArgument = 0;
  /// Whether it is a pointer that is written as an array with a length.
  bool IsArray = false;

  uint64_t elementBytes() const;
  /// For each of its numbers: the offset of its lowest bit, and its name.
  std::vector<std::pair<uint64_t, std::string>> lowestBits() const;
  /// The longest that is declared counts.
  void declareLength(uint64_t Length);
};

struct Declaration {
  std::optional<DeclaredValue> Result;
  std::vector<DeclaredValue> Parameters;
  /// Whether it is sure which bytes of each value the arguments in the IR hold.
  bool IsPlaced = false;
};

/// From the debug information, and from what clang has said of \p F.
llvm::Expected<Declaration> readDeclaration(const llvm::Function &F);

/// Gives the module of \p Top a function that calls it as CallerAttribute
/// describes. That is clang's own where there is one. Otherwise it fails unless
/// \p Declared is placed.
llvm::Error provideCaller(llvm::Function &Top, const Declaration &Declared);
/// Makes \p Call one of \p Top, which the inliner takes whatever its size.
void inlineLater(llvm::CallBase &Call, llvm::Function &Top);
/// The function that provideCaller() has made, or null.
llvm::Function *findCaller(llvm::Module &M);
/// Deletes those of clang's callers that provideCaller() has not taken.
void eraseSpareCallers(llvm::Module &M);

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
