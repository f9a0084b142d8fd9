//===- RtlProof.h - Prove gates against the cells they replace --*- C++ -*-===//

#ifndef IGEF_PROOF_RTLPROOF_H
#define IGEF_PROOF_RTLPROOF_H

#include "igef/Check/Equivalence.h"
#include "igef/Rtl/Rebuild.h"

namespace igef {

/// A step of the proof that does not hold.
struct RtlGap {
  uint32_t Origin;
  llvm::StringRef Reason;
};

/// Proves that the gates of \p Rebuilt give each endpoint of
/// \p Module its old value, wherever that is defined. All else in \p Rebuilt is
/// a hint. Returns no gap if it succeeds.
std::vector<RtlGap> proveRtl(const RtlModule &Module, const RebuiltRtl &Rebuilt,
                             const CheckOptions &Opts = {});

} // namespace igef

#endif // IGEF_PROOF_RTLPROOF_H
