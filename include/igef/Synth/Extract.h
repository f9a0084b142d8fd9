//===- Extract.h - A function as a datapath ---------------------*- C++ -*-===//

#ifndef IGEF_SYNTH_EXTRACT_H
#define IGEF_SYNTH_EXTRACT_H

#include "igef/Circuit/Netlist.h"
#include "igef/Datapath/Datapath.h"
#include "igef/Synth/Source.h"
#include <set>

namespace igef {

struct RunRecord;

constexpr llvm::StringLiteral NoOutput =
    "the function has no output; return a value, write through a pointer "
    "argument, or make a global a port with --port";

/// What a netlist takes for granted. Where that does not hold, its outputs can
/// be anything.
struct Assumption {
  SourceLine Line;
  /// As "the assertion 'n > 0' holds".
  std::string Claim;
  /// For one that a correct program may well break; else empty.
  std::string Warning = {};

  bool operator<(const Assumption &Other) const {
    return std::tie(Line.File, Line.Line, Claim) <
           std::tie(Other.Line.File, Other.Line.Line, Other.Claim);
  }
};

struct Extraction {
  Datapath Logic;
  Bits Inputs = {};
  Bits Outputs = {};
  std::vector<Port> InputPorts = {};
  std::vector<Port> OutputPorts = {};
  /// For each argument, how many input and how many output bits it has.
  std::vector<std::pair<unsigned, unsigned>> ArgumentBits = {};
  /// What the origin of a gate stands for.
  std::vector<SourceLine> Origins = {{}};
  /// By argument and offset, the bytes of outputs that are neither read nor
  /// written, and so are 0.
  std::set<std::pair<unsigned, uint64_t>> UntouchedOutputs = {};
  std::set<Assumption> Assumptions = {};

  /// The first input bit of each argument, and then the end of them.
  std::vector<size_t> inputStarts() const;
  /// The same among the output bits, which begin with the result.
  std::vector<size_t> outputStarts() const;
};

/// Runs \p Top, after prepareForGates(), on signals in place of values. The
/// error names the line of whatever cannot be a circuit, and has the code
/// \c bad_address if addresses and data may mix. \p Hints, if given, gets what
/// a proof needs.
llvm::Expected<Extraction>
extract(const llvm::Function &Top, const DelayModel &Model, uint64_t MaxGates,
        llvm::function_ref<void(const llvm::Twine &)> Progress,
        RunRecord *Hints = nullptr);

} // namespace igef

#endif // IGEF_SYNTH_EXTRACT_H
