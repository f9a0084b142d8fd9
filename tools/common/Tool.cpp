//===- Tool.cpp - What every command-line tool does alike -----------------===//

#include "Tool.h"
#include "igef/Support/Error.h"
#include "igef/Support/OutputFiles.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Memory.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Signals.h"
#include "llvm/Support/StringSaver.h"
#include "llvm/Support/WithColor.h"
#include <csignal>
#include <sys/resource.h>
#include <unistd.h>

using namespace llvm;

namespace igef {

static StringRef ToolName;

/// Says why and exits, without the heap and without LLVM's request for a
/// report.
[[noreturn]] static void giveUp(const char *Context, const char *Reason,
                                ExitCode Code) {
  sys::RunInterruptHandlers(); // Removes the temporary files.
  for (StringRef Part : {ToolName, StringRef(": error: "), StringRef(Context),
                         StringRef(Reason), StringRef("\n")})
    if (write(STDERR_FILENO, Part.data(), Part.size()) < 0)
      break;
  std::_Exit(Code);
}

/// A stack that cannot grow later would be a crash, and BuDDy's grows deep.
static void reserveStack() {
  constexpr size_t Size = 3 << 20, PageSize = 4096;
  rlimit Limit;
  if (getrlimit(RLIMIT_STACK, &Limit) != 0 || Limit.rlim_cur < 2 * Size)
    return;
  std::error_code Failure;
  sys::MemoryBlock Room = sys::Memory::allocateMappedMemory(
      Size, nullptr, sys::Memory::MF_READ, Failure);
  if (Failure || sys::Memory::releaseMappedMemory(Room))
    report_bad_alloc_error("no room for the stack");
  volatile char *Stack = static_cast<char *>(alloca(Size));
  for (size_t Depth = PageSize; Depth <= Size; Depth += PageSize)
    Stack[Size - Depth] = 0;
}

static void handleShortages(ExitCode OutOfMemory) {
  static const ExitCode Code = OutOfMemory;
  install_bad_alloc_error_handler([](void *, const char *, bool) {
    giveUp("",
           Code == NoVerdict
               ? "out of memory, so it is undecided; allow more memory"
               : "out of memory; allow more, or give a smaller input",
           Code);
  });
  // LLVM's streams report a full disk this way when they are closed.
  install_fatal_error_handler([](void *, const char *Reason, bool) {
    giveUp(FatalErrorContext, Reason, BadInput);
  });
  // A write beyond the limit on a file's size then fails, as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  reserveStack();
}

void protectResponseFile(StringRef Argument) {
  // A pipe can be read only once, and is not ours to empty.
  if (!Argument.consume_front("@") || !sys::fs::is_regular_file(Argument) ||
      !protectFile(Argument))
    return;
  BumpPtrAllocator Memory;
  StringSaver Saver(Memory);
  SmallVector<const char *> Words;
  cl::TokenizeGNUCommandLine(
      expectedToStdOptional(readTextFile(Argument)).value_or(""), Saver, Words);
  for_each(Words, protectResponseFile);
}

void startTool(int Argc, char **Argv, cl::OptionCategory &Category,
               StringRef Overview, ExitCode OutOfMemory) {
  ToolName = sys::path::filename(Argv[0]);
  handleShortages(OutOfMemory);
  cl::HideUnrelatedOptions(Category);
  cl::SetVersionPrinter([](raw_ostream &OS) {
    OS << ToolName << " " IGEF_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
  });
  std::for_each(Argv + 1, Argv + Argc, protectResponseFile);
  if (!cl::ParseCommandLineOptions(Argc, Argv, Overview, &errs()))
    std::exit(BadInput);
}

void exitWithError(const Twine &Message, ExitCode Code) {
  showProgress("");
  outs().flush();
  outs().clear_error();
  WithColor::error(errs(), ToolName) << Message << '\n';
  std::exit(Code);
}

void warn(const Twine &Message) {
  showProgress("");
  WithColor::warning(errs(), ToolName) << Message << '\n';
}

void note(const Twine &Message) {
  showProgress("");
  WithColor::note(errs(), ToolName) << Message << '\n';
}

void showProgress(const Twine &Status) {
  if (!sys::Process::StandardErrIsDisplayed())
    return;
  unsigned Columns = sys::Process::StandardErrColumns();
  errs() << "\r\033[K"
         << StringRef(Status.str()).take_front((Columns ? Columns : 80) - 1);
}

} // namespace igef
