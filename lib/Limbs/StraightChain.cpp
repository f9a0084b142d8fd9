//===- StraightChain.cpp - A chain of limbs with no loop ------------------===//
//
// Where nothing is in the way, its arrays are added at its last store, in
// vectors or in whole words. Otherwise each limb becomes one add with carry
// where it stands, and no access to memory moves.
//
//===----------------------------------------------------------------------===//

#include "ArrayAdd.h"
#include "igef/Limbs/CarryCode.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace igef {

using NewValues = std::vector<std::pair<Instruction *, Value *>>;

static Instruction *lastOf(ArrayRef<Instruction *> All) {
  return *max_element(All, [](const Instruction *A, const Instruction *B) {
    return A->comesBefore(B);
  });
}

/// Whether all accesses of \p Arrays can wait until the last store.
static bool canGather(const ArrayAdd &Arrays, CpuContext &Context) {
  SmallPtrSet<const Instruction *, 32> Own;
  for (ArrayAdd::Role Side : {ArrayAdd::Left, ArrayAdd::Right})
    if (Arrays.overlapWithResult(Side, Context) == ArrayAdd::Overlap::Unknown)
      return false;
  for (const LimbArray &Array : Arrays.Arrays)
    Own.insert(Array.Accesses.begin(), Array.Accesses.end());

  Instruction *Last = lastOf(Arrays.Arrays[ArrayAdd::Result].Accesses);
  AAResults &Aliases = Context.get<AAManager>();
  std::vector<const Instruction *> Waiting;
  for (Instruction &I :
       make_range(Last->getParent()->begin(), Last->getIterator())) {
    auto Conflicts = [&](const Instruction *Access) {
      return (isa<StoreInst>(Access) || I.mayWriteToMemory()) &&
             (!isa<LoadInst, StoreInst>(I) || I.isAtomic() ||
              !Aliases.isNoAlias(MemoryLocation::get(&I),
                                 MemoryLocation::get(Access)));
    };
    if (Own.contains(&I))
      Waiting.push_back(&I);
    else if (!Waiting.empty() &&
             (!isGuaranteedToTransferExecutionToSuccessor(&I) ||
              (I.mayReadOrWriteMemory() && !canBePassed(I) &&
               any_of(Waiting, Conflicts))))
      return false;
  }
  return true;
}

/// Whether nothing but the stores needs a limb, and nothing the carry before
/// the last store.
static bool outputsCanWait(const BlockChain &Chain, const ArrayAdd &Arrays) {
  ArrayRef<Instruction *> Stores = Arrays.Arrays[ArrayAdd::Result].Accesses;
  const Instruction &Last = *lastOf(Stores);
  SmallPtrSet<const Value *, 32> Gone(Stores.begin(), Stores.end());
  for (const Instruction *Store : Stores)
    if (Arrays.Arrays[ArrayAdd::Result].IsSwapped && Arrays.Slot > 8)
      Gone.insert(Store->getOperand(0));
  auto IsGone = [&](const User *U) { return Gone.contains(U); };
  for (const WideAdd::Output &Out : reverse(Chain.Add->Outputs))
    if (!Out.Limb)
      Gone.insert(Out.I);
  for (const WideAdd::Output &Out : Chain.Add->Outputs)
    if (!Out.Limb && any_of(Out.I->users(), [&](const User *U) {
          return !IsGone(U) && !isa<PHINode>(U) &&
                 cast<Instruction>(U)->getParent() == Last.getParent() &&
                 cast<Instruction>(U)->comesBefore(&Last);
        }))
      return false;
  for (const Instruction *I : reverse(Chain.Members))
    if (IsGone(I) || all_of(I->users(), IsGone))
      Gone.insert(I);
    else
      return false;
  return true;
}

static bool rewriteArrays(const WideAdd &Add, const ArrayAdd &Arrays,
                          const VectorUnit *Unit, CpuContext &Context,
                          NewValues &New) {
  const uint64_t Limbs = Add.Limbs.size();
  CpuRewrite Summary{Add.Root, describeLimbs(Add, 1)};
  if (Unit) {
    Summary.Vectors = Limbs * Arrays.Slot / Unit->width();
    Summary.Lanes = Unit->Layout.Lanes;
  }
  if (!Context.admits(Summary, Add.width(), Arrays.countInstructions(Limbs)))
    return false;

  ArrayRef<Instruction *> Stores = Arrays.Arrays[ArrayAdd::Result].Accesses;
  IRBuilder<> Builder(lastOf(Stores));
  Builder.SetCurrentDebugLocation(Add.Root->getDebugLoc());
  std::array<Value *, 3> Addresses{};
  for (auto [Address, Array] : zip_equal(Addresses, Arrays.Arrays))
    if (!Array.Accesses.empty())
      Address = getLoadStorePointerOperand(Array.Accesses.front());
  Value *Carry =
      Arrays.emit(Builder, Addresses, Limbs, Unit, readCarryIn(Builder, Add));
  for (const WideAdd::Output &Out : Add.Outputs)
    if (!Out.Limb)
      New.emplace_back(Out.I, chooseByCarry(Builder, Carry, Out.ByCarry));
  for (Instruction *Store : Stores)
    New.emplace_back(Store, nullptr);
  return true;
}

