//===- Evaluator.h - One instruction, on signals ----------------*- C++ -*-===//

#ifndef IGEF_LIB_SYNTH_EVALUATOR_H
#define IGEF_LIB_SYNTH_EVALUATOR_H

#include "Storage.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Lowering/Lowering.h"
#include "igef/Network/PrefixNetwork.h"
#include "igef/Synth/Extract.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/IR/Operator.h"

namespace igef {

/// The values of one call.
using Frame = llvm::DenseMap<const llvm::Value *, LaneBits>;

/// One way to reach a block.
struct Path {
  /// All of these are 1 if it is taken, the oldest branch first.
  Bits Conditions;
  Contents Memory;
  /// What it brings for the block's phis, or the value that it returns.
  LaneBits Values = {};
};

/// Everything but control flow.
class Evaluator {
public:
  Evaluator(const llvm::DataLayout &Layout, Datapath &D, uint64_t MaxGates)
      : Memory(D, MaxGates), Layout(Layout), D(D), MaxGates(MaxGates) {}

  llvm::Expected<LaneBits> valueOf(const llvm::Value *V, const Frame &Values);
  llvm::Expected<LaneBits> evaluate(const llvm::Instruction &I,
                                    llvm::ArrayRef<LaneBits> Operands,
                                    Contents &Now);
  /// A new object with a copy of the one at \p Pointer.
  llvm::Expected<Bits> copyOf(WordRef Pointer, llvm::Type *Ty, Contents &Now);
  Address addressIn(WordRef Pointer) const {
    return {Pointer, Layout.getPointerSizeInBits()};
  }

  /// The function that \p Site calls, also through a constant pointer; else
  /// null.
  const llvm::Function *calleeOf(const llvm::CallBase &Site,
                                 const Frame &Values);
  /// In a run ahead of the circuit, has LLVM compute what no circuit can, such
  /// as the sine of a constant. Returns whether \p I has its value now.
  bool foldAhead(const llvm::Instruction &I, Frame &Values);

  Storage Memory;
  /// The objects of the globals that have been used so far.
  llvm::MapVector<const llvm::GlobalObject *, unsigned> Globals;
  /// For a run ahead of the circuit: the variables that it may read and write.
  llvm::function_ref<bool(const llvm::GlobalVariable &)> MayUseAhead = nullptr;

private:
  Bits addressOf(unsigned Object) const {
    return Address::of(Object, Layout.getPointerSizeInBits()).lane();
  }
  llvm::Error moveBlock(const llvm::Instruction &I,
                        llvm::ArrayRef<LaneBits> Operands, Contents &Now);
  llvm::Expected<Bits> addressOf(const llvm::GlobalVariable &Global);
  llvm::Error layOut(const llvm::Constant *C, uint64_t Offset, Data &Image);
  llvm::Expected<Bits> allocate(llvm::Type *Ty, WordRef Count);
  llvm::Expected<LaneBits> index(const llvm::GEPOperator &GEP,
                                 llvm::ArrayRef<LaneBits> Operands);
  llvm::Expected<LaneBits> access(const llvm::Instruction &I,
                                  llvm::ArrayRef<LaneBits> Operands,
                                  Contents &Now);
  llvm::Expected<LaneBits> setArrival(const llvm::Instruction &I,
                                      LaneBits Value);

  const llvm::DataLayout &Layout;
  Datapath &D;
  const uint64_t MaxGates;
  std::map<const llvm::Function *, GivenArrivals> Arrivals;
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_EVALUATOR_H
