//===- Globals.h - What each global is to a circuit -------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_GLOBALS_H
#define IGEF_LIB_SYNTH_PORTS_GLOBALS_H

#include "GlobalNames.h"
#include "igef/Synth/Source.h"

namespace igef {

/// The variables that a function can come to, and that are not plain constants.
struct GlobalRoles {
  std::vector<llvm::GlobalVariable *> Ports;
  /// Those that are kept in registers, each with the name that it was given by.
  /// The guard of a C++ local is among them.
  std::vector<std::pair<llvm::GlobalVariable *, std::string>> State;
  /// They may hold anything when the function is called.
  std::vector<llvm::GlobalVariable *> Changing;
  /// Constant locals of C++ that the first call sets, each with its guard.
  std::vector<std::pair<llvm::GlobalVariable *, llvm::GlobalVariable *>>
      SetOnce;
  /// What runs before main() to set the others, in order.
  std::vector<llvm::Function *> Startup;
  /// For the summary.
  std::vector<std::string> ConstantNames;
  std::vector<std::string> ChangingNames;
  std::vector<std::string> SharedStateNames;
  /// Taken before LLVM splits or renames any variable.
  llvm::DenseMap<const llvm::DIGlobalVariable *, std::string> UniqueNames;

  /// The ports and then the state, which have their values from outside.
  std::vector<llvm::GlobalVariable *> given() const;
  /// What --port takes for one of \c Changing.
  std::string portName(const llvm::GlobalVariable &Global) const;
};

/// Makes a constant of each global that nothing in the module writes, unless it
/// is among \p PortNames or \p StateNames, and sorts the others.
llvm::Expected<GlobalRoles> sortGlobals(llvm::Function &Top,
                                        llvm::ArrayRef<std::string> PortNames,
                                        llvm::ArrayRef<std::string> StateNames);

/// The state, and what runs before main() to give it its first value.
llvm::Expected<GlobalRoles>
sortForStart(llvm::Function &Top, llvm::ArrayRef<std::string> StateNames);

/// LLVM then keeps it as it is, and each run starts with its initializer.
void makeFresh(llvm::GlobalVariable &Global);

/// The C++ local whose guard \p Global is, or else \p Global itself.
const llvm::GlobalVariable *guardedBy(const llvm::GlobalVariable *Global);

/// The first place in or below \p Top that names \p Global; a load if any does.
SourceLine firstUse(const llvm::Function &Top,
                    const llvm::GlobalVariable &Global);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_GLOBALS_H
