//===- Transfer.h - Arrival times through one instruction -----------------===//

#ifndef IGEF_LIB_ANALYSIS_TRANSFER_H
#define IGEF_LIB_ANALYSIS_TRANSFER_H

#include "igef/Analysis/ArrivalAnalysis.h"

namespace igef {

/// The profile of \p I, which is no phi, from those of its operands. Empty if
/// paths start at \p I, as at a load or a call.
Profile transfer(const llvm::Instruction &I, const ArrivalInfo &Arrivals,
                 const ArrivalModel &Model);

} // namespace igef

#endif // IGEF_LIB_ANALYSIS_TRANSFER_H
