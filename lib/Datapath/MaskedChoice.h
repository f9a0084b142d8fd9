//===- MaskedChoice.h - A select that is spelled with a mask ----*- C++ -*-===//

#ifndef IGEF_LIB_DATAPATH_MASKEDCHOICE_H
#define IGEF_LIB_DATAPATH_MASKEDCHOICE_H

#include "igef/Datapath/Arithmetic.h"

namespace igef {

/// \p A \p Op \p B as a select, if it is one.
std::optional<Bits> selectByMask(Datapath &D, Gate::Kind Op, WordRef A,
                                 WordRef B);

} // namespace igef

#endif // IGEF_LIB_DATAPATH_MASKEDCHOICE_H
