//===- ClockTest.cpp - Pipelines of random machines -----------------------===//

#include "Clock/Closure.h"
#include "Synthesis.h"
#include "TestSupport.h"
#include "igef/Clock/Pipeliner.h"
#include "igef/Clock/Trace.h"
#include "igef/Proof/ClockProof.h"

using namespace igef;
using namespace igef::test;
using namespace llvm;

static ClockedNetlist randomMachine(std::mt19937 &Random,
                                    const DelayModel &Model, unsigned NumGates,
                                    unsigned NumState) {
  constexpr unsigned NumInputs = 4, NumOutputs = 3;
  Circuit C(Model);
  Bits All;
  for (unsigned Count = 0; Count < NumInputs + NumState; ++Count)
    All.push_back(C.createInput());
  auto Pick = [&](size_t Reach) {
    const Signal S =
        All[All.size() - 1 - Random() % std::min(Reach, All.size())];
    return S.invertedIf(Random() % 2);
  };
  for (unsigned Count = 0; Count < NumGates; ++Count) {
    const Signal A = Pick(4), B = Pick(SIZE_MAX);
    if (A.gate() != B.gate())
      All.push_back(C.createGate(Gate::Kind(Gate::And + Random() % 3), A, B));
  }
  Clocking Clock;
  Bits Outputs = {All.back()};
  while (Outputs.size() < NumOutputs + NumState)
    Outputs.push_back(Pick(SIZE_MAX));
  for (unsigned Bit = 0; Bit < NumState; ++Bit)
    Clock.Registers.push_back(
        {Register::State, 0, bool(Random() % 2), "s", Bit, Bit / 2});
  return {
      Clock,
      {"f", C, C.inputs(), Outputs, {{"a", NumInputs}}, {{"y", NumOutputs}}}};
}

static bool behavesAs(const ClockedNetlist &Module,
                      const ClockedNetlist &Machine) {
  return !findWrongCycle(Module, traceMachine(Machine, Module, false));
}

TEST(Closure, FindsTheLeastOfTheCheapestSets) {
  constexpr unsigned Count = 9;
  std::mt19937 Random(1);
  for (unsigned Round = 0; Round < 100 * stressFactor(); ++Round) {
    Closure Cut;
    std::vector<int> Costs;
    while (Costs.size() < Count)
      Cut.addCost(Cut.addItem(), Costs.emplace_back(int(Random() % 7) - 3));
    std::vector<std::pair<unsigned, unsigned>> Rules;
    // The flow of one solution is the start of the next.
    while (Rules.size() < 12) {
      const unsigned From = Random() % Count,
                     To = (From + 1 + Random() % (Count - 1)) % Count;
      Cut.addRule(From, To);
      Rules.emplace_back(From, To);
      std::pair<int, unsigned> Best = {0, 0};
      for (unsigned Set = 0; Set < 1 << Count; ++Set) {
        int Cost = 0;
        for (unsigned Item = 0; Item < Count; ++Item)
          Cost += Set >> Item & 1 ? Costs[Item] : 0;
        if (all_of(Rules, [&](auto R) {
              return (Set >> R.first & 1) <= (Set >> R.second & 1);
            }))
          Best = std::min(Best, {Cost, Set});
      }
      ASSERT_EQ(Cut.solve().getData()[0], Best.second);
    }
  }
}

/// Tries every stage for each gate from \p Id on.
static unsigned fewestRegisters(const Netlist &Logic, Time Period,
                                unsigned Count, std::vector<unsigned> &Stages,
                                std::vector<Time> &Times, uint32_t Id) {
  const ArrayRef<Gate> Gates = Logic.Gates.gates();
  if (Id == Gates.size()) {
    std::vector<unsigned> Last = Stages;
    for (auto [G, Stage] : zip_equal(Gates, Stages))
      for (Signal Input : {G.A, G.B})
        Last[Input.gate()] = std::max(Last[Input.gate()], Stage);
    for (Signal S : Logic.Outputs)
      Last[S.gate()] = Count - 1;
    unsigned Total = 0;
    for (auto [To, From] : drop_begin(zip_equal(Last, Stages)))
      Total += To - From;
    return Total;
  }
  const uint32_t A = Gates[Id].A.gate(), B = Gates[Id].B.gate();
  unsigned Least = UINT_MAX;
  for (Stages[Id] = std::max(Stages[A], Stages[B]); Stages[Id] < Count;
       ++Stages[Id]) {
    auto From = [&](uint32_t Input) {
      return Stages[Input] == Stages[Id] ? Times[Input] : 0;
    };
    Times[Id] = std::max(From(A), From(B)) + Gates[Id].Delay;
    if (Times[Id] <= Period)
      Least = std::min(
          Least, fewestRegisters(Logic, Period, Count, Stages, Times, Id + 1));
  }
  return Least;
}

