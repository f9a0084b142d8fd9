//===- Compile.cpp - From C or C++ to IR ----------------------------------===//

#include "Compile.h"
#include "igef/Support/Error.h"

#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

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

namespace {
struct Output {
  bool HasFailed;
  /// Of standard output and of standard error.
  std::string Text[2];
};
} // namespace

/// Through pipes, so that there is no file for a full disk to refuse or for an
/// interrupt to leave behind.
static Expected<Output> runProgram(ArrayRef<StringRef> Command) {
  int Pipes[2][2];
  if (pipe(Pipes[0]) || pipe(Pipes[1]))
    return inContext("cannot run clang", errorCodeToError(errnoAsErrorCode()));
  // Without a reader of its own, the child ends once we are gone.
  for (const int *Ends : Pipes)
    fcntl(Ends[0], F_SETFD, FD_CLOEXEC);
  const std::string Out = "/dev/fd/" + std::to_string(Pipes[0][1]),
                    Err = "/dev/fd/" + std::to_string(Pipes[1][1]);
  std::string Failure;
  const sys::ProcessInfo Child = sys::ExecuteNoWait(
      Command.front(), Command, std::nullopt,
      {std::nullopt, StringRef(Out), StringRef(Err)}, 0, &Failure);
  for (const int *Ends : Pipes)
    close(Ends[1]);

  Output Result{};
  pollfd Open[] = {{Pipes[0][0], POLLIN, 0}, {Pipes[1][0], POLLIN, 0}};
  while ((Open[0].fd >= 0 || Open[1].fd >= 0) &&
         sys::RetryAfterSignal(-1, poll, &Open[0], 2, -1) > 0)
    for (auto [Pipe, Text] : zip_equal(Open, Result.Text)) {
      char Buffer[1 << 16];
      if (!Pipe.revents)
        continue;
      if (const ssize_t Size = read(Pipe.fd, Buffer, sizeof Buffer); Size > 0)
        Text.append(Buffer, Size);
      else
        close(std::exchange(Pipe.fd, -1));
    }
  if (Child.Pid == sys::ProcessInfo::InvalidPid)
    return makeError("cannot run clang: " + Failure);
  Result.HasFailed = sys::Wait(Child, std::nullopt).ReturnCode != 0;
  return Result;
}

static bool tellsOfNoMemory(StringRef Complaint) {
  return any_of(ArrayRef<StringRef>{"LLVM ERROR: out of memory",
                                    "std::bad_alloc", "failed to map segment",
                                    "Cannot allocate memory"},
                [&](StringRef Sign) { return Complaint.contains(Sign); });
}

Expected<std::unique_ptr<Module>>
compile(StringRef Path, ArrayRef<std::string> Flags, LLVMContext &Context) {
  if (std::error_code Failure =
          sys::fs::access(Path, sys::fs::AccessMode::Exist))
    return makeError("cannot read '" + Path + "': " + Failure.message());
  Expected<std::string> Clang = findClang();
  if (!Clang)
    return Clang.takeError();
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
                                    "-",
                                    "-fno-crash-diagnostics",
                                    Input};
  append_range(Command, Flags);
  if (sys::Process::StandardErrHasColors())
    Command.push_back("-fcolor-diagnostics");
  Expected<Output> Run = runProgram(Command);
  if (!Run)
    return Run.takeError();
  const auto &[Bitcode, Complaint] = Run->Text;
  if (Run->HasFailed && tellsOfNoMemory(Complaint))
    return makeError(
        "clang ran out of memory; allow more, or give a smaller input");
  errs() << Complaint;
  if (Run->HasFailed)
    return makeError("clang could not compile '" + Path +
                     "'; -I, -D and -std are passed on to it");
  return parseBitcodeFile({Bitcode, Path}, Context);
}

} // namespace igef
