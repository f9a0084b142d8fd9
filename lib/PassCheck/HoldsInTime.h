//===- HoldsInTime.h - Work that may have to be cut short -----------------===//

#ifndef IGEF_LIB_PASSCHECK_HOLDSINTIME_H
#define IGEF_LIB_PASSCHECK_HOLDSINTIME_H

#include "Check/Deadline.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace igef {

/// Whether \p Question returns true before \p Limit has passed. It runs in a
/// child process, so it need not watch the time, and it changes nothing here.
bool holdsInTime(const Deadline &Limit, llvm::function_ref<bool()> Question);

} // namespace igef

#endif // IGEF_LIB_PASSCHECK_HOLDSINTIME_H
