//===- ReadCell.cpp - Yosys's cells as operations -------------------------===//
//
// Yosys's rules for widths and signs are all here. Its simlib.v defines them.
//
//===----------------------------------------------------------------------===//

#include "Bridge.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;

namespace igef {
namespace {

class CellReader {
public:
  CellReader(RTLIL::Cell &Cell, NetFinder NetsOf)
      : Cell(Cell), NetsOf(NetsOf) {}

  std::vector<RtlOperation> read();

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
    unsigned Options = Plain;
  };
  static const StringMap<Row> &table();

  void readBitwise();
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
  // Gates cannot tell whether a bit is undefined, as === does.
  if (StringRef(Cell.type.c_str()).ends_with("x"))
    for (const RtlOperand &Input : Inputs)
      if (is_contained(Input.Word, NetUndefined) ||
          is_contained(Input.Word, NetFloating))
        return;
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
  for (const auto &Term : termsOf(Yosys::Macc(&Cell)))
    Inputs.append({fitted(NetsOf(Term.in_a), Term.is_signed),
                   Term.in_b.empty()
                       ? constantBit(true)
                       : fitted(NetsOf(Term.in_b), Term.is_signed),
                   constantBit(Term.do_subtract)});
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
  static const StringMap<Row> Table = {
      {"$pos", {&R::readBitwise, Op::And}},
      {"$buf", {&R::readBitwise, Op::And}},
      {"$not", {&R::readBitwise, Op::And, NotResult}},
      {"$and", {&R::readBitwise, Op::And}},
      {"$or", {&R::readBitwise, Op::Or}},
      {"$xor", {&R::readBitwise, Op::Xor}},
      {"$xnor", {&R::readBitwise, Op::Xor, NotResult}},
      {"$_BUF_", {&R::readBitwise, Op::And}},
      {"$_NOT_", {&R::readBitwise, Op::And, NotResult}},
      {"$_AND_", {&R::readBitwise, Op::And}},
      {"$_NAND_", {&R::readBitwise, Op::And, NotResult}},
      {"$_ANDNOT_", {&R::readBitwise, Op::And, NotB}},
      {"$_OR_", {&R::readBitwise, Op::Or}},
      {"$_NOR_", {&R::readBitwise, Op::Or, NotResult}},
      {"$_ORNOT_", {&R::readBitwise, Op::Or, NotB}},
      {"$_XOR_", {&R::readBitwise, Op::Xor}},
      {"$_XNOR_", {&R::readBitwise, Op::Xor, NotResult}},
      {"$_MUX_", {&R::readMux, Op::Mux}},
      {"$_NMUX_", {&R::readMux, Op::Mux, NotResult}},
      {"$mux", {&R::readMux, Op::Mux}},
      {"$bmux", {&R::readMux, Op::Mux}},
      {"$pmux", {&R::readMux, Op::OneHotMux}},
      {"$reduce_and", {&R::readReduction, Op::NonZero, NotA | NotResult}},
      {"$reduce_or", {&R::readReduction, Op::NonZero}},
      {"$reduce_bool", {&R::readReduction, Op::NonZero}},
      {"$reduce_xor", {&R::readReduction, Op::Parity}},
      {"$reduce_xnor", {&R::readReduction, Op::Parity, NotResult}},
      {"$logic_not", {&R::readReduction, Op::NonZero, NotResult}},
      {"$logic_and", {&R::readReduction, Op::NonZero}},
      {"$logic_or", {&R::readEither, Op::NonZero}},
      {"$eq", {&R::readCompare, Op::Equal}},
      {"$eqx", {&R::readCompare, Op::Equal}},
      {"$ne", {&R::readCompare, Op::Equal, NotResult}},
      {"$nex", {&R::readCompare, Op::Equal, NotResult}},
      {"$lt", {&R::readCompare, Op::Less}},
      {"$ge", {&R::readCompare, Op::Less, NotResult}},
      {"$gt", {&R::readCompare, Op::Less, Swapped}},
      {"$le", {&R::readCompare, Op::Less, Swapped | NotResult}},
      {"$neg", {&R::readSum, Op::Sum, NotA}},
      {"$add", {&R::readSum, Op::Sum}},
      {"$sub", {&R::readSum, Op::Sum, NotB}},
      {"$mul", {&R::readProduct, Op::Sum}},
      {"$macc", {&R::readMacc, Op::Sum}},
      {"$macc_v2", {&R::readMacc, Op::Sum}},
      {"$alu", {&R::readAlu, Op::Adder}},
      {"$fa", {&R::readFullAdder, Op::Majority}},
      {"$lcu", {&R::readCarries, Op::Carries}},
      {"$shl", {&R::readShift, Op::ShiftUp, KeepsSign}},
      {"$sshl", {&R::readShift, Op::ShiftUp, KeepsSign}},
      {"$shr", {&R::readShift, Op::ShiftDown}},
      {"$sshr", {&R::readShift, Op::ShiftDown, KeepsSign}},
      {"$shift", {&R::readShift, Op::ShiftDown}},
      {"$shiftx", {&R::readShift, Op::Slice}},
      {"$div", {&R::readDivision, Op::Quotient}},
      {"$mod", {&R::readDivision, Op::Remainder}},
      {"$divfloor", {&R::readDivision, Op::FloorQuotient}},
      {"$modfloor", {&R::readDivision, Op::FloorRemainder}},
  };
  return Table;
}

std::vector<RtlOperation> CellReader::read() {
  const auto Known = table().find(Cell.type.c_str());
  if (Known == table().end() ||
      Cell.getPort(has("\\Y") ? "\\Y" : "\\CO").empty())
    return {};
  Type = Known->second;
  (this->*Type.Read)();
  return std::move(Found);
}

std::vector<RtlOperation> readCell(RTLIL::Cell &Cell, NetFinder NetsOf) {
  return CellReader(Cell, NetsOf).read();
}

} // namespace igef
