//===- Globals.h - What each global is to a circuit -------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_GLOBALS_H
#define IGEF_LIB_SYNTH_PORTS_GLOBALS_H

#include "GlobalNames.h"
#include "igef/Synth/Entry.h"

namespace igef {

/// The variables that a function can come to, and that are not plain constants.
struct GlobalRoles {
  std::vector<llvm::GlobalVariable *> Ports;
  /// Those that are kept in registers, each with the name that it was given by.
  /// The guard of a C++ local is among them.
  std::vector<std::pair<llvm::GlobalVariable *, std::string>> State;
  /// They may hold anything when the function is called.
  std::vector<llvm::GlobalVariable *> Changing;
  /// For the summary.
  std::vector<std::string> ChangingNames;
  std::vector<SharedState> Shared;
  /// By symbol. They are taken before LLVM splits or renames any variable.
  llvm::StringMap<std::string> UniqueNames;

  /// The ports and then the state, which have their values from outside.
  std::vector<llvm::GlobalVariable *> given() const;
  /// What --port takes for one of \c Changing.
  std::string portName(const llvm::GlobalVariable &Global) const;
};

/// For a program that has been started.
llvm::Expected<GlobalRoles> sortGlobals(llvm::Function &Top,
                                        llvm::ArrayRef<std::string> PortSymbols,
                                        llvm::ArrayRef<std::string> StateNames);

/// The variables that \p Top can come to, and that have no role yet.
std::vector<llvm::GlobalVariable *> findOpen(llvm::Function &Top);

/// LLVM then keeps it as it is, and each run starts with its initializer.
void makeFresh(llvm::GlobalVariable &Global);

/// No result may then read what it holds at first, for the given \p Reason.
void markUnknown(llvm::GlobalVariable &Global, const llvm::Twine &Reason);

/// Whether it is read as volatile, and not only through a cast.
bool isVolatile(const llvm::GlobalVariable &Global);

/// The variable that says whether the C++ local \p Global has been set; else
/// null.
llvm::GlobalVariable *guardOf(llvm::GlobalVariable &Global);

/// The C++ local whose guard \p Global is, or else \p Global itself.
const llvm::GlobalVariable *guardedBy(const llvm::GlobalVariable *Global);

/// The first place in or below \p Top that names \p Global; a load if any does.
SourceLine firstUse(const llvm::Function &Top,
                    const llvm::GlobalVariable &Global);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_GLOBALS_H
