//===- GlobalNames.cpp - What the user calls a global ---------------------===//

#include "GlobalNames.h"
#include "igef/Support/RustNames.h"
#include "igef/Synth/Source.h"

#include "llvm/Demangle/Demangle.h"

using namespace llvm;

namespace igef {

const DIGlobalVariable *debugInfoOf(const GlobalVariable &Global) {
  SmallVector<DIGlobalVariableExpression *> All;
  Global.getDebugInfo(All);
  return All.empty() ? nullptr : All.front()->getVariable();
}

const DIType *declaredTypeOf(const GlobalVariable &Global) {
  SmallVector<DIGlobalVariableExpression *> All;
  Global.getDebugInfo(All);
  return All.empty() || All.front()->getExpression()->getNumElements() > 0
             ? nullptr
             : All.front()->getVariable()->getType();
}

std::string sourceName(const GlobalVariable &Global) {
  const DIGlobalVariable *Debug = debugInfoOf(Global);
  return Debug && !Debug->getName().empty()
             ? Debug->getName().str()
             : demangleRust(Global.getName())
                   .value_or(demangle(Global.getName()));
}

/// For a static of C that is the file which was compiled, and never a header.
static StringRef fileOf(const GlobalVariable &Global) {
  const DIGlobalVariable *Debug = debugInfoOf(Global);
  if (!Debug)
    return "";
  return isa_and_nonnull<DICompileUnit>(Debug->getScope())
             ? Debug->getScope()->getFilename()
             : Debug->getFilename();
}

GlobalNames::GlobalNames(Module &M) {
  for (GlobalVariable &Global : M.globals()) {
    const StringRef Symbol = Global.getName();
    const std::string Name = sourceName(Global), Demangled = demangle(Symbol);
    BySymbol[Symbol].push_back(&Global);
    // The linker adds a number to a static's symbol if another file has it.
    if (Symbol != Name && Symbol.rsplit('.').first == Name)
      BySymbol[Name].push_back(&Global);
    BySource[Name].push_back(&Global);
    if (Demangled != Name)
      BySource[Demangled].push_back(&Global);
  }
}

GlobalNames::Variables GlobalNames::find(StringRef Name) const {
  StringRef File;
  if (Name.contains(':') && !Name.contains("::"))
    std::tie(File, Name) = Name.rsplit(':');
  auto InFile = [&](Variables All) {
    erase_if(All, [&](const GlobalVariable *Global) {
      return !File.empty() &&
             (fileOf(*Global).empty() || !namesFile(File, fileOf(*Global)));
    });
    return All;
  };
  // A local static does not compete with the global whose name it has.
  const Variables Found = InFile(BySymbol.lookup(Name));
  return Found.empty() ? InFile(BySource.lookup(Name)) : Found;
}

bool GlobalNames::isOnlyFor(StringRef Name,
                            const GlobalVariable &Global) const {
  const Variables Found = find(Name);
  return Found.size() == 1 && Found.front() == &Global;
}

std::string GlobalNames::readable(const GlobalVariable &Global) const {
  const std::string Name = sourceName(Global),
                    WithFile = (fileOf(Global) + ":" + Name).str();
  return !isOnlyFor(Name, Global) && isOnlyFor(WithFile, Global) ? WithFile
                                                                 : Name;
}

std::string GlobalNames::unique(const GlobalVariable &Global) const {
  const std::string Name = readable(Global);
  return isOnlyFor(Name, Global) ? Name : Global.getName().str();
}

} // namespace igef
