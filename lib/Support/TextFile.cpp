//===- TextFile.cpp - Read a file that a person saved ---------------------===//

#include "igef/Support/TextFile.h"
#include "igef/Support/Error.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;

namespace igef {

Expected<std::string> readTextFile(StringRef Path) {
  auto Buffer = MemoryBuffer::getFileOrSTDIN(Path);
  if (!Buffer)
    return makeError("cannot read '" + Path +
                     "': " + Buffer.getError().message());
  StringRef Bytes = (*Buffer)->getBuffer();
  std::string FromUTF16;
  if (ArrayRef<char> Raw(Bytes.data(), Bytes.size());
      hasUTF16ByteOrderMark(Raw)) {
    if (!convertUTF16ToUTF8String(Raw, FromUTF16))
      return makeError("'" + Path + "' is damaged UTF-16; save it as UTF-8");
    Bytes = FromUTF16;
  }
  Bytes.consume_front("\xEF\xBB\xBF");
  if (Bytes.contains('\0'))
    return makeError("'" + Path +
                     "' is not text; save it as CSV or JSON in UTF-8");

  std::string Text;
  for (size_t I = 0; I < Bytes.size(); ++I)
    if (!Bytes.substr(I).starts_with("\r\n"))
      Text += Bytes[I] == '\r' ? '\n' : Bytes[I];
  return Text;
}

Error writeFile(StringRef Path, function_ref<void(raw_ostream &)> Write) {
  std::string Text;
  raw_string_ostream Buffer(Text);
  Write(Buffer);
  auto Fill = [&](raw_fd_ostream &File) {
    (File << Text).flush();
    std::error_code Failure = File.error();
    File.clear_error();
    return errorCodeToError(Failure);
  };
  auto Attempt = [&]() -> Error {
    // A pipe or a device cannot be replaced by renaming.
    if (Path == "-")
      return Fill(outs());
    if (sys::fs::exists(Path) && !sys::fs::is_regular_file(Path)) {
      std::error_code Failure;
      raw_fd_ostream File(Path, Failure);
      return Failure ? errorCodeToError(Failure) : Fill(File);
    }
    Expected<sys::fs::TempFile> Temporary =
        sys::fs::TempFile::create(Path + ".%%%%%%");
    if (!Temporary)
      return Temporary.takeError();
    raw_fd_ostream File(Temporary->FD, /*shouldClose=*/false);
    if (Error E = Fill(File))
      return joinErrors(std::move(E), Temporary->discard());
    return Temporary->keep(Path);
  };
  Error E = Attempt();
  return E ? inContext("cannot write '" + Path + "'", std::move(E))
           : Error::success();
}

std::string asUTF8(StringRef Text) {
  return json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text);
}

} // namespace igef
