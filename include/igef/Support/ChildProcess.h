//===- ChildProcess.h - Run a program and leave nothing behind --*- C++ -*-===//

#ifndef IGEF_SUPPORT_CHILDPROCESS_H
#define IGEF_SUPPORT_CHILDPROCESS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

namespace igef {

/// A file that this process shares with the programs that it starts. No folder
/// lists it, so it is gone with them however they end.
class ScratchFile {
public:
  static llvm::Expected<ScratchFile> create(llvm::StringRef Text = "");
  ScratchFile(ScratchFile &&Other)
      : Descriptor(std::exchange(Other.Descriptor, -1)) {}
  ~ScratchFile();

  std::string path() const { return "/dev/fd/" + std::to_string(Descriptor); }
  /// What it holds now.
  std::string text() const;

private:
  explicit ScratchFile(int Descriptor) : Descriptor(Descriptor) {}

  int Descriptor;
};

/// Runs \p Command with both of its outputs in \p Log, and fails unless it
/// exits with 0. If this process ends first, even by SIGKILL, then so does the
/// command, with all that it has started.
llvm::Error runChild(llvm::ArrayRef<std::string> Command,
                     const ScratchFile &Log);

} // namespace igef

#endif // IGEF_SUPPORT_CHILDPROCESS_H
