//===- ChildProcess.cpp - Run a program and leave nothing behind ----------===//

#include "igef/Support/ChildProcess.h"
#include "igef/Support/Error.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"

#include <fcntl.h>
#include <spawn.h>
#include <unistd.h>

using namespace llvm;

namespace igef {

Expected<ScratchFile> ScratchFile::create(StringRef Text) {
  int Descriptor = -1;
  SmallString<128> Path;
  std::error_code Failure =
      sys::fs::createTemporaryFile("igef", "", Descriptor, Path);
  ScratchFile File(Descriptor);
  if (!Failure)
    Failure = sys::fs::remove(Path);
  if (!Failure) {
    // LLVM opens its files so that other programs do not inherit them.
    fcntl(Descriptor, F_SETFD, 0);
    raw_fd_ostream OS(Descriptor, /*shouldClose=*/false);
    (OS << Text).flush();
    Failure = OS.error();
    OS.clear_error();
  }
  if (Failure)
    return makeError("cannot write a temporary file: " + Failure.message() +
                     "; set TMPDIR to another folder");
  return File;
}

ScratchFile::~ScratchFile() {
  if (Descriptor >= 0)
    close(Descriptor);
}

std::string ScratchFile::text() const {
  const auto Buffer = MemoryBuffer::getFile(path());
  return Buffer ? (*Buffer)->getBuffer().str() : "";
}

/// Starts \p Command in the process group \p Group, or in a new one for 0.
/// LLVM's functions cannot choose the group.
static Expected<sys::ProcessInfo> spawn(ArrayRef<std::string> Command,
                                        pid_t Group, int Input,
                                        const std::string &Output) {
  std::vector<char *> Words;
  for (const std::string &Word : Command)
    Words.push_back(const_cast<char *>(Word.c_str()));
  Words.push_back(nullptr);
  posix_spawnattr_t Attributes;
  posix_spawnattr_init(&Attributes);
  posix_spawnattr_setflags(&Attributes, POSIX_SPAWN_SETPGROUP);
  posix_spawnattr_setpgroup(&Attributes, Group);
  posix_spawn_file_actions_t Files;
  posix_spawn_file_actions_init(&Files);
  if (Input >= 0)
    posix_spawn_file_actions_adddup2(&Files, Input, STDIN_FILENO);
  else
    posix_spawn_file_actions_addopen(&Files, STDIN_FILENO, "/dev/null",
                                     O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&Files, STDOUT_FILENO, Output.c_str(),
                                   O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&Files, STDOUT_FILENO, STDERR_FILENO);
  sys::ProcessInfo Child;
  const int Failure = posix_spawn(&Child.Pid, Words.front(), &Files,
                                  &Attributes, Words.data(), environ);
  posix_spawn_file_actions_destroy(&Files);
  posix_spawnattr_destroy(&Attributes);
  if (Failure)
    return errorCodeToError({Failure, std::generic_category()});
  return Child;
}

static Error runInGroup(ArrayRef<std::string> Command, pid_t Group,
                        const ScratchFile &Log) {
  Expected<sys::ProcessInfo> Child =
      spawn(Command, Group, /*Input=*/-1, Log.path());
  if (!Child)
    return Child.takeError();
  std::string Cause;
  const int Status = sys::Wait(*Child, std::nullopt, &Cause).ReturnCode;
  if (Status == 0)
    return Error::success();
  return makeError(Cause.empty() ? "status " + std::to_string(Status) : Cause);
}

Error runChild(ArrayRef<std::string> Command, const ScratchFile &Log) {
  // No handler sees SIGKILL, but the system closes a dead process's pipes. So a
  // shell waits for the end of a pipe, and then kills the group that it leads.
  int Pipe[2];
  if (pipe2(Pipe, O_CLOEXEC))
    return errorCodeToError(errnoAsErrorCode());
  Expected<sys::ProcessInfo> Guard =
      spawn({"/bin/sh", "-c", "read -r line; kill -s KILL -- -$$"}, 0, Pipe[0],
            Log.path());
  Error Result = Guard ? runInGroup(Command, Guard->Pid, Log)
                       : inContext("/bin/sh", Guard.takeError());
  close(Pipe[0]);
  close(Pipe[1]);
  if (Guard)
    sys::Wait(*Guard, std::nullopt);
  return Result;
}

} // namespace igef
