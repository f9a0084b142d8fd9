//===- StepsTest.cpp - The steps on words and gates, and their proofs -----===//

#include "Optimize/Trees.h"
#include "Synthesis.h"
#include "TestSupport.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace igef;
using namespace igef::test;
using namespace llvm;

// These are the most inputs for which such circuits are known.
TEST(Steps, AndOrPathsAreAsShallowAsGrinchuks) {
  std::mt19937_64 Random(41);
  for (auto [Count, Levels] :
       {std::pair(19, 5), {33, 6}, {60, 7}, {109, 8}, {202, 9}}) {
    Circuit C;
    const Signal End = C.createInput();
    Signal Chain = End;
    std::vector<PathStage> Stages;
    // Inputs that mostly let the rest through reach the far end.
    std::vector<uint64_t> Values = {Random()};
    for (int Index = 1; Index < Count; ++Index) {
      Stages.insert(Stages.begin(), {C.createInput(), Index % 2 == 0});
      Chain = C.createGate(Index % 2 ? Gate::And : Gate::Or, Chain,
                           Stages.front().Side);
      uint64_t Decides = 0;
      for (int Lane = 0; Lane < 64; ++Lane)
        Decides = 2 * Decides + (Random() % Count < 2);
      Values.push_back(Index % 2 ? ~Decides : Decides);
    }
    EXPECT_FALSE(buildAndOrPath(C, Stages, End, Levels - 1));
    const Signal Path =
        buildAndOrPath(C, Stages, End, Levels).value_or(Signal());
    EXPECT_EQ(C.timeOf(Path), Levels);
    EXPECT_EQ(C.simulate(Values, Path), C.simulate(Values, Chain));
  }
}

/// A loop's worth of one kind of update, on random operands and conditions.
static std::string randomUpdates(std::mt19937 &Random, unsigned Kind) {
  // {0} is the round, {1} the one before, {2} and {3} are operands, {4} is a
  // condition and {5} an order.
  constexpr const char *Updates[] = {
      "%t{0} = add i5 %x{1}, {2}\n%x{0} = select i1 {4}, i5 %t{0}, i5 %x{1}\n",
      "%t{0} = xor i5 %x{1}, {2}\n%x{0} = select i1 {4}, i5 %x{1}, i5 %t{0}\n",
      "%k{0} = icmp {5} i5 {2}, %x{1}\n%x{0} = select i1 %k{0}, i5 {2}, i5 "
      "%x{1}\n"
      "%p{0} = select i1 %k{0}, i5 {0}, i5 %p{1}\n",
      "%x{0} = select i1 {4}, i5 {2}, i5 %x{1}\n",
      "%t{0} = mul i5 %x{1}, {2}\n%u{0} = mul i5 {3}, %x{1}\n%x{0} = select i1 "
      "{4}, i5 %t{0}, i5 %u{0}\n",
      "%t{0} = add i5 %x{1}, {2}\n%u{0} = sub i5 %x{1}, {3}\n%x{0} = select i1 "
      "{4}, i5 %t{0}, i5 %u{0}\n",
      "%n{0} = and i5 {2}, 3\n%t{0} = shl i5 %x{1}, %n{0}\n%u{0} = ashr i5 "
      "{3}, %n{0}\n"
      "%x{0} = select i1 {4}, i5 %t{0}, i5 %u{0}\n",
      "%t{0} = add i5 %x{1}, {2}\n%x{0} = mul i5 %t{0}, {3}\n"};
  constexpr const char *Orders[] = {"ult", "ule", "sgt", "sge"};
  constexpr unsigned NumWords = 6;
  std::string IR = "define i10 @f(";
  for (unsigned Index = 0; Index < NumWords; ++Index)
    IR += formatv("i5 %a{0}, i1 {1} %c{0}, ", Index,
                  Index ? "" : R"("igef-arrival"="12")");
  IR += "i5 %x0) {\n%p0 = add i5 0, 0\n";
  const char *Order = Orders[Random() % std::size(Orders)];
  const unsigned Rounds =
      Kind % std::size(Updates) < 4 ? 3 + Random() % 4 : 1 + Random() % 2;
  for (unsigned Round = 1; Round <= Rounds; ++Round) {
    std::string Text =
        Updates[(Random() % 8 ? Kind : Random()) % std::size(Updates)];
    if (Text.find("%p") == std::string::npos)
      Text += "%p{0} = add i5 %p{1}, 0\n";
    const std::string Fields[] = {
        utostr(Round),
        utostr(Round - 1),
        Random() % 6 ? "%a" + utostr(Round - 1) : utostr(Random() % 16),
        "%a" + utostr(Random() % NumWords),
        "%c" + utostr(Round - 1),
        Random() % 8 ? Order : Orders[Random() % std::size(Orders)]};
    for (size_t Place = 0;
         (Place = Text.find('{', Place)) != std::string::npos;)
      Text.replace(Place, 3, Fields[Text[Place + 1] - '0']);
    IR += Text;
  }
  // The high half is the payload, or else a partial result.
  return IR +
         formatv("%l = zext i5 %x{0} to i10\n%h = zext i5 %{1} to i10\n%s = "
                 "shl i10 %h, 5\n"
                 "%r = or i10 %s, %l\nret i10 %r }",
                 Rounds,
                 Random() % 4 ? "p" + utostr(Rounds) : "x" + utostr(Rounds / 2))
             .str();
}

