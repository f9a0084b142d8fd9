//===- ReadCell.cpp - Yosys's cells as operations -------------------------===//
//
// Yosys's rules for widths and signs are all here. Its simlib.v defines them.
//
//===----------------------------------------------------------------------===//

#include "Bridge.h"
#include "igef/Support/Error.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;

namespace igef {
namespace {

class CellReader {
public:
  CellReader(RTLIL::Cell &Cell, NetFinder NetsOf)
      : Cell(Cell), NetsOf(NetsOf) {}

  Expected<std::vector<RtlOperation>> read();

private:
  using Kind = RtlOperation::Kind;
  using Operands = SmallVector<RtlOperand, 2>;

  /// What a type of cell inverts, beyond its kind of operation.
  enum Flags : uint8_t {
    Plain = 0,
    NotResult = 1,
    NotA = 2,
    NotB = 4,
    Swapped = 8,
    KeepsSign = 16,
  };
  struct Row {
    void (CellReader::*Read)();
    Kind Op;
    /// As checkPorts() takes them.
    StringRef Ports;
    unsigned Options = Plain;
  };
  static const StringMap<Row> &table();

  void readBitwise();
  bool hasOneWordPerChoice() const;
  void readMux();
  void readReduction();
  void readEither();
  void readCompare();
  void readSum();
  void readProduct();
  void readMacc();
  void readAlu();
  void readFullAdder();
  void readCarries();
  void readShift();
  void readDivision();

  bool has(const char *Port) const { return Cell.hasPort(Port); }
  Nets port(const char *Port) const { return NetsOf(Cell.getPort(Port)); }
  bool isSet(const char *Parameter) const {
    return Cell.hasParam(Parameter) && Cell.getParam(Parameter).as_bool();
  }
  /// Two operands are signed only together.
  bool isSigned() const {
    return isSet("\\A_SIGNED") && (!has("\\B") || isSet("\\B_SIGNED"));
  }
  /// A port as it is, or as wide as \p Width.
  RtlOperand operand(const char *Port, size_t Width = 0) const;
  /// A and, if the cell has one, B.
  Operands operands(size_t Width = 0) const;
  size_t resultWidth() const { return Cell.getPort("\\Y").size(); }
  void add(Kind Op, Operands Inputs, Nets Result) {
    Found.push_back({Op, std::move(Inputs), std::move(Result),
                     bool(Type.Options & NotResult)});
  }
  /// An operation that gives one bit, with zeros above it.
  void addPredicate(Operands Inputs);

