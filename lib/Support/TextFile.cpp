//===- TextFile.cpp - Read a file that a person saved ---------------------===//

#include "igef/Support/TextFile.h"
#include "igef/Support/Error.h"
#include "igef/Support/OutputFiles.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;

namespace igef {

Expected<std::string> readTextFile(StringRef Path) {
  auto Buffer = MemoryBuffer::getFileOrSTDIN(Path);
  if (!Buffer)
    return makeError("cannot read '" + Path +
                     "': " + Buffer.getError().message());
  protectFile(Path);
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

std::string asUTF8(StringRef Text) {
  return json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text);
}

} // namespace igef
