//===- TextProof.cpp - A file against its netlist -------------------------===//
//
// The text is read back into a formula, by readers that share nothing with the
// writers. A faithful text hashes to the very nodes of the netlist.
//
//===----------------------------------------------------------------------===//

#include "TextProof.h"
#include "SumAlgebra.h"
#include "igef/Proof/ClockProof.h"
#include "igef/Proof/NetlistProof.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/LEB128.h"
#include <numeric>

using namespace llvm;

namespace igef {
namespace {

/// Whatever does not fit its format leaves \c IsValid false.
class TextReader {
public:
  /// The last \p Inputs are the values of the registers.
  TextReader(Formula &F, StringRef Text, ArrayRef<Lit> Inputs,
             const Clocking &Clock)
      : F(F), Rest(Text), Inputs(Inputs.drop_back(Clock.Registers.size())),
        Values(Inputs.take_back(Clock.Registers.size())), Clock(Clock) {}

  /// Each gives the outputs, and then the next values of the registers.
  Lits readVerilog();
  Lits readAiger();
  Lits readBristol(bool IsOld);

  bool IsValid = true;

private:
  using Words = SmallVector<StringRef, 8>;

  Words readLine();
  uint64_t number(StringRef Word);
  SmallVector<uint64_t> readNumbers(size_t Least);
  Lit nextInput();
  /// Each wire is set once, before it is read.
  void set(const Twine &Wire, Lit Value) {
    IsValid &= Wires.try_emplace(Wire.str(), Value).second;
  }
  Lit get(const Twine &Wire) {
    const auto Found = Wires.find(Wire.str());
    IsValid &= Found != Wires.end();
    return IsValid ? Found->second : False;
  }

