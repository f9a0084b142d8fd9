//===- Compile.cpp - From C or C++ to IR ----------------------------------===//

#include "Compile.h"
#include "ReadModule.h"
#include "igef/Support/Error.h"

#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileUtilities.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"

using namespace llvm;

namespace igef {

bool isSourceFile(StringRef Path) {
  return is_contained({".c", ".cc", ".cpp", ".cxx", ".C"},
                      sys::path::extension(Path));
}

/// Of our own LLVM's version, since another writes IR that we may not read.
static Expected<std::string> findClang() {
  const std::string Name = "clang-" + std::to_string(LLVM_VERSION_MAJOR);
  if (ErrorOr<std::string> Found = sys::findProgramByName(Name))
    return *Found;
  if (ErrorOr<std::string> Found =
          sys::findProgramByName("clang", {IGEF_LLVM_TOOLS_DIR}))
    return *Found;
  return makeError("cannot find " + Name +
                   "; install it, or give a .ll or .bc file");
}

Expected<std::unique_ptr<Module>>
compile(StringRef Path, ArrayRef<std::string> Flags, LLVMContext &Context) {
  if (std::error_code Failure =
          sys::fs::access(Path, sys::fs::AccessMode::Exist))
    return makeError("cannot read '" + Path + "': " + Failure.message());
  Expected<std::string> Clang = findClang();
  if (!Clang)
    return Clang.takeError();
  SmallString<128> Bitcode;
  if (std::error_code Failure =
          sys::fs::createTemporaryFile("igef", "bc", Bitcode))
    return makeError("cannot create a temporary file: " + Failure.message());
  FileRemover Cleanup(Bitcode);

  // In the build folder and once installed, igef.h is in bin/../include.
  static char Anchor;
  SmallString<128> Headers(
      sys::path::parent_path(sys::fs::getMainExecutable("", &Anchor)));
  sys::path::append(Headers, "..", "include");
  // clang would take such a name for a flag, or for a file of flags.
  const std::string Input =
      (Path.starts_with("-") || Path.starts_with("@") ? "./" + Path : Path)
          .str();
  std::vector<StringRef> Command = {*Clang,
                                    "-O2",
                                    "-Xclang",
                                    "-disable-llvm-passes",
                                    "-g",
                                    "-fno-discard-value-names",
                                    "-U_FORTIFY_SOURCE",
                                    "-idirafter",
                                    Headers,
                                    "-c",
                                    "-emit-llvm",
                                    "-o",
                                    Bitcode,
                                    Input};
  append_range(Command, Flags);
  if (sys::ExecuteAndWait(*Clang, Command) != 0)
    return makeError("clang could not compile '" + Path +
                     "'; -I, -D and -std are passed on to it");
  return readModule(Bitcode, Context);
}

} // namespace igef
