//===- Syntax.cpp - The groups and attributes of Liberty ------------------===//

#include "Syntax.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

const LibertyGroup *LibertyGroup::find(StringRef Wanted) const {
  const auto Found = all(Wanted);
  return Found.empty() ? nullptr : &*Found.begin();
}

StringRef LibertyGroup::operator[](StringRef Wanted) const {
  const LibertyGroup *Found = find(Wanted);
  return Found ? Found->name() : "";
}

namespace {

class LibertyParser {
public:
  explicit LibertyParser(StringRef Text) : Rest(Text) {}

  Error readGroup(LibertyGroup &Group, unsigned Depth);
  bool startsWith(StringRef Text) {
    skipSpace();
    return Rest.starts_with(Text);
  }

private:
  StringRef take(size_t Count) {
    const StringRef Taken = Rest.take_front(Count);
    Line += Taken.count('\n');
    Rest = Rest.substr(Count);
    return Taken;
  }
  void skipSpace();
  bool consume(StringRef Mark) {
    return startsWith(Mark) && Rest.consume_front(Mark);
  }
  /// Quoted, or up to one of \p Ends.
  StringRef readValue(StringRef Ends);
  Error fault(const Twine &Cause) const {
    return makeError(
        "line " + Twine(Line) + ": " +
        (Rest.empty() ? "the file ends too soon; copy it again" : Cause));
  }

  StringRef Rest;
  unsigned Line = 1;
};

} // namespace

void LibertyParser::skipSpace() {
  for (;;) {
    take(Rest.find_first_not_of(" \t\r\n\f\\;"));
    if (Rest.starts_with("/*"))
      take(Rest.take_front(Rest.find("*/", 2)).size() + 2);
    else if (Rest.starts_with("//"))
      take(Rest.find('\n'));
    else
      return;
  }
}

StringRef LibertyParser::readValue(StringRef Ends) {
  if (!consume("\"")) {
    const StringRef Bare = Rest.take_front(Rest.find_first_of(Ends));
    return take(std::min({Bare.size(), Bare.find("/*"), Bare.find("//")}))
        .trim(" \t\\");
  }
  const StringRef Value = take(Rest.find('"'));
  take(1);
  return Value;
}

Error LibertyParser::readGroup(LibertyGroup &Group, unsigned Depth) {
  constexpr unsigned MaxDepth = 32;
  Group.Kind = readValue(" \t\n:(){};\"");
  Group.Line = Line;
  if (Group.Kind.empty() || Depth > MaxDepth)
    return fault("expected an attribute or a group; mend the brackets");
  if (consume(":")) {
    Group.Values.push_back(readValue(";}\n"));
    return Error::success();
  }
  if (!consume("("))
    return fault("expected ':' or '(' after '" + Group.Kind.take_front(40) +
                 "'");
  while (!consume(")")) {
    if (Rest.empty() || Rest.starts_with("{") || Rest.starts_with("}"))
      return fault("a ')' is missing");
    if (!consume(","))
      Group.Values.push_back(readValue(",){}\n"));
  }
  if (!consume("{"))
    return Error::success();
  while (!consume("}")) {
    LibertyGroup Member;
    if (Error E = readGroup(Member, Depth + 1))
      return E;
    // Power and noise are most of a file.
    if (!Member.Kind.ends_with("_power") && !Member.Kind.starts_with("ccsn") &&
        !Member.Kind.starts_with("output_current"))
      Group.Members.push_back(std::move(Member));
  }
  return Error::success();
}

Expected<LibertyGroup> parseLibertySyntax(StringRef Text) {
  LibertyParser Parser(Text);
  if (!Parser.startsWith("library"))
    return makeError("it does not start with 'library (...) {', so it is no "
                     "Liberty file; give the library's .lib file, as text");
  LibertyGroup Library;
  if (Error E = Parser.readGroup(Library, 0))
    return E;
  return Library;
}

namespace {

/// NOT binds tightest, then XOR, then AND, which may also be a space, then OR.
struct FunctionParser {
  StringRef Rest;
  ArrayRef<StringRef> Pins;
  bool IsValid = true;

  bool consumeAny(StringRef Marks) {
    Rest = Rest.ltrim(" \t\n\\");
    const bool IsThere = !Rest.empty() && Marks.contains(Rest.front());
    Rest = Rest.drop_front(IsThere);
    return IsThere;
  }
  uint64_t readPin() {
    const StringRef Name =
        Rest.take_while([](char C) { return isAlnum(C) || C == '_'; });
    Rest = Rest.drop_front(Name.size());
    const size_t Index = llvm::find(Pins, Name) - Pins.begin();
    IsValid &= Index < Pins.size() || Name == "0" || Name == "1";
    uint64_t Truth = Name == "1" ? ~0ULL : 0;
    for (unsigned Row = 0; Index < Pins.size() && Row < 64; ++Row)
      Truth |= uint64_t(Row >> Index & 1) << Row;
    return Truth;
  }
  uint64_t readFactor() {
    if (consumeAny("!"))
      return ~readFactor();
    const bool IsNested = consumeAny("(");
    uint64_t Truth = IsNested ? readSum() : readPin();
    IsValid &= !IsNested || consumeAny(")");
    while (consumeAny("'"))
      Truth = ~Truth;
    return Truth;
  }
  uint64_t readParity() {
    uint64_t Truth = readFactor();
    while (consumeAny("^"))
      Truth ^= readFactor();
    return Truth;
  }
  uint64_t readProduct() {
    uint64_t Truth = readParity();
    while (IsValid &&
           (consumeAny("&*") ||
            (!Rest.empty() && !StringRef("+|)").contains(Rest.front()))))
      Truth &= readParity();
    return Truth;
  }
  uint64_t readSum() {
    uint64_t Truth = readProduct();
    while (consumeAny("+|"))
      Truth |= readProduct();
    return Truth;
  }
};

} // namespace

std::optional<uint64_t> parseCellFunction(StringRef Text,
                                          ArrayRef<StringRef> Pins) {
  // The parser recurses.
  constexpr size_t MaxLength = 2000;
  if (Text.size() > MaxLength)
    return std::nullopt;
  FunctionParser Parser{Text, Pins};
  const uint64_t Truth = Parser.readSum();
  return Parser.IsValid && Parser.Rest.empty() ? std::optional(Truth)
                                               : std::nullopt;
}

} // namespace igef
