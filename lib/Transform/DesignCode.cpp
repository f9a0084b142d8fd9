//===- DesignCode.cpp - A design as bitwise code --------------------------===//
//
// Each sum is first tried on whole words: its compressor tree row by row, and
// its adder level by level. The signals of the adder's word are found by
// running its steps on the circuit, so it is used only where it holds gates of
// the design. Whatever no word holds is written bit by bit.
//
//===----------------------------------------------------------------------===//

#include "DesignCode.h"
#include "WordPacker.h"

using namespace llvm;

namespace igef {
namespace {

class DesignLister {
public:
  DesignLister(const RegionDesign &Made, Form Wanted, AdderCell Kind)
      : Made(Made), Built(Made.Built), Gates(Built.Gates), Wanted(Wanted),
        Kind(Kind), Live(Gates.cone(Built.Outputs)),
        Code(Gates.model().hasFreeXor()), Lister(Gates, Built.Outputs, Code),
        Packer(Gates, Code, Lister, findIrregularGates()) {}

  DesignCode run();

private:
  using Ref = BitwiseCode::Value;

  BitVector findIrregularGates() const;
  bool isLacking(Signal S) const {
    return !S.isConstant() && Live[S.gate()] && !Lister.holds(S);
  }
  Ref readOperand(unsigned Index, const Bits &Signals);
  void listTree(const BuiltSum &S);
  void listAdder(const BuiltSum &S);

