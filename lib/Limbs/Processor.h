//===- Processor.h - What the target has for wide adds ----------*- C++ -*-===//

#ifndef IGEF_LIB_LIMBS_PROCESSOR_H
#define IGEF_LIB_LIMBS_PROCESSOR_H

#include "igef/Limbs/Limbs.h"

namespace igef {

/// Up to here LLVM's own code is as good as can be, and gets no remark.
constexpr unsigned NativeWidth = 128;

// The reasons that several kinds of rewrite give for leaving an add.
constexpr llvm::StringLiteral
    MustStayWhole = "a volatile or atomic access must stay whole",
    NeedsVectors =
        "only vectors would gain, and it is too short or the target has none",
    NoCarryFlag =
        "limbs are rewritten only for x86-64 and little-endian AArch64";

/// The cost model: from which width a processor's vectors beat its adc. Limbs
/// have more throughput than adc but a longer latency, so an add that may wait
/// for the last one must be wider. docs/benchmarks/cpu.md has the times.
struct VectorUnit {
  llvm::StringRef Name;
  llvm::StringRef Feature;
  LimbLayout Layout;
  unsigned LeastIndependent;
  unsigned LeastDependent;
  /// Against straight code that is nothing but one unbroken chain of adc.
  unsigned LeastOverChain;

  unsigned width() const { return 64 * Layout.Lanes; }
};

/// Null if there is none that helps.
const VectorUnit *vectorUnitOf(const llvm::Function &F);
/// The narrowest add that takes and gives a carry flag; 0 if the target is not
/// one that limbs are rewritten for.
unsigned narrowestAddWithCarry(const llvm::Function &F);

/// What is left of the option `budget`.
class InstructionBudget {
public:
  explicit InstructionBudget(const Options &Opts) : Left(Opts.Budget) {}

  /// Takes \p Count from it, or says why not.
  std::optional<Refusal> spend(llvm::Instruction &Root, uint64_t Count);

  std::optional<unsigned> Left;
};

} // namespace igef

#endif // IGEF_LIB_LIMBS_PROCESSOR_H
