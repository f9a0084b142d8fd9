//===- Processor.cpp - What the target has for wide adds ------------------===//

#include "Processor.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"
#include "llvm/TargetParser/X86TargetParser.h"

using namespace llvm;

namespace igef {

constexpr VectorUnit VectorUnits[] = {
    {"AVX-512", "avx512f", {8, 1, true}, 512, 2048, 512},
    {"AVX2", "avx2", {4, 2, false}, 1024, 2048, 4096}};

const VectorUnit *vectorUnitOf(const Function &F) {
  if (Triple(F.getParent()->getTargetTriple()).getArch() != Triple::x86_64 ||
      F.hasFnAttribute(Attribute::NoImplicitFloat) ||
      F.getDataLayout().isBigEndian())
    return nullptr;
  StringMap<bool> Has;
  SmallVector<StringRef> Implied;
  if (StringRef Cpu = F.getFnAttribute("target-cpu").getValueAsString();
      X86::parseArchX86(Cpu) != X86::CK_None)
    X86::getFeaturesForCPU(Cpu, Implied);
  for (StringRef Feature : Implied)
    Has[Feature] = true;
  for (StringRef Setting :
       split(F.getFnAttribute("target-features").getValueAsString(), ','))
    if (Setting.size() > 1) {
      Has[Setting.drop_front()] = Setting.front() == '+';
      X86::updateImpliedFeatures(Setting.drop_front(), Setting.front() == '+',
                                 Has);
    }
  const VectorUnit *Found = find_if(VectorUnits, [&](const VectorUnit &Unit) {
    return Has.lookup(Unit.Feature);
  });
  return Found == std::end(VectorUnits) ? nullptr : Found;
}

unsigned narrowestAddWithCarry(const Function &F) {
  if (F.getDataLayout().isBigEndian())
    return 0;
  const Triple::ArchType Arch =
      Triple(F.getParent()->getTargetTriple()).getArch();
  return Arch == Triple::x86_64 ? 8 : Arch == Triple::aarch64 ? 32 : 0;
}

std::optional<Refusal> InstructionBudget::spend(Instruction &Root,
                                                uint64_t Count) {
  if (Left && Count > *Left)
    return refuse(Root, Obstacle::Budget,
                  "over budget: it needs up to " + Twine(Count) +
                      " instructions, and " + Twine(*Left) + " are left");
  if (Left)
    *Left -= Count;
  return std::nullopt;
}

} // namespace igef