TEST(Pipeliner, PlacesTheFewestRegisters) {
  std::mt19937 Random(2);
  for (unsigned Round = 0; Round < 150 * stressFactor(); ++Round) {
    // Under this model no XOR is split.
    const ClockedNetlist Timed = randomMachine(Random, {"", 2, 3, 4}, 16, 0);
    const Pipeliner Cutter(Timed, {});
    const Time Period = 4 + Random() % 6;
    const unsigned Count = *Cutter.fewestStages(Period) + Random() % 2;
    std::vector<unsigned> Stages(Timed.Logic.Gates.gates().size());
    std::vector<Time> Times(Stages.size());
    ASSERT_EQ(Cutter.build(Period, Count).Registers.size(),
              fewestRegisters(Timed.Logic, Period, Count, Stages, Times,
                              1 + Timed.numInputBits()))
        << Round;
  }
}

TEST(Pipeliner, WastesNoStageUnderTheGateModel) {
  std::mt19937 Random(3);
  for (unsigned Round = 0; Round < 100 * stressFactor(); ++Round) {
    const ClockedNetlist Machine = randomMachine(Random, {}, 60, 0);
    const int64_t Period = 1 + Random() % 7;
    const Pipeliner Cutter(Machine, {});
    const unsigned Stages = *Cutter.fewestStages(Period);
    EXPECT_LE(Time(Period * (Stages - 1)), Machine.timing().depth() - 1);
    const Netlist Aig = Cutter.build(Period, Stages).Logic.asAig();
    EXPECT_LE(measure(Aig.Gates, Aig.Outputs).Depth, Period);
  }
}

static PipelineOptions optionsOf(unsigned Mask) {
  return {{bool(Mask & 1), bool(Mask & 2), bool(Mask & 4)}, bool(Mask & 8)};
}

TEST(Pipeliner, KeepsMeaningAndPeriodWithStateAndControls) {
  const DelayModel Models[] = {
      DelayModel::gate(), DelayModel::andDepth(), {"", 3, 4, 7}};
  std::mt19937 Random(4);
  for (unsigned Round = 0; Round < 192 * stressFactor(); ++Round) {
    const ClockedNetlist Machine =
        randomMachine(Random, Models[Round % 3], 40, Random() % 7);
    const PruneStep Pruned = pruneState(Machine);
    EXPECT_TRUE(provePruning(Machine, Pruned, {})) << Round;
    const Pipeliner Cutter(Pruned.After, optionsOf(Round));
    const unsigned Stages = 1 + Random() % 5;
    const Time Period = Cutter.shortestPeriod(Stages);
    const ClockedNetlist Module = Cutter.build(Period, Stages);
    EXPECT_LE(Module.timing().depth(), Period) << Round;
    EXPECT_TRUE(behavesAs(Module, Machine)) << Round;
    EXPECT_TRUE(proveStages(Pruned.After, Module, {})) << Round;
  }
}

TEST(ClockProof, ProvesNoMutantThatDiffers) {
  std::mt19937 Random(5);
  unsigned Caught = 0;
  for (unsigned Round = 0; Round < 48 * stressFactor(); ++Round) {
    const ClockedNetlist Machine = randomMachine(Random, {}, 25, Round % 3 * 2);
    const Pipeliner Cutter(Machine, optionsOf(Round));
    const ClockedNetlist Right = Cutter.build(Cutter.shortestPeriod(3), 3);
    for (unsigned Kind = 0; Kind < 20; ++Kind) {
      ClockedNetlist Mutant = Right;
      const size_t First = 1 + Mutant.Logic.Gates.inputs().size(),
                   Index = Random() % Mutant.Registers.size();
      Signal &Output =
          Mutant.Logic.Outputs[Random() % Mutant.Logic.Outputs.size()];
      if (Kind % 4 == 0)
        Mutant.Registers[Index].Initial ^= 1;
      else if (Kind % 4 == 1) // A register too few, or one too many.
        Output = Kind % 8 == 1 ? Mutant.nextOf(Index) : Mutant.valueOf(Index);
      else if (const size_t Count = Mutant.Logic.Gates.gates().size() - First)
        mutate(Mutant.Logic.Gates, First + Random() % Count, Random());
      if (!behavesAs(Mutant, Machine)) {
        EXPECT_FALSE(proveStages(Machine, Mutant, {})) << Round << ' ' << Kind;
        ++Caught;
      }
    }
  }
  EXPECT_GT(Caught, 300U);
}

