//===- LimbsTest.cpp - Chains of limbs, right and nearly right ------------===//

#include "Synthesis.h"
#include "TestSupport.h"
#include "igef/Lowering/WideAdd.h"
#include "igef/PassCheck/PassCheck.h"
#include "llvm/Support/FormatVariadic.h"

using namespace igef;
using namespace igef::test;
using namespace llvm;

/// One limb: %x + %y + %c, or %x - %y - %c, gives %s and %k. The carries are
/// i1. A # stands for the number of the limb.
constexpr StringLiteral LimbSpellings[] = {
    "%z# = zext i1 %c# to i8\n%t# = add i8 %x#, %z#\n%s# = add i8 %t#, %y#\n"
    "%p# = icmp ult i8 %t#, %z#\n%q# = icmp ult i8 %s#, %y#\n"
    "%k# = or i1 %p#, %q#\n",
    "%z# = zext i1 %c# to i8\n%t# = add i8 %x#, %y#\n%s# = add i8 %t#, %z#\n"
    "%p# = icmp ule i8 %s#, %x#\n%q# = icmp ult i8 %s#, %x#\n"
    "%k# = select i1 %c#, i1 %p#, i1 %q#\n",
    "%z# = zext i1 %c# to i8\n%t# = add i8 %y#, %z#\n%s# = sub i8 %x#, %t#\n"
    "%p# = icmp ult i8 %x#, %y#\n%e# = icmp eq i8 %x#, %y#\n"
    "%q# = and i1 %e#, %c#\n%k# = or i1 %p#, %q#\n",
    "%z# = zext i1 %c# to i16\n%u# = zext i8 %x# to i16\n"
    "%v# = zext i8 %y# to i16\n%t# = sub i16 %u#, %v#\n%w# = sub i16 %t#, %z#\n"
    "%s# = trunc i16 %w# to i8\n%h# = lshr i16 %w#, 8\n"
    "%k# = trunc i16 %h# to i1\n"};

/// Slips that leave a limb valid IR, and mostly wrong.
constexpr std::pair<StringLiteral, StringLiteral> LimbSlips[] = {
    {"icmp ult", "icmp ule"}, {"icmp ule", "icmp ult"},
    {"icmp ult", "icmp slt"}, {"icmp eq", "icmp ne"},
    {"or i1", "and i1"},      {"or i1", "xor i1"},
    {"zext", "sext"},         {"add i", "sub i"},
    {"sub i", "add i"},       {"%w#, 8", "%w#, 7"},
    {", %y#", ", %x#"},       {"%c#", "%c0"}};

static void replaceAll(std::string &Text, StringRef From, StringRef To) {
  for (size_t At = 0; (At = Text.find(From, At)) != std::string::npos;
       At += To.size())
    Text.replace(At, From.size(), To);
}

/// A function of one chain in memory. \p Operands has the second operand of
/// each limb, if that is a constant.
static std::string chainOf(ArrayRef<std::string> Limbs,
                           ArrayRef<std::optional<uint8_t>> Operands = {}) {
  std::string IR = "target triple = \"x86_64\"\ndefine i1 @f(ptr noalias %r, "
                   "ptr %a, ptr %b, i1 noundef %c0) {\n";
  for (auto [Index, Limb] : enumerate(Limbs)) {
    std::string Code =
        "%a# = getelementptr i8, ptr %a, i64 #\n%x# = load i8, ptr %a#\n"
        "%b# = getelementptr i8, ptr %b, i64 #\n%y# = load i8, ptr %b#\n"
        "%r# = getelementptr i8, ptr %r, i64 #\n";
    std::string Own = Limb + "store i8 %s#, ptr %r#\n";
    if (Index < Operands.size() && Operands[Index])
      replaceAll(Own, "%y#", std::to_string(int8_t(*Operands[Index])));
    Code += Own;
    replaceAll(Code, "%k#", "%c" + std::to_string(Index + 1));
    replaceAll(Code, "#", std::to_string(Index));
    IR += Code;
  }
  return IR + formatv("ret i1 %c{0} }", Limbs.size()).str();
}

static std::string randomChain(std::mt19937 &Random, unsigned Count) {
  std::vector<std::string> Limbs(
      Count, LimbSpellings[Random() % std::size(LimbSpellings)].str());
  std::vector<std::optional<uint8_t>> Operands(Count);
  for (unsigned Changes = Random() % 4; Changes > 0; --Changes) {
    const unsigned Index = Random() % Count;
    const auto &[From, To] = LimbSlips[Random() % std::size(LimbSlips)];
    if (Random() % 3 == 0)
      Operands[Index] = Random() % 2 ? Random() : Random() % 3 - 1;
    else if (const size_t At = Limbs[Index].find(From); At != std::string::npos)
      Limbs[Index].replace(At, From.size(), To);
  }
  return chainOf(Limbs, Operands);
}

