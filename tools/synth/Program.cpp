//===- Program.cpp - From the user's files to one module ------------------===//

#include "Program.h"
#include "../common/Compile.h"
#include "../common/ReadModule.h"
#include "../common/Tool.h"
#include "igef/Options/Options.h"
#include "igef/Support/Error.h"
#include "igef/Synth/Entry.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/DiagnosticPrinter.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Support/Path.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace igef {

using FileModule = std::pair<std::unique_ptr<Module>, StringRef>;

std::vector<std::string> ProgramSource::clangFlagsFor(StringRef Path) const {
  const bool IsC = Path.ends_with(".c");
  std::vector<std::string> Flags = ClangFlags;
  if (any_of(Paths, [&](StringRef Other) {
        return isSourceFile(Other) && Other.ends_with(".c") != IsC;
      }))
    erase_if(Flags, [&](StringRef Flag) {
      return Flag.starts_with("-std=") && Flag.contains("++") == IsC;
    });
  return Flags;
}

Program Program::clone() const {
  ValueToValueMapTy Copies;
  std::unique_ptr<Module> Copy = CloneModule(*Whole, Copies);
  return {std::move(Copy), cast<Function>(Copies[Top]),
          Symbol,          PortGlobals,
          Declared,        Ports,
          Constants};
}

Program Program::started(uint64_t MaxGates) const {
  // The limit on steps is for inlined code, which the start-up is not.
  constexpr uint64_t StepsPerGate = 4;
  Program Copy = clone();
  if (Function *Caller = findCaller(*Copy.Whole);
      Caller && Ports != PortStyle::Declared)
    Caller->eraseFromParent();
  Copy.Constants = startProgram(*Copy.Top, PortGlobals,
                                SaturatingMultiply(MaxGates, StepsPerGate));
  return Copy;
}

/// What \p Path is, if its name says that it is no input.
static StringRef foreignKind(StringRef Path) {
  static constexpr std::pair<StringRef, StringRef> Kinds[] = {
      {" .v .sv .vh .svh ", "Verilog"},
      {" .vhd .vhdl ", "VHDL"},
      {" .aig .aag .bristol .blif ", "a netlist"},
      {" .h .hh .hpp .hxx ", "a header"}};
  for (auto [Extensions, Kind] : Kinds)
    if (Extensions.contains_insensitive(
            (" " + sys::path::extension(Path) + " ").str()))
      return Kind;
  return "";
}

static Expected<std::unique_ptr<Module>>
readOne(StringRef Path, const ProgramSource &Source, LLVMContext &Context) {
  if (isSourceFile(Path)) {
    Expected<std::unique_ptr<Module>> M =
        compile(Path, Source.clangFlagsFor(Path), Source.TopName, Context);
    if (M)
      adoptSourceFacts(**M);
    return M;
  }
  if (isRustFile(Path))
    return compileRust(Path, Source.RustFlags, Context);
  Expected<std::unique_ptr<Module>> M = readModule(Path, Context);
  const StringRef Kind = foreignKind(Path);
  if (M || Kind.empty())
    return M;
  consumeError(M.takeError());
  return makeError(
      "'" + Path + "' is " + Kind +
      ", which is no input; give a .c, .cpp, .rs, .ll or .bc file" +
      (Kind == "a header" ? " that includes it"
                          : ", and name an output with -o"));
}

static Error link(Module &Whole, std::unique_ptr<Module> Part, StringRef Path) {
  std::string Complaint;
  LLVMContext &Context = Whole.getContext();
  Context.setDiagnosticHandlerCallBack(
      [](const DiagnosticInfo *Info, void *Text) {
        raw_string_ostream OS(*static_cast<std::string *>(Text));
        DiagnosticPrinterRawOStream Printer(OS);
        if (Info->getSeverity() == DS_Error)
          Info->print(Printer);
      },
      &Complaint);
  const bool HasOtherLayout = !Whole.getDataLayoutStr().empty() &&
                              !Part->getDataLayoutStr().empty() &&
                              Whole.getDataLayout() != Part->getDataLayout();
  const bool HasFailed =
      HasOtherLayout || Linker::linkModules(Whole, std::move(Part));
  Context.setDiagnosticHandlerCallBack(nullptr);
  if (!HasFailed)
    return Error::success();
  const StringRef Twice = StringRef(Complaint)
                              .split("named '")
                              .second.split("': symbol multiply")
                              .first;
  return makeError("cannot link '" + Path + "': " +
                   (HasOtherLayout ? "it is for another target than the files "
                                     "before it; build all alike"
                    : Twice.empty()
                        ? Complaint
                        : "an earlier file defines '" + plainName(Twice, true) +
                              "' too; leave one of them out"));
}

