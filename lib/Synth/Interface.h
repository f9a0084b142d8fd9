//===- Interface.h - Arguments and results as ports -------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_INTERFACE_H
#define IGEF_LIB_SYNTH_INTERFACE_H

#include "Evaluator.h"

namespace igef {

class Interface {
public:
  Interface(const llvm::Function &Top, Extraction &Result, Storage &Memory)
      : Top(Top), Result(Result), Memory(Memory) {}

  /// Makes inputs for each value, and an object for each pointer.
  llvm::Error createArguments();
  /// Only at the \p End is it known how much of each object is read or written.
  /// The error has its line.
  llvm::Error createPorts(const Path &End);

  llvm::SmallVector<LaneBits> Arguments;

private:
  const llvm::Function &Top;
  Extraction &Result;
  Storage &Memory;
  /// 0 for an argument that is no pointer.
  llvm::SmallVector<unsigned> ArgumentObjects;
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_INTERFACE_H
