//===- Bristol.cpp - Bristol Fashion, and the format before it ------------===//
//
// Only AND, XOR and INV, since MP-SPDZ skips any other gate without a word. The
// inputs are the first wires and the outputs the last.
//
//===----------------------------------------------------------------------===//

#include "igef/Circuit/Netlist.h"

#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace igef {
namespace {

class BristolWriter {
public:
  explicit BristolWriter(const Netlist &Whole);
  /// \p PortLines is what the format says about the ports.
  void write(raw_ostream &OS, StringRef PortLines) const;

private:
  static constexpr uint32_t NoWire = UINT32_MAX;
  /// Line k drives the wire NumInputs + k, until the outputs are moved last.
  struct Line {
    const char *Op;
    uint32_t A;
    uint32_t B;
  };

  uint32_t append(const char *Op, uint32_t A, uint32_t B = NoWire) {
    Lines.push_back({Op, A, B});
    return NumInputs + Lines.size() - 1;
  }
  uint32_t wireOf(Signal S);

  const uint32_t NumInputs;
  std::vector<Line> Lines;
  std::vector<uint32_t> Wires; // By the code of a signal.
  std::vector<uint32_t> OutputWires;
};

} // namespace

uint32_t BristolWriter::wireOf(Signal S) {
  uint32_t &Wire = Wires[S.code()];
  if (Wire == NoWire)
    Wire = S.isZero() ? append("XOR", 0, 0) : append("INV", wireOf(~S));
  return Wire;
}

BristolWriter::BristolWriter(const Netlist &Whole)
    : NumInputs(Whole.Gates.inputs().size()),
      Wires(2 * Whole.Gates.gates().size(), NoWire) {
  for (auto [Id, G] : enumerate(Whole.Gates.gates())) {
    if (G.Op == Gate::Input)
      Wires[2 * Id] = Id - 1;
    if (!G.isLogic())
      continue;
    if (G.isWire()) {
      for (bool Inverted : {false, true})
        Wires[2 * Id + Inverted] = Wires[G.A.invertedIf(Inverted).code()];
      continue;
    }
    Signal A = G.A.invertedIf(G.Op == Gate::Or),
           B = G.B.invertedIf(G.Op == Gate::Or);
    bool IsInverted = G.Op == Gate::Or;
    // An XOR takes its inputs in whichever polarity is there.
    for (Signal *S : {&A, &B})
      if (G.Op == Gate::Xor && Wires[S->code()] == NoWire) {
        *S = ~*S;
        IsInverted = !IsInverted;
      }
    uint32_t First = wireOf(A), Second = wireOf(B);
    Wires[2 * Id + IsInverted] =
        append(G.Op == Gate::Xor ? "XOR" : "AND", First, Second);
  }

  // Each output needs a gate of its own.
  BitVector IsTaken(NumInputs, true);
  for (Signal S : Whole.Outputs) {
    uint32_t Wire = wireOf(S);
    if (Wire < IsTaken.size() && IsTaken[Wire])
      Wire = append("INV", wireOf(~S));
    IsTaken.resize(NumInputs + Lines.size());
    IsTaken.set(Wire);
    OutputWires.push_back(Wire);
  }
}

void BristolWriter::write(raw_ostream &OS, StringRef PortLines) const {
  std::vector<uint32_t> Numbers(NumInputs + Lines.size(), NoWire);
  for (auto [Index, Wire] : enumerate(OutputWires))
    Numbers[Wire] = Numbers.size() - OutputWires.size() + Index;
  uint32_t Next = 0;
  for (uint32_t &Number : Numbers)
    if (Number == NoWire)
      Number = Next++;

  OS << Lines.size() << ' ' << Numbers.size() << '\n' << PortLines << '\n';
  for (auto [Index, L] : enumerate(Lines)) {
    OS << (L.B == NoWire ? "1 1 " : "2 1 ") << Numbers[L.A] << ' ';
    if (L.B != NoWire)
      OS << Numbers[L.B] << ' ';
    OS << Numbers[NumInputs + Index] << ' ' << L.Op << '\n';
  }
}

SmallVector<unsigned> unnamedWidths(ArrayRef<Port> Ports) {
  SmallVector<unsigned> Widths;
  for (const Port &P : Ports)
    (P.Continues ? Widths.back() : Widths.emplace_back()) += P.Width;
  return Widths;
}

void writeBristol(raw_ostream &OS, const Netlist &Whole) {
  std::string PortLines;
  for (const SmallVector<unsigned> &Widths :
       {unnamedWidths(Whole.InputPorts), unnamedWidths(Whole.OutputPorts)}) {
    PortLines += std::to_string(Widths.size());
    for (unsigned Width : Widths)
      PortLines += ' ' + std::to_string(Width);
    PortLines += '\n';
  }
  BristolWriter(Whole).write(OS, PortLines);
}

void writeOldBristol(raw_ostream &OS, const Netlist &Whole) {
  const unsigned First = unnamedWidths(Whole.InputPorts).front();
  BristolWriter(Whole).write(OS, formatv("{0} {1} {2}\n", First,
                                         Whole.Gates.inputs().size() - First,
                                         Whole.Outputs.size())
                                     .str());
}

} // namespace igef
