//===- Drawing.h - Pictures of networks -------------------------*- C++ -*-===//

#ifndef IGEF_NETWORK_DRAWING_H
#define IGEF_NETWORK_DRAWING_H

#include "igef/Network/Timing.h"

namespace igef {

/// The terms on one path to the latest carry, from that carry down to a bit.
std::vector<TermId> criticalPath(const PrefixNetwork &Network,
                                 const CarryProblem &Problem);

/// Draws bits across and time downward, under the skyline of \p Profile.
void writeSvg(llvm::raw_ostream &OS, const PrefixNetwork &Network,
              const CarryProblem &Problem, llvm::ArrayRef<Time> Profile,
              llvm::StringRef Title);

/// Writes the network for Graphviz.
void writeDot(llvm::raw_ostream &OS, const PrefixNetwork &Network,
              const CarryProblem &Problem);

} // namespace igef

#endif // IGEF_NETWORK_DRAWING_H
