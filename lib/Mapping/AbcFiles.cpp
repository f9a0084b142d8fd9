//===- AbcFiles.cpp - What ABC reads and writes ---------------------------===//

#include "AbcFiles.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace igef {

static std::string functionOf(const LibraryCell &Gate) {
  SmallVector<std::string> Terms;
  for (unsigned Row = 0; Row < 1U << Gate.Inputs.size(); ++Row) {
    SmallVector<std::string> Factors;
    for (unsigned Pin = 0; Pin < Gate.Inputs.size(); ++Pin)
      Factors.push_back(std::string(Row >> Pin & 1 ? "" : "!") +
                        char('a' + Pin));
    if (Gate.Truth >> Row & 1)
      Terms.push_back("(" + join(Factors, "&") + ")");
  }
  return join(Terms, "+");
}

static std::string quotedNumbers(ArrayRef<double> Numbers) {
  return '"' +
         join(map_range(Numbers,
                        [](double Number) {
                          return formatv("{0:F4}", Number).str();
                        }),
              ", ") +
         '"';
}

/// The text of each, by its name.
using Templates = std::map<std::string, std::string>;

/// ABC wants one arc for each pin, with all four tables on one grid.
static void writeArc(raw_ostream &OS, const LibraryCell &Gate, unsigned Pin,
                     Templates &Grids) {
  const auto Arcs = make_filter_range(
      Gate.Arcs, [&](const TimingArc &Arc) { return Arc.Input == Pin; });
  TimingTable Grid;
  TimingArc::Sense Direction = Arcs.begin()->Direction;
  for (const TimingArc &Arc : Arcs) {
    Direction = Arc.Direction == Direction ? Direction : TimingArc::Either;
    if (Arc.Delay[0])
      Grid = *Arc.Delay[0];
  }
  for (std::vector<double> *Index : {&Grid.Slews, &Grid.Loads})
    if (Index->size() == 1)
      Index->push_back(Index->front() + 100);
  const std::string Shape = formatv("grid{0}x{1}", Grid.Slews.size(),
                                    Grid.Loads.size()),
                    Indices = "index_1(" + quotedNumbers(Grid.Slews) +
                              "); index_2(" + quotedNumbers(Grid.Loads) + "); ";
  Grids[Shape] = "lu_table_template(" + Shape +
                 ") { variable_1 : input_net_transition; "
                 "variable_2 : total_output_net_capacitance; " +
                 Indices + "}\n";
  static constexpr StringLiteral Senses[] = {"positive", "negative", "non"};
  OS << "timing() { related_pin : \"" << char('a' + Pin)
     << "\"; timing_sense : " << Senses[Direction] << "_unate;\n";
  for (auto [Name, Tables, Edge] :
       {std::tuple("cell_rise", &TimingArc::Delay, 0),
        {"cell_fall", &TimingArc::Delay, 1},
        {"rise_transition", &TimingArc::Slew, 0},
        {"fall_transition", &TimingArc::Slew, 1}}) {
    OS << Name << '(' << Shape << ") { " << Indices << "values(";
    ListSeparator Comma;
    for (double Slew : Grid.Slews) {
      std::vector<double> Row(Grid.Loads.size());
      for (const TimingArc &Arc : Arcs)
        if (const std::optional<TimingTable> &Table = (Arc.*Tables)[Edge])
          for (auto [Worst, Load] : zip_equal(Row, Grid.Loads))
            Worst = std::max(Worst, Table->at(Slew, Load));
      OS << Comma << quotedNumbers(Row);
    }
    OS << "); }\n";
  }
  OS << "}\n";
}

