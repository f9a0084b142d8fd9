//===- NetlistTester.cpp - A netlist against its function -----------------===//

#include "NetlistTester.h"
#include "Explorer.h"
#include "FloatVectors.h"
#include "Vectors.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

constexpr uint64_t MaxNetlistVectors = 1024, MinNetlistVectors = 16,
                   MaxRareVectors = 512, StepsPerNetlist = 2'000'000;

Signature circuitSignature(const Function &F, PortWidths Widths) {
  Signature Parameters;
  for (auto [Arg, Ports] : zip_equal(F.args(), Widths)) {
    const bool IsMemory = Arg.getType()->isPointerTy();
    const unsigned Whole =
        Arg.hasPointeeInMemoryValueAttr() ? 8 * promisedBytes(Arg) : 8;
    Parameters.push_back(
        {"%" + utostr(Arg.getArgNo()),
         std::max({Ports.first, Ports.second, IsMemory * Whole}), IsMemory,
         Ports.second > 0});
  }
  return Parameters;
}

bool forEachPortVector(PortWidths Widths, uint64_t Seed,
                       function_ref<bool(InputVector)> Visit) {
  Signature Ports;
  for (unsigned Width : make_first_range(Widths))
    if (Width)
      Ports.push_back({"%", Width});
  bool GoesOn = true;
  forEachVector(Ports, Seed, [&](const InputVector &Given) {
    InputVector Inputs;
    const InputValue *Next = Given.data();
    for (unsigned Width : make_first_range(Widths))
      Inputs.push_back(Width ? *Next++ : InputValue{APInt(1, 0)});
    return GoesOn = Visit(std::move(Inputs));
  });
  return GoesOn && isExhaustive(Ports);
}

NetlistTester::NetlistTester(const Function &F, const Netlist &Built,
                             PortWidths Widths)
    : F(F), Built(Built), Widths(Widths),
      Parameters(circuitSignature(F, Widths)), Globals(usedGlobalNames(&F)),
      In(Built.Gates.inputs().size()), Wanted(Built.Outputs.size()),
      Cared(Wanted.size()) {}

void NetlistTester::simulate() {
  const std::vector<uint64_t> Got = Built.Gates.simulate(In, Built.Outputs);
  for (size_t Bit = 0; Bit < Got.size(); ++Bit)
    if ((Got[Bit] ^ Wanted[Bit]) & Cared[Bit])
      Result = {Verdict::Different, Result.Vectors, false,
                "output bit " + utostr(Bit) + " differs"};
  for (std::vector<uint64_t> *Words : {&In, &Wanted, &Cared})
    std::fill(Words->begin(), Words->end(), 0);
}

void NetlistTester::compare(InputVector Inputs) {
  for (auto [Input, P, Ports] : zip_equal(Inputs, Parameters, Widths))
    Input = {Input.Bits.zextOrTrunc(Ports.first).zext(P.Width)};
  DenseSet<Way> Ways;
  const Outcome Run = interpret(
      F, Parameters, Inputs,
      {std::nullopt, 20 * StepsPerNetlist, Globals, /*IsCircuit=*/true, &Ways});
  Steps += Run.Steps;
  ++Tried;
  if (!Run.isRunning()) {
    if (Result.Result == Verdict::Tested)
      Result.Reason = Run.Reason;
    return;
  }

  const uint64_t Lane = uint64_t(1) << Result.Vectors % 64;
  size_t Position = 0;
  bool IsAnyDefined = false;
  auto Expect = [&](const Scalar &Part) {
    const APInt Defined = Part.definedBits();
    for (unsigned Bit = 0; Bit < Defined.getBitWidth(); ++Bit, ++Position)
      if (Defined[Bit]) {
        Wanted[Position] |= Part.Bits[Bit] * Lane;
        Cared[Position] |= Lane;
        IsAnyDefined = true;
      }
  };
  for_each(Run.Result, Expect);
  for (auto [P, Ports] : zip_equal(Parameters, Widths))
    if (P.IsOutput)
      for (Byte B :
           ArrayRef(Run.Memory.at(P.Name)).take_front(Ports.second / 8))
        Expect(B.asScalar());
  if (!IsAnyDefined)
    return;

  Position = 0;
  for (auto [Input, Ports] : zip_equal(Inputs, Widths))
    for (unsigned Bit = 0; Bit < Ports.first; ++Bit)
      In[Position++] |= Input.Bits[Bit] * Lane;
  Taken.insert(Ways.begin(), Ways.end());
  if (++Result.Vectors % 64 == 0)
    simulate();
}

bool NetlistTester::goesOn(uint64_t MaxVectors) const {
  // A run that comes to the limit on steps leaves no time for many more.
  return Result.Result == Verdict::Tested && Result.Vectors < MaxVectors &&
         Steps < (Tried < MinNetlistVectors ? 20 : 1) * StepsPerNetlist;
}

void NetlistTester::runFloats(uint64_t Seed) {
  Steps = Tried = 0;
  forEachFloatVector(F, Parameters, Seed, [&](InputVector Inputs) {
    compare(std::move(Inputs));
    return goesOn(UINT64_MAX);
  });
}

void NetlistTester::run(uint64_t Seed) {
  const bool IsComplete =
      forEachPortVector(Widths, Seed, [&](InputVector Inputs) {
        if (!goesOn(MaxNetlistVectors))
          return false;
        compare(std::move(Inputs));
        return true;
      });
  if (IsComplete)
    return;
  const bool IsStarved = Result.Vectors < std::min<uint64_t>(Tried, 64);
  runFloats(Seed);

  const uint64_t MaxVectors = Result.Vectors + MaxRareVectors;
  Steps = Tried = 0;
  forEachRareVector(F, Parameters, Taken, IsStarved, Seed,
                    [&](const InputVector &Inputs) {
                      compare(Inputs);
                      return goesOn(MaxVectors);
                    });
}

Verdict NetlistTester::verdict() {
  simulate();
  if (Result.Vectors > 0)
    return Result;
  return {Verdict::Undecided, 0, false,
          "no input was found on which its result is defined" +
              (Result.Reason.empty() ? "" : "; on the last, " + Result.Reason)};
}

Verdict checkNetlist(const Function &F, const Netlist &Built, PortWidths Widths,
                     uint64_t Seed) {
  NetlistTester Runs(F, Built, Widths);
  Runs.run(Seed);
  return Runs.verdict();
}

} // namespace igef
