//===- Fields.h - The bits of a type that mean something --------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_FIELDS_H
#define IGEF_LIB_SYNTH_PORTS_FIELDS_H

#include "igef/Synth/Declaration.h"

namespace igef {

/// One number in memory. All sizes are in bits.
struct Field {
  uint64_t Offset;
  unsigned Width;
  /// What it is extended to there.
  unsigned StoredWidth;
  bool IsSigned = false;
  /// Null for an integer.
  const llvm::fltSemantics *Format = nullptr;
};

/// Each port has the next few fields.
struct Shape {
  std::vector<Port> Ports;
  std::vector<Field> Fields;
  uint64_t Bytes = 0;
  /// Whether the debug information gives only the size of a type in it.
  bool HasUnknownPart = false;
};

/// Of one element, if the count is not known.
llvm::Expected<Shape> shapeOf(const DeclaredValue &Value);

/// Without typedefs and qualifiers.
const llvm::DIType *plainType(const llvm::DIType *Ty);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_FIELDS_H