TEST(Limbs, AChainIsFoundByTheValueOfItsCarry) {
  LLVMContext Context;
  for (auto [Kind, Spelling] : enumerate(LimbSpellings)) {
    std::vector<std::string> Limbs(4, Spelling.str());
    const auto Right = parse(chainOf(Limbs), Context);
    const BlockChains Whole = findChains(Right->getFunction("f")->front());
    ASSERT_EQ(Whole.Chains.size(), 1U) << Spelling.str();
    const WideAdd Add = Whole.Chains[0].Add.value_or(WideAdd{});
    ASSERT_EQ(Add.Limbs.size(), 4U);
    EXPECT_EQ(Add.Subtracts, Kind >= 2);
    EXPECT_EQ(Add.CarryIn.V, Right->getFunction("f")->getArg(3));
    EXPECT_FALSE(Add.CarryIn.IsInverted);
    EXPECT_TRUE(Whole.Breaks.empty());

    // Each of these is wrong on few inputs.
    replaceAll(Limbs[1], Kind < 3 ? "icmp ult" : "%w#, 8",
               Kind < 3 ? "icmp ule" : "%w#, 7");
    const auto Wrong = parse(chainOf(Limbs), Context);
    const BlockChains Parts = findChains(Wrong->getFunction("f")->front());
    EXPECT_FALSE(Parts.Breaks.empty()) << Limbs[1];
    for (const BlockChain &Part : Parts.Chains)
      EXPECT_LT(Part.Width, 32U);
  }
}

TEST(Limbs, RandomChainsKeepTheirMeaningAsCircuits) {
  std::mt19937 Random(51);
  unsigned Joined = 0;
  for (unsigned Trial = 0; Trial < 30 * stressFactor(); ++Trial) {
    LLVMContext Context;
    const std::string IR = randomChain(Random, 4);
    const auto M = parse(IR, Context);
    const Synthesis Case(*M->getFunction("f"), {}, Objective::Balanced,
                         /*IsDraft=*/true);
    EXPECT_EQ(Case.prove(Case.netlist()).Outcome.name(), "proved") << IR;
    Joined += !Case.Steps.WordRounds.empty() &&
              std::holds_alternative<ByCarries>(
                  Case.Steps.WordRounds[0].Equations[0].Reason);
  }
  EXPECT_GT(Joined, 20 * stressFactor());
}

TEST(Limbs, RandomChainsKeepTheirMeaningOnACpu) {
  std::mt19937 Random(52);
  Options Opts;
  Opts.Target = igef::Target::Cpu;
  unsigned Rewritten = 0;
  for (unsigned Trial = 0; Trial < 20 * stressFactor(); ++Trial) {
    LLVMContext Context;
    const std::string IR = randomChain(Random, 19 + Random() % 20);
    const auto M = parse(IR, Context);
    for (const FunctionVerdict &Each : cantFail(checkRewrites(*M, Opts))) {
      EXPECT_LE(Each.Outcome.Result, Verdict::Tested)
          << Each.Outcome.Reason << IR;
      Rewritten += Each.Outcome.Result == Verdict::Proved;
    }
  }
  EXPECT_GT(Rewritten, 10 * stressFactor());
}

TEST(Limbs, TheProofTrustsNoHint) {
  LLVMContext Context;
  const auto M = parse(
      chainOf(std::vector<std::string>(3, LimbSpellings[1].str())), Context);
  Synthesis Case(*M->getFunction("f"));
  auto &Reason =
      std::get<ByCarries>(Case.Steps.WordRounds.at(0).Equations.at(0).Reason);
  auto IsProvedAfter = [&](function_ref<void(std::vector<LimbCarry> &)> Forge) {
    const ByCarries Honest = Reason;
    auto Limbs = std::make_shared<std::vector<LimbCarry>>(*Reason.Limbs);
    Forge(*Limbs);
    Reason.Limbs = Limbs;
    const bool IsProved = Case.prove(Case.netlist()).Gaps.empty();
    Reason = Honest;
    return IsProved;
  };
  EXPECT_TRUE(IsProvedAfter([](auto &) {}));
  EXPECT_FALSE(IsProvedAfter([&](auto &) { Reason.Parts.pop_back(); }));
  EXPECT_FALSE(IsProvedAfter([&](auto &) { ++Reason.Parts.back().Shift; }));
  EXPECT_FALSE(IsProvedAfter([&](auto &) { Reason.Total.pop_back(); }));
  // This one still cancels in the sum of the equations.
  EXPECT_FALSE(IsProvedAfter([](auto &Limbs) {
    Limbs[0].Result.back() = ~Limbs[0].Result.back();
    Limbs[1].Addends.back().First.Word = {Limbs[0].Result.back()};
  }));
  EXPECT_FALSE(IsProvedAfter([](auto &Limbs) {
    Limbs[1].Aliases.emplace_back(Limbs[1].Result.front(), Signal());
  }));
}
