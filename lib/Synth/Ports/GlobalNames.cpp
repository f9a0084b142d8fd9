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

/// The linker adds a number to the symbol of a static if another file has it.
static bool hadSymbol(const GlobalVariable &Global, StringRef Name) {
  return Global.getName() == Name ||
         (debugInfoOf(Global) && Global.getName().rsplit('.').first == Name &&
          sourceName(Global) == Name);
}

SmallVector<GlobalVariable *> findGlobals(Module &M, StringRef Name) {
  StringRef File;
  if (Name.contains(':') && !Name.contains("::"))
    std::tie(File, Name) = Name.rsplit(':');
  // A local static does not compete with the global whose name it has.
  SmallVector<GlobalVariable *> BySymbol, BySource;
  for (GlobalVariable &Global : M.globals()) {
    if (!File.empty() &&
        (fileOf(Global).empty() || !namesFile(File, fileOf(Global))))
      continue;
    if (hadSymbol(Global, Name))
      BySymbol.push_back(&Global);
    else if (sourceName(Global) == Name || demangle(Global.getName()) == Name)
      BySource.push_back(&Global);
  }
  return BySymbol.empty() ? BySource : BySymbol;
}

static bool isOnlyFor(StringRef Name, GlobalVariable &Global) {
  return equal(findGlobals(*Global.getParent(), Name),
               ArrayRef<GlobalVariable *>(&Global));
}

std::string readableName(GlobalVariable &Global) {
  const std::string Name = sourceName(Global),
                    WithFile = (fileOf(Global) + ":" + Name).str();
  return !isOnlyFor(Name, Global) && isOnlyFor(WithFile, Global) ? WithFile
                                                                 : Name;
}

std::string uniqueName(GlobalVariable &Global) {
  const std::string Name = readableName(Global);
  return isOnlyFor(Name, Global) ? Name : Global.getName().str();
}

} // namespace igef