std::string writePlainLibrary(const CellLibrary &Library) {
  std::string Cells;
  raw_string_ostream OS(Cells);
  Templates Grids;
  const double Wire =
      Library.Wires.lengthFor(2) / 2 * Library.Wires.Capacitance;
  // ABC rounds areas to hundredths.
  const double Least = Library.findGate(1, 0b01)->Area,
               Scale = Least > 0 && Least < 1 ? 100 : 1;
  for (auto [Index, Gate] : enumerate(Library.Gates)) {
    OS << formatv("cell(g{0}) {{ area : {1:F4};\n", Index, Gate.Area * Scale);
    for (auto [Pin, Input] : enumerate(Gate.Inputs))
      OS << formatv("pin({0}) {{ direction : input; rise_capacitance : {1:F4}; "
                    "fall_capacitance : {2:F4}; }\n",
                    char('a' + Pin), Input.Load[0] + Wire,
                    Input.Load[1] + Wire);
    OS << "pin(y) { direction : output; function : \"" << functionOf(Gate)
       << "\";\n";
    for (unsigned Pin = 0; Pin < Gate.Inputs.size(); ++Pin)
      writeArc(OS, Gate, Pin, Grids);
    OS << "} }\n";
  }
  return "library(plain) {\ntime_unit : \"1ps\";\ncapacitive_load_unit(1, "
         "ff);\n" +
         join(make_second_range(Grids), "") + Cells + "}\n";
}

namespace {
/// A gate, or without a type a second name for a net.
struct BlifDriver {
  const LibraryCell *Type = nullptr;
  SmallVector<StringRef, 4> Inputs;
  bool IsOpen = false;
};
} // namespace

Expected<CellNetlist> readMappedBlif(StringRef Text,
                                     const CellLibrary &Library) {
  SmallVector<StringRef> Words, Outputs;
  SplitString(Text, Words, " \t\r\n\\");
  StringMap<uint32_t> Nets;
  StringMap<BlifDriver> Drivers;
  CellNetlist Result{0};
  for (ArrayRef<StringRef> Rest = Words; !Rest.empty();) {
    const StringRef Command = Rest.front();
    const ArrayRef<StringRef> Arguments = Rest.drop_front().take_until(
        [](StringRef Word) { return Word.starts_with("."); });
    Rest = Rest.drop_front(1 + Arguments.size());
    size_t Index = 0;
    if (Command == ".inputs") {
      for (StringRef Name : Arguments)
        Nets[Name] = CellNetlist::FirstInput + Result.NumInputs++;
    } else if (Command == ".outputs") {
      append_range(Outputs, Arguments);
    } else if (Command == ".barbuf" && Arguments.size() == 2) {
      Drivers[Arguments[1]].Inputs = {Arguments[0]};
    } else if (Command != ".gate" || Arguments.size() < 2) {
      continue;
    } else if (Arguments[0].starts_with("_const")) {
      Nets[Arguments[1].split('=').second] = Arguments[0].contains('1');
    } else if (!Arguments[0].drop_front().getAsInteger(10, Index) &&
               Index < Library.Gates.size()) {
      BlifDriver &Driver = Drivers[Arguments.back().split('=').second];
      Driver.Type = &Library.Gates[Index];
      Driver.Inputs.resize(Driver.Type->Inputs.size());
      for (StringRef Pin : Arguments.drop_front().drop_back())
        if (const size_t Place = Pin.front() - 'a';
            Place < Driver.Inputs.size())
          Driver.Inputs[Place] = Pin.split('=').second;
    }
  }

  for (auto Open = to_vector(reverse(Outputs)); !Open.empty();) {
    const StringRef Name = Open.back();
    if (Nets.contains(Name)) {
      Open.pop_back();
      continue;
    }
    BlifDriver &Driver = Drivers[Name];
    const size_t Size = Open.size();
    copy_if(Driver.Inputs, std::back_inserter(Open),
            [&](StringRef Input) { return !Nets.contains(Input); });
    if (Driver.Inputs.empty() ||
        (Open.size() > Size && std::exchange(Driver.IsOpen, true)))
      return makeError("nothing in its netlist drives '" + Name + "'");
    if (Open.size() > Size)
      continue;
    CellNetlist::Instance Cell{Driver.Type, {}};
    for (StringRef Input : Driver.Inputs)
      Cell.Inputs.push_back(Nets.lookup(Input));
    Nets[Name] =
        Driver.Type ? Result.netOf(Result.Cells.size()) : Cell.Inputs[0];
    if (Driver.Type)
      Result.Cells.push_back(std::move(Cell));
  }
  for (StringRef Name : Outputs)
    Result.Outputs.push_back(Nets.lookup(Name));
  return Result;
}

} // namespace igef
