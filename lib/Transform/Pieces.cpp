//===- Pieces.cpp - Cut a function into circuits --------------------------===//
//
// The more goes through synthesize() at once, the more it can merge and share.
// But its time grows faster than its input, and a long circuit equals no other,
// while the rounds of a hash do. So a piece is the largest of these that is
// small enough:
//
//   1. sums with the logic, the compares and the selects that join them,
//   2. sums that read each other with no logic between them,
//   3. one whole sum, or one chain of limbs.
//
//===----------------------------------------------------------------------===//

#include "Pieces.h"
#include "WholeSums.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Lowering/AddLike.h"

#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/IntrinsicInst.h"

#include <set>

using namespace llvm;

namespace igef {

/// For the sums of one function. That is a product of 64 by 64 bits, or four of
/// 32 by 32, and some to spare. They take up to half a second to compile.
constexpr uint64_t MaxPartialProducts = 4400;
/// A larger sum that stays is only estimated.
constexpr uint64_t MaxTimedGates = 30'000;

namespace {

/// Instructions go by their place in reverse post-order.
using Places = std::vector<unsigned>;

class Cutter {
public:
  Cutter(Candidates &Open, const PlanContext &Context);

  std::vector<Piece> run();

private:
  std::optional<unsigned> placeOf(const Value *V) const {
    const auto Found = PlaceOf.find(V);
    return Found == PlaceOf.end() ? std::nullopt : std::optional(Found->second);
  }
  bool isIn(const BitVector &Set, const Value *V) const {
    const std::optional<unsigned> Place = placeOf(V);
    return Place && Set[*Place];
  }
  bool readsAny(const BitVector &Set, const Instruction &I) const {
    return any_of(I.operand_values(), [&](auto *V) { return isIn(Set, V); });
  }
  bool shareLoop(const Instruction &A, const Instruction &B) const {
    return Context.Loops.getLoopFor(A.getParent()) ==
           Context.Loops.getLoopFor(B.getParent());
  }
  bool isFreeLogic(const Instruction &I) const {
    if (Open.Pinned.contains(&I))
      return false;
    if (!isa<ExtractValueInst>(I))
      return isLogic(I, Context.Opts);
    const Value *Pair = I.getOperand(0);
    return isIn(Free, Pair) && shareLoop(*cast<Instruction>(Pair), I);
  }
  /// Whether the optimizer can merge or share arithmetic across \p I.
  bool isDirect(const Instruction &I) const {
    return isFreeLogic(I) && !isa<IntrinsicInst>(I) &&
           (isa<SelectInst>(I) || !combinesValues(I));
  }
  bool isSkewed(const Instruction &I) const {
    return operandSkew(I, Context.Estimates) >= Context.Opts.minSkew();
  }

  void findSums();
  uint64_t countProducts(const Places &Sum) const;
  uint64_t findProductLimit() const;
  void judgeSum(const Places &Sum, uint64_t ProductLimit);
  void findStarts();
  void addReaders(BitVector &Inside) const;
  void addFeeders(BitVector &Inside) const;
  void dropTrailingLogic(BitVector &Inside) const;
  BitVector growSeeds();
  std::vector<Places> split(const BitVector &Inside) const;
  BitVector takeSmall(const BitVector &Inside, bool TakesLogic);
  void addPiece(const Places &Core, bool TakesLogic, bool Stays = false);

  Candidates &Open;
  const PlanContext &Context;
  std::vector<Instruction *> Order;
  DenseMap<const Value *, unsigned> PlaceOf;
  /// What is rewritten whole or left whole: a sum, or a chain of limbs.
  IntEqClasses Wholes;
  /// The wholes that are worth a rewrite by themselves, all that may be
  /// rewritten, and what pieces have taken.
  BitVector Seeds, Free, Owned;
  /// The seeds, and what is worth a rewrite together with its operands.
  BitVector Starts;
  std::vector<Places> Sums;
  std::vector<Piece> Pieces;
};

} // namespace

Cutter::Cutter(Candidates &Open, const PlanContext &Context)
    : Open(Open), Context(Context) {
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&Context.F))
    for (Instruction &I : *Block) {
      PlaceOf[&I] = Order.size();
      Order.push_back(&I);
    }
  Wholes.grow(Order.size());
  Seeds = Free = Owned = BitVector(Order.size());
}

/// The members of \p Inside by their class, in order.
static std::vector<Places> listClasses(IntEqClasses Classes,
                                       const BitVector &Inside) {
  Classes.compress();
  std::vector<Places> Lists(Classes.getNumClasses());
  for (unsigned Place : Inside.set_bits())
    Lists[Classes[Place]].push_back(Place);
  erase_if(Lists, [](const Places &List) { return List.empty(); });
  return Lists;
}

