//===- CellFields.cpp - Ports and parameters that may be faulty -----------===//
//
// Yosys checks its cells only at the end of a line of commands, and its own
// readers end the program on a faulty one.
//
//===----------------------------------------------------------------------===//

#include "Bridge.h"
#include "igef/Support/Error.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {
namespace {

/// Hands out the bits of a cell's ports and parameters, each from its low end.
class FieldReader {
public:
  explicit FieldReader(const RTLIL::Cell &Cell) : Cell(Cell) {}

  unsigned number(const std::string &Parameter, unsigned Width);
  RTLIL::SigSpec word(const std::string &Port, unsigned Width);
  size_t used(const std::string &Name) { return Used[Name]; }

  /// The first field that had too few bits, or undefined ones.
  std::string Faulty;

private:
  RTLIL::SigSpec take(const std::string &Name, const RTLIL::SigSpec &All,
                      unsigned Width);

  const RTLIL::Cell &Cell;
  std::map<std::string, size_t> Used;
};

} // namespace

static bool hasNumber(const RTLIL::Cell &Cell, const std::string &Parameter) {
  return Cell.hasParam(Parameter) && Cell.getParam(Parameter).is_fully_def();
}

Error checkPorts(const RTLIL::Cell &Cell, StringRef Ports) {
  SmallVector<StringRef> All;
  SplitString(Ports, All);
  std::optional<int> ResultWidth;
  for (StringRef Form : reverse(All)) {
    const std::string Name = Form.rtrim("=1+").str(), Id = "\\" + Name;
    if (!Cell.hasPort(Id))
      return makeError("it has no port " + Name);
    const int Width = Cell.getPort(Id).size();
    ResultWidth = ResultWidth.value_or(Width);
    if ((Form.back() == '=' && Width != ResultWidth) ||
        (Form.back() == '1' && Width != 1) ||
        (Cell.hasParam(Id + "_WIDTH") &&
         Cell.getParam(Id + "_WIDTH").as_int() != Width))
      return makeError("port " + Name + " has the wrong width");
    if (Form.back() == '+' && !hasNumber(Cell, Id + "_SIGNED"))
      return makeError("it has no value for " + Name + "_SIGNED");
  }
  if (Cell.connections().size() != All.size())
    return makeError("it has more ports than its type");
  return Error::success();
}

RTLIL::SigSpec FieldReader::take(const std::string &Name,
                                 const RTLIL::SigSpec &All, unsigned Width) {
  size_t &Start = Used[Name];
  if (Start + Width <= size_t(All.size()))
    return Width ? All.extract(std::exchange(Start, Start + Width), Width)
                 : RTLIL::SigSpec();
  Faulty = Faulty.empty() ? Name : Faulty;
  return {};
}

unsigned FieldReader::number(const std::string &Parameter, unsigned Width) {
  const std::string Id = "\\" + Parameter;
  const RTLIL::SigSpec Bits =
      take(Parameter,
           hasNumber(Cell, Id) ? Cell.getParam(Id) : RTLIL::SigSpec(), Width);
  return Bits.empty() ? 0 : Bits.as_int();
}

RTLIL::SigSpec FieldReader::word(const std::string &Port, unsigned Width) {
  return take(Port, Cell.getPort("\\" + Port), Width);
}

Expected<std::vector<MaccTerm>> termsOf(const RTLIL::Cell &Cell) {
  FieldReader Fields(Cell);
  std::vector<MaccTerm> Terms;
  auto Count = [&](const std::string &Name) -> size_t {
    return hasNumber(Cell, "\\" + Name) ? Cell.getParam("\\" + Name).as_int()
                                        : Fields.number(Name, 1);
  };
  auto Word = [&](const std::string &Port) {
    return Fields.word(Port, Fields.number(Port + "_WIDTHS", 16));
  };
  // The fields in braces are read from left to right.
  if (Cell.type.in("$macc")) {
    const unsigned Digits = Fields.number("CONFIG", 4);
    while (Fields.used("CONFIG") < Count("CONFIG_WIDTH") &&
           Fields.Faulty.empty()) {
      const bool IsSigned = Fields.number("CONFIG", 1),
                 IsSubtracted = Fields.number("CONFIG", 1);
      Terms.push_back({Fields.word("A", Fields.number("CONFIG", Digits)),
                       Fields.word("A", Fields.number("CONFIG", Digits)),
                       IsSigned, IsSubtracted});
    }
    for (int Bit = 0; Bit < Cell.getPort("\\B").size(); ++Bit)
      Terms.push_back({Fields.word("B", 1), {}});
  } else {
    for (size_t Left = Count("NPRODUCTS"); Left && Fields.Faulty.empty();
         --Left) {
      Terms.push_back({Word("A"), Word("B"), Fields.number("A_SIGNED", 1) != 0,
                       Fields.number("PRODUCT_NEGATED", 1) != 0});
      if (Fields.number("B_SIGNED", 1) != Terms.back().IsSigned)
        return makeError("A_SIGNED and B_SIGNED differ");
    }
    for (size_t Left = Count("NADDENDS"); Left && Fields.Faulty.empty(); --Left)
      Terms.push_back({Word("C"),
                       {},
                       Fields.number("C_SIGNED", 1) != 0,
                       Fields.number("ADDEND_NEGATED", 1) != 0});
  }
  for (const auto &[Port, Bits] : Cell.connections())
    if (Fields.Faulty.empty() && Cell.input(Port) &&
        Fields.used(nameOf(Port)) != size_t(Bits.size()))
      Fields.Faulty = nameOf(Port);
  if (!Fields.Faulty.empty())
    return makeError(Fields.Faulty + " does not match its terms");
  return Terms;
}

} // namespace igef
