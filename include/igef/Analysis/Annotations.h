//===- Annotations.h - What the user says about the code ------------------===//

#ifndef IGEF_ANALYSIS_ANNOTATIONS_H
#define IGEF_ANALYSIS_ANNOTATIONS_H

#include "igef/Support/Time.h"
#include "llvm/ADT/DenseMap.h"
#include <optional>

namespace llvm {
class Function;
class Value;
} // namespace llvm

namespace igef {

/// On a global variable that may be written, and holds its initializer at the
/// start of every run.
constexpr llvm::StringLiteral FreshGlobalAttribute = "igef-fresh";
/// On such a variable that stands for an array parameter, with its name.
constexpr llvm::StringLiteral ArrayParameterAttribute = "igef-array";
/// On a global variable whose value the program does not tell, with the reason.
constexpr llvm::StringLiteral UnknownAttribute = "igef-unknown";

/// Marks a function into which the pass has moved a network.
constexpr llvm::StringLiteral NetworkAttribute = "igef-network";

/// The arrival times that the user gave for a value, low bit first.
using GivenArrivals = llvm::DenseMap<const llvm::Value *, std::vector<Time>>;

/// Reads the "igef-arrival" attributes on the parameters of \p F and on the
/// results of its calls, and the calls that IGEF_ARRIVAL leaves in it.
llvm::Expected<GivenArrivals> readGivenArrivals(const llvm::Function &F);

/// True after IGEF_ENABLE or the attribute "igef"="on", false after
/// IGEF_DISABLE or "igef"="off".
llvm::Expected<std::optional<bool>> readOptIn(const llvm::Function &F);

} // namespace igef

#endif // IGEF_ANALYSIS_ANNOTATIONS_H
