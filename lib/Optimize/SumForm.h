//===- SumForm.h - The ways to build one sum --------------------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_SUMFORM_H
#define IGEF_LIB_OPTIMIZE_SUMFORM_H

#include "Steps.h"
#include "igef/Datapath/BitHeap.h"

namespace igef {

/// Which addends a sum has, and how its products are formed.
struct SumForm {
  MergedSum Terms;
  Recoding Products = Recoding::None;
  /// Whether a smaller form was passed over, because this one is faster.
  bool IsHastened = false;
  Thrift Saving = Thrift::None;

  /// Builds the compressor tree in \p C, and returns the add that is left.
  /// \p Copy gives the signal there for one of the datapath.
  AdderRequest compress(Circuit &C, const AdderStyle &Style,
                        llvm::function_ref<Signal(Signal)> Copy,
                        std::vector<FullAdder> *Tree = nullptr) const;
};

/// Tries the forms of sum \p Index on the times of its operands in \p Built.
/// \p Due is as for buildGates().
SumForm chooseForm(const StepContext &Context, const Design &Built,
                   unsigned Index, llvm::ArrayRef<Time> Due);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_SUMFORM_H
