//===- Overlaps.cpp - Overlaps that a function rules out ------------------===//

#include "Overlaps.h"
#include "llvm/Analysis/ScopedNoAliasAA.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/TypeBasedAliasAnalysis.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PassManager.h"

using namespace llvm;

namespace igef {

void AccessLog::note(const Access &New, uint64_t Address, uint64_t Size) {
  for (uint64_t Byte = 0; Byte < Size; ++Byte)
    Accesses[Address + Byte].insert(New);
}

/// By their metadata alone.
static bool areSaidToBeApart(const Instruction &A, const Instruction &B) {
  // These two analyses need no other, and nothing of the pointers.
  FunctionAnalysisManager None;
  Function &F = const_cast<Function &>(*A.getFunction());
  TypeBasedAAResult Types = TypeBasedAA().run(F, None);
  ScopedNoAliasAAResult Scopes;
  const TargetLibraryInfoImpl Known{Triple(F.getParent()->getTargetTriple())};
  const TargetLibraryInfo Library(Known);
  AAResults Both(Library);
  Both.addAAResult(Types);
  Both.addAAResult(Scopes);
  const Value *Anywhere = PoisonValue::get(PointerType::get(F.getContext(), 0));
  return Both.isNoAlias(
      MemoryLocation::getBeforeOrAfter(Anywhere, A.getAAMetadata()),
      MemoryLocation::getBeforeOrAfter(Anywhere, B.getAAMetadata()));
}

bool AccessLog::breaksPromise() const {
  // 'noalias' holds only while its function runs.
  auto IsRestricted = [](const Access &Own, const Access &Other) {
    return is_contained(Own.Restricted, Own.Object) &&
           is_contained(Other.Restricted, Own.Object);
  };
  DenseSet<std::pair<const Instruction *, const Instruction *>> Asked;
  for (const std::set<Access> &OfByte : make_second_range(Accesses))
    for (const Access &Write : OfByte)
      for (const Access &Other : OfByte)
        if (Write.Writes && Write.Object != Other.Object &&
            (IsRestricted(Write, Other) || IsRestricted(Other, Write) ||
             (Asked.insert({Write.By, Other.By}).second &&
              areSaidToBeApart(*Write.By, *Other.By))))
          return true;
  return false;
}

} // namespace igef
