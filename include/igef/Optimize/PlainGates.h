//===- PlainGates.h - A datapath without us ---------------------*- C++ -*-===//

#ifndef IGEF_OPTIMIZE_PLAINGATES_H
#define IGEF_OPTIMIZE_PLAINGATES_H

#include "igef/Circuit/Design.h"
#include "igef/Datapath/Datapath.h"

namespace igef {

/// Builds \p Outputs of \p D as a synthesis tool does: the logic as it is
/// written, and each sum as a Wallace tree of rows and a Sklansky adder. No
/// part of it heeds arrival times. A sum for which \p IsMerged holds becomes
/// part of the sum that reads it.
Design buildPlainGates(const Datapath &D, llvm::ArrayRef<Signal> Outputs,
                       llvm::function_ref<bool(const Sum &)> IsMerged,
                       NetworkCache &Cache);

} // namespace igef

#endif // IGEF_OPTIMIZE_PLAINGATES_H