/// Changes one signal of the hints, or of the gates that they have made.
static bool spoil(Synthesis &Case, std::mt19937 &Random) {
  std::vector<Signal *> Victims;
  for (WordRound &Round : Case.Steps.WordRounds)
    for (WordEquation &Equation : Round.Equations)
      for (auto [Old, New] : zip_equal(Equation.Old, Equation.New))
        if (Old.gate() != New.gate())
          Victims.push_back(&New);
  for (GateRound &Round : Case.Steps.GateRounds)
    if (!Round.Patches.empty() && Random() % 4 == 0)
      Victims.push_back(&Round.Patches[Random() % Round.Patches.size()].New);
  if (Victims.empty())
    return false;
  Signal &Victim = *Victims[Random() % Victims.size()];
  Victim = ~Victim;
  return true;
}

TEST(Steps, RandomUpdatesAreRightAndProved) {
  const DelayModel Models[] = {DelayModel::gate(),
                               DelayModel::andDepth(),
                               DelayModel::unit(),
                               {"loaded", 7, 8, 13, 1},
                               {"slow xor", 2, 1, 5}};
  std::mt19937 Random(42);
  std::set<size_t> Reasons;
  for (unsigned Round = 0; Round < 120 * stressFactor(); ++Round) {
    const std::string IR = randomUpdates(Random, Round);
    LLVMContext Context;
    const std::unique_ptr<Module> M = parse(IR, Context);
    const DelayModel &Model = Models[Round % std::size(Models)];
    Synthesis Case(*M->getFunction("f"), Model, Objective(Round % 3));
    const Netlist Whole = Case.netlist();
    EXPECT_EQ(Case.Built.findFault(), "");
    EXPECT_EQ(checkNetlist(Case.F, Whole, Case.Source.ArgumentBits).name(),
              "tested")
        << Model.Name << IR;
    EXPECT_EQ(Case.prove(Whole).Outcome.name(), "proved") << Model.Name << IR;
    for (const WordRound &Step : Case.Steps.WordRounds)
      Reasons.insert(Step.Equations.front().Reason.index());
    if (spoil(Case, Random)) {
      EXPECT_FALSE(Case.prove(Whole).Gaps.empty()) << Model.Name << IR;
    }
  }
  EXPECT_EQ(Reasons.size(), 4U);
}

TEST(Steps, AWrongTieIsNotProved) {
  LLVMContext Context;
  std::string IR = "define i3 @f(i6 %m0, i6 %v1, i6 %v2, i6 %v3, i6 %v4) "
                   "{\n%p0 = add i3 0, 0\n";
  for (unsigned Index = 1; Index <= 4; ++Index)
    IR += formatv("%k{0} = icmp ult i6 %v{0}, %m{1}\n%m{0} = select i1 %k{0}, "
                  "i6 %v{0}, i6 %m{1}\n"
                  "%p{0} = select i1 %k{0}, i3 {2}, i3 %p{1}\n",
                  Index, Index - 1, Index % 4);
  const std::unique_ptr<Module> M = parse(IR + "ret i3 %p4 }", Context);
  Synthesis Case(*M->getFunction("f"));
  ASSERT_EQ(Case.prove(Case.netlist()).Outcome.name(), "proved");
  auto &Reason =
      std::get<ByOrder>(Case.Steps.WordRounds.at(0).Equations.at(0).Reason);
  for (ByOrder::Match &Match : Reason.Matches) {
    std::swap(Match.Players[0], Match.Players[1]);
    EXPECT_FALSE(Case.prove(Case.netlist()).Gaps.empty());
    std::swap(Match.Players[0], Match.Players[1]);
  }
}

TEST(Steps, DivisionByMultiplicationIsRightOnEveryInput) {
  LLVMContext Context;
  const std::unique_ptr<Module> M = parse(R"(define i20 @f(i10 %a, i10 %b) {
    %q = udiv i10 %a, %b
    %r = urem i10 %a, %b
    %x = zext i10 %q to i20
    %y = zext i10 %r to i20
    %s = shl i20 %y, 10
    %t = or i20 %s, %x
    ret i20 %t })",
                                          Context);
  Synthesis Case(*M->getFunction("f"), {}, Objective::Depth, /*IsDraft=*/true);
  const Netlist Whole = Case.netlist();
  for (uint64_t First = 1024; First >> 20 == 0; First += 64) {
    std::vector<uint64_t> In(20), Wanted(20);
    for (uint64_t Lane = 0; Lane < 64; ++Lane) {
      const uint64_t Both = First + Lane, A = Both % 1024, B = Both / 1024,
                     Result = A % B << 10 | A / B;
      for (unsigned Bit = 0; Bit < 20; ++Bit) {
        In[Bit] |= (Both >> Bit & 1) << Lane;
        Wanted[Bit] |= (Result >> Bit & 1) << Lane;
      }
    }
    ASSERT_EQ(Whole.Gates.simulate(In, Whole.Outputs), Wanted) << First;
  }
  EXPECT_EQ(Case.prove(Whole).Outcome.name(), "proved");

  // The proof checks the table that it is told of.
  auto &Reason = std::get<ByReciprocal>(
      Case.Steps.WordRounds.at(0).Equations.at(0).Reason);
  --Reason.Sizes.Index;
  EXPECT_FALSE(Case.prove(Whole).Gaps.empty());
}