TEST(ClockProof, ReadsRegistersBack) {
  std::mt19937 Random(6);
  const ClockedNetlist Machine = randomMachine(Random, {}, 40, 4);
  const Pipeliner Cutter(Machine, optionsOf(7));
  const ClockedNetlist Right = Cutter.build(Cutter.shortestPeriod(3), 3);
  for (StringRef Extension : {".v", ".aig", ".aag"}) {
    auto IsRead = [&](const ClockedNetlist &Written) {
      std::string Text;
      raw_string_ostream OS(Text);
      Extension == ".v"
          ? writeClockedVerilog(OS, Written.Logic, Written, {})
          : writeClockedAiger(OS, Written.Logic, Written, Extension == ".aig");
      return isTextOf(Right, *cantFail(findNetlistFormat(Extension)), Text);
    };
    EXPECT_TRUE(IsRead(Right)) << Extension.str();
    for (size_t Index = 0; Index < Right.Registers.size(); ++Index) {
      ClockedNetlist Start = Right, Next = Right;
      Start.Registers[Index].Initial ^= 1;
      Next.Logic.Outputs[Next.numOutputBits() + Index] = ~Next.nextOf(Index);
      EXPECT_FALSE(IsRead(Start) || IsRead(Next)) << Extension.str() << Index;
    }
  }
}

namespace {

/// acc = steps ? acc + a + b + 1 : a, whose new value is the result too.
class ClockProofOfAccumulator : public testing::Test {
protected:
  static constexpr unsigned Width = 5;

  ClockProofOfAccumulator() {
    Circuit &C = Built.Gates;
    for (unsigned Bit = 0; Bit <= 3 * Width; ++Bit)
      C.createInput();
    const Bits Inputs = C.inputs();
    AdderRequest Rows{{}, {Signal()}, /*CarryIn=*/true};
    Clocking Clock;
    for (unsigned Bit = 0; Bit < Width; ++Bit) {
      Clock.Registers.push_back({Register::State, 0, Bit == 2, "acc", Bit});
      const Signal A = Inputs[1 + Bit], B = Inputs[1 + Width + Bit],
                   Old = Inputs[1 + 2 * Width + Bit];
      Rows.A.push_back(C.createXor(C.createXor(A, B), Old));
      Rows.B.push_back(C.createMajority(A, B, Old));
    }
    Rows.B.pop_back();
    NetworkCache Cache;
    Built.Sums.push_back({0, {}, AdderBuilder(C, {}, Cache).build(Rows), 0, 0});
    Bits Next;
    for (auto [Bit, Total] : enumerate(Built.Sums[0].Final.Outputs))
      Next.push_back(C.createMux(Inputs[0], Total, Inputs[1 + Bit]));
    Splits = guessSplits(Built, Inputs, Next);
    Bits Outputs = Next;
    append_range(Outputs, Next);
    Machine.emplace(ClockedNetlist{
        Clock,
        {"f", C, Inputs, Outputs, {{"x", 1 + 2 * Width}}, {{"y", Width}}}});
  }

  void expectOnlyItIsProved(const CarrySaveStep &Right, Time Period) const {
    EXPECT_TRUE(proveCarrySave(*Machine, Right, {}));
    EXPECT_TRUE(behavesAs(Right.After, *Machine));
    EXPECT_EQ(Pipeliner(Right.After, {}).loops().front().Period, Period);
    const Circuit &Gates = Right.After.Logic.Gates;
    unsigned Caught = 0;
    for (size_t Id = 1 + Gates.inputs().size(); Id < Gates.gates().size();
         ++Id) {
      CarrySaveStep Mutant = Right;
      mutate(Mutant.After.Logic.Gates, Id, Id);
      if (!behavesAs(Mutant.After, *Machine)) {
        EXPECT_FALSE(proveCarrySave(*Machine, Mutant, {})) << Id;
        ++Caught;
      }
    }
    EXPECT_GT(Caught, 30U);
  }

  Design Built{Circuit()};
  std::optional<ClockedNetlist> Machine;
  std::vector<SplitAddend> Splits;
};

TEST_F(ClockProofOfAccumulator, HoldsCarrySaveFormToTheTotal) {
  expectOnlyItIsProved(keepInCarrySave(*Machine, 0, {}), 6);
  ASSERT_EQ(Splits.size(), 1U);
  expectOnlyItIsProved(keepInCarrySave(*Machine, 0, {}, Splits[0]), 8);
}

TEST_F(ClockProofOfAccumulator, RefusesEachWrongPartOfASplit) {
  ASSERT_EQ(Splits.size(), 1U);
  for (size_t Index = 0; Index < Splits[0].Logic.Outputs.size(); ++Index) {
    SplitAddend Wrong = Splits[0];
    Wrong.Logic.Outputs[Index] = ~Wrong.Logic.Outputs[Index];
    EXPECT_FALSE(
        proveCarrySave(*Machine, keepInCarrySave(*Machine, 0, {}, Wrong), {}))
        << Index;
  }
}

} // namespace
