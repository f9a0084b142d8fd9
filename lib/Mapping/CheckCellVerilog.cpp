//===- CheckCellVerilog.cpp - A file against its cells --------------------===//

#include "igef/Mapping/CellNetlist.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;

namespace igef {
namespace {

struct WrittenCell {
  StringRef Type;
  std::map<StringRef, StringRef> Nets;
};

struct WrittenModule {
  explicit WrittenModule(StringRef Text);

  std::vector<std::string> Inputs, Outputs;
  /// By the net that they drive, which is the last that they name.
  StringMap<WrittenCell> Cells;
  StringMap<StringRef> Assigned;
  bool IsValid = true;
};

} // namespace

WrittenModule::WrittenModule(StringRef Text) {
  for (StringRef Line : split(Text, '\n')) {
    SmallVector<StringRef> Words;
    SplitString(Line.split("//").first, Words, " ,;()\\");
    if (Words.size() < 2 || Words[0] == "module" || Words[0] == "wire")
      continue;
    if (Words[0] == "input" || Words[0] == "output") {
      unsigned Last = 0;
      const bool IsBus =
          !Words[1].drop_front().split(':').first.getAsInteger(10, Last) &&
          Words.size() == 3;
      for (unsigned Bit = 0; Bit <= (IsBus ? Last : 0); ++Bit)
        (Words[0] == "input" ? Inputs : Outputs)
            .push_back(Words.back().str() +
                       (IsBus ? "[" + utostr(Bit) + "]" : ""));
    } else if (Words[0] == "assign") {
      IsValid &= Words.size() == 4 &&
                 Assigned.try_emplace(Words[1], Words.back()).second;
    } else {
      WrittenCell Cell{Words[0], {}};
      for (size_t Place = 2; Place < Words.size(); ++Place)
        if (Words[Place - 1].ends_with(".") || Words[Place].starts_with("."))
          if (const StringRef Pin = Words[Place].ltrim('.');
              !Pin.empty() && Place + 1 < Words.size())
            IsValid &= Cell.Nets.emplace(Pin, Words[Place + 1]).second;
      IsValid &= Cells.try_emplace(Words.back(), std::move(Cell)).second;
    }
  }
}

bool isTextOf(const CellNetlist &Cells, const ClockedNetlist &Module,
              const CellLibrary &Library, StringRef Text) {
  WrittenModule Read(Text);
  const bool HasClock = !Module.Clock.empty();
  if (!Read.IsValid || Read.Inputs.size() != Module.numInputBits() + HasClock ||
      Read.Outputs.size() != Module.numOutputBits())
    return false;
  // From the outputs back, each net has to go by one name.
  std::vector<StringRef> Names = {"1'b0", "1'b1"};
  append_range(Names, ArrayRef(Read.Inputs).drop_front(HasClock));
  if (any_of(Names, [&](StringRef Name) { return Read.Cells.contains(Name); }))
    return false;
  Names.resize(Cells.netOf(Cells.Cells.size()));
  std::vector<std::pair<uint32_t, StringRef>> Open;
  for (auto [Net, Bit] : zip(Cells.Outputs, Read.Outputs))
    Open.emplace_back(Net, Read.Assigned.lookup(Bit));
  while (!Open.empty()) {
    const auto [Net, Name] = Open.back();
    Open.pop_back();
    if (!Names[Net].empty()) {
      if (Names[Net] != Name)
        return false;
      continue;
    }
    Names[Net] = Name;
    const bool IsRegister = Net < Cells.netOf(0);
    const LibraryCell &Type = IsRegister
                                  ? Library.Register->Cell
                                  : *Cells.Cells[Net - Cells.netOf(0)].Type;
    WrittenCell Cell = Read.Cells.lookup(Name);
    if (Cell.Type != Type.Name || Cell.Nets[Type.Output] != Name)
      return false;
    if (!IsRegister) {
      for (auto [Pin, Input] :
           zip_equal(Type.Inputs, Cells.Cells[Net - Cells.netOf(0)].Inputs))
        Open.emplace_back(Input, Cell.Nets[Pin.Name]);
      continue;
    }
    const size_t Index = Net - CellNetlist::FirstInput - Module.numInputBits();
    Open.emplace_back(Cells.Outputs[Module.numOutputBits() + Index],
                      Cell.Nets[Type.Inputs[0].Name]);
    for (const auto &[Pin, Value] : Library.Register->Ties)
      Open.emplace_back(Value, Cell.Nets[Pin]);
    if (Cell.Nets[Type.Inputs[1].Name] != Read.Inputs.front())
      return false;
  }
  return true;
}

} // namespace igef
