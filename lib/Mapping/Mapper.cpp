//===- Mapper.cpp - Have ABC choose the cells -----------------------------===//

#include "igef/Mapping/Mapper.h"
#include "AbcFiles.h"
#include "igef/Support/ChildProcess.h"
#include "igef/Support/Error.h"
#include "igef/Support/OutputFiles.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Program.h"

#include <cmath>

using namespace llvm;

namespace igef {
namespace {

/// One run of ABC, and its files.
class AbcRun {
public:
  /// Returns the path of a new file.
  std::string addFile(StringRef Text = "");
  std::string addAiger(const Netlist &Logic);
  /// Returns what ABC has printed.
  Expected<std::string> run(StringRef Program, StringRef Script);
  /// What the file that was added last holds.
  std::string lastText() const { return Files.back().text(); }

private:
  std::vector<ScratchFile> Files;
  std::string Failure;
};

} // namespace

std::string AbcRun::addFile(StringRef Text) {
  Expected<ScratchFile> File = ScratchFile::create(Text);
  if (File)
    return Files.emplace_back(std::move(*File)).path();
  Failure = toString(File.takeError());
  return "";
}

std::string AbcRun::addAiger(const Netlist &Logic) {
  Netlist Plain = Logic.asAig();
  Plain.InputPorts = {{"i", unsigned(Plain.Gates.inputs().size())}};
  Plain.OutputPorts = {{"o", unsigned(Plain.Outputs.size())}};
  return addFile(
      printed([&](raw_ostream &OS) { writeBinaryAiger(OS, Plain); }));
}

Expected<std::string> AbcRun::run(StringRef Program, StringRef Script) {
  if (!Failure.empty())
    return makeError(Failure);
  Expected<ScratchFile> Log = ScratchFile::create();
  if (!Log)
    return Log.takeError();
  // -s keeps a user's abc.rc from changing the commands.
  Error Cause = runChild({Program.str(), "-s", "-q", Script.str()}, *Log);
  const std::string Said = Log->text();
  if (!Cause)
    return Said;
  const StringRef Lines = StringRef(Said).trim();
  return makeError(
      "'" + Program + "' has failed (" + toString(std::move(Cause)) + ")" +
      (Lines.empty() ? "" : ": ") + Lines.substr(Lines.rfind('\n') + 1) +
      "; try another build of ABC with --abc");
}

Mapper::Mapper(CellLibrary Cells, std::string Program)
    : Library(std::move(Cells)), Program(std::move(Program)),
      PlainLibrary(writePlainLibrary(Library)) {
  protectFile(this->Program, "the program ABC");
}

Expected<Mapper> Mapper::create(CellLibrary Library, StringRef Program) {
  for (StringRef Name : {"berkeley-abc", "yosys-abc"})
    if (ErrorOr<std::string> Found =
            sys::findProgramByName(Program.empty() ? Name : Program);
        Found && sys::fs::can_execute(*Found))
      return Mapper(std::move(Library), std::move(*Found));
  if (!Program.empty())
    return makeError("--abc: there is no program '" + Program + "'");
  return makeError(
      "--liberty needs ABC, but neither berkeley-abc nor yosys-abc "
      "is on the PATH; install the package berkeley-abc, or give "
      "--abc=PROGRAM");
}

static std::string scriptFor(MapStyle Style, const CellLibrary &Library) {
  constexpr StringLiteral Finish = "; topo; buffer -p -N 4; upsize; dnsize";
  switch (Style) {
  case MapStyle::Restructured:
    return ("&get -n; &dch; &nf; &put" + Finish).str();
  case MapStyle::AsBuilt:
    return ("&get -n; &nf; &put" + Finish).str();
  case MapStyle::ByLoad:
    return "dch; map -F " + (Library.deriveModel().And * 2 / 7).str() +
           Finish.str();
  case MapStyle::Small:
    return "dch; amap -m; topo; buffer -p; upsize; dnsize";
  }
  llvm_unreachable("every style has a case");
}

Expected<CellNetlist> Mapper::map(const ClockedNetlist &Module,
                                  MapStyle Style) const {
  // ABC would put a buffer in each wire from an input to an output.
  const Circuit &Gates = Module.Logic.Gates;
  const Bits Outputs = outputsForCells(Module, Library);
  MapVector<uint32_t, Signal> Computed;
  for (Signal S : Outputs)
    if (!S.isConstant() &&
        (S.isInverted() || Gates.gates()[S.gate()].isLogic()))
      Computed[S.code()] = S;

  CellNetlist Cells{uint32_t(Gates.inputs().size())};
  if (!Computed.empty()) {
    AbcRun Run;
    const Netlist Logic("", Gates, Gates.inputs(),
                        to_vector(make_second_range(Computed)), {}, {});
    std::string Script = "read_lib " + Run.addFile(PlainLibrary) + "; ";
    if (!Module.Registers.empty())
      Script +=
          "read_constr " +
          Run.addFile(formatv("set_driving_cell g{0}\nset_load {1:F4}\n",
                              Library.findGate(1, 0b10) - Library.Gates.data(),
                              Library.Register->Cell.Inputs[0].Load[0])
                          .str()) +
          "; ";
    Script += "read_aiger " + Run.addAiger(Logic) + "; strash; " +
              scriptFor(Style, Library);
    Script += "; write_blif " + Run.addFile();
    Expected<std::string> Said = Run.run(Program, Script);
    if (!Said)
      return Said.takeError();
    if (Error E = readMappedBlif(Run.lastText(), Library).moveInto(Cells))
      return inContext("ABC has failed", std::move(E));
    if (Cells.NumInputs != Gates.inputs().size() ||
        Cells.Outputs.size() != Computed.size())
      return makeError("'" + Program +
                       "' has written no netlist for this library: " +
                       StringRef(*Said).trim().take_back(300));
  }
  const std::vector<uint32_t> Mapped = std::exchange(Cells.Outputs, {});
  for (Signal S : Outputs) {
    const auto *Found = Computed.find(S.code());
    Cells.Outputs.push_back(
        Found != Computed.end() ? Mapped[Found - Computed.begin()]
        : S.isConstant()        ? S.code()
                                : CellNetlist::FirstInput + S.gate() - 1);
  }
  return Cells;
}

Expected<bool>
Mapper::areEquivalent(const Netlist &A, const Netlist &B,
                      std::chrono::duration<double> Limit) const {
  AbcRun Run;
  const std::string First = Run.addAiger(A), Second = Run.addAiger(B);
  Expected<std::string> Said =
      Run.run(Program, formatv("&cec -T {0} {1} {2}",
                               int(std::ceil(std::min(Limit.count(), 1e6))),
                               First, Second)
                           .str());
  if (!Said)
    return Said.takeError();
  return StringRef(*Said).contains("Networks are equivalent");
}

} // namespace igef
