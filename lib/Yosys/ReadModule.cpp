//===- ReadModule.cpp - The logic between registers and ports -------------===//

#include "Bridge.h"
#include "igef/Support/Error.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;

namespace igef {
namespace {

class ModuleReader {
public:
  explicit ModuleReader(RTLIL::Module &Source)
      : Result{&Source}, Source(Source), Logic(Result.Logic), Aliases(&Source) {
  }

  void readCells();
  void readMemories();
  void readEndpoints();
  void observeKeptCells();
  Error readTimes(const DelayModel &Model);
  void dropUnreadCarries();
  void fillOrigins();

  YosysModule Result;

private:
  Nets netsOf(const RTLIL::SigSpec &Bits);
  void countDrivers();
  void add(RTLIL::Cell *Cell, std::vector<RtlOperation> Operations,
           const std::string &Place, bool IsKept);
  void observe(RTLIL::Cell &Cell);
  std::vector<RtlOperation> readOpaque(RTLIL::Cell &Cell);

  RTLIL::Module &Source;
  RtlModule &Logic;
  Yosys::SigMap Aliases;
  Yosys::hashlib::dict<RTLIL::SigBit, Net> NetOfBit;
  DenseMap<Net, unsigned> Drivers;
  DenseSet<Net> FromCells;
  StringMap<uint32_t> OriginOfPlace = {{"", 0}};
};

} // namespace

Nets ModuleReader::netsOf(const RTLIL::SigSpec &Bits) {
  Nets Word;
  for (const RTLIL::SigBit &Bit : Aliases(Bits).to_sigbit_vector()) {
    if (!Bit.wire) {
      Word.push_back(Bit.data == RTLIL::S0   ? NetZero
                     : Bit.data == RTLIL::S1 ? NetOne
                     : Bit.data == RTLIL::Sz ? NetFloating
                                             : NetUndefined);
      continue;
    }
    Net &Known = NetOfBit[Bit];
    if (!Known) {
      Known = Logic.NumNets++;
      Result.Bits.push_back(Bit);
    }
    Word.push_back(Known);
  }
  return Word;
}

void ModuleReader::countDrivers() {
  for (RTLIL::Wire *Wire : Source.wires())
    if (Wire->port_input)
      for (Net N : netsOf(Wire))
        ++Drivers[N];
  for (RTLIL::Cell *Cell : Source.cells())
    for (const auto &[Port, Bits] : Cell->connections())
      if (Cell->output(Port))
        for (Net N : netsOf(Bits)) {
          ++Drivers[N];
          FromCells.insert(N);
        }
}

void ModuleReader::add(RTLIL::Cell *Cell, std::vector<RtlOperation> Operations,
                       const std::string &Place, bool IsKept) {
  const auto [Origin, IsNew] =
      OriginOfPlace.try_emplace(Place, Result.Origins.size());
  if (IsNew)
    Result.Origins.push_back(Place);
  for (RtlOperation &Op : Operations) {
    Op.Cell = Result.Cells.size();
    Op.Origin = Origin->second;
    Logic.Operations.push_back(std::move(Op));
  }
  Result.Cells.push_back(Cell);
  Logic.IsKept.push_back(IsKept);
}

bool isBuiltIn(const RTLIL::Cell &Cell) {
  return Cell.type.c_str()[0] == '$' && !Cell.module->design->module(Cell.type);
}

bool hasParent(RTLIL::Module &Source) {
  for (RTLIL::Module *Other : Source.design->modules())
    for (const RTLIL::Cell *Cell : Other->cells())
      if (Cell->type == Source.name)
        return true;
  return false;
}

static bool isFlipFlop(const RTLIL::Cell &Cell) {
  return isBuiltIn(Cell) &&
         StringRef(Cell.type.c_str()).contains_insensitive("ff");
}

/// Whether a path may lead on from \p Port without waiting for a clock. Those
/// of a memory are operations.
static bool isOpen(const RTLIL::Cell &Cell, const RTLIL::IdString &Port) {
  const bool IsSynchronous = is_contained(
      {StringRef("D"), StringRef("E"), StringRef("EN"), StringRef("SRST")},
      nameOf(Port));
  return !Cell.is_mem_cell() && !(isFlipFlop(Cell) && IsSynchronous);
}

/// The directions of an unknown cell's ports are unknown too.
void ModuleReader::observe(RTLIL::Cell &Cell) {
  std::string Name = nameOf(Cell.name);
  if (Cell.hasPort("\\Q") && !Cell.getPort("\\Q").empty())
    if (const RTLIL::Wire *State = RTLIL::SigBit(Cell.getPort("\\Q")[0]).wire)
      Name = nameOf(State->name);
  Nets Outputs;
  bool FollowsLogic = false;
  for (const auto &[Port, Bits] : Cell.connections()) {
    const Nets Word = netsOf(Bits);
    if (Cell.output(Port) || !Cell.input(Port))
      Outputs.append(Word);
    if (Cell.input(Port) || !Cell.output(Port)) {
      const bool IsOpen = isOpen(Cell, Port);
      Logic.Endpoints.push_back({Name + "." + nameOf(Port), Word, IsOpen});
      // Most clocks and resets come straight from a port.
      FollowsLogic |= IsOpen && (!isFlipFlop(Cell) || any_of(Word, [&](Net N) {
                        return FromCells.contains(N);
                      }));
    }
  }
  if (FollowsLogic)
    Logic.MayFollow.append(Outputs);
}

/// What stands for the delay of a combinational cell of another type.
std::vector<RtlOperation> ModuleReader::readOpaque(RTLIL::Cell &Cell) {
  RtlOperation Delay{RtlOperation::Opaque, {{}}, {}};
  if (!isBuiltIn(Cell) || !Cell.hasPort("\\Y"))
    return {};
  for (const auto &[Port, Bits] : Cell.connections())
    (Cell.output(Port) ? Delay.Result : Delay.Operands[0].Word)
        .append(netsOf(Bits));
  if (Delay.Result.empty() || Delay.Operands[0].Word.empty())
    return {};
  return {Delay};
}

void ModuleReader::readCells() {
  countDrivers();
  auto SharesResult = [&](const RtlOperation &Op) {
    return any_of(Op.Result,
                  [&](Net N) { return N < FirstWire || Drivers[N] > 1; });
  };
  auto NetsOf = [&](const RTLIL::SigSpec &Bits) { return netsOf(Bits); };
  const CellSet Exact = cellsForExactCompares(Source, NetsOf);
  for (RTLIL::Cell *Cell : Source.cells()) {
    const bool IsWanted =
        !Cell->has_keep_attr() && Source.design->selected(&Source, Cell);
    auto Warn = [&](const Twine &Why) {
      const std::string Place = Cell->get_src_attribute();
      if (IsWanted)
        Result.Warnings.push_back(
            ("the " + nameOf(Cell->type) + " cell " +
             (Place.empty() ? nameOf(Cell->name) : "at " + Place) + " " + Why)
                .str());
    };
    std::vector<RtlOperation> Operations;
    if (Error E = readCell(*Cell, NetsOf).moveInto(Operations))
      Warn("cannot be read, and stays as it is: " + toString(std::move(E)));
    if (isExactCompare(*Cell) && Exact.contains(Cell))
      Warn("may compare an x or a z, and stays as it is with the cells that "
           "bring those; write == or != to have them rebuilt");
    if (Cell->type.in("$tribuf", "$_TBUF_") && Cell->hasPort("\\Y"))
      Logic.MayFloat.append(netsOf(Cell->getPort("\\Y")));
    const bool IsKnown = !Operations.empty();
    if (!IsKnown)
      Operations = readOpaque(*Cell);
    if (Operations.empty() || any_of(Operations, SharesResult)) {
      observe(*Cell);
      continue;
    }
    const bool IsKept = !IsKnown || !IsWanted || Exact.contains(Cell);
    add(Cell, std::move(Operations), Cell->get_src_attribute(), IsKept);
  }
}

/// Times flow through a port that has no clock.
void ModuleReader::readMemories() {
  for (const Yosys::Mem &Memory : Yosys::Mem::get_all_memories(&Source))
    for (const Yosys::MemRd &Port : Memory.rd_ports) {
      RtlOperation Read{RtlOperation::Opaque, {}, netsOf(Port.data)};
      for (Net N : netsOf(Port.addr))
        Read.Operands.push_back({{N}});
      if (Port.clk_enable || Port.addr.empty())
        continue;
      Logic.Endpoints.push_back(
          {nameOf(Memory.memid) + ".ADDR", netsOf(Port.addr)});
      Logic.MayFollow.append(Read.Result);
      if (all_of(Read.Result,
                 [&](Net N) { return N >= FirstWire && Drivers[N] == 1; }))
        add(nullptr, {Read}, Memory.get_src_attribute(), /*IsKept=*/true);
    }
}

void ModuleReader::readEndpoints() {
  const bool HasParent = hasParent(Source);
  for (RTLIL::Wire *Wire : Source.wires()) {
    if (Wire->port_output || Wire->get_bool_attribute("\\keep") ||
        Wire->has_attribute("\\igef_required"))
      Logic.Endpoints.push_back(
          {nameOf(Wire->name), netsOf(Wire),
           Wire->port_output && (HasParent || Wire->port_input)});
    if (Wire->port_input && (HasParent || Wire->port_output))
      Logic.MayFollow.append(netsOf(Wire));
  }
}

void ModuleReader::observeKeptCells() {
  for (unsigned Index : Logic.IsKept.set_bits())
    if (RTLIL::Cell *Cell = Result.Cells[Index])
      observe(*Cell);
}

/// A number, or a string with one time or with one for each bit.
static Expected<std::vector<Time>>
parseTimes(const RTLIL::Const &Value, size_t Width, const DelayModel &Model) {
  std::string Text = Value.as_string();
  if (Value.flags & RTLIL::CONST_FLAG_STRING)
    Text = Value.decode_string();
  else if (APInt Whole; !StringRef(Text).getAsInteger(2, Whole))
    Text = toString(Whole, 10, /*Signed=*/Text.size() == 32 && Text[0] == '1');
  std::vector<Time> Times;
  for (StringRef Field : split(Text, ','))
    if (Error E = parseTimeFor(Model, Field).moveInto(Times.emplace_back()))
      return E;
  if (Times.size() == 1)
    return std::vector(Width, Times.front());
  if (Times.size() != Width)
    return makeError(Twine(Times.size()) + " times for " + Twine(Width) +
                     " bits; give one for each bit, or one for all");
  return Times;
}

Error ModuleReader::readTimes(const DelayModel &Model) {
  for (RTLIL::Wire *Wire : Source.wires())
    for (const auto &[Name, Value] : Wire->attributes) {
      const bool IsArrival = nameOf(Name) == "igef_arrival";
      if (!IsArrival && nameOf(Name) != "igef_required")
        continue;
      Expected<std::vector<Time>> Times = parseTimes(Value, Wire->width, Model);
      if (!Times)
        return inContext(nameOf(Name) + " of " + nameOf(Wire->name),
                         Times.takeError());
      for (auto [N, At] : zip_equal(netsOf(Wire), *Times)) {
        Time &Known = (IsArrival ? Logic.Arrivals : Logic.Deadlines)
                          .try_emplace(N, At)
                          .first->second;
        Known = IsArrival ? std::max(Known, At) : std::min(Known, At);
      }
    }
  return Error::success();
}

/// A sum that wraps can merge into others, which one with a carry out cannot.
void ModuleReader::dropUnreadCarries() {
  BitVector IsRead(Logic.NumNets);
  auto Read = [&](ArrayRef<Net> Word) {
    for (Net N : Word)
      IsRead.set(N);
  };
  for (const RtlEndpoint &End : Logic.Endpoints)
    Read(End.Word);
  for (const RtlOperation &Op : Logic.Operations)
    for (const RtlOperand &Operand : Op.Operands)
      Read(Operand.Word);
  for (RtlOperation &Op : Logic.Operations)
    if (const size_t Width = Op.Result.size() / 2;
        Op.Op == RtlOperation::Adder &&
        none_of(drop_begin(Op.Result, Width), [&](Net N) { return IsRead[N]; }))
      Op.Result.truncate(Width);
}

/// A cell that another pass has made may have no "src". It takes an operand's.
void ModuleReader::fillOrigins() {
  std::vector<uint32_t> Origins(Logic.NumNets);
  for (RtlOperation &Op : Logic.Operations) {
    for (const RtlOperand &Operand : Op.Operands)
      for (Net N : Operand.Word)
        Op.Origin = Op.Origin ? Op.Origin : Origins[N];
    for (Net N : Op.Result)
      Origins[N] = Op.Origin;
  }
}

Expected<YosysModule> readModule(RTLIL::Module &Source,
                                 const DelayModel &Model) {
  ModuleReader Reader(Source);
  Reader.readEndpoints();
  Reader.readCells();
  Reader.readMemories();
  Reader.Result.OnLoops = orderOperations(Reader.Result.Logic);
  Reader.observeKeptCells();
  Reader.dropUnreadCarries();
  Reader.fillOrigins();
  if (Error E = Reader.readTimes(Model))
    return E;
  return std::move(Reader.Result);
}

} // namespace igef
