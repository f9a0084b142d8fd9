//===- OptimalTest.cpp - Least delay, few nodes, bounded load -------------===//

#include "TestSupport.h"
#include "igef/Circuit/AdderDesign.h"

using namespace igef;
using namespace igef::test;
using namespace llvm;

static const Algorithm &optimal() { return *findAlgorithm("optimal"); }

TEST(Optimal, MeetsTheClosedForm) {
  std::mt19937 Random(11);
  for (unsigned Round = 0; Round < 60 * stressFactor(); ++Round) {
    std::vector<Time> Profile = randomProfile(Random, 1 + Random() % 40);
    for (const auto &[Model, Radix] :
         {std::pair(DelayModel::unit(), 2), {DelayModel::paper(), 3}}) {
      auto Problem = CarryProblem::fromProfile(Profile, Model);
      PrefixNetwork Network = buildNetwork(optimal(), Problem);
      ASSERT_TRUE(isComplete(Network));
      ASSERT_EQ(carryDelay(Network, Problem), leastDelay(Profile, Radix));
    }
  }
}

TEST(Optimal, IsBetweenTheBoundAndEveryOtherAlgorithm) {
  std::mt19937 Random(12);
  const DelayModel Loaded{"loaded", 1, Time::fromTicks(1250), 2,
                          Time::fromTicks(150)};
  for (unsigned Round = 0; Round < 4 * stressFactor(); ++Round)
    for (const DelayModel &Model :
         {DelayModel::gate(), DelayModel::andDepth(), Loaded})
      for (AdderCell Kind : AllCells) {
        std::vector<Time> Profile = randomProfile(Random, 2 + Random() % 28);
        AdderDesign Best(Profile, {}, Model, {&optimal(), Kind});
        ASSERT_TRUE(isComplete(Best.Network));
        for (const Algorithm &Other : algorithms()) {
          AdderDesign Rival(Profile, {}, Model, {&Other, Kind});
          ASSERT_LE(Best.delay(), Rival.delay())
              << Other.Name.str() << Model.Name << int(Kind);
          ASSERT_TRUE(
              all_of_zip(Rival.bounds(), Rival.Results, std::less_equal<>()))
              << Other.Name.str() << Model.Name << int(Kind);
        }
      }
}

TEST(Optimal, FlatAddsAreAsShallowAsKnown) {
  auto Delay = [](unsigned Width, const DelayModel &Model, AdderCell Kind) {
    return AdderDesign(std::vector<Time>(Width), {}, Model, {&optimal(), Kind})
        .delay();
  };
  EXPECT_EQ(Delay(64, DelayModel::gate(), AdderCell::Cla2), 13);
  EXPECT_EQ(Delay(32, DelayModel::andDepth(), AdderCell::Xor), 5);
  EXPECT_EQ(Delay(64, DelayModel::andDepth(), AdderCell::Xor), 6);
}

TEST(Optimal, SlackBuysNodes) {
  // Sergeev's sizes at the least depth, and Snir's size + depth >= 2n - 2.
  for (auto [Width, Depth, Size] : {std::tuple(16, 4, 31U),
                                    {16, 6, 24},
                                    {32, 5, 74},
                                    {32, 7, 55},
                                    {32, 31, 31}}) {
    auto Problem =
        CarryProblem::fromProfile(std::vector<Time>(Width), DelayModel::unit());
    Problem.Required.assign(Width, Depth);
    PrefixNetwork Network = buildNetwork(optimal(), Problem);
    EXPECT_LE(carryDelay(Network, Problem), Depth);
    EXPECT_LE(Network.size(), Size + Size / 20);
  }
}

TEST(Optimal, MeetsAnyRequiredTimesThatCanBeMet) {
  std::mt19937 Random(13);
  for (unsigned Round = 0; Round < 40 * stressFactor(); ++Round) {
    auto Problem = CarryProblem::fromProfile(
        randomProfile(Random, 2 + Random() % 30), DelayModel::gate());
    for (Time At : earliestCarries(Problem))
      Problem.Required.push_back(At + Random() % 4);
    ASSERT_TRUE(
        all_of_zip(timeCarries(buildNetwork(optimal(), Problem), Problem),
                   Problem.Required, std::less_equal<>()));
  }
}

TEST(Algorithms, KeepWithinTheFanoutLimit) {
  std::mt19937 Random(14);
  for (const Algorithm &Method : algorithms())
    for (unsigned Limit : {1, 2, 3, 5}) {
      auto Problem = CarryProblem::fromProfile(randomProfile(Random, 32),
                                               DelayModel::unit());
      Problem.MaxFanout = Limit;
      PrefixNetwork Network = buildNetwork(Method, Problem);
      ASSERT_TRUE(isComplete(Network));
      EXPECT_LE(Network.maxFanout(), Limit);
    }
  auto Flat =
      CarryProblem::fromProfile(std::vector<Time>(32), DelayModel::unit());
  Flat.MaxFanout = 3;
  EXPECT_LE(carryDelay(buildNetwork(optimal(), Flat), Flat), 6);
}
