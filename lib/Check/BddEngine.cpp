//===- BddEngine.cpp - Ask BuDDy ------------------------------------------===//

#include "Engines.h"
#include <bdd.h>
#include <csetjmp>

using namespace llvm;

namespace igef {

/// BuDDy recurses once for each variable.
constexpr int MaxVariables = 20000;
constexpr int MaxNodes = 12'000'000;
/// A step that makes more nodes shows that the order does not suit a function.
constexpr int64_t MaxNodesPerStep = 3 * MaxVariables;
constexpr size_t StartBytes = 16 << 20;

/// BuDDy has one table for the whole process, which an error leaves in no state
/// to go on with, or even to free.
static bool IsBroken = false;
static std::jmp_buf Escape;
/// Whether the work that is under way should end now, if it may.
static function_ref<bool()> MustStop;

static int64_t countNodesMade() {
  bddStat Counts;
  bdd_stats(&Counts);
  return Counts.produced;
}

[[noreturn]] static void breakDown(int /*Error*/ = 0) {
  IsBroken = true;
  std::longjmp(Escape, 1);
}

/// BuDDy collects garbage each time that a step has filled its table. Just
/// after that the table is in order, and the step can be abandoned.
static void onCollection(int IsBefore, bddGbcStat *) {
  if (!IsBefore && MustStop && MustStop())
    std::longjmp(Escape, 1);
}

/// Runs \p Work, which holds nothing that has a destructor. On its own BuDDy
/// would exit with 1 when memory runs out, or return false for an answer.
static bool runBuDDy(function_ref<void()> Work,
                     function_ref<bool()> Stop = nullptr) {
  if (IsBroken)
    return false;
  MustStop = Stop;
  if (setjmp(Escape)) {
    // BuDDy's stack would keep the nodes of an abandoned step alive, and the
    // table would grow with each. Any operation empties that stack.
    runBuDDy([] {
      bdd_not(0);
      bdd_gbc();
    });
    return false;
  }
  Work();
  return true;
}

static void startBuDDy() {
  if (bdd_isrunning())
    return;
  // It does not survive a failure at its start, so the memory is tried first.
  void *volatile Room = std::malloc(StartBytes);
  const bool HasRoom = Room;
  std::free(Room);
  if (!HasRoom || bdd_init(8 * MaxVariables, MaxVariables) < 0)
    breakDown();
  bdd_error_hook(breakDown);
  bdd_gbc_hook(onCollection);
  bdd_setmaxincrease(MaxNodes);
  bdd_setminfreenodes(50);
  bdd_setcacheratio(4);
  bdd_setvarnum(MaxVariables);
  // Its collector can read stack slots that were never written. One operation
  // of the greatest depth writes them all.
  BDD All = 1;
  for (int Variable = MaxVariables; Variable-- > 0;) {
    const BDD Next = bdd_ithvar(Variable).id();
    const BDD Both = bdd_addref(bdd_and(All, Next));
    bdd_delref(std::exchange(All, Both));
  }
  bdd_not(All);
  bdd_delref(All);
}

struct BddEngine::Diagrams {
  /// Each holds a reference.
  DenseMap<uint32_t, BDD> ByNode;
  bool HasGivenUp = false;

  ~Diagrams() {
    for (BDD Diagram : make_second_range(ByNode))
      runBuDDy([&] { bdd_delref(Diagram); });
  }

  /// Without its negation.
  BDD of(Lit L) const { return L > True ? ByNode.at(nodeOf(L)) : 0; }

  BDD combine(const Formula::Node &Gate) const {
    static constexpr int AndOps[2][2] = {{bddop_and, bddop_diff},
                                         {bddop_less, bddop_nor}};
    int Op = Gate.Op == Formula::Node::Xor
                 ? bddop_xor
                 : AndOps[isNegated(Gate.A)][isNegated(Gate.B)];
    return bdd_addref(bdd_apply(of(Gate.A), of(Gate.B), Op));
  }
};

BddEngine::BddEngine(const Formula &F, ArrayRef<Lits> Words,
                     const Deadline &Limit, int64_t Effort)
    : F(F), Limit(Limit), NodesLeft(Effort),
      Built(std::make_unique<Diagrams>()) {
  Built->HasGivenUp = !runBuDDy(startBuDDy);
  size_t Width = 0;
  for (const Lits &Word : Words)
    Width = std::max(Width, Word.size());
  // With the high bits at the top, each carry is a few nodes on the one below.
  for (size_t Bit = Width; Bit-- > 0;)
    for (const Lits &Word : Words) {
      int Variable = static_cast<int>(Built->ByNode.size());
      Built->HasGivenUp |= Variable == MaxVariables;
      if (!Built->HasGivenUp && Bit < Word.size() && Word[Bit] > True)
        Built->ByNode.try_emplace(nodeOf(Word[Bit]), bdd_ithvar(Variable).id());
    }
}

BddEngine::~BddEngine() = default;

Answer BddEngine::canDiffer(Lit A, Lit B) {
  if (Built->HasGivenUp || IsBroken)
    return Answer::Unknown;
  bool Escapes = false;
  std::vector<uint32_t> Cone = F.cone({A, B}, [&](uint32_t Node) {
    bool IsKnown = Built->ByNode.contains(Node);
    Escapes |= !IsKnown && !F[Node].isGate();
    return IsKnown || Escapes;
  });
  if (Escapes)
    return Answer::Unknown;
  for (uint32_t Node : Cone) {
    const int64_t NodesBefore = countNodesMade();
    auto IsTooMuch = [&] {
      return countNodesMade() - NodesBefore >
                 std::min(NodesLeft, MaxNodesPerStep) ||
             Limit.hasPassed();
    };
    BDD Result = 0;
    const bool IsDone =
        runBuDDy([&] { Result = Built->combine(F[Node]); }, IsTooMuch);
    if (IsDone)
      Built->ByNode.try_emplace(Node, Result);
    if (!IsDone || IsTooMuch() || bdd_getnodenum() > MaxNodes) {
      Built->HasGivenUp = true;
      return Answer::Unknown;
    }
    NodesLeft -= countNodesMade() - NodesBefore;
  }
  BDD First = Built->of(A);
  if (isNegated(A) != isNegated(B) &&
      !runBuDDy([&] { First = bdd_not(First); }))
    return Answer::Unknown;
  return First == Built->of(B) ? Answer::Never : Answer::Possible;
}

} // namespace igef
