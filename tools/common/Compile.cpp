//===- Compile.cpp - From C, C++ or Rust to IR ----------------------------===//

#include "Compile.h"
#include "igef/Support/Error.h"
#include "igef/Synth/SourceFacts.h"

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

bool isRustFile(StringRef Path) { return Path.ends_with(".rs"); }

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
  const std::string Cannot =
      ("cannot run " + sys::path::filename(Command.front())).str();
  int Pipes[2][2];
  if (pipe(Pipes[0]) || pipe(Pipes[1]))
    return inContext(Cannot, errorCodeToError(errnoAsErrorCode()));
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
    return makeError(Cannot + ": " + Failure);
  Result.HasFailed = sys::Wait(Child, std::nullopt).ReturnCode != 0;
  return Result;
}

static bool tellsOfNoMemory(StringRef Complaint) {
  return any_of(ArrayRef<StringRef>{"LLVM ERROR: out of memory",
                                    "std::bad_alloc", "failed to map segment",
                                    "Cannot allocate memory"},
                [&](StringRef Sign) { return Complaint.contains(Sign); });
}

/// A compiler would take some names for a flag, or for a file of flags.
static Expected<std::string> asInput(StringRef Path) {
  if (std::error_code Failure =
          sys::fs::access(Path, sys::fs::AccessMode::Exist))
    return makeError("cannot read '" + Path + "': " + Failure.message());
  return (Path.starts_with("-") || Path.starts_with("@") ? "./" + Path : Path)
      .str();
}

/// Shows what the compiler has said, and reads what it has written.
static Expected<std::unique_ptr<Module>> readOutput(Expected<Output> Run,
                                                    StringRef Compiler,
                                                    StringRef Path,
                                                    LLVMContext &Context) {
  if (!Run)
    return Run.takeError();
  const auto &[Bitcode, Complaint] = Run->Text;
  if (Run->HasFailed && tellsOfNoMemory(Complaint))
    return makeError(Compiler +
                     " ran out of memory; allow more, or give a smaller input");
  errs() << Complaint;
  if (Run->HasFailed)
    return makeError(Compiler + " could not compile '" + Path +
                     "'; flags after -- are passed on to it");
  Expected<std::unique_ptr<Module>> M =
      parseBitcodeFile({Bitcode, Path}, Context);
  if (M)
    return M;
  consumeError(M.takeError());
  return makeError(Compiler + " wrote no IR for '" + Path +
                   "'; take away the flag that chooses another output");
}

Expected<std::unique_ptr<Module>> compile(StringRef Path,
                                          ArrayRef<std::string> Flags,
                                          StringRef Top, LLVMContext &Context) {
  Expected<std::string> Input = asInput(Path);
  if (!Input)
    return Input.takeError();
  Expected<std::string> Clang = findClang();
  if (!Clang)
    return Clang.takeError();
  // The build folder is laid out as an installation is.
  static char Anchor;
  const std::string Prefix = sys::path::parent_path(
                                 sys::path::parent_path(
                                     sys::fs::getMainExecutable("", &Anchor)))
                                 .str(),
                    Headers = Prefix + "/include",
                    Plugin = Prefix + "/lib/igef-clang.so",
                    LoadPlugin = "-fplugin=" + Plugin,
                    TopArgument = ("top=" + Top).str(),
                    ForPlugin = ("-plugin-arg-" + SourceFactsPlugin).str();
  if (!sys::fs::exists(Plugin))
    return makeError(
        "cannot find '" + Plugin +
        "'; keep this program in the installation that it came with");
  std::vector<StringRef> Command = {*Clang,
                                    "-O2",
                                    "-U_FORTIFY_SOURCE",
                                    "-idirafter",
                                    Headers,
                                    "-fno-crash-diagnostics",
                                    LoadPlugin,
                                    "-Xclang",
                                    "-disable-llvm-passes",
                                    "-g",
                                    "-fstandalone-debug",
                                    "-fno-discard-value-names",
                                    "-c",
                                    "-emit-llvm",
                                    "-o",
                                    "-"};
  // Each operation on floats is then rounded to its own type, and once.
  append_values(Command, "-ffp-contract=off", "-Xclang",
                "-ffloat16-excess-precision=none", "-Xclang",
                "-fbfloat16-excess-precision=none");
  append_values(Command, "-Xclang", ForPlugin, "-Xclang", TopArgument);
  if (sys::Process::StandardErrHasColors())
    Command.push_back("-fcolor-diagnostics");
  append_range(Command, Flags);
  Command.push_back(*Input);
  return readOutput(runProgram(Command), "clang", Path, Context);
}

/// We cannot read the IR of a later LLVM than our own.
static Error checkRustVersion(StringRef Rustc) {
  Expected<Output> Run = runProgram({Rustc, "-vV"});
  if (!Run)
    return Run.takeError();
  auto NumberAfter = [&](StringRef Label) {
    unsigned Number = 0;
    StringRef(Run->Text[0]).split(Label).second.consumeInteger(10, Number);
    return Number;
  };
  // An older one would write a file that is called "-".
  if (const unsigned Minor = NumberAfter("release: 1."); Minor && Minor < 72)
    return makeError("rustc is older than 1.72; install a newer one, or give "
                     "the file that its --emit=llvm-ir writes");
  const unsigned Version = NumberAfter("LLVM version: ");
  if (Version <= LLVM_VERSION_MAJOR)
    return Error::success();
  return makeError("rustc has LLVM " + Twine(Version) + ", and this program " +
                   Twine(LLVM_VERSION_MAJOR) +
                   "; put an older rustc first on the PATH");
}

Expected<std::unique_ptr<Module>>
compileRust(StringRef Path, ArrayRef<std::string> Flags, LLVMContext &Context) {
  Expected<std::string> Input = asInput(Path);
  if (!Input)
    return Input.takeError();
  const ErrorOr<std::string> Rustc = sys::findProgramByName("rustc");
  if (!Rustc)
    return makeError(
        "cannot find rustc; install it, or give a .ll or .bc file");
  if (Error E = checkRustVersion(*Rustc))
    return E;
  // Without link-dead-code, a small function is left to the crates that call
  // it.
  std::vector<StringRef> Command = {*Rustc,
                                    "-Copt-level=2",
                                    "-Cdebuginfo=2",
                                    "-Cno-prepopulate-passes",
                                    "-Clink-dead-code",
                                    "-Cpanic=abort",
                                    "-Ccodegen-units=1",
                                    "--emit=llvm-bc=-",
                                    *Input};
  for (StringRef Default : {"--crate-type=lib", "--edition=2021"})
    if (none_of(Flags, [&](StringRef Flag) {
          return Flag.starts_with(Default.split('=').first);
        }))
      Command.push_back(Default);
  append_range(Command, Flags);
  return readOutput(runProgram(Command), "rustc", Path, Context);
}

} // namespace igef