/// Whether all that \p I does is to steer branches.
static bool onlyBranches(const Instruction &I) {
  return isa<ICmpInst>(I) && all_of(I.users(), [](const User *U) {
           return isa<AssumeInst>(U) || cast<Instruction>(U)->isTerminator();
         });
}

uint64_t Cutter::countProducts(const Places &Sum) const {
  uint64_t Count = 0;
  for (unsigned Place : Sum)
    Count += countPartialProducts(*Order[Place]);
  return Count;
}

/// The most partial products that one sum may have, if the smallest sums are
/// taken first. Those of one size and one time are likely to share their gates.
uint64_t Cutter::findProductLimit() const {
  std::set<std::pair<uint64_t, Time>> Kinds;
  for (const Places &Sum : Sums)
    if (const Instruction *Root = Order[Sum.back()]; Open.Wide.contains(Root))
      Kinds.emplace(countProducts(Sum), latest(Context.Estimates[Root]));
  uint64_t Total = 0;
  for (const auto &[Products, At] : Kinds)
    Total += Products;
  if (Total <= MaxPartialProducts)
    return MaxPartialProducts;
  // Beside products that stay, a few large ones would hardly shorten a path.
  uint64_t Left = MaxPartialProducts / 2;
  for (const auto &[Products, At] : Kinds) {
    if (Products > Left)
      return std::min(Products - 1, MaxPartialProducts / 2);
    Left -= Products;
  }
  llvm_unreachable("the total is above the limit");
}

void Cutter::judgeSum(const Places &Sum, uint64_t ProductLimit) {
  const auto Members = map_range(Sum, [&](unsigned At) { return Order[At]; });
  if (!all_of(Members, [&](const Instruction *I) { return Open.contains(I); }))
    return;
  const bool IsWide = any_of(
      Members, [&](const Instruction *I) { return Open.Wide.contains(I); });
  Instruction &Root = *Order[Sum.back()];
  if (const uint64_t Products = countProducts(Sum); Products > ProductLimit) {
    if (IsWide)
      Open.leave(
          refuse(Root, Obstacle::TooLarge,
                 "its " + Twine(Products) +
                     " partial products would bring the function above " +
                     Twine(MaxPartialProducts) +
                     ", and be slow to compile; scope=datapath takes it"));
    for (const Instruction *I : Members)
      Open.drop(*I);
    return;
  }
  const bool IsSeed = IsWide && (Sum.size() > 1 || hasAdderTree(Root) ||
                                 (AddLike::match(Root) && isSkewed(Root)));
  for (unsigned Place : Sum) {
    Free.set(Place);
    Seeds[Place] = IsSeed;
  }
}

void Cutter::findSums() {
  BitVector Arithmetic(Order.size());
  for (auto [Place, I] : enumerate(Order)) {
    Arithmetic[Place] = Open.contains(I) || makesRows(*I);
    if (const Instruction *Reader = onlyReadingSum(*I);
        Reader && placeOf(Reader) && shareLoop(*I, *Reader))
      Wholes.join(Place, *placeOf(Reader));
  }
  Sums = listClasses(Wholes, Arithmetic);
  const uint64_t ProductLimit = findProductLimit();
  for (const Places &Sum : Sums)
    judgeSum(Sum, ProductLimit);

  for (ArrayRef<Instruction *> Chain : Open.Chains) {
    uint64_t Products = 0;
    for (const Instruction *I : Chain)
      Products += countPartialProducts(*I);
    if (Products > MaxPartialProducts || any_of(Chain, [&](Instruction *I) {
          return isIn(Arithmetic, I) && !isIn(Free, I);
        }))
      continue;
    for (const Instruction *I : Chain) {
      Wholes.join(*placeOf(I), *placeOf(Chain.front()));
      Seeds.set(*placeOf(I));
    }
  }
  for (const Places &Whole : listClasses(Wholes, Free))
    if (any_of(Whole, [&](unsigned Place) { return Seeds[Place]; }))
      for (unsigned Place : Whole)
        Seeds.set(Place);
}

