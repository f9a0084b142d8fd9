//===- ReadCells.cpp - From the groups of a file to cells -----------------===//

#include "Syntax.h"
#include "igef/Support/CellLibrary.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

#include <cmath>

using namespace llvm;

namespace igef {
namespace {

/// A cell that is of no use is passed over. A number or a table that is wrong
/// sets \c Fault.
class CellReader {
public:
  CellReader(const LibertyGroup &Root, CellLibrary &Library)
      : Root(Root), Library(Library) {}

  Error read(function_ref<bool(StringRef)> IsBarred);

private:
  void fail(const LibertyGroup &At, const Twine &Cause) {
    if (Fault.empty())
      Fault = ("line " + Twine(At.Line) + ": " + Cause).str();
  }
  std::vector<double> numbers(const LibertyGroup *Attribute, double Scale);
  double number(const LibertyGroup &Group, StringRef Name, double Default);
  double unit(StringRef Name, ArrayRef<std::pair<StringRef, double>> Scales);
  void readWireLoad(const LibertyGroup &Group, double ResistanceUnit);
  std::optional<TimingTable> readTable(const LibertyGroup *Table);
  LibraryPin readInput(const LibertyGroup &Pin, StringRef Name);
  bool readArcs(const LibertyGroup &Output, LibraryCell &Cell,
                unsigned FirstTimed);
  void readGate(const LibertyGroup &Cell);
  void readFlipFlop(const LibertyGroup &Cell, const LibertyGroup &Storage);

