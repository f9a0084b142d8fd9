//===- AlgorithmsTest.cpp - What holds for every algorithm ----------------===//

#include "TestSupport.h"

using namespace llvm;
using namespace igef;
using namespace igef::test;

TEST(Algorithms, BuildEveryCarry) {
  std::mt19937 Random(3);
  for (const Algorithm &Method : algorithms())
    for (const DelayModel &Model :
         {DelayModel::gate(), DelayModel::paper(), DelayModel::andDepth()})
      for (unsigned Width = 1; Width <= 70; Width += 1 + Width / 16) {
        auto Problem =
            CarryProblem::fromProfile(randomProfile(Random, Width), Model);
        PrefixNetwork Network = buildNetwork(Method, Problem);
        ASSERT_TRUE(isComplete(Network)) << Method.Name.str() << Width;
        ASSERT_TRUE(isComplete(splitBlocks(Network, Problem)));
      }
}

TEST(Algorithms, FixedNetworksHaveTheirKnownShape) {
  auto Problem =
      CarryProblem::fromProfile(std::vector<Time>(64), DelayModel::unit());
  for (auto [Name, Depth, Size] : {std::tuple("ripple", 63, 63U),
                                   {"sklansky", 6, 192},
                                   {"brent-kung", 10, 120},
                                   {"kogge-stone", 6, 321},
                                   {"han-carlson", 7, 192},
                                   {"dfp", 32, 94}}) {
    PrefixNetwork Network = buildNetwork(*findAlgorithm(Name), Problem);
    EXPECT_EQ(carryDelay(Network, Problem), Depth) << Name;
    EXPECT_EQ(Network.size(), Size) << Name;
  }
}

TEST(NetworkCache, SolvesShiftedProfilesOnce) {
  NetworkCache Cache;
  for (const std::vector<Time> &Profile :
       {std::vector<Time>{0, 3, 1}, {10, 13, 11}, {0, 1, 3}})
    Cache.get(algorithms().front(),
              CarryProblem::fromProfile(Profile, DelayModel::gate()));
  EXPECT_EQ(Cache.size(), 2U);
}
