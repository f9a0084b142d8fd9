//===- AndsTest.cpp - The steps that count ANDs, and their proofs ---------===//

#include "Optimize/Tables/TableForms.h"
#include "Synthesis.h"
#include "TestSupport.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace igef;
using namespace igef::test;
using namespace llvm;

namespace {

/// Writes a function of the bits of one word.
class BitFunction {
public:
  explicit BitFunction(unsigned Width) : Width(Width) {
    for (unsigned Bit = 0; Bit < Width; ++Bit) {
      const std::string Shifted =
          emit(formatv("lshr i{0} %x, {1}", Width, Bit));
      Inputs.push_back(emit(formatv("trunc i{0} {1} to i1", Width, Shifted)));
    }
  }

  std::string gate(StringRef Op, StringRef A, StringRef B) {
    return emit(formatv("{0} i1 {1}, {2}", Op, A, B));
  }
  std::string finish(ArrayRef<std::string> Outputs) {
    const std::string Type = formatv("<{0} x i1>", Outputs.size());
    std::string All = "poison";
    for (size_t Lane = 0; Lane < Outputs.size(); ++Lane)
      All = emit(formatv("insertelement {0} {1}, i1 {2}, i32 {3}", Type, All,
                         Outputs[Lane], Lane));
    return "define " + Type + " @f(i" + utostr(Width) + " %x) {\n" + Body +
           "ret " + Type + " " + All + "}";
  }

  std::vector<std::string> Inputs;

private:
  std::string emit(const std::string &Instruction) {
    std::string Name = "%v" + utostr(Count++);
    Body += Name + " = " + Instruction + "\n";
    return Name;
  }

  unsigned Width;
  unsigned Count = 0;
  std::string Body;
};

/// A function under the goal of size, which is tested and proved.
struct SmallCase {
  explicit SmallCase(const std::string &IR)
      : M(parse(IR, Context)),
        Case(*M->getFunction("f"), DelayModel::andDepth(), Objective::Size,
             /*IsDraft=*/false, {findAlgorithm("ripple"), AdderCell::Xor}) {
    EXPECT_EQ(
        checkNetlist(Case.F, Case.netlist(), Case.Source.ArgumentBits).name(),
        "tested")
        << IR;
    EXPECT_TRUE(isProved()) << IR;
  }

  bool isProved() const { return Case.prove(Case.netlist()).Gaps.empty(); }
  unsigned ands() const { return Case.Built.timing().stats().Ands; }
  /// The first equation that has such a reason; null if there is none.
  template <typename Reason> WordEquation *find() {
    for (WordRound &Round : Case.Steps.WordRounds)
      if (std::holds_alternative<Reason>(Round.Equations.front().Reason))
        return &Round.Equations.front();
    return nullptr;
  }

  LLVMContext Context;
  std::unique_ptr<Module> M;
  Synthesis Case;
};

} // namespace

// Apart from its linear terms, a function of four bits is one of 2,048.
// Degree 4 needs three ANDs, and two do for any lower.
TEST(Ands, FunctionsOfFourBitsTakeTheFewest) {
  const DelayModel Model = DelayModel::andDepth();
  const std::vector<Time> Arrivals(4);
  const std::vector<uint64_t> Indices = {0xaaaa, 0xcccc, 0xf0f0, 0xff00};
  for (uint64_t Terms = 0; Terms >> 16 == 0; ++Terms) {
    if (Terms & 0x117)
      continue;
    const Column Values = normalForm(Column(16, Terms));
    const TableCircuit Found = searchProducts({Model, Arrivals, Values}, 3)
                                   .value_or(TableCircuit{Circuit(), {}});
    ASSERT_EQ(Found.Outputs.size(), 1U) << Terms;
    EXPECT_EQ(Found.Gates.simulate(Indices, Found.Outputs)[0] & 0xffff,
              Values.getZExtValue());
    EXPECT_LE(measure(Found.Gates, Found.Outputs).Ands, Terms >> 15 ? 3U : 2U)
        << Terms;
  }
}

