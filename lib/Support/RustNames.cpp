//===- RustNames.cpp - Rust's symbols as paths ----------------------------===//

#include "igef/Support/RustNames.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Demangle/Demangle.h"

using namespace llvm;

namespace igef {

/// In the older scheme "$LT$" stands for '<', "$u7b$" for '{' and ".." for
/// "::".
static std::string unescapeRust(StringRef Part) {
  std::string Text;
  if (Part.starts_with("_$"))
    Part = Part.drop_front();
  while (!Part.empty()) {
    if (Part.consume_front("..")) {
      Text += "::";
    } else if (Part.consume_front("$")) {
      StringRef Code;
      std::tie(Code, Part) = Part.split('$');
      unsigned char Letter = '?';
      if (!Code.consume_front("u") || Code.getAsInteger(16, Letter))
        Letter = StringSwitch<unsigned char>(Code)
                     .Case("LT", '<')
                     .Case("GT", '>')
                     .Case("LP", '(')
                     .Case("RP", ')')
                     .Case("RF", '&')
                     .Case("BP", '*')
                     .Case("C", ',')
                     .Default('?');
      Text += static_cast<char>(Letter);
    } else {
      Text += Part.front();
      Part = Part.drop_front();
    }
  }
  return Text;
}

std::optional<std::string> demangleRust(StringRef Symbol) {
  if (Symbol.starts_with("_R")) {
    std::string Path = demangle(Symbol);
    return Path == Symbol ? std::nullopt : std::optional(std::move(Path));
  }
  // It looks like a name of C++ whose last part is a hash.
  SmallVector<std::string> Parts;
  size_t Size = 0;
  if (!Symbol.consume_front("_ZN"))
    return std::nullopt;
  while (!Symbol.consumeInteger(10, Size) && Size < Symbol.size()) {
    const StringRef Part = Symbol.take_front(Size);
    Symbol = Symbol.drop_front(Size);
    if (Size == 17 && Part.front() == 'h' &&
        all_of(Part.drop_front(), isHexDigit) &&
        (Symbol == "E" || Symbol.starts_with("E.")))
      return join(Parts, "::");
    Parts.push_back(unescapeRust(Part));
  }
  return std::nullopt;
}

StringRef lastPartOfRustPath(StringRef Path) {
  if (Path.ends_with(">"))
    Path = Path.take_front(Path.find("::<"));
  return Path.contains("::") ? Path.rsplit("::").second : Path;
}

} // namespace igef
