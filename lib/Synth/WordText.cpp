//===- WordText.cpp - Words in Verilog's notation -------------------------===//

#include "WordText.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

void WordText::addPort(const Port &Input, WordRef Word) {
  Wires.push_back({Input, BitVector(Word.size())});
  ++NumPorts;
  for (auto [Bit, S] : enumerate(Word))
    if (!S.isConstant())
      Places[S.gate()] = {uint32_t(Wires.size()), uint32_t(Bit),
                          S.isInverted()};
}

void WordText::addWire(WordRef Word, const Twine &Value) {
  const std::string Name = "_" + utostr(Wires.size());
  OS << "  wire [" << Word.size() - 1 << ":0] " << Name << " = " << Value
     << ";\n";
  addPort({Name, unsigned(Word.size())}, Word);
  --NumPorts;
}

std::string WordText::slice(Place Low, unsigned Width) {
  Wire &From = Wires[Low.Wire - 1];
  From.IsRead.set(Low.Bit, Low.Bit + Width);
  std::string Name = (Low.IsInverted ? "~" : "") + From.Declared.Name;
  // A selection is unsigned, also of a signed port.
  if (Width == From.Declared.Width && !From.Declared.IsSigned)
    return Name;
  return Name + "[" + utostr(Low.Bit + Width - 1) +
         (Width > 1 ? ":" + utostr(Low.Bit) : "") + "]";
}

std::string WordText::operator()(WordRef Word) {
  auto PlaceOf = [&](size_t Bit) {
    Place Own = Places[Word[Bit].gate()];
    Own.IsInverted ^= Word[Bit].isInverted();
    return Own;
  };
  SmallVector<std::string> Parts;
  for (size_t Bit = 0, Count = 0; Bit < Word.size(); Bit += Count) {
    const Place Low = PlaceOf(Bit);
    auto RunOf = [&](unsigned Step) {
      size_t Length = 1;
      for (; Bit + Length < Word.size(); ++Length)
        if (const Place Next = PlaceOf(Bit + Length);
            Next.Wire != Low.Wire ||
            (Low.Wire && (Next.IsInverted != Low.IsInverted ||
                          Next.Bit != Low.Bit + Step * Length)))
          break;
      return Length;
    };
    Count = RunOf(0);
    if (!Low.Wire) {
      APInt Value(Count, 0);
      for (unsigned Index = 0; Index < Count; ++Index)
        Value.setBitVal(Index, PlaceOf(Bit + Index).IsInverted);
      Parts.push_back(utostr(Count) + "'h" + toString(Value, 16, false));
    } else if (Count > 1) {
      Parts.push_back("{" + utostr(Count) + "{" + slice(Low, 1) + "}}");
    } else {
      Count = RunOf(1);
      Parts.push_back(slice(Low, Count));
    }
  }
  return Parts.size() == 1 ? Parts.front()
                           : "{" + join(reverse(Parts), ", ") + "}";
}

void WordText::readUnusedBits(NameTable &Taken) {
  SmallVector<std::string> Parts;
  unsigned Width = 0;
  for (size_t Index = NumPorts; Index < Wires.size(); ++Index) {
    const BitVector &IsRead = Wires[Index].IsRead;
    for (int Low = 0; (Low = IsRead.find_first_unset()) >= 0;) {
      const int Next = IsRead.find_next(Low),
                Count = (Next < 0 ? int(IsRead.size()) : Next) - Low;
      Parts.push_back(slice({uint32_t(Index + 1), uint32_t(Low)}, Count));
      Width += Count;
    }
    if (Width > 0 && (Width >= 256 || Index + 1 == Wires.size()))
      OS << "  wire [" << std::exchange(Width, 0) - 1 << ":0] "
         << Taken.claim("unused") << " = {"
         << join(std::exchange(Parts, {}), ", ") << "};\n";
  }
}

} // namespace igef
