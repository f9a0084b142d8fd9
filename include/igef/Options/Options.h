//===- Options.h - The one table of options -------------------------------===//
//
// Each row is `name=value` in a pipeline, `-igef-name=value` as a flag, and
// `--name=value` in a tool.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_OPTIONS_OPTIONS_H
#define IGEF_OPTIONS_OPTIONS_H

#include "igef/Circuit/Adder.h"
#include "igef/Support/Goal.h"
#include <optional>

namespace igef {

enum class Form : uint8_t { Auto, Words, Bits };
enum class Scope : uint8_t { Sums, Adds, Datapath };
enum class Target : uint8_t { Circuit, Cpu };
enum class Outline : uint8_t { Auto, Always, Never };
enum class Floats : uint8_t { Keep, Gates };

/// Fields are named as their flags are. The second name in a union is that of
/// release 0.1. It is mutable, or clang 19 would refuse `const Options Opts;`.
struct Options {
  union {
    const igef::Algorithm *Algorithm = &algorithms().front();
    mutable const igef::Algorithm *Method;
  };
  std::optional<AdderCell> Kind;
  DelayModel Model;
  std::optional<unsigned> MinWidth;
  std::optional<unsigned> MaxWidth;
  std::optional<Time> MinSkew;
  union {
    igef::Form Form = igef::Form::Auto;
    mutable igef::Form Shape;
  };
  std::optional<igef::Scope> Scope;
  union {
    igef::Target Target = igef::Target::Circuit;
    mutable igef::Target Goal;
  };
  std::string Functions = "*";
  std::optional<unsigned> Budget;
  std::optional<unsigned> MaxFanout;
  igef::Outline Outline = igef::Outline::Auto;
  /// The `goal` option; \c Goal was taken.
  igef::Objective Objective = igef::Objective::Balanced;
  /// Whether `algorithm` was given by name, so that the goal leaves it alone.
  bool IsAlgorithmGiven = false;
  igef::Floats Floats = igef::Floats::Keep;
  /// The files of a cell library. Their model holds unless another is given.
  std::string Liberty = {};
  bool IsModelGiven = false;

  /// The defaults where every gate is built: in igef-synth and in Yosys.
  static Options forCircuits();

  AdderCell cell() const {
    return Kind.value_or(Model.hasFreeXor() ? AdderCell::Xor : AdderCell::Cla2);
  }
  igef::Scope scope() const {
    return Scope.value_or(seeksLeastDepth() ? igef::Scope::Datapath
                                            : igef::Scope::Sums);
  }
  unsigned minWidth() const { return MinWidth.value_or(takesAll() ? 1 : 32); }
  Time minSkew() const { return MinSkew.value_or(takesAll() ? 0 : 1); }
  unsigned maxWidth() const {
    return MaxWidth.value_or(Target == igef::Target::Cpu ? 1 << 18 : 4096);
  }
  /// The algorithm that was given, or else the one that serves the goal.
  const igef::Algorithm &algorithm() const;
  AdderStyle adderStyle() const {
    return {&algorithm(), cell(), MaxFanout.value_or(0)};
  }

  /// Whether `functions` takes the function with this symbol.
  bool selectsFunction(llvm::StringRef Symbol) const;

  llvm::Error set(llvm::StringRef Name, llvm::StringRef Value);
  /// Applies "name=value;name=value".
  llvm::Error parse(llvm::StringRef Parameters);
  /// Checks what no single option can show.
  llvm::Error validate() const;
  /// The options that differ from the defaults, as parse() reads them.
  std::string str() const;

private:
  bool seeksLeastDepth() const {
    return Objective == igef::Objective::Depth &&
           Target == igef::Target::Circuit;
  }
  /// For the least depth nothing is too narrow or too flat.
  bool takesAll() const {
    return seeksLeastDepth() && scope() == igef::Scope::Datapath;
  }
};

struct OptionInfo {
  /// Which programs an option means something to; each includes those before.
  enum Audience : uint8_t { Adder, Synth, Pass };
  using Reach = Audience; ///< Its name in release 0.1.

  llvm::StringRef Name;
  llvm::StringRef ValueName;
  std::string Help;
  Audience UsedBy;
  llvm::Error (*Set)(Options &, llvm::StringRef);
  std::string (*Get)(const Options &);
};

llvm::ArrayRef<OptionInfo> optionTable();

llvm::StringRef cellName(AdderCell Kind);

/// The name that the source gives a function: "f" for "_ZN2ns1fEi".
std::string plainName(llvm::StringRef Symbol, bool Qualified = false);

} // namespace igef

#endif // IGEF_OPTIONS_OPTIONS_H
