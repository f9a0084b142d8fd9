//===- BddEngine.cpp - Ask BuDDy ------------------------------------------===//

#include "Engines.h"
#include <bdd.h>

using namespace llvm;

namespace igef {

/// BuDDy recurses once for each variable.
constexpr int MaxVariables = 20000;
constexpr int MaxNodes = 12'000'000;

/// BuDDy has one table for the whole process.
static void startBuDDy() {
  if (bdd_isrunning())
    return;
  bdd_init(8 * MaxVariables, MaxVariables);
  bdd_gbc_hook(nullptr);
  bdd_setmaxincrease(MaxNodes);
  bdd_setminfreenodes(50);
  bdd_setcacheratio(4);
  bdd_setvarnum(MaxVariables);
  // Its collector can read stack slots that were never written. One operation
  // of the greatest depth writes them all.
  bdd All = bddtrue;
  for (int Variable = MaxVariables; Variable-- > 0;)
    All &= bdd_ithvar(Variable);
  All = !All;
}

struct BddEngine::Diagrams {
  DenseMap<uint32_t, bdd> ByNode;
  bool HasGivenUp = false;

  bdd of(Lit L) const {
    bdd Positive = L > True ? ByNode.find(nodeOf(L))->second : bdd_false();
    return isNegated(L) ? !Positive : Positive;
  }

  bdd combine(const Formula::Node &Gate) const {
    static constexpr int AndOps[2][2] = {{bddop_and, bddop_diff},
                                         {bddop_less, bddop_nor}};
    int Op = Gate.Op == Formula::Node::Xor
                 ? bddop_xor
                 : AndOps[isNegated(Gate.A)][isNegated(Gate.B)];
    return bdd_apply(of(Gate.A & ~1U), of(Gate.B & ~1U), Op);
  }
};

BddEngine::BddEngine(const Formula &F, ArrayRef<Lits> Words,
                     const Deadline &Limit)
    : F(F), Limit(Limit) {
  startBuDDy();
  Built = std::make_unique<Diagrams>();
  size_t Width = 0;
  for (const Lits &Word : Words)
    Width = std::max(Width, Word.size());
  // With the high bits at the top, each carry is a few nodes on the one below.
  for (size_t Bit = Width; Bit-- > 0;)
    for (const Lits &Word : Words) {
      int Variable = static_cast<int>(Built->ByNode.size());
      Built->HasGivenUp |= Variable == MaxVariables;
      if (!Built->HasGivenUp && Bit < Word.size() && Word[Bit] > True)
        Built->ByNode.try_emplace(nodeOf(Word[Bit]), bdd_ithvar(Variable));
    }
}

BddEngine::~BddEngine() = default;

Answer BddEngine::canDiffer(Lit A, Lit B) {
  if (Built->HasGivenUp)
    return Answer::Unknown;
  bool Escapes = false;
  std::vector<uint32_t> Cone = F.cone({A, B}, [&](uint32_t Node) {
    bool IsKnown = Built->ByNode.contains(Node);
    Escapes |= !IsKnown && F[Node].Op == Formula::Node::Variable;
    return IsKnown || Escapes;
  });
  if (Escapes)
    return Answer::Unknown;
  for (uint32_t Node : Cone) {
    int NodesBefore = bdd_getnodenum();
    bdd Result = Built->combine(F[Node]);
    Built->ByNode.try_emplace(Node, Result);
    // One large step means that the order does not suit this function.
    int Nodes = bdd_getnodenum();
    if (Nodes - NodesBefore > 3 * MaxVariables || Nodes > MaxNodes ||
        Limit.hasPassed()) {
      Built->HasGivenUp = true;
      return Answer::Unknown;
    }
  }
  return Built->of(A).id() == Built->of(B).id() ? Answer::Never
                                                : Answer::Possible;
}

} // namespace igef
