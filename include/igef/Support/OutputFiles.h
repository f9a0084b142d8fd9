//===- OutputFiles.h - Write a run's files, and lose none -------*- C++ -*-===//
//
// Every program writes through these functions. They know what the process has
// read, and compare files rather than the spellings of their paths.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_SUPPORT_OUTPUTFILES_H
#define IGEF_SUPPORT_OUTPUTFILES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

namespace igef {

struct OutputFile {
  /// The option that names it.
  llvm::StringRef Flag;
  /// "-" is standard output.
  std::string Path;
  std::string Text = {};
};

/// From now on no output may be this file; "-" is standard input. Returns
/// whether the path is new. readTextFile() does this for all that it reads.
bool protectFile(llvm::StringRef Path, llvm::StringRef Role = "an input");

/// Fails if one of \p Files is protected, is another of them, or has no place
/// to go. It needs no texts, and so can come before the slow work.
llvm::Error checkOutputs(llvm::ArrayRef<OutputFile> Files);

/// Checks \p Files, and writes all of them or none. A symbolic link stays, and
/// the file that it leads to is written.
llvm::Error writeOutputs(llvm::ArrayRef<OutputFile> Files);

/// Whether \p Path is "-", or another name of what standard output goes to.
bool isStandardOutput(llvm::StringRef Path);

/// What \p Print prints.
std::string printed(llvm::function_ref<void(llvm::raw_ostream &)> Print);

} // namespace igef

#endif // IGEF_SUPPORT_OUTPUTFILES_H
