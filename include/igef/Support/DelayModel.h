//===- DelayModel.h - What a gate costs in time ---------------------------===//

#ifndef IGEF_SUPPORT_DELAYMODEL_H
#define IGEF_SUPPORT_DELAYMODEL_H

#include "igef/Support/Time.h"
#include <optional>

namespace igef {

/// The delay of each gate. An inverter is free in every model, since a
/// technology mapper or a protocol absorbs it.
struct DelayModel {
  /// What one step through a carry network is.
  enum class Step : uint8_t {
    Gate,     ///< Its gates are timed one by one.
    Operator, ///< A two-term operator takes 1.
    Block,    ///< A block of up to three terms takes 1, as in the paper.
  };

  std::string Name = "gate";
  Time And = 1;
  Time Or = 1;
  Time Xor = 2;
  /// Added to a gate's delay for each reader after the first.
  Time Load = 0;
  Step Counts = Step::Gate;
  /// Otherwise its times have no unit.
  bool IsInPicoseconds = false;
  /// The ps that 1 stands for in a timing report on its cells.
  Time ReportUnit = 1000;

  static DelayModel gate() { return {}; }
  static DelayModel unit() { return {"unit", 1, 1, 1, 0, Step::Operator}; }
  static DelayModel paper() { return {"paper", 1, 1, 1, 0, Step::Block}; }
  static DelayModel andDepth() { return {"and-depth", 1, 1, 0, 0, Step::Gate}; }

  bool countsGates() const { return Counts == Step::Gate; }
  /// Where XOR is free, the forms with a single AND are best.
  bool hasFreeXor() const { return Xor == 0; }
  Time mux() const { return hasFreeXor() || !countsGates() ? And : And + Or; }
  /// As a mapper sees the gates: the levels of an AIG, each with a usual load.
  DelayModel inLevels() const;
};

/// Returns the built-in model of that name, or else reads a JSON file or
/// derives one from a Liberty file.
llvm::Expected<DelayModel> loadDelayModel(llvm::StringRef NameOrPath);

/// Parses the JSON format of docs/timing.md.
llvm::Expected<DelayModel> parseDelayModel(llvm::StringRef Json);

/// The model of the cells in \p Paths, which loadCellLibrary() reads.
llvm::Expected<DelayModel> deriveDelayModel(llvm::StringRef Paths);

/// The ps in one "fs", "ps", "ns", "us" or "ms"; nothing for any other text.
std::optional<long double> picosecondsIn(llvm::StringRef Unit);

/// Parses a time in the unit of \p Model. If that is the ps, "2.5ns" will do.
llvm::Expected<Time> parseTimeFor(const DelayModel &Model,
                                  llvm::StringRef Text);

} // namespace igef

#endif // IGEF_SUPPORT_DELAYMODEL_H
