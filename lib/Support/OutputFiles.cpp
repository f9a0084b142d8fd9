//===- OutputFiles.cpp - Write a run's files, and lose none ---------------===//

#include "igef/Support/OutputFiles.h"
#include "igef/Support/Error.h"
#include "igef/Support/TextFile.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Signals.h"

#include <deque>
#include <filesystem>
#include <map>
#include <mutex>

using namespace llvm;

namespace igef {
namespace {

/// The new text of a file, which waits beside it until all others are ready.
class Replacement {
public:
  explicit Replacement(const OutputFile &File) : File(File) {}
  Replacement(const Replacement &) = delete;
  ~Replacement();

  std::error_code prepare();
  std::error_code finish() const;

  const OutputFile &File;

private:
  std::string Temporary;
};

} // namespace

static std::mutex RolesLock;
static std::map<std::string, std::string> RoleOfProtected;

bool protectFile(StringRef Path, StringRef Role) {
  const std::lock_guard Lock(RolesLock);
  return RoleOfProtected
      .try_emplace(Path == "-" ? "/dev/stdin" : Path.str(), Role)
      .second;
}

static bool isDiscarded(StringRef Path) {
  return sys::fs::equivalent(Path, "/dev/null");
}

bool isStandardOutput(StringRef Path) {
  return Path == "-" ||
         (sys::fs::equivalent(Path, "/dev/stdout") && !isDiscarded(Path));
}

/// Where \p Path leads after all symbolic links, even if nothing is there yet.
static std::string destination(StringRef Path) {
  // The system gives up on a chain of links at this length too.
  constexpr unsigned MaxLinks = 40;
  std::error_code Ignored;
  std::filesystem::path Place = std::filesystem::absolute(Path.str(), Ignored);
  for (unsigned Links = 0; Links < MaxLinks && is_symlink(Place, Ignored);
       ++Links)
    Place = Place.parent_path() / read_symlink(Place, Ignored);
  return Place;
}

/// A pipe, a device or a file without a name cannot be replaced by renaming.
static bool isStream(StringRef Path) {
  return isStandardOutput(Path) ||
         (sys::fs::exists(Path) &&
          !sys::fs::is_regular_file(destination(Path)));
}

static bool areOneOutput(StringRef A, StringRef B) {
  if (A == "-" || B == "-")
    return isStandardOutput(A) && isStandardOutput(B);
  if (sys::fs::exists(A))
    return sys::fs::equivalent(A, B) && !isDiscarded(A);
  const std::string First = destination(A), Second = destination(B);
  return sys::path::filename(First) == sys::path::filename(Second) &&
         sys::fs::equivalent(sys::path::parent_path(First),
                             sys::path::parent_path(Second));
}

static Error cannotWrite(StringRef Path, std::error_code Cause,
                         const Twine &Mend = "") {
  if (!Cause)
    return Error::success();
  return createStringError(Cause, "cannot write '" + Path +
                                      "': " + Cause.message() + Mend);
}

static Error checkPlace(StringRef Path) {
  if (isStandardOutput(Path))
    return Error::success();
  if (Path.empty())
    return makeError(
        "cannot write a file with no name; give one, or - for standard output");
  if (sys::fs::is_directory(Path))
    return cannotWrite(Path, make_error_code(std::errc::is_a_directory),
                       "; name a file in it");
  if (const std::error_code Failure =
          sys::fs::access(Path, sys::fs::AccessMode::Write);
      Failure && Failure != std::errc::no_such_file_or_directory)
    return cannotWrite(Path, Failure, "; name another file");
  if (isStream(Path))
    return Error::success();
  const std::string Folder = sys::path::parent_path(destination(Path)).str();
  return cannotWrite(Path, sys::fs::access(Folder, sys::fs::AccessMode::Write),
                     sys::fs::exists(Folder)
                         ? "; choose a folder that you may write to"
                         : "; make the folder '" + Folder + "' first");
}

Error checkOutputs(ArrayRef<OutputFile> Files) {
  const std::lock_guard Lock(RolesLock);
  for (const OutputFile &File : Files) {
    auto Clash = [&](const std::string &Other, const Twine &Role) {
      return makeError(File.Flag + " would overwrite '" + File.Path +
                       "', which is " + Role +
                       (Other == File.Path ? "" : " as '" + Other + "'") +
                       "; give it a file of its own");
    };
    // A terminal may be read and written with no loss.
    if (File.Path != "-" && sys::fs::is_regular_file(File.Path))
      for (const auto &[Path, Role] : RoleOfProtected)
        if (sys::fs::equivalent(File.Path, Path))
          return Clash(Path, Role);
    for (const OutputFile &Earlier : ArrayRef(Files.begin(), &File))
      if (areOneOutput(File.Path, Earlier.Path))
        return Clash(Earlier.Path, "written by " + Earlier.Flag);
    if (Error E = checkPlace(File.Path))
      return E;
  }
  return Error::success();
}

static std::error_code writeText(raw_fd_ostream &OS, StringRef Text) {
  (OS << Text).flush();
  const std::error_code Failure = OS.error();
  OS.clear_error();
  return Failure;
}

static std::error_code writeStream(const OutputFile &File) {
  if (isStandardOutput(File.Path))
    return writeText(outs(), File.Text);
  std::error_code Failure;
  raw_fd_ostream OS(File.Path, Failure);
  return Failure ? Failure : writeText(OS, File.Text);
}

Replacement::~Replacement() {
  if (Temporary.empty())
    return;
  consumeError(errorCodeToError(sys::fs::remove(Temporary)));
  sys::DontRemoveFileOnSignal(Temporary);
}

std::error_code Replacement::prepare() {
  // LLVM's TempFile would also replace each '%' in the name of the folder.
  SmallString<32> Name;
  sys::fs::createUniquePath("/igef-%%%%%%%%%%%%", Name, /*MakeAbsolute=*/false);
  Temporary = (sys::path::parent_path(destination(File.Path)) + Name).str();
  sys::RemoveFileOnSignal(Temporary);
  std::error_code Failure;
  raw_fd_ostream OS(Temporary, Failure, sys::fs::CD_CreateNew);
  return Failure ? Failure : writeText(OS, File.Text);
}

std::error_code Replacement::finish() const {
  const std::string Place = destination(File.Path);
  // A file that is mounted by itself, as in a container, can only be filled.
  return sys::fs::rename(Temporary, Place)
             ? sys::fs::copy_file(Temporary, Place)
             : std::error_code();
}

/// The steps that may run out of room come first, and the renaming last.
static Error writeAll(ArrayRef<OutputFile> Files) {
  std::deque<Replacement> Waiting;
  SmallVector<const OutputFile *> Streams;
  for (const OutputFile &File : Files)
    if (isStream(File.Path))
      Streams.push_back(&File);
    else if (Error E =
                 cannotWrite(File.Path, Waiting.emplace_back(File).prepare()))
      return E;
  for (const OutputFile *File : Streams)
    if (Error E = cannotWrite(File->Path, writeStream(*File)))
      return E;
  for (const Replacement &Ready : Waiting)
    if (Error E = cannotWrite(Ready.File.Path, Ready.finish()))
      return E;
  return Error::success();
}

Error writeOutputs(ArrayRef<OutputFile> Files) {
  if (Error E = checkOutputs(Files))
    return E;
  return writeAll(Files);
}

Error writeFile(StringRef Path, function_ref<void(raw_ostream &)> Write) {
  if (Error E = checkPlace(Path))
    return E;
  return writeAll(OutputFile{"", Path.str(), printed(Write)});
}

std::string printed(function_ref<void(raw_ostream &)> Print) {
  std::string Text;
  raw_string_ostream OS(Text);
  Print(OS);
  return Text;
}

} // namespace igef