  const RegionDesign &Made;
  const Design &Built;
  /// Running code on words adds gates that nothing reads.
  Circuit Gates;
  const Form Wanted;
  const AdderCell Kind;
  const BitVector Live;
  BitwiseCode Code;
  BitLister Lister;
  WordPacker Packer;
};

} // namespace

/// A carry network has no rows. Nor have the gates that a later step has built.
BitVector DesignLister::findIrregularGates() const {
  BitVector Irregular(Live.size());
  for (const BuiltSum &S : Built.Sums)
    Irregular.set(S.FirstGate, S.EndGate);
  if (!Made.Steps.GateRounds.empty()) {
    uint32_t Last = Built.Sums.empty() ? 0 : Built.Sums.back().EndGate - 1;
    for (Signal S : Made.Steps.Copies)
      Last = std::max(Last, S.gate());
    Irregular.set(Last + 1, Irregular.size());
  }
  return Irregular;
}

/// Forces the bits that count as constant, which a frozen poison may not have.
DesignLister::Ref DesignLister::readOperand(unsigned Index,
                                            const Bits &Signals) {
  APInt Ones(Signals.size(), 0), Free = Ones;
  for (auto [Bit, S] : enumerate(Signals)) {
    Ones.setBitVal(Bit, S.isOne());
    Free.setBitVal(Bit, !S.isConstant());
  }
  const Ref Masked =
      Code.createMask(Code.createOperand(Index, Signals.size()), Free);
  return Code.createOr(Masked, Code.createConstant(Ones));
}

/// A backend is several times faster on the widths of its registers.
static unsigned paddedWidth(const BuiltSum &S) {
  const unsigned Width = S.Final.Request.width();
  return Width > 64 ? alignTo(Width, 64) : PowerOf2Ceil(std::max(Width, 8U));
}

/// Writes the full adders in rows, with at most one of each column in a row.
void DesignLister::listTree(const BuiltSum &S) {
  const unsigned Width = paddedWidth(S);
  std::vector<std::pair<Bits, Bits>> Rows;
  std::vector<unsigned> RowsInColumn(Width);
  DenseMap<uint32_t, unsigned> ReadyAfter;
  for (const FullAdder &Cell : S.Tree) {
    unsigned Row = RowsInColumn[Cell.Column];
    for (Signal Input : Cell.Inputs)
      Row = std::max(Row, ReadyAfter.lookup(Input.gate()));
    RowsInColumn[Cell.Column] = Row + 1;
    Rows.resize(std::max<size_t>(Rows.size(), Row + 1),
                {Bits(Width), Bits(Width)});
    for (auto [Output, Word] : {std::pair(Cell.Sum, &Rows[Row].first),
                                std::pair(Cell.Carry, &Rows[Row].second)})
      if (isLacking(Output)) {
        (*Word)[Cell.Column] = Output;
        ReadyAfter[Output.gate()] = Row + 1;
      }
  }
  for (const auto &[Sums, Carries] : Rows) {
    Packer.gather(Sums);
    Packer.gather(Carries);
  }
}

void DesignLister::listAdder(const BuiltSum &S) {
  Adder Final = S.Final;
  AdderRequest &Request = Final.Request;
  // A bit that is added to itself is its own carry.
  if (!Request.Carry.isConstant())
    Request.A[0] = Request.B[0] = Request.firstCarry(Gates);
  const size_t Lacking =
      count_if(Final.Outputs, [&](Signal Output) { return isLacking(Output); });
  if (!Lacking || Request.A[0].gate() >= Live.size())
    return;

  Request.A.resize(paddedWidth(S));
  Request.B.resize(paddedWidth(S));
  Final.Network = PrefixNetwork(Request.width());
  Final.Network.insert(S.Final.Network, 0);
  const Bits *const Rows[] = {&Request.A, &Request.B};
  BitwiseCode Part(Gates.model().hasFreeXor());
  auto Read = [&](unsigned Index) {
    const std::optional<APInt> Fixed = constantValue(*Rows[Index]);
    return Fixed ? Part.createConstant(*Fixed)
                 : Part.createOperand(Index, Request.width());
  };
  const Ref A = Read(0), B = Read(1);
  SmallVector<Ref> Results;
  if (!listWords(Part, A, B, Final, Kind, Gates.model(), Results))
    return;
  Part.finish(Results);
  // As bits it takes a step for each gate, and three to move each bit.
  const size_t AsBits =
      3 * Lacking + count_if(seq(S.FirstGate, S.EndGate),
                             [&](uint32_t Id) { return Live[Id]; });
  if (Wanted != Form::Words && Part.numInstructions() >= AsBits)
    return;
  // Some adders are no plain network, and then the words hold other gates.
  const Bits Sum =
      Part.evaluate(Gates, [&](unsigned Index) { return *Rows[Index]; })[0];
  if (2 * size_t(count_if(zip(Sum, Final.Outputs),
                          [&](const auto &Pair) {
                            return std::get<0>(Pair) == std::get<1>(Pair) &&
                                   isLacking(std::get<0>(Pair));
                          })) <
      Lacking)
    return;
  const Ref Operands[] = {Packer.gather(Request.A), Packer.gather(Request.B)};
  Packer.offer(Sum, Code.insert(Part, Operands).front());
  Lister.tag(Made.Words.sums()[S.Index].Origin);
}

DesignCode DesignLister::run() {
  unsigned Index = 0;
  for (const LaneBits &Operand : Made.Operands)
    for (const Bits &Lane : Operand)
      Packer.offer(Built[Lane], readOperand(Index++, Built[Lane]));
  Lister.tag(0);
  if (Wanted != Form::Bits)
    for (const BuiltSum &S : Built.Sums) {
      listTree(S);
      listAdder(S);
    }

  std::vector<Ref> Results;
  for (const Bits &Lane : Made.Results)
    Results.push_back(Wanted == Form::Bits ? Lister.list(Built[Lane])
                                           : Packer.gather(Built[Lane]));
  Lister.tag(0);
  const std::vector<Ref> NewIds = Code.finish(Results);
  DesignCode Result{std::move(Code)};
  for (auto [NewId, Origin] : zip_equal(NewIds, Lister.Origins))
    if (NewId != BitwiseCode::None)
      Result.Origins.push_back(Origin);
  return Result;
}

DesignCode listDesign(const RegionDesign &Made, Form Wanted, AdderCell Kind) {
  DesignCode Listed = DesignLister(Made, Wanted, Kind).run();
  // As bits it takes a step for each gate at least.
  if (Wanted == Form::Auto &&
      Listed.Code.numInstructions() > Made.Built.timing().stats().gates())
    if (DesignCode Single = DesignLister(Made, Form::Bits, Kind).run();
        Single.Code.numInstructions() <= Listed.Code.numInstructions())
      return Single;
  return Listed;
}

} // namespace igef