  const LibertyGroup &Root;
  CellLibrary &Library;
  StringMap<const LibertyGroup *> Templates;
  double TimeUnit = 1, LoadUnit = 1;
  std::string Fault;
};

} // namespace

std::vector<double> CellReader::numbers(const LibertyGroup *Attribute,
                                        double Scale) {
  constexpr double MaxNumber = 1e12;
  SmallVector<StringRef> Words;
  if (Attribute)
    for (StringRef Value : Attribute->Values)
      SplitString(Value, Words, ", \t\n\\");
  std::vector<double> All;
  for (StringRef Word : Words) {
    double Number = 0;
    if (!to_float(Word, Number) || !(std::abs(Number) < MaxNumber))
      fail(*Attribute, "'" + Word.take_front(40) + "' is not a number");
    All.push_back(Number * Scale);
  }
  return All;
}

double CellReader::number(const LibertyGroup &Group, StringRef Name,
                          double Default) {
  const std::vector<double> All = numbers(Group.find(Name), 1);
  return All.empty() ? Default : All.front();
}

/// The first of \p Scales is the default.
double CellReader::unit(StringRef Name,
                        ArrayRef<std::pair<StringRef, double>> Scales) {
  const LibertyGroup *Given = Root.find(Name);
  if (!Given)
    return Scales.front().second;
  const std::string Text = StringRef(join(Given->Values, "")).lower();
  for (auto [Suffix, Scale] : Scales) {
    double Count = 0;
    if (StringRef Rest = Text; Rest.consume_back(Suffix) &&
                               to_float(Rest.trim(), Count) && Count >= 1e-3 &&
                               Count <= 1e3)
      return Count * Scale;
  }
  fail(*Given,
       "'" + Text + "' is no " + Name + " such as 1" + Scales.front().first);
  return 1;
}

void CellReader::readWireLoad(const LibertyGroup &Group,
                              double ResistanceUnit) {
  Library.Wires = {{},
                   number(Group, "slope", 0),
                   number(Group, "capacitance", 0) * LoadUnit,
                   number(Group, "resistance", 0) * ResistanceUnit};
  for (const LibertyGroup &Row : Group.all("fanout_length"))
    if (const std::vector<double> Pair = numbers(&Row, 1);
        Pair.size() >= 2 && Pair[0] >= 0 && Pair[0] < UINT_MAX)
      Library.Wires.Lengths[unsigned(Pair[0])] = Pair[1];
}

std::optional<TimingTable> CellReader::readTable(const LibertyGroup *Table) {
  if (!Table)
    return std::nullopt;
  const LibertyGroup *Template = Templates.lookup(Table->name());
  if (!Template && Table->name() != "scalar")
    fail(*Table, "there is no lu_table_template '" + Table->name() + "'");
  TimingTable Result;
  bool IsTurned = false;
  for (std::string Axis : {"1", "2"}) {
    const StringRef Variable = Template ? (*Template)["variable_" + Axis] : "";
    if (Variable.empty())
      break;
    const bool IsLoad = Variable.contains("capacitance"),
               IsSecond = IsLoad || Variable.starts_with("constrained");
    const LibertyGroup *Own = Table->find("index_" + Axis);
    std::vector<double> &Index = IsSecond ? Result.Loads : Result.Slews;
    Index = numbers(Own ? Own : Template->find("index_" + Axis),
                    IsLoad ? LoadUnit : TimeUnit);
    if (Index.empty() ||
        std::adjacent_find(Index.begin(), Index.end(),
                           std::greater_equal<>()) != Index.end())
      fail(*Table, "index_" + Axis + " of this table must have rising numbers");
    IsTurned |= IsSecond && Axis == "1";
  }
  const std::vector<double> Values = numbers(Table->find("values"), TimeUnit);
  const size_t Rows = Result.Slews.size(), Columns = Result.Loads.size();
  if (Values.size() != Rows * Columns)
    fail(*Table, "this table has " + Twine(Values.size()) +
                     " values, but its indices ask for " +
                     Twine(Rows * Columns));
  if (!Fault.empty())
    return std::nullopt;
  Result.Values = Values;
  for (size_t Place = 0; IsTurned && Place < Values.size(); ++Place)
    Result.Values[Place] = Values[Place % Columns * Rows + Place / Columns];
  return Result;
}

LibraryPin CellReader::readInput(const LibertyGroup &Pin, StringRef Name) {
  const double Load =
      number(Pin, "capacitance", number(Root, "default_input_pin_cap", 0));
  return {Name.str(),
          {number(Pin, "rise_capacitance", Load) * LoadUnit,
           number(Pin, "fall_capacitance", Load) * LoadUnit}};
}

/// Returns whether each input from \p FirstTimed on has both its delays.
bool CellReader::readArcs(const LibertyGroup &Output, LibraryCell &Cell,
                          unsigned FirstTimed) {
  for (unsigned Input = FirstTimed; Input < Cell.Inputs.size(); ++Input) {
    ByEdge<bool> IsTimed = {};
    for (const LibertyGroup &Timing : Output.all("timing")) {
      if (!is_contained(split(Timing["related_pin"], ' '),
                        Cell.Inputs[Input].Name))
        continue;
      const StringRef Sense = Timing["timing_sense"];
      const TimingArc Arc{Input,
                          Sense == "positive_unate"   ? TimingArc::Follows
                          : Sense == "negative_unate" ? TimingArc::Inverts
                                                      : TimingArc::Either,
                          {readTable(Timing.find("cell_rise")),
                           readTable(Timing.find("cell_fall"))},
                          {readTable(Timing.find("rise_transition")),
                           readTable(Timing.find("fall_transition"))}};
      for (auto [Is, Delay, Slew] : zip_equal(IsTimed, Arc.Delay, Arc.Slew))
        Is |= Delay && Slew;
      Cell.Arcs.push_back(Arc);
    }
    if (!IsTimed[0] || !IsTimed[1])
      return false;
  }
  return true;
}

void CellReader::readGate(const LibertyGroup &Cell) {
  LibraryCell Gate{Cell.name().str(), number(Cell, "area", 1)};
  SmallVector<StringRef> Names;
  const LibertyGroup *Output = nullptr;
  for (const LibertyGroup &Pin : Cell.all("pin"))
    for (StringRef Name : Pin.Values) {
      if (Pin["direction"] == "input") {
        Names.push_back(Name);
        Gate.Inputs.push_back(readInput(Pin, Name));
      } else if (Pin["direction"] == "output") {
        if (std::exchange(Output, &Pin) || Pin.find("three_state"))
          return;
      }
    }
  if (!Output || Names.empty() || Names.size() > LibraryCell::MaxInputs)
    return;
  const std::optional<uint64_t> Truth =
      parseCellFunction((*Output)["function"], Names);
  if (!Truth || *Truth == 0 || *Truth == ~0ULL || !readArcs(*Output, Gate, 0))
    return;
  Gate.Output = Output->name();
  Gate.Truth = *Truth & maskTrailingOnes<uint64_t>(1 << Names.size());
  Library.Gates.push_back(std::move(Gate));
}

void CellReader::readFlipFlop(const LibertyGroup &Cell,
                              const LibertyGroup &Storage) {
  // The input that an attribute names, and whether it is not inverted.
  auto PinOf =
      [&](StringRef Attribute) -> std::pair<const LibertyGroup *, bool> {
    for (const LibertyGroup &Pin : Cell.all("pin"))
      if (const std::optional<uint64_t> Truth =
              parseCellFunction(Storage[Attribute], Pin.name());
          Truth && Pin["direction"] == "input")
        return {&Pin, (*Truth & 3) == 2};
    return {nullptr, false};
  };
  FlipFlop Flop{{Cell.name().str(), number(Cell, "area", 1)}};
  const auto [Data, IsDataPlain] = PinOf("next_state");
  const auto [Clock, IsRising] = PinOf("clocked_on");
  if (!Data || !Clock || !IsRising || Storage.Values.size() != 2 ||
      Storage.find("clocked_on_also"))
    return;
  Flop.Cell.Inputs = {readInput(*Data, Data->name()),
                      readInput(*Clock, Clock->name())};
  for (StringRef Attribute : {"clear", "preset"})
    if (const auto [Pin, IsActiveHigh] = PinOf(Attribute); Pin)
      Flop.Ties.emplace_back(Pin->name(), !IsActiveHigh);
    else if (Storage.find(Attribute))
      return;

  const LibertyGroup *Output = nullptr;
  size_t NumInputs = 0;
  for (const LibertyGroup &Pin : Cell.all("pin")) {
    NumInputs += Pin["direction"] == "input";
    const std::optional<uint64_t> Truth =
        parseCellFunction(Pin["function"], Storage.Values);
    if (!Truth || Pin["direction"] != "output" || Pin.find("three_state") ||
        (Output && !Flop.Inverts))
      continue;
    Output = &Pin;
    // In row 1 the first variable is 1, and its complement 0.
    Flop.Inverts = bool(*Truth & 2) != IsDataPlain;
  }
  if (!Output || NumInputs != 2 + Flop.Ties.size() ||
      !readArcs(*Output, Flop.Cell, 1))
    return;
  Flop.Cell.Output = Output->name();
  for (auto [Setup, Name] :
       zip_equal(Flop.Setup,
                 ByEdge<StringRef>{"rise_constraint", "fall_constraint"})) {
    std::optional<TimingTable> Worst;
    for (const LibertyGroup &Timing : Data->all("timing"))
      if (Timing["timing_type"] == "setup_rising")
        if (std::optional<TimingTable> Own = readTable(Timing.find(Name));
            Own && (!Worst || Own->at(0, 0) > Worst->at(0, 0)))
          Worst = std::move(Own);
    if (!Worst)
      return;
    Setup = std::move(*Worst);
  }
  if (!Library.Register || Flop.Cell.Area < Library.Register->Cell.Area)
    Library.Register = std::move(Flop);
}

static bool isForSpecialUse(const LibertyGroup &Cell) {
  for (StringRef Mark : {"dont_use", "pad_cell", "is_isolation_cell",
                         "is_level_shifter", "always_on", "is_macro_cell"})
    if (Cell[Mark].equals_insensitive("true"))
      return true;
  for (StringRef Part : {"latch", "statetable", "bus", "bundle",
                         "clock_gating_integrated_cell", "retention_cell"})
    if (Cell.find(Part))
      return true;
  return false;
}

Error CellReader::read(function_ref<bool(StringRef)> IsBarred) {
  if (const StringRef Model = Root["delay_model"];
      !Model.empty() && Model != "table_lookup")
    return makeError("its delay_model is " + Model +
                     "; give a library with tables of delays (table_lookup)");
  TimeUnit = unit("time_unit", {{"ns", 1e3}, {"ps", 1}, {"us", 1e6}});
  LoadUnit = unit("capacitive_load_unit", {{"pf", 1e3}, {"ff", 1}});
  if (Library.Gates.empty() && !Library.Register)
    Library.TimeUnit = TimeUnit;
  for (const LibertyGroup &Template : Root.all("lu_table_template"))
    Templates[Template.name()] = &Template;
  for (const LibertyGroup &Wires : Root.all("wire_load"))
    if (Wires.name() == Root["default_wire_load"])
      readWireLoad(
          Wires, unit("pulling_resistance_unit", {{"kohm", 1}, {"ohm", 1e-3}}));
  for (const LibertyGroup &Cell : Root.all("cell")) {
    if (!Library.Names.insert(Cell.name()).second)
      fail(Cell, "the cell '" + Cell.name() +
                     "' is defined twice; give one corner of the library");
    if (isForSpecialUse(Cell) || (IsBarred && IsBarred(Cell.name())))
      continue;
    if (const LibertyGroup *Storage = Cell.find("ff"))
      readFlipFlop(Cell, *Storage);
    else
      readGate(Cell);
  }
  return Fault.empty() ? Error::success() : makeError(Fault);
}

Error parseLiberty(StringRef Text, CellLibrary &Library,
                   function_ref<bool(StringRef)> IsBarred) {
  Expected<LibertyGroup> Root = parseLibertySyntax(Text);
  return Root ? CellReader(*Root, Library).read(IsBarred) : Root.takeError();
}

} // namespace igef
