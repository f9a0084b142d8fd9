//===- HlsNumbers.h - What ac_int and ac_fixed promise ----------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_HLSNUMBERS_H
#define IGEF_LIB_SYNTH_PORTS_HLSNUMBERS_H

#include "Fields.h"

namespace igef {

/// ac_int<W, S> and ac_fixed<W, I, S, ...> keep W bits, extended to whole ints.
/// Nothing for other types.
std::optional<Field> asHlsNumber(const llvm::DIType *Ty);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_HLSNUMBERS_H
