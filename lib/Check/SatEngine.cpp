//===- SatEngine.cpp - Ask CaDiCaL ----------------------------------------===//

#include "Engines.h"
#include <cadical.hpp>

namespace igef {

class SatEngine::Timer : public CaDiCaL::Terminator {
public:
  explicit Timer(const Deadline &Limit) : Limit(Limit) {}
  bool terminate() override { return Limit.hasPassed(); }

private:
  const Deadline &Limit;
};

SatEngine::SatEngine(const Formula &F, bool IgnoresHard, const Deadline &Limit)
    : F(F), IgnoresHard(IgnoresHard), Stopper(std::make_unique<Timer>(Limit)),
      Solver(std::make_unique<CaDiCaL::Solver>()) {
  Solver->set("quiet", 1);
  Solver->connect_terminator(Stopper.get());
  // Node 0, which a cut may read.
  Variables[0] = 1;
  Solver->add(-1);
  Solver->add(0);
}

SatEngine::~SatEngine() = default;

int SatEngine::toSolver(Lit L) const {
  int Variable = Variables.lookup(nodeOf(L));
  return isNegated(L) ? -Variable : Variable;
}

Answer SatEngine::solve(Lit Goal, int Conflicts) {
  if (Goal == False)
    return Answer::Never;
  if (Goal == True)
    return Answer::Possible;
  if (Stopper->terminate())
    return Answer::Unknown;
  auto Declare = [&](uint32_t Node) {
    Variables.try_emplace(Node, Variables.size() + 1);
  };
  auto Clause = [&](std::initializer_list<int> Literals) {
    for (int L : Literals)
      Solver->add(L);
    Solver->add(0);
  };
  auto IsLeaf = [&](uint32_t Node) {
    const bool IsVariable = F[Node].Op == Formula::Node::Variable;
    IsCutShort |= !IsVariable && NodesLeft == 0;
    HasIgnored |= IgnoresHard && F[Node].IsHard;
    if (IsVariable || NodesLeft == 0 || (IgnoresHard && F[Node].IsHard))
      Declare(Node);
    NodesLeft -= NodesLeft > 0;
    return Variables.contains(Node);
  };
  for (uint32_t Node : F.cone(Goal, IsLeaf)) {
    Declare(Node);
    int Out = Variables[Node], A = toSolver(F[Node].A), B = toSolver(F[Node].B);
    if (F[Node].Op != Formula::Node::Xor) {
      Clause({-Out, A});
      Clause({-Out, B});
      Clause({Out, -A, -B});
    } else {
      Clause({-Out, A, B});
      Clause({-Out, -A, -B});
      Clause({Out, -A, B});
      Clause({Out, A, -B});
    }
  }
  Solver->assume(toSolver(Goal));
  Solver->limit("conflicts", Conflicts);
  switch (Solver->solve()) {
  case 10:
    return Answer::Possible;
  case 20:
    Clause({-toSolver(Goal)});
    return Answer::Never;
  default:
    return Answer::Unknown;
  }
}

Answer SatEngine::solveNearby(Lit Goal, size_t Window, int Conflicts) {
  NodesLeft = Window;
  return solve(Goal, Conflicts);
}

bool SatEngine::valueOf(Lit L) const {
  if (L <= True || !knows(L))
    return L == True;
  return (Solver->val(Variables.at(nodeOf(L))) > 0) != isNegated(L);
}

} // namespace igef