/// For each limb, the first instruction that needs it or a later one; empty if
/// an operand would not be there yet.
static std::vector<Instruction *> findPlaces(const WideAdd &Add) {
  std::vector<Instruction *> Places(Add.Limbs.size());
  for (const WideAdd::Output &Out : reverse(Add.Outputs))
    std::fill_n(Places.begin(),
                Out.readsCarry() ? Places.size() : *Out.Limb + 1, Out.I);
  if (!Places.back() || !isThereBefore(Add.CarryIn.V, *Places.front()))
    return {};
  for (auto [Limb, Place] : zip_equal(Add.Limbs, Places))
    if (!isThereBefore(Limb.Left.V, *Place) ||
        !isThereBefore(Limb.Right.V, *Place))
      return {};
  return Places;
}

static bool rewriteInPlace(const BlockChain &Chain, CpuContext &Context,
                           NewValues &New) {
  constexpr unsigned InstructionsPerLimb = 16;
  const WideAdd &Add = *Chain.Add;
  const std::vector<Instruction *> Places = findPlaces(Add);
  if (Places.empty())
    return Context.leave(*Add.Root, "Chain",
                         "a limb is needed before the carry that goes into it");
  if (!Context.admits({Add.Root, describeLimbs(Add, 1)}, Add.width(),
                      InstructionsPerLimb * Add.Limbs.size()))
    return false;

  // A select can keep poison in one limb from the later ones. An adc cannot.
  const bool HidesPoison = any_of(Chain.Members, IsaPred<SelectInst>);
  IRBuilder<> Builder(Places.front());
  Value *Carry = readCarryIn(Builder, Add);
  std::vector<Value *> Sums;
  for (auto [Limb, Place] : zip_equal(Add.Limbs, Places)) {
    Builder.SetInsertPoint(Place);
    auto Read = [&, Width = Limb.Width](const LimbOperand &Operand) {
      Value *V = readOperand(Builder, Operand, Width);
      return HidesPoison && !isa<Constant>(V) ? Builder.CreateFreeze(V) : V;
    };
    Value *Left = Read(Limb.Left), *Right = Read(Limb.Right);
    // As in `r[i] += b[i]`: a plain load gets a fresh store sooner than adc
    // does.
    if (auto *First = dyn_cast<LoadInst>(Left); !Add.Subtracts && First &&
                                                isa<LoadInst>(Right) &&
                                                isThereBefore(Right, *First))
      std::swap(Left, Right);
    std::tie(Sums.emplace_back(), Carry) =
        addWithCarry(Builder, Add.Subtracts, Left, Right, Carry);
  }
  const size_t First = New.size();
  for (const WideAdd::Output &Out : Add.Outputs) {
    Builder.SetInsertPoint(Out.I);
    Value *V = chooseByCarry(Builder, Carry, Out.ByCarry);
    if (Out.Limb) {
      Value *Limb = Builder.CreateZExt(Sums[*Out.Limb], Out.I->getType());
      V = V == Constant::getNullValue(V->getType()) ? Limb
                                                    : Builder.CreateOr(Limb, V);
    }
    New.emplace_back(Out.I, V);
  }
  if (Context.Listener.OnValues)
    Context.Listener.OnValues(ArrayRef(New).drop_front(First));
  // So that it is deleted if nothing needs it.
  if (auto *Last = dyn_cast<Instruction>(Carry))
    New.emplace_back(Last, nullptr);
  return true;
}

bool rewriteStraight(const BlockChain &Chain, CpuContext &Context,
                     NewValues &New) {
  const WideAdd &Add = *Chain.Add;
  const unsigned Narrowest = narrowestAddWithCarry(Context.F);
  if (!Narrowest)
    return Context.leave(*Add.Root, "Target", NoCarryFlag);
  StringRef Why;
  if (const std::optional<ArrayAdd> Arrays =
          ArrayAdd::match(Add, Context, Why)) {
    const VectorUnit *Unit = Arrays->chooseVectors(Add.Limbs.size(), Context);
    const Instruction &Last =
        *lastOf(Arrays->Arrays[ArrayAdd::Result].Accesses);
    Why = NeedsVectors;
    if (Unit || Arrays->Slot < 64) {
      Why = "the result may overlap an operand, or other code comes between "
            "the limbs; restrict may mend that";
      if (canGather(*Arrays, Context) && outputsCanWait(Chain, *Arrays) &&
          isThereBefore(Add.CarryIn.V, Last) &&
          all_of(Arrays->Arrays, [&](const LimbArray &Array) {
            return isThereBefore(Array.Mask, Last) &&
                   all_of(Array.Accesses, [&](const Instruction *I) {
                     return I == &Last || isThereBefore(I, Last);
                   });
          }))
        return rewriteArrays(Add, *Arrays, Unit, Context, New);
    }
  }
  const unsigned Width = Add.limbWidth();
  if (!isPowerOf2_32(Width) || Width < Narrowest)
    return Context.leave(*Add.Root, "Scalar",
                         "no add with carry has limbs of " + Twine(Width) +
                             " bits, and " + Why);
  return rewriteInPlace(Chain, Context, New);
}

} // namespace igef
