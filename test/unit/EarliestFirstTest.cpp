//===- EarliestFirstTest.cpp - GEF and IGEF against the paper -------------===//

#include "TestSupport.h"
#include "igef/Network/Bounds.h"

using namespace llvm;
using namespace igef;
using namespace igef::test;

static const std::vector<Time> PaperProfile = {0, 1, 2, 2, 3, 3,
                                               4, 5, 4, 3, 2, 1};

static std::vector<std::string> readyRows(const Trace &Rows) {
  std::vector<std::string> Lines;
  for (const TraceRow &Row : Rows) {
    Lines.push_back(Row.Now.str() + " |");
    for (auto [Bit, At] : Row.Ready)
      Lines.back() += " " + std::to_string(Bit) + ":" + At.str();
  }
  return Lines;
}

static Time delayOf(StringRef Name, ArrayRef<Time> Profile,
                    const DelayModel &Model) {
  auto Problem = CarryProblem::fromProfile(Profile, Model);
  return carryDelay(buildNetwork(*findAlgorithm(Name), Problem), Problem);
}

TEST(GEF, ReproducesTable1) {
  Trace Rows;
  buildGEF(CarryProblem::fromProfile(PaperProfile, DelayModel::paper()), &Rows);
  EXPECT_EQ(readyRows(Rows),
            (std::vector<std::string>{
                "0 | 0:0", "1 | 0:0 1:1 11:1", "2 | 1:2 2:2 3:2 10:2 11:1",
                "3 | 1:2 3:3 4:3 5:3 9:3 11:3", "4 | 3:4 5:4 6:4 8:4 11:4",
                "5 | 3:4 6:5 7:5 11:5", "6 | 6:6 11:6", "7 | 11:7"}));
}

TEST(IGEF, ReproducesTable2) {
  Trace Rows;
  buildIGEF(CarryProblem::fromProfile(PaperProfile, DelayModel::paper()),
            &Rows);
  EXPECT_EQ(readyRows(Rows),
            (std::vector<std::string>{
                "0 | 0:0", "1 | 0:0 1:1 11:1", "2 | 1:2 2:2 3:2 10:2 11:1",
                "3 | 3:3 4:3 5:3 9:3 11:3", "4 | 5:4 6:4 8:4 11:4",
                "5 | 6:5 7:5 11:5", "6 | 11:6"}));
  EXPECT_EQ(delayOf("igef", PaperProfile, DelayModel::paper()), 6);
  EXPECT_EQ(delayOf("igef", PaperProfile, DelayModel::unit()), 7);
}

TEST(IGEF, Takes3StepsFor27Bits) {
  EXPECT_EQ(delayOf("igef", std::vector<Time>(27), DelayModel::paper()), 3);
  EXPECT_EQ(delayOf("igef", std::vector<Time>(28), DelayModel::paper()), 4);
}

// Cascading each block from its low end would take 16 levels after g and r.
TEST(IGEF, AssociatesBlocksByArrival) {
  EXPECT_LE(delayOf("igef", std::vector<Time>(63), DelayModel::gate()), 1 + 12);
  OperatorDelays Gates(DelayModel::gate(), AdderCell::Cla2);
  EXPECT_TRUE(Gates.joinsHighPairFirst({9, 9}, {}, {}));
  EXPECT_FALSE(Gates.joinsHighPairFirst({}, {}, {9, 9}));
}

TEST(EarliestFirst, MeetsTheClosedForm) {
  std::mt19937 Random(1);
  for (unsigned Round = 0; Round < 1000 * stressFactor(); ++Round) {
    std::vector<Time> Profile = randomProfile(Random, 1 + Random() % 70);
    Time Pairs = leastDelay(Profile, 2), Blocks = leastDelay(Profile, 3);
    ASSERT_EQ(delayOf("gef", Profile, DelayModel::unit()), Pairs);
    ASSERT_EQ(delayOf("igef", Profile, DelayModel::unit()), Pairs);
    ASSERT_EQ(delayOf("igef", Profile, DelayModel::paper()), Blocks);
    PrefixBound Two(1, 2), Three(1, 3);
    for (Time T : Profile) {
      Two.append(T);
      Three.append(T);
    }
    ASSERT_EQ(Two.ready(), Pairs);
    ASSERT_EQ(Three.ready(), Blocks);
  }
}

TEST(EarliestFirst, NoCarryIsLaterThanTheLast) {
  std::mt19937 Random(2);
  for (unsigned Round = 0; Round < 300; ++Round) {
    auto Problem = CarryProblem::fromProfile(randomProfile(Random, 64),
                                             DelayModel::gate());
    for (const PrefixNetwork &Network :
         {buildIGEF(Problem, nullptr), buildGEF(Problem, nullptr)})
      ASSERT_EQ(timeCarries(Network, Problem).back(),
                carryDelay(Network, Problem));
  }
}

TEST(EarliestFirst, IterationsDoNotGrowWithTheTimes) {
  auto Problem = CarryProblem::fromProfile(
      {0, Time::MaxUnits, 1'000'000'000, 5}, DelayModel::unit());
  for (auto *Build : {buildIGEF, buildGEF}) {
    Trace Rows;
    EXPECT_EQ(carryDelay(Build(Problem, &Rows), Problem), Time::MaxUnits + 2);
    EXPECT_LE(Rows.size(), 7U);
  }
}

TEST(EarliestFirst, StaysSmallOnALongFall) {
  std::vector<Time> Profile;
  for (int Bit = 4096; Bit > 0; --Bit)
    Profile.emplace_back(Bit);
  auto Problem = CarryProblem::fromProfile(Profile, DelayModel::unit());
  PrefixNetwork Network = buildNetwork(*findAlgorithm("igef"), Problem);
  EXPECT_LT(Network.size(), 200'000U);
  EXPECT_LE(carryDelay(Network, Problem), 4098);
}
