//===- ReadModule.cpp - The logic between registers and ports -------------===//

#include "Bridge.h"
#include "igef/Support/Error.h"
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

  YosysModule Result;

private:
  Nets netsOf(const RTLIL::SigSpec &Bits);
  void countDrivers();
  void add(RTLIL::Cell *Cell, std::vector<RtlOperation> Operations,
           const std::string &Place, bool IsKept);
  void observe(RTLIL::Cell &Cell);

  RTLIL::Module &Source;
  RtlModule &Logic;
  Yosys::SigMap Aliases;
  Yosys::hashlib::dict<RTLIL::SigBit, Net> NetOfBit;
  DenseMap<Net, unsigned> Drivers;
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
  auto Drive = [&](const RTLIL::SigSpec &Bits) {
    for (Net N : netsOf(Bits))
      ++Drivers[N];
  };
  for (RTLIL::Wire *Wire : Source.wires())
    if (Wire->port_input)
      Drive(Wire);
  for (RTLIL::Cell *Cell : Source.cells())
    for (const auto &[Port, Bits] : Cell->connections())
      if (Cell->output(Port))
        Drive(Bits);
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

/// A flip-flop, or a memory, whose paths without a clock are operations.
static bool isClocked(const RTLIL::Cell &Cell) {
  const std::string Type = StringRef(Cell.type.c_str()).lower();
  return Type.front() == '$' && !StringRef(Type).starts_with("$paramod") &&
         (StringRef(Type).contains("ff") || Cell.is_mem_cell());
}

/// The directions of an unknown cell's ports are unknown too.
void ModuleReader::observe(RTLIL::Cell &Cell) {
  std::string Name = nameOf(Cell.name);
  if (Cell.hasPort("\\Q") && !Cell.getPort("\\Q").empty())
    if (const RTLIL::Wire *State = RTLIL::SigBit(Cell.getPort("\\Q")[0]).wire)
      Name = nameOf(State->name);
  const bool IsOpen = !isClocked(Cell);
  for (const auto &[Port, Bits] : Cell.connections()) {
    if (Cell.input(Port) || !Cell.output(Port))
      Logic.Endpoints.push_back(
          {Name + "." + nameOf(Port), netsOf(Bits), IsOpen});
    if (IsOpen && (Cell.output(Port) || !Cell.input(Port)))
      Logic.MayFollow.append(netsOf(Bits));
  }
}

void ModuleReader::readCells() {
  countDrivers();
  auto SharesResult = [&](const RtlOperation &Op) {
    return any_of(Op.Result,
                  [&](Net N) { return N < FirstWire || Drivers[N] > 1; });
  };
  for (RTLIL::Cell *Cell : Source.cells()) {
    std::vector<RtlOperation> Operations = readCell(
        *Cell, [&](const RTLIL::SigSpec &Bits) { return netsOf(Bits); });
    if (Operations.empty() || any_of(Operations, SharesResult)) {
      observe(*Cell);
      continue;
    }
    const bool IsKept =
        Cell->has_keep_attr() || !Source.design->selected(&Source, Cell);
    add(Cell, std::move(Operations), Cell->get_src_attribute(), IsKept);
  }
}

/// Times flow through a port that has no clock.
void ModuleReader::readMemories() {
  for (const Yosys::Mem &Memory : Yosys::Mem::get_all_memories(&Source))
    for (const Yosys::MemRd &Port : Memory.rd_ports) {
      const RtlOperation Read{
          RtlOperation::MemoryRead, {{netsOf(Port.addr)}}, netsOf(Port.data)};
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
  bool HasParent = false;
  for (RTLIL::Module *Other : Source.design->modules())
    for (const RTLIL::Cell *Cell : Other->cells())
      HasParent |= Cell->type == Source.name;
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

Expected<YosysModule> readModule(RTLIL::Module &Source,
                                 const DelayModel &Model) {
  ModuleReader Reader(Source);
  Reader.readEndpoints();
  Reader.readCells();
  Reader.readMemories();
  Reader.Result.OnLoops = orderOperations(Reader.Result.Logic);
  Reader.observeKeptCells();
  Reader.dropUnreadCarries();
  if (Error E = Reader.readTimes(Model))
    return E;
  return std::move(Reader.Result);
}

} // namespace igef