  RTLIL::Cell &Cell;
  NetFinder NetsOf;
  Row Type = {};
  std::vector<MaccTerm> Terms;
  std::vector<RtlOperation> Found;
};

} // namespace

/// A word without bits is 0.
static RtlOperand fitted(Nets Word, bool IsSigned, size_t Width = 0) {
  if (Word.empty())
    Word = {NetZero};
  if (Width)
    Word.resize(Width, IsSigned ? Word.back() : NetZero);
  return {std::move(Word), IsSigned};
}

static RtlOperand constantBit(bool Value) {
  return {{Value ? NetOne : NetZero}};
}

RtlOperand CellReader::operand(const char *Port, size_t Width) const {
  return fitted(port(Port), isSigned(), Width);
}

CellReader::Operands CellReader::operands(size_t Width) const {
  Operands Both = {operand("\\A", Width)};
  Both.back().IsInverted = Type.Options & NotA;
  if (has("\\B")) {
    Both.push_back(operand("\\B", Width));
    Both.back().IsInverted = Type.Options & NotB;
  }
  return Both;
}

void CellReader::addPredicate(Operands Inputs) {
  const Nets Result = port("\\Y");
  add(Type.Op, std::move(Inputs), {Result.front()});
  if (Result.size() > 1)
    Found.push_back({RtlOperation::And,
                     {{Nets(Result.size() - 1, NetZero)}},
                     Nets(drop_begin(Result))});
}

void CellReader::readBitwise() {
  add(Type.Op, operands(resultWidth()), port("\\Y"));
}

bool CellReader::hasOneWordPerChoice() const {
  const size_t Selects = port("\\S").size();
  return has("\\B")
             ? port("\\B").size() == resultWidth() * Selects
             : Selects < 32 && port("\\A").size() == resultWidth() << Selects;
}

void CellReader::readMux() {
  Nets All = port("\\A");
  if (has("\\B"))
    All.append(port("\\B"));
  Operands Inputs;
  for (ArrayRef<Net> Rest = All; !Rest.empty();
       Rest = Rest.drop_front(resultWidth()))
    Inputs.push_back({Nets(Rest.take_front(resultWidth()))});
  if (Inputs.size() == 1)
    return add(RtlOperation::And, std::move(Inputs), port("\\Y"));
  Inputs.push_back({port("\\S")});
  add(Type.Op, std::move(Inputs), port("\\Y"));
}

void CellReader::readReduction() {
  Operands Inputs = operands();
  // No bit of an empty word is 0.
  Inputs.front().IsInverted &= !Cell.getPort("\\A").empty();
  addPredicate(std::move(Inputs));
}

void CellReader::readEither() {
  RtlOperand Both = operand("\\A");
  Both.Word.append(port("\\B"));
  addPredicate({std::move(Both)});
}

void CellReader::readCompare() {
  Operands Inputs = operands(
      std::max({Cell.getPort("\\A").size(), Cell.getPort("\\B").size(), 1}));
  if (Type.Options & Swapped)
    std::swap(Inputs[0], Inputs[1]);
  addPredicate(std::move(Inputs));
}

void CellReader::readSum() {
  Operands Inputs;
  for (RtlOperand &Term : operands()) {
    const bool IsSubtracted = std::exchange(Term.IsInverted, false);
    Inputs.append(
        {std::move(Term), constantBit(true), constantBit(IsSubtracted)});
  }
  add(Type.Op, std::move(Inputs), port("\\Y"));
}

void CellReader::readProduct() {
  Operands Inputs = operands();
  Inputs.push_back(constantBit(false));
  add(Type.Op, std::move(Inputs), port("\\Y"));
}

void CellReader::readMacc() {
  Operands Inputs;
  for (const MaccTerm &Term : Terms)
    Inputs.append({fitted(NetsOf(Term.A), Term.IsSigned),
                   Term.B.empty() ? constantBit(true)
                                  : fitted(NetsOf(Term.B), Term.IsSigned),
                   constantBit(Term.IsSubtracted)});
  add(Type.Op, std::move(Inputs), port("\\Y"));
}

void CellReader::readAlu() {
  Operands Inputs = operands(resultWidth()), Sides = Inputs;
  Inputs.append({{port("\\BI")}, {port("\\CI")}});
  Nets Result = port("\\Y");
  Result.append(port("\\CO"));
  add(Type.Op, std::move(Inputs), std::move(Result));
  Sides.push_back({Nets(resultWidth(), port("\\BI").front())});
  add(RtlOperation::Xor, std::move(Sides), port("\\X"));
}

void CellReader::readFullAdder() {
  const Operands Inputs = {{port("\\A")}, {port("\\B")}, {port("\\C")}};
  add(RtlOperation::Xor, Inputs, port("\\Y"));
  add(Type.Op, Inputs, port("\\X"));
}

void CellReader::readCarries() {
  add(Type.Op, {{port("\\P")}, {port("\\G")}, {port("\\CI")}}, port("\\CO"));
}

void CellReader::readShift() {
  const bool IsSlice = Type.Op == RtlOperation::Slice;
  RtlOperand Word = fitted(port("\\A"), isSet("\\A_SIGNED") && !IsSlice);
  // A logical shift sees the sign only as far as the result reaches.
  if (Word.IsSigned && !(Type.Options & KeepsSign)) {
    Word = fitted(Word.Word, true, std::max(Word.Word.size(), resultWidth()));
    Word.IsSigned = false;
  }
  const bool MayBeNegative =
      isSet("\\B_SIGNED") && StringRef(Cell.type.c_str()).starts_with("$shift");
  add(Type.Op, {std::move(Word), fitted(port("\\B"), MayBeNegative)},
      port("\\Y"));
}

/// The width of \p Operand without the high bits that only extend it.
static size_t significantWidth(const RtlOperand &Operand) {
  ArrayRef<Net> Word = Operand.Word;
  while (Word.size() > 1 &&
         Word.back() == (Operand.IsSigned ? Word[Word.size() - 2] : NetZero))
    Word = Word.drop_back();
  return Word.size();
}

void CellReader::readDivision() {
  const size_t Width = std::max(significantWidth(operand("\\A")),
                                significantWidth(operand("\\B")));
  // The least value over -1 takes a bit more.
  add(Type.Op, operands(Width + (isSigned() && resultWidth() > Width)),
      port("\\Y"));
}

const StringMap<CellReader::Row> &CellReader::table() {
  using Op = RtlOperation;
  using R = CellReader;
  constexpr StringRef Unary = "A+ Y", Binary = "A+ B+ Y", Gate1 = "A1 Y1",
                      Gate2 = "A1 B1 Y1";
  static const StringMap<Row> Table = {
      {"$pos", {&R::readBitwise, Op::And, Unary}},
      {"$buf", {&R::readBitwise, Op::And, "A= Y"}},
      {"$not", {&R::readBitwise, Op::And, Unary, NotResult}},
      {"$and", {&R::readBitwise, Op::And, Binary}},
      {"$or", {&R::readBitwise, Op::Or, Binary}},
      {"$xor", {&R::readBitwise, Op::Xor, Binary}},
      {"$xnor", {&R::readBitwise, Op::Xor, Binary, NotResult}},
      {"$_BUF_", {&R::readBitwise, Op::And, Gate1}},
      {"$_NOT_", {&R::readBitwise, Op::And, Gate1, NotResult}},
      {"$_AND_", {&R::readBitwise, Op::And, Gate2}},
      {"$_NAND_", {&R::readBitwise, Op::And, Gate2, NotResult}},
      {"$_ANDNOT_", {&R::readBitwise, Op::And, Gate2, NotB}},
      {"$_OR_", {&R::readBitwise, Op::Or, Gate2}},
      {"$_NOR_", {&R::readBitwise, Op::Or, Gate2, NotResult}},
      {"$_ORNOT_", {&R::readBitwise, Op::Or, Gate2, NotB}},
      {"$_XOR_", {&R::readBitwise, Op::Xor, Gate2}},
      {"$_XNOR_", {&R::readBitwise, Op::Xor, Gate2, NotResult}},
      {"$_MUX_", {&R::readMux, Op::Mux, "A1 B1 S1 Y1"}},
      {"$_NMUX_", {&R::readMux, Op::Mux, "A1 B1 S1 Y1", NotResult}},
      {"$mux", {&R::readMux, Op::Mux, "A= B S1 Y"}},
      {"$bmux", {&R::readMux, Op::Mux, "A S Y"}},
      {"$pmux", {&R::readMux, Op::OneHotMux, "A= B S Y"}},
      {"$reduce_and",
       {&R::readReduction, Op::NonZero, Unary, NotA | NotResult}},
      {"$reduce_or", {&R::readReduction, Op::NonZero, Unary}},
      {"$reduce_bool", {&R::readReduction, Op::NonZero, Unary}},
      {"$reduce_xor", {&R::readReduction, Op::Parity, Unary}},
      {"$reduce_xnor", {&R::readReduction, Op::Parity, Unary, NotResult}},
      {"$logic_not", {&R::readReduction, Op::NonZero, Unary, NotResult}},
      {"$logic_and", {&R::readReduction, Op::NonZero, Binary}},
      {"$logic_or", {&R::readEither, Op::NonZero, Binary}},
      {"$eq", {&R::readCompare, Op::Equal, Binary}},
      {"$eqx", {&R::readCompare, Op::Equal, Binary}},
      {"$ne", {&R::readCompare, Op::Equal, Binary, NotResult}},
      {"$nex", {&R::readCompare, Op::Equal, Binary, NotResult}},
      {"$lt", {&R::readCompare, Op::Less, Binary}},
      {"$ge", {&R::readCompare, Op::Less, Binary, NotResult}},
      {"$gt", {&R::readCompare, Op::Less, Binary, Swapped}},
      {"$le", {&R::readCompare, Op::Less, Binary, Swapped | NotResult}},
      {"$neg", {&R::readSum, Op::Sum, Unary, NotA}},
      {"$add", {&R::readSum, Op::Sum, Binary}},
      {"$sub", {&R::readSum, Op::Sum, Binary, NotB}},
      {"$mul", {&R::readProduct, Op::Sum, Binary}},
      {"$macc", {&R::readMacc, Op::Sum, "A B Y"}},
      {"$macc_v2", {&R::readMacc, Op::Sum, "A B C Y"}},
      {"$alu", {&R::readAlu, Op::Adder, "A+ B+ BI1 CI1 CO= X= Y"}},
      {"$fa", {&R::readFullAdder, Op::Majority, "A= B= C= X= Y"}},
      {"$lcu", {&R::readCarries, Op::Carries, "P= G= CI1 CO"}},
      {"$shl", {&R::readShift, Op::ShiftUp, Binary, KeepsSign}},
      {"$sshl", {&R::readShift, Op::ShiftUp, Binary, KeepsSign}},
      {"$shr", {&R::readShift, Op::ShiftDown, Binary}},
      {"$sshr", {&R::readShift, Op::ShiftDown, Binary, KeepsSign}},
      {"$shift", {&R::readShift, Op::ShiftDown, Binary}},
      {"$shiftx", {&R::readShift, Op::Slice, Binary}},
      {"$div", {&R::readDivision, Op::Quotient, Binary}},
      {"$mod", {&R::readDivision, Op::Remainder, Binary}},
      {"$divfloor", {&R::readDivision, Op::FloorQuotient, Binary}},
      {"$modfloor", {&R::readDivision, Op::FloorRemainder, Binary}},
  };
  return Table;
}

Expected<std::vector<RtlOperation>> CellReader::read() {
  const auto Known = table().find(Cell.type.c_str());
  if (Known == table().end())
    return Found;
  Type = Known->second;
  if (!Cell.known())
    return makeError("this version of Yosys has no such type");
  if (Error E = checkPorts(Cell, Type.Ports))
    return E;
  if (port(has("\\Y") ? "\\Y" : "\\CO").empty())
    return Found;
  if (Type.Read == &CellReader::readMux && !hasOneWordPerChoice())
    return makeError("its words do not match the width of port S");
  if (Type.Read == &CellReader::readMacc)
    if (Error E = termsOf(Cell).moveInto(Terms))
      return E;
  (this->*Type.Read)();
  return std::move(Found);
}

Expected<std::vector<RtlOperation>> readCell(RTLIL::Cell &Cell,
                                             NetFinder NetsOf) {
  return CellReader(Cell, NetsOf).read();
}

} // namespace igef