/// Each file may have a static function of its own that is called \p Name.
static Error checkOneTop(ArrayRef<FileModule> Parts, StringRef Name) {
  if (Name.empty())
    return Error::success();
  SmallVector<StringRef> Paths;
  StringSet<> Places;
  for (const auto &[Part, Path] : Parts) {
    const std::optional<Function *> Top =
        expectedToOptional(findTop(*Part, Name));
    if (!Top)
      continue;
    if (!(*Top)->hasLocalLinkage())
      return Error::success();
    // One that comes from a header is the same in all of them.
    if (const SourceLine Start = SourceLine::ofStart(**Top);
        !Start.Line || Places.insert(Start.str()).second)
      Paths.push_back(Path);
  }
  if (Paths.size() < 2)
    return Error::success();
  return makeError("'" + join(Paths, "' and '") +
                   "' each have a static function '" + Name +
                   "'; give only one of them, or rename the function");
}

static Expected<std::unique_ptr<Module>> readAll(const ProgramSource &Source,
                                                 LLVMContext &Context) {
  std::vector<FileModule> Parts;
  for (StringRef Path : Source.Paths) {
    showProgress("reading " + Path);
    if (Error E = readOne(Path, Source, Context)
                      .moveInto(Parts.emplace_back(nullptr, Path).first))
      return E;
  }
  if (Error E = checkOneTop(Parts, Source.TopName))
    return E;
  // From all but the first, the linker drops what is static and not called.
  std::stable_partition(Parts.begin(), Parts.end(), [&](const auto &Part) {
    return !errorToBool(findTop(*Part.first, Source.TopName).takeError());
  });
  Module *Whole = nullptr;
  for (auto &[Part, Path] : Parts) {
    prepareForLinking(*Part, find(Source.Paths, Path) - Source.Paths.begin(),
                      Whole);
    if (!Whole)
      Whole = Part.get();
    else if (Error E = link(*Whole, std::move(Part), Path))
      return E;
  }
  return std::move(Parts.front().first);
}

static Expected<std::unique_ptr<Module>> readWhole(ProgramSource &Source,
                                                   LLVMContext &Context) {
  Expected<std::unique_ptr<Module>> M = readAll(Source, Context);
  if (!M || none_of(Source.Paths, isSourceFile) ||
      !errorToBool(findTop(**M, Source.TopName).takeError()) ||
      (Source.TopName.empty() &&
       !all_of(**M, std::mem_fn(&Function::isDeclaration))))
    return M;
  // clang leaves out a static or inline function that nothing calls.
  append_values(Source.ClangFlags, "-femit-all-decls", "-w");
  return readAll(Source, Context);
}

Expected<Program> readProgram(ProgramSource Source, LLVMContext &Context) {
  Program Read{};
  if (Error E = readWhole(Source, Context).moveInto(Read.Whole))
    return E;
  if (Error E = findTop(*Read.Whole, Source.TopName).moveInto(Read.Top))
    return E;
  Read.Symbol = Read.Top->getName();
  if (Expected<std::vector<std::string>> Locals =
          exposeMarkedLocals(*Read.Top, !Source.PortGlobals.empty()))
    append_range(Source.PortGlobals, *Locals);
  else
    warn(toString(Locals.takeError()));
  if (Error E = exposePorts(*Read.Whole, Source.PortGlobals)
                    .moveInto(Read.PortGlobals))
    return E;
  Read.Ports = Source.Ports;
  Error Untyped = readDeclaration(*Read.Top).moveInto(Read.Declared);
  if (!Untyped)
    Untyped = provideCaller(*Read.Top, *Read.Declared);
  if (Untyped && Read.Ports == PortStyle::Declared)
    return Untyped;
  consumeError(std::move(Untyped));
  if (Read.Declared && Read.Ports == PortStyle::Convention)
    ignoreSpareBits(*Read.Top, *Read.Declared);
  eraseSpareCallers(*Read.Whole);
  inlineNetworks(*Read.Top);
  giveCircuitMeaning(*Read.Whole);
  return Read;
}

} // namespace igef
