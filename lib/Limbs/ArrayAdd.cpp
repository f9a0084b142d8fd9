//===- ArrayAdd.cpp - Whether the limbs of a chain are in arrays ----------===//

#include "ArrayAdd.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace igef {
namespace {

/// What LimbArray says, of one limb.
struct LimbAccess {
  Instruction *Access = nullptr;
  Value *Mask = nullptr;
  bool IsInverted = false;
  bool IsSwapped = false;
};

} // namespace

static unsigned bitsOf(const Value *V) {
  return V->getType()->getScalarSizeInBits();
}

/// The load whose low \p Width bits \p Operand has.
static std::optional<LimbAccess>
findLoad(const LimbOperand &Operand, unsigned Width, const BasicBlock &Block) {
  using namespace PatternMatch;
  LimbAccess Found{nullptr, nullptr, Operand.IsInverted};
  auto IsLoaded = [&](Value *V) {
    return match(V, m_ZExtOrSelf(m_CombineOr(m_Load(m_Value()),
                                             m_BSwap(m_Load(m_Value()))))) &&
           cast<Instruction>(V)->getParent() == &Block;
  };
  Value *V = Operand.V, *Inner = nullptr, *Mask = nullptr;
  if (isa<ConstantInt>(V))
    return LimbAccess{nullptr, V, Operand.IsInverted};
  while (V->getType()->isIntegerTy() && bitsOf(V) >= Width) {
    if (match(V,
              m_CombineOr(m_ZExt(m_Value(Inner)), m_Trunc(m_Value(Inner))))) {
      V = Inner;
    } else if (!Found.Mask && match(V, m_And(m_Value(Inner), m_Value(Mask)))) {
      if (!IsLoaded(Inner))
        std::swap(Inner, Mask);
      Found.Mask = Mask;
      V = Inner;
    } else if (!Found.Mask &&
               match(V, m_Select(m_Value(Mask), m_Value(Inner), m_Zero()))) {
      Found.Mask = Mask;
      V = Inner;
    } else {
      Found.IsSwapped = match(V, m_BSwap(m_Value(V)));
      Found.Access = dyn_cast<LoadInst>(V);
      if (Found.Access && Found.Access->getParent() == &Block)
        return Found;
      break;
    }
  }
  return std::nullopt;
}

/// The store of each limb; empty unless each has one and no other reader.
static std::vector<LimbAccess> findStores(const WideAdd &Add) {
  using namespace PatternMatch;
  std::vector<LimbAccess> Stores(Add.Limbs.size());
  for (const WideAdd::Output &Out : Add.Outputs) {
    if (!Out.Limb || Out.readsCarry() || !Out.ByCarry[0].isZero())
      continue;
    for (User *Reader : Out.I->users()) {
      const bool IsSwapped = match(Reader, m_OneUse(m_BSwap(m_Value())));
      auto *Store =
          dyn_cast<StoreInst>(IsSwapped ? Reader->user_back() : Reader);
      if (!Store)
        continue;
      if (Stores[*Out.Limb].Access || Store->getParent() != Out.I->getParent())
        return {};
      Stores[*Out.Limb] = {Store, nullptr, false, IsSwapped};
    }
  }
  if (any_of(Stores, [](const LimbAccess &Limb) { return !Limb.Access; }))
    return {};
  return Stores;
}

/// How many bytes \p Address moves from one round of a loop to the next.
static const SCEV *stepOf(const SCEV *Address, ScalarEvolution &Evolution) {
  const auto *Rounds = dyn_cast<SCEVAddRecExpr>(Address);
  return Rounds ? Rounds->getStepRecurrence(Evolution) : nullptr;
}

/// The array of \p Limbs, if they are alike and in a row.
static std::optional<LimbArray>
lineUp(ArrayRef<LimbAccess> Limbs, unsigned Slot, ScalarEvolution &Evolution) {
  const LimbAccess &First = Limbs.front();
  LimbArray Array{{}, First.Mask, First.IsInverted, false, First.IsSwapped};
  if (any_of(Limbs, [&](const LimbAccess &Limb) {
        return !Limb.Access != !First.Access || Limb.Mask != First.Mask ||
               Limb.IsInverted != First.IsInverted ||
               Limb.IsSwapped != First.IsSwapped;
      }))
    return std::nullopt;
  if (!First.Access)
    return Array;

  auto AddressOf = [&](const LimbAccess &Limb) {
    return Evolution.getSCEV(getLoadStorePointerOperand(Limb.Access));
  };
  Array.First = AddressOf(First);
  const auto *Step = dyn_cast_if_present<SCEVConstant>(
      Limbs.size() > 1
          ? Evolution.getMinusSCEV(AddressOf(Limbs[1]), Array.First)
          : stepOf(Array.First, Evolution));
  if (!Step || Step->getAPInt().abs() != Slot / 8)
    return std::nullopt;
  Array.Descends = Step->getAPInt().isNegative();
  for (auto [Index, Limb] : enumerate(Limbs)) {
    if (getLoadStoreType(Limb.Access)->getScalarSizeInBits() != Slot ||
        getLoadStoreAddressSpace(Limb.Access) ||
        Evolution.getMinusSCEV(AddressOf(Limb), Array.First) !=
            Evolution.getConstant(Step->getAPInt() * Index))
      return std::nullopt;
    Array.Accesses.push_back(Limb.Access);
  }
  return Array;
}