/// A compare of a sum, or a sum of a choice among sums, is a larger sum too.
void Cutter::findStarts() {
  Starts = Seeds;
  BitVector HasSum(Order.size());
  for (auto [Place, I] : enumerate(Order)) {
    const bool ReadsSum = readsAny(HasSum, *I);
    if (!Free[Place]) {
      HasSum[Place] = ReadsSum && isDirect(*I);
      continue;
    }
    if (ReadsSum && Open.Wide.contains(I) && !onlyBranches(*I))
      Starts.set(Place);
    HasSum[Place] = !isa<ICmpInst>(I) &&
                    (ReadsSum || addsUp(*I) || isa<BinaryOpIntrinsic>(I));
  }
}

void Cutter::addReaders(BitVector &Inside) const {
  for (auto [Place, I] : enumerate(Order))
    if (readsAny(Inside, *I) &&
        (isFreeLogic(*I) || (Free[Place] && !onlyBranches(*I))))
      Inside.set(Place);
}

/// Flat or narrow arithmetic comes along if it can merge with what it feeds.
void Cutter::addFeeders(BitVector &Inside) const {
  BitVector Feeds(Order.size());
  for (unsigned Place = Order.size(); Place-- > 0;) {
    const Instruction &I = *Order[Place];
    if (Free[Place] && Feeds[Place])
      Inside.set(Place);
    if (Free[Place] ? Inside[Place] : Feeds[Place] && isDirect(I))
      for (const Value *Operand : I.operand_values())
        if (const std::optional<unsigned> From = placeOf(Operand);
            From && shareLoop(I, *Order[*From]))
          Feeds.set(*From);
  }
}

/// Behind the last sum, a shifter or an equality would only take more code.
void Cutter::dropTrailingLogic(BitVector &Inside) const {
  BitVector IsRead(Order.size());
  for (unsigned Place = Order.size(); Place-- > 0;)
    if (const Instruction &I = *Order[Place];
        Inside[Place] && (Free[Place] || isa<SelectInst>(I) || IsRead[Place]))
      for (const Value *Operand : I.operand_values())
        if (const std::optional<unsigned> From = placeOf(Operand))
          IsRead.set(*From);
  for (auto [Place, I] : enumerate(Order))
    if (Inside[Place] && !Free[Place] && !Seeds[Place] && !IsRead[Place])
      Inside[Place] =
          readsAny(Inside, *I) &&
          (!combinesValues(*I) || I->isBitwiseLogicOp() || isa<SelectInst>(I));
}

/// The seeds, the arithmetic that gains from being built with them, and the
/// logic that reads those.
BitVector Cutter::growSeeds() {
  findStarts();
  BitVector Inside = Starts;
  addReaders(Inside);
  addFeeders(Inside);
  addReaders(Inside);
  dropTrailingLogic(Inside);
  return Inside;
}

/// The connected parts of \p Inside, cut further so that no path leaves a part
/// and comes back into it. A path that leaves goes on at a higher stage.
std::vector<Places> Cutter::split(const BitVector &Inside) const {
  auto ForEachOperand = [&](unsigned Place, auto Visit) {
    for (const Value *Operand : Order[Place]->operand_values())
      if (const std::optional<unsigned> From = placeOf(Operand);
          From && *From < Place)
        Visit(*From, Inside[*From] && Inside[Place] &&
                         shareLoop(*Order[*From], *Order[Place]));
  };
  std::vector<unsigned> Stages(Order.size());
  for (unsigned Place = 0; Place < Order.size(); ++Place)
    ForEachOperand(Place, [&](unsigned From, bool MayJoin) {
      Stages[Place] =
          std::max(Stages[Place], Stages[From] + (Inside[From] && !MayJoin));
    });

  // What only the inside reads goes as late as it can, to be with its readers.
  std::vector<unsigned> Needed(Order.size(), UINT_MAX);
  IntEqClasses Parts = Wholes;
  for (unsigned Place = Order.size(); Place-- > 0;) {
    if (Inside[Place] && Needed[Place] != UINT_MAX)
      Stages[Place] = std::max(Stages[Place], Needed[Place]);
    ForEachOperand(Place, [&](unsigned From, bool MayJoin) {
      Needed[From] = std::min(Needed[From], MayJoin ? Stages[Place] : 0);
    });
  }
  for (unsigned Place : Inside.set_bits())
    ForEachOperand(Place, [&](unsigned From, bool MayJoin) {
      // No circuit has a pair for an input, so its halves stay with it.
      if (isa<ExtractValueInst>(Order[Place]))
        Stages[Place] = Stages[From];
      if (MayJoin && Stages[From] == Stages[Place])
        Parts.join(From, Place);
    });
  return listClasses(std::move(Parts), Inside);
}

