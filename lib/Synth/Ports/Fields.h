//===- Fields.h - The bits of a type that mean something --------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_PORTS_FIELDS_H
#define IGEF_LIB_SYNTH_PORTS_FIELDS_H

#include "igef/Synth/Declaration.h"

namespace igef {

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

/// As "a[3]", for \p Part, which starts at \p Bit of \p Whole.
std::string fieldName(const Port &Whole, unsigned Bit, const Field &Part);

/// Without typedefs and qualifiers.
const llvm::DIType *plainType(const llvm::DIType *Ty);

} // namespace igef

#endif // IGEF_LIB_SYNTH_PORTS_FIELDS_H
