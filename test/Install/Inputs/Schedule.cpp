//===- Schedule.cpp - A program on IGEF::Network --------------------------===//

#include "igef/Network/Algorithms.h"

#include "llvm/Support/raw_ostream.h"

int main() {
  auto Problem = igef::CarryProblem::fromProfile(
      {0, 1, 2, 2, 3, 3, 4, 5, 4, 3, 2, 1}, igef::DelayModel::unit());
  igef::PrefixNetwork Network =
      buildNetwork(*igef::findAlgorithm("optimal"), Problem);
  llvm::outs() << "delay " << carryDelay(Network, Problem) << '\n';
}