/// Adds to \p Core the logic that only it reads, and copies the wires that
/// others read too. Without \p TakesLogic it takes only casts and shifts.
void Cutter::addPiece(const Places &Core, bool TakesLogic, bool Stays) {
  Piece &New = Pieces.emplace_back();
  New.Stays = Stays;
  for (unsigned Place : Core)
    New.Replaced.insert(Order[Place]);
  // Wires count too, since many pieces may copy one long chain of them.
  constexpr uint64_t CostOfWires = 32;
  uint64_t LogicGates = 0;
  for (std::set<unsigned> Wanted(Core.begin(), Core.end()); !Wanted.empty();) {
    const unsigned Place = Wanted.extract(std::prev(Wanted.end())).value();
    Instruction &I = *Order[Place];
    if (!New.Replaced.contains(&I)) {
      if (Owned[Place] || !isLogic(I, Context.Opts) ||
          (!TakesLogic && !passesRowsOn(I)) || LogicGates > MaxGatesInPiece / 2)
        continue;
      LogicGates += std::max(estimateGates(I), CostOfWires);
      if (all_of(I.users(), [&](const User *U) {
            const auto &Reader = *cast<Instruction>(U);
            return New.Replaced.contains(&Reader) && shareLoop(I, Reader);
          }))
        New.Replaced.insert(&I);
      // A freeze that stays and a copy of it could choose different values.
      else if (combinesValues(I) || isa<FreezeInst>(I))
        continue;
    }
    New.Members.push_back(&I);
    if (New.Replaced.contains(&I))
      Owned.set(Place);
    for (const Value *Operand : I.operand_values())
      if (const std::optional<unsigned> From = placeOf(Operand))
        Wanted.insert(*From);
  }
  std::reverse(New.Members.begin(), New.Members.end());
}

/// Makes a piece of each part of \p Inside that has a seed and is small enough.
/// Returns the seeds of the others.
BitVector Cutter::takeSmall(const BitVector &Inside, bool TakesLogic) {
  BitVector Left(Order.size());
  std::vector<Places> Small;
  for (Places &Part : split(Inside)) {
    uint64_t Gates = 0;
    for (unsigned Place : Part)
      Gates += estimateGates(*Order[Place]);
    if (Gates > MaxGatesInPiece) {
      for (unsigned Place : Part)
        Left[Place] = Seeds[Place];
    } else if (any_of(Part, [&](unsigned Place) { return Seeds[Place]; }) ||
               (any_of(Part, [&](unsigned Place) { return Starts[Place]; }) &&
                count_if(Part, [&](unsigned Place) { return Free[Place]; }) >
                    1)) {
      for (unsigned Place : Part)
        Owned.set(Place);
      Small.push_back(std::move(Part));
    }
  }
  Owned |= Left;
  for (const Places &Part : Small)
    addPiece(Part, TakesLogic);
  return Left;
}

std::vector<Piece> Cutter::run() {
  findSums();
  BitVector Left = takeSmall(growSeeds(), /*TakesLogic=*/true);
  for (auto [Place, I] : enumerate(Order))
    if (!Owned[Place] && passesRowsOn(*I) && isFreeLogic(*I) &&
        readsAny(Left, *I))
      Left.set(Place);
  Left = takeSmall(Left, /*TakesLogic=*/false);
  for (const Places &Whole : listClasses(Wholes, Left))
    addPiece(Whole, /*TakesLogic=*/false);

  const bool HasRewrite = !Pieces.empty();
  for (const Places &Sum : Sums) {
    if (Owned[Sum.back()])
      continue;
    uint64_t Gates = 0;
    bool IsLowered = true;
    for (unsigned Place : Sum) {
      Instruction &I = *Order[Place];
      IsLowered &=
          makesRows(I) && timedWidth(I.getOperand(0)->getType()) &&
          I.getType()->getScalarSizeInBits() <= Context.Opts.maxWidth();
      Gates += IsLowered ? estimateGates(I) : 0;
      if (Open.Narrow.contains(&I))
        Open.leaveNarrow(I, Context.Estimates);
      else if (Open.Wide.contains(&I) && AddLike::match(I))
        Open.leaveIfFlat(I, Context.Estimates);
    }
    // The analysis takes a product to be built as well as we would.
    if (HasRewrite && IsLowered && Gates <= MaxTimedGates &&
        (Sum.size() > 1 || hasAdderTree(*Order[Sum.back()])))
      addPiece(Sum, /*TakesLogic=*/false, /*Stays=*/true);
  }
  return std::move(Pieces);
}

std::vector<Piece> cutIntoPieces(Candidates &Open, const PlanContext &Context) {
  return Cutter(Open, Context).run();
}

} // namespace igef
