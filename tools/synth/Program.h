//===- Program.h - From the user's files to one module ----------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_PROGRAM_H
#define IGEF_TOOLS_SYNTH_PROGRAM_H

#include "igef/Synth/Declaration.h"

namespace igef {

enum class PortStyle : uint8_t { Convention, Declared };

/// What the command line says about the input.
struct ProgramSource {
  std::vector<std::string> Paths;
  std::string TopName;
  std::vector<std::string> ClangFlags = {};
  std::vector<std::string> RustFlags = {};
  PortStyle Ports = PortStyle::Convention;
  /// Whether to say where declared ports would differ.
  bool WantsHint = false;
  std::vector<std::string> PortGlobals = {};
  /// What has no registers, such as a format; empty if there may be state.
  std::string Stateless = {};

  /// Where C and C++ are mixed, a -std is only for its own language.
  std::vector<std::string> clangFlagsFor(llvm::StringRef Path) const;
};

/// A function, and the module that owns it.
struct Program {
  std::unique_ptr<llvm::Module> Whole;
  llvm::Function *Top;
  /// That of the function which the user has named.
  std::string Symbol;
  /// The symbols of the globals that are ports: those that the user has named,
  /// and those that stand for locals.
  std::vector<std::string> PortGlobals = {};
  /// Nothing if the types are not known, and the ports do not need them.
  std::optional<Declaration> Declared = std::nullopt;
  PortStyle Ports = PortStyle::Convention;
  /// Once it has been started: the globals that have become constants.
  std::vector<std::string> Constants = {};

  Program clone() const;
  /// A copy in which the start-up has been run.
  Program started(uint64_t MaxGates) const;
};

/// Reads IR and compiles sources, links them, and gives the whole the meaning
/// of a circuit.
llvm::Expected<Program> readProgram(ProgramSource Source,
                                    llvm::LLVMContext &Context);

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_PROGRAM_H