  Formula &F;
  StringRef Rest;
  ArrayRef<Lit> Inputs, Values;
  const Clocking &Clock;
  StringMap<Lit> Wires;
};

} // namespace

TextReader::Words TextReader::readLine() {
  StringRef Line;
  std::tie(Line, Rest) = Rest.split('\n');
  Words All;
  SplitString(Line, All, " ,;");
  return All;
}

uint64_t TextReader::number(StringRef Word) {
  uint64_t Value = 0;
  IsValid &= !Word.getAsInteger(10, Value);
  return Value;
}

SmallVector<uint64_t> TextReader::readNumbers(size_t Least) {
  SmallVector<uint64_t> Numbers;
  for (StringRef Word : readLine())
    Numbers.push_back(number(Word));
  IsValid &= Numbers.size() >= Least;
  Numbers.resize(std::max(Numbers.size(), Least));
  return Numbers;
}

Lit TextReader::nextInput() {
  IsValid &= !Inputs.empty();
  if (!IsValid)
    return False;
  return std::exchange(Inputs, Inputs.drop_front()).front();
}

Lits TextReader::readVerilog() {
  set("1'b0", False);
  set("1'b1", True);
  auto Read = [&](StringRef Term) {
    const bool IsInverted = Term.consume_front("~");
    return get(Term) ^ IsInverted;
  };
  std::vector<std::string> OutputBits, Registers(Values.size());
  // The registers are declared stage by stage.
  auto Declared = to_vector(seq<size_t>(0, Values.size()));
  stable_sort(Declared, [&](size_t A, size_t B) {
    return Clock.Registers[A].Stage < Clock.Registers[B].Stage;
  });
  ArrayRef<size_t> Undeclared = Declared;
  StringRef ClockName;
  bool IsInAlways = false;
  while (IsValid && !Rest.empty()) {
    Words Line = readLine();
    if (Line.size() == 5 && Line[1] == "wire" && Line[2] == "signed")
      Line.erase(&Line[2]);
    Line.resize(std::max<size_t>(Line.size(), 4));
    if (IsInAlways) {
      IsInAlways = Line[0] != "end";
      IsValid &= !IsInAlways || (Line[1] == "<=" && Line[3].empty() &&
                                 Wires.contains(("reg " + Line[0]).str()));
      if (IsInAlways)
        set("next " + Line[0], Read(Line[2]));
    } else if (Line[0] == "input" && ClockName.empty() &&
               !Clock.Clock.empty()) {
      ClockName = Line[2];
    } else if (Line[0] == "input" || Line[0] == "output") {
      const bool IsScalar = Line[3].empty();
      const uint64_t Last =
          IsScalar ? 0 : number(Line[2].substr(1).split(":0]").first);
      for (uint64_t Bit = 0; IsValid && Bit <= Last; ++Bit) {
        std::string Name =
            IsScalar ? Line[2].str() : (Line[3] + "[" + Twine(Bit) + "]").str();
        if (Line[0] == "input")
          set(Name, nextInput());
        else
          OutputBits.push_back(std::move(Name));
      }
    } else if (Line[0] == "reg" && !Undeclared.empty()) {
      const size_t Index =
          std::exchange(Undeclared, Undeclared.drop_front())[0];
      IsValid &= Line.size() == 4 && Line[2] == "=" &&
                 Read(Line[3]) == Lit(Clock.Registers[Index].Initial);
      set(Line[1], Values[Index]);
      set("reg " + Line[1], False);
      Registers[Index] = ("next " + Line[1]).str();
    } else if (Line[0] == "always") {
      IsValid &= join(Line, " ") ==
                 ("always @(posedge " + ClockName + ") begin").str();
      IsInAlways = true;
    } else if ((Line[0] == "wire" || Line[0] == "assign") && Line[2] == "=") {
      Lit Value = Read(Line[3]);
      if (Line.size() == 6 && is_contained({"&", "|", "^"}, Line[4]))
        Value = encodeGate(F,
                           Line[4] == "&"   ? Gate::And
                           : Line[4] == "|" ? Gate::Or
                                            : Gate::Xor,
                           Value, Read(Line[5]));
      else
        IsValid &= Line.size() == 4;
      set(Line[1], Value);
    } else {
      IsValid &= is_contained({"", "//", "module", ")", "endmodule"}, Line[0]);
    }
  }
  IsValid &= Inputs.empty();
  append_range(OutputBits, Registers);
  Lits Outputs;
  for (const std::string &Name : OutputBits)
    Outputs.push_back(get(Name));
  return Outputs;
}

Lits TextReader::readAiger() {
  const bool IsBinary = Rest.consume_front("aig ");
  IsValid &= IsBinary || Rest.consume_front("aag ");
  const SmallVector<uint64_t> Header = readNumbers(5);
  const uint64_t NumInputs = Header[1], NumOutputs = Header[3],
                 NumAnds = Header[4];
  IsValid &= NumInputs == Inputs.size() && Header[2] == Values.size() &&
             Header[0] == NumInputs + Values.size() + NumAnds;
  auto Read = [&](uint64_t Literal) {
    return get(Twine(Literal / 2 * 2)) ^ Lit(Literal % 2);
  };
  set("0", False);
  for (uint64_t Index = 1; IsValid && Index <= NumInputs; ++Index)
    set(Twine(IsBinary ? 2 * Index : readNumbers(1)[0]), nextInput());
  SmallVector<uint64_t> Roots, Nexts;
  for (auto [R, Value] : zip_equal(Clock.Registers, Values)) {
    SmallVector<uint64_t> Latch = readNumbers(1);
    if (IsBinary)
      Latch.insert(Latch.begin(), 2 * (NumInputs + Nexts.size() + 1));
    Latch.resize(3);
    set(Twine(Latch[0]), Value);
    Nexts.push_back(Latch[1]);
    IsValid &= Latch[2] == R.Initial;
  }
  while (IsValid && Roots.size() < NumOutputs)
    Roots.push_back(readNumbers(1)[0]);
  append_range(Roots, Nexts);

  for (uint64_t Index = 1; IsValid && Index <= NumAnds; ++Index) {
    SmallVector<uint64_t> And = {2 * (NumInputs + Values.size() + Index)};
    if (!IsBinary)
      And = readNumbers(3);
    while (And.size() < 3) {
      unsigned Size = 0;
      const char *Failure = nullptr;
      And.push_back(And.back() - decodeULEB128(Rest.bytes_begin(), &Size,
                                               Rest.bytes_end(), &Failure));
      IsValid &= !Failure;
      Rest = Rest.substr(Size);
    }
    set(Twine(And[0]), F.both(Read(And[1]), Read(And[2])));
  }
  Lits Outputs;
  transform(Roots, std::back_inserter(Outputs), Read);
  return Outputs;
}

Lits TextReader::readBristol(bool IsOld) {
  auto ReadTotal = [&] {
    const SmallVector<uint64_t> Ports = readNumbers(1);
    IsValid &= Ports.size() == Ports[0] + 1;
    return std::accumulate(Ports.begin() + 1, Ports.end(), uint64_t(0));
  };
  const SmallVector<uint64_t> Header = readNumbers(2);
  const SmallVector<uint64_t> Old =
      IsOld ? readNumbers(3) : SmallVector<uint64_t>();
  const uint64_t NumInputs = IsOld ? Old[0] + Old[1] : ReadTotal(),
                 NumOutputs = IsOld ? Old[2] : ReadTotal();
  IsValid &= NumInputs == Inputs.size() && readLine().empty();
  for (uint64_t Wire = 0; IsValid && Wire < NumInputs; ++Wire)
    set(Twine(Wire), nextInput());
  for (uint64_t Count = 0; IsValid && Count < Header[0]; ++Count) {
    const Words Line = readLine();
    if (Line.size() == 5 && Line[4] == "INV")
      set(Line[3], negate(get(Line[2])));
    else if (Line.size() == 6 && (Line[5] == "AND" || Line[5] == "XOR"))
      set(Line[4], encodeGate(F, Line[5] == "AND" ? Gate::And : Gate::Xor,
                              get(Line[2]), get(Line[3])));
    else
      IsValid = false;
  }
  IsValid &= Rest.empty();
  Lits Outputs;
  while (IsValid && Outputs.size() < NumOutputs)
    Outputs.push_back(get(Twine(Header[1] - NumOutputs + Outputs.size())));
  return Outputs;
}

Lits encodeNetlist(Formula &F, const Netlist &Whole, ArrayRef<Lit> Inputs,
                   bool HasXor, const DenseMap<uint32_t, Lit> *Known) {
  Lits Nodes(Whole.Gates.gates().size(), False), Outputs;
  auto Of = [&](Signal S) { return Nodes[S.gate()] ^ S.isInverted(); };
  for (auto [S, Variable] : zip_equal(Whole.Gates.inputs(), Inputs))
    Nodes[S.gate()] = Variable;
  for (auto [Id, G] : enumerate(Whole.Gates.gates())) {
    if (!G.isLogic())
      continue;
    const Lit A = Of(G.A), B = Of(G.B);
    auto XorOfAnds = [&] {
      const Lit Both = F.both(A, B);
      return F.both(F.either(A, B), negate(Both));
    };
    Nodes[Id] = Known && Known->contains(Id)  ? Known->lookup(Id)
                : G.Op != Gate::Xor || HasXor ? encodeGate(F, G.Op, A, B)
                                              : XorOfAnds();
  }
  transform(Whole.Outputs, std::back_inserter(Outputs), Of);
  return Outputs;
}

static bool isTextOf(const Netlist &Whole, const Clocking &Clock,
                     const NetlistFormat &Format, StringRef Text) {
  Formula F(1, /*MaxNodes=*/INT32_MAX);
  const Lits Inputs = F.variables(Whole.Gates.inputs().size());
  const bool IsAiger = Format.Extension == ".aig" || Format.Extension == ".aag";
  TextReader Reader(F, Text, Inputs, Clock);
  const Lits Outputs =
      IsAiger ? Reader.readAiger()
      : Format.Extension == ".v"
          ? Reader.readVerilog()
          : Reader.readBristol(Format.Write == writeOldBristol);
  return Reader.IsValid &&
         Outputs == encodeNetlist(F, Whole, Inputs, /*HasXor=*/!IsAiger) &&
         !F.isFull();
}

bool isTextOf(const Netlist &Whole, const NetlistFormat &Format,
              StringRef Text) {
  return isTextOf(Whole, {}, Format, Text);
}

bool isTextOf(const ClockedNetlist &Module, const NetlistFormat &Format,
              StringRef Text) {
  return isTextOf(Module.Logic, Module, Format, Text);
}

} // namespace igef