std::optional<ArrayAdd> ArrayAdd::match(const WideAdd &Add, CpuContext &Context,
                                        StringRef &Why) {
  std::array<std::vector<LimbAccess>, 3> Limbs = {{{}, {}, findStores(Add)}};
  Why = "its result does not go straight to memory";
  if (Limbs[Result].empty() || Add.Limbs.back().Width != Add.limbWidth())
    return std::nullopt;
  Why = "an operand does not come straight from memory";
  for (const WideAdd::Limb &Limb : Add.Limbs)
    for (Role Side : {Left, Right}) {
      const std::optional<LimbAccess> Load =
          findLoad(Side == Left ? Limb.Left : Limb.Right, Limb.Width,
                   *Add.Root->getParent());
      if (!Load)
        return std::nullopt;
      Limbs[Side].push_back(*Load);
    }

  // The optimizer orders the operands of each add as it likes.
  auto &Evolution = Context.get<ScalarEvolutionAnalysis>();
  auto Fits = [&](const LimbAccess &Limb, const LimbAccess &Below) {
    return Limb.Access && Below.Access
               ? lineUp({Below, Limb},
                        getLoadStoreType(Limb.Access)->getScalarSizeInBits(),
                        Evolution)
                     .has_value()
               : Limb.Access == Below.Access;
  };
  for (size_t Index = 1; !Add.Subtracts && Index < Add.Limbs.size(); ++Index)
    if (!Fits(Limbs[Left][Index], Limbs[Left][Index - 1]))
      std::swap(Limbs[Left][Index], Limbs[Right][Index]);

  ArrayAdd Found{{},
                 Add.Subtracts,
                 Add.limbWidth(),
                 bitsOf(Limbs[Result].front().Access->getOperand(0))};
  Why = "its limbs are not next to each other in memory";
  if (!is_contained({8U, 16U, 32U, 64U}, Found.Slot))
    return std::nullopt;
  for (auto [Array, Own] : zip_equal(Found.Arrays, Limbs)) {
    std::optional<LimbArray> Row = lineUp(Own, Found.Slot, Evolution);
    if (!Row)
      return std::nullopt;
    Array = std::move(*Row);
  }
  for (LimbArray &Array : Found.Arrays) {
    Array.IsSwapped |= Found.Slot == 8 && Array.Descends;
    Why = "its limbs and their bytes run in opposite directions";
    if (Found.Slot < 64 && Array.IsSwapped != Array.Descends)
      return std::nullopt;
    Why = MustStayWhole;
    if (any_of(Array.Accesses, [](const Instruction *I) {
          return I->isVolatile() || I->isAtomic();
        }))
      return std::nullopt;
  }
  Why = {};
  return Found;
}

ArrayAdd::Overlap ArrayAdd::overlapWithResult(Role Operand,
                                              CpuContext &Context) const {
  const LimbArray &From = Arrays[Operand], &To = Arrays[Result];
  if (!From.First)
    return Overlap::Apart;
  if (From.First == To.First && From.Descends == To.Descends)
    return Overlap::Same;
  auto &Evolution = Context.get<ScalarEvolutionAnalysis>();
  const auto *A = dyn_cast<SCEVUnknown>(Evolution.getPointerBase(From.First)),
             *B = dyn_cast<SCEVUnknown>(Evolution.getPointerBase(To.First));
  return A && B &&
                 Context.get<AAManager>().isNoAlias(
                     MemoryLocation::getBeforeOrAfter(A->getValue()),
                     MemoryLocation::getBeforeOrAfter(B->getValue()))
             ? Overlap::Apart
             : Overlap::Unknown;
}

bool ArrayAdd::hasMasks() const {
  return hasSpareBits() || any_of(Arrays, [](const LimbArray &Array) {
           return Array.Mask && !Array.Accesses.empty();
         });
}

bool ArrayAdd::keepsOrderInWords() const {
  ArrayRef<Instruction *> Stores = Arrays[Result].Accesses;
  return Slot == 64 && !hasMasks() &&
         all_of(Arrays, [&](const LimbArray &Array) {
           return all_of(
               zip(Stores, drop_begin(Array.Accesses, !Array.Accesses.empty())),
               [](const auto &Pair) {
                 return std::get<0>(Pair)->comesBefore(std::get<1>(Pair));
               });
         });
}

const VectorUnit *ArrayAdd::chooseVectors(uint64_t Limbs,
                                          CpuContext &Context) const {
  const VectorUnit *Unit = vectorUnitOf(Context.F);
  if (!Unit || (!hasMasks() && Limbs * Slot < Unit->LeastOverChain))
    return nullptr;
  const bool IsIndependent = all_of(ArrayRef({Left, Right}), [&](Role Side) {
    return overlapWithResult(Side, Context) == Overlap::Apart;
  });
  return Limbs * Slot >=
                 (IsIndependent ? Unit->LeastIndependent : Unit->LeastDependent)
             ? Unit
             : nullptr;
}

} // namespace igef
