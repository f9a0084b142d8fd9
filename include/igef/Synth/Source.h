//===- Source.h - From a file to one function -------------------*- C++ -*-===//

#ifndef IGEF_SYNTH_SOURCE_H
#define IGEF_SYNTH_SOURCE_H

#include "llvm/IR/Module.h"
#include "llvm/Support/Error.h"

namespace llvm {
class DILocalScope;
} // namespace llvm

namespace igef {

/// The function that the user means by \p Name: a symbol, a C++ name, a Rust
/// path, or nothing if there is only one. The error lists the candidates.
llvm::Expected<llvm::Function *> findTop(llvm::Module &M, llvm::StringRef Name);

/// Makes attributes of the annotations that SourceFacts.h describes.
void adoptSourceFacts(llvm::Module &M);

/// The names of the arguments in the source.
std::vector<std::string> argumentNames(const llvm::Function &F);

/// The first part of prepareForGates(), which leaves the local variables as
/// they are: arithmetic wraps, and the C library is defined.
void giveCircuitMeaning(llvm::Module &M);

/// Inlines, and turns local variables into values. Arithmetic wraps afterward,
/// as it does in a circuit.
void prepareForGates(llvm::Function &Top);

/// As prepareForGates(), but a store of the value that is there already stays,
/// and with it the load of that value.
void prepareKeepingStores(llvm::Function &Top);

/// Does no more than the checker's interpreter needs to run the whole program.
/// Nothing is concluded about any global, and one that is only declared is
/// zero.
/// Returns the functions that run before main(), in order.
std::vector<llvm::Function *> prepareForRunning(llvm::Function &Top);

/// Runs prepareForGates(), and then -O2 without the vectorizers, and unrolls
/// what loops it can, for word-level output.
void prepareForWords(llvm::Function &Top);

/// Puts back in place the networks that the pass has moved into functions.
void inlineNetworks(llvm::Function &Top);

/// Where an instruction comes from.
struct SourceLine {
  std::string File;
  /// 0 without debug information.
  unsigned Line = 0;
  std::string Function;

  /// For code from a library's header, the user's line that it is inlined at.
  static SourceLine of(const llvm::Instruction &I);
  /// Also if that is in a library.
  static SourceLine innermost(const llvm::Instruction &I);
  /// Whether of() finds a line of the user's own.
  static bool isKnownFor(const llvm::Instruction &I);
  /// The line on which \p F is declared.
  static SourceLine ofStart(const llvm::Function &F);
  /// The line on which \p F returns.
  static SourceLine ofReturn(const llvm::Function &F);
  std::string str() const;
};

/// Whether the user's \p Given can stand for \p Path: one ends in the other.
bool namesFile(llvm::StringRef Given, llvm::StringRef Path);

/// Whether \p Scope is in Rust's library, or in a header that does not lie
/// beside its source file.
bool isLibraryFile(const llvm::DILocalScope &Scope);

/// Writes Verilog with one operator for each instruction, for other tools to
/// synthesize. \p F must be one block of integer operations.
llvm::Error writeWordLevelVerilog(llvm::raw_ostream &OS,
                                  const llvm::Function &F);

} // namespace igef

#endif // IGEF_SYNTH_SOURCE_H