TEST(Ands, NoCircuitGainsAnds) {
  std::mt19937 Random(43);
  for (unsigned Round = 0; Round < 150 * stressFactor(); ++Round) {
    // So few signals give many gates on the same three.
    BitFunction F(3 + Round % 5);
    std::vector<std::string> Signals = F.Inputs;
    auto Pick = [&] { return Signals[Random() % Signals.size()]; };
    const unsigned Ands = 2 + Random() % 5;
    for (unsigned Index = 0; Index < 4 * Ands; ++Index) {
      const bool IsAnd = Index % 2 == 0 && Index < 2 * Ands;
      const std::string A = Pick(), B = Random() % 8 ? Pick() : "true";
      Signals.push_back(F.gate(!IsAnd         ? "xor"
                               : Random() % 2 ? "and"
                                              : "or",
                               A, B));
    }
    const std::string IR =
        F.finish(ArrayRef(Signals).take_back(2 * size_t(Ands)));
    EXPECT_LE(SmallCase(IR).ands(), Ands) << IR;
  }
}

TEST(Ands, CarrylessProductsAreFoundInAnyOrder) {
  std::mt19937 Random(44);
  for (unsigned Round = 0; Round < 12 * stressFactor(); ++Round) {
    const unsigned Rows = 3 + Random() % 8, Columns = 3 + Random() % 8;
    BitFunction F(Rows + Columns);
    std::vector<std::string> In = F.Inputs;
    std::shuffle(In.begin(), In.end(), Random);
    for (std::string &Bit : In)
      Bit = F.gate("xor", Bit, Random() % 3 ? "false" : "true");
    std::vector<std::string> Product(Rows + Columns - 1, "false");
    // With one term missing it is no product, and must still come out right.
    const unsigned Missing = Random() % (3 * Rows * Columns);
    for (unsigned Term = 0; Term < Rows * Columns; ++Term) {
      std::string &Total = Product[Term / Columns + Term % Columns];
      if (Term != Missing)
        Total = F.gate("xor", Total,
                       F.gate(Random() % 4 ? "and" : "or", In[Term / Columns],
                              In[Rows + Term % Columns]));
    }
    SmallCase Small(F.finish(Product));
    if (Missing < Rows * Columns)
      continue;
    EXPECT_LE(Small.ands(), Rows * Columns * 5 / 6);
    WordEquation *Split = Small.find<ByMonomials>();
    ASSERT_TRUE(Split);
    // An output that is wrong in one term is not proved.
    Circuit &C = Small.Case.Source.Logic.Gates;
    const Bits Atoms = std::get<ByMonomials>(Split->Reason).Atoms;
    const Signal Term = C.createAnd(Atoms[0], Atoms[Random() % Atoms.size()]);
    Split->Old.push_back(C.createXor(Split->New.back(), Term));
    Split->New.push_back(Split->New.back());
    EXPECT_FALSE(Small.isProved());
    Split->Old.back() = C.createXor(Split->Old.back(), Term);
    EXPECT_TRUE(Small.isProved());
  }
}

TEST(Ands, SplitProductsAreRightAndProved) {
  std::mt19937 Random(45);
  for (unsigned Round = 0; Round < 4 * stressFactor(); ++Round) {
    const unsigned A = 46 + Random() % 6, B = 46 + Random() % 6,
                   Width = A + B + 3 - Random() % 14;
    const std::string IR =
        formatv("define i{2} @f(i{0} %a, i{1} %b, i{2} %c) {{\n"
                "%x = {3} i{0} %a to i{2}\n%y = {4} i{1} %b to i{2}\n"
                "%p = mul i{2} %x, %y\n%r = sub i{2} %c, %p\nret i{2} %r }",
                A, B, Width, Round % 2 ? "sext" : "zext",
                Round / 2 % 2 ? "sext" : "zext");
    SmallCase Small(IR);
    WordEquation *Split = Small.find<ByHalves>();
    ASSERT_TRUE(Split) << IR;
    std::get<ByHalves>(Split->Reason).Splits.front().First.pop_back();
    EXPECT_FALSE(Small.isProved()) << IR;
  }
}
