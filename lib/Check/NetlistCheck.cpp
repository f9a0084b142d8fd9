//===- NetlistCheck.cpp - A netlist against its function ------------------===//

#include "Interpreter.h"
#include "Vectors.h"
#include "igef/Check/Equivalence.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

constexpr uint64_t MaxNetlistVectors = 1024, MinNetlistVectors = 16,
                   StepsPerNetlist = 2'000'000;

/// The output bits that a run has defined; \p Mask says which those are.
static void readOutputs(const Outcome &Run, const Signature &Parameters,
                        ArrayRef<std::pair<unsigned, unsigned>> ArgumentBits,
                        BitVector &Values, BitVector &Mask) {
  auto Append = [&](const APInt &Word, bool IsDefined) {
    for (unsigned Bit = 0; Bit < Word.getBitWidth(); ++Bit) {
      Values.push_back(Word[Bit]);
      Mask.push_back(IsDefined);
    }
  };
  for (const Scalar &Lane : Run.Result)
    Append(Lane.Bits, Lane.State == Scalar::Defined);
  for (auto [P, Widths] : zip_equal(Parameters, ArgumentBits))
    for (unsigned Byte = 0; Byte < Widths.second / 8; ++Byte) {
      const auto &Written = Run.Memory.at(P.Name);
      Append(APInt(8, Written[Byte].Bits),
             Written[Byte].State == Scalar::Defined);
    }
}

Verdict checkNetlist(const Function &F, const Netlist &Built,
                     ArrayRef<std::pair<unsigned, unsigned>> ArgumentBits,
                     uint64_t Seed) {
  Signature Parameters, Ports;
  for (auto [Arg, Widths] : zip_equal(F.args(), ArgumentBits)) {
    const bool IsMemory = Arg.getType()->isPointerTy();
    Type *Pointee = Arg.getPointeeInMemoryValueType();
    const unsigned Whole =
        Pointee
            ? F.getDataLayout().getTypeAllocSizeInBits(Pointee).getFixedValue()
            : 8;
    Parameters.push_back(
        {utostr(Arg.getArgNo()),
         std::max({Widths.first, Widths.second, IsMemory * Whole}), IsMemory,
         Widths.second > 0});
    if (Widths.first)
      Ports.push_back({"", Widths.first});
  }
  const std::vector<StringRef> Globals = usedGlobalNames(&F);

  Verdict Result{Verdict::Tested};
  uint64_t Steps = 0, Tried = 0;
  // One vector in each bit of a word.
  std::vector<uint64_t> In(Built.Gates.inputs().size()),
      Wanted(Built.Outputs.size()), Cared(Wanted.size());
  auto Compare = [&] {
    const std::vector<uint64_t> Got = Built.Gates.simulate(In, Built.Outputs);
    for (size_t Bit = 0; Bit < Got.size(); ++Bit)
      if ((Got[Bit] ^ Wanted[Bit]) & Cared[Bit])
        Result = {Verdict::Different, Result.Vectors, false,
                  "output bit " + utostr(Bit) + " differs"};
    for (std::vector<uint64_t> *Words : {&In, &Wanted, &Cared})
      std::fill(Words->begin(), Words->end(), 0);
  };
  forEachVector(Ports, Seed, [&](const InputVector &Given) {
    InputVector Inputs;
    const unsigned Lane = Result.Vectors % 64;
    const InputValue *Next = Given.data();
    for (auto [P, Widths] : zip_equal(Parameters, ArgumentBits))
      Inputs.push_back(
          {Widths.first ? Next++->Bits.zext(P.Width) : APInt(P.Width, 0)});
    const Outcome Run =
        interpret(F, Parameters, Inputs,
                  {std::nullopt, 20 * StepsPerNetlist, Globals, true});
    Steps += Run.Steps;
    if (Run.isRunning()) {
      BitVector Values, Mask;
      readOutputs(Run, Parameters, ArgumentBits, Values, Mask);
      size_t Position = 0;
      for (const InputValue &Port : Given)
        for (unsigned Bit = 0; Bit < Port.Bits.getBitWidth(); ++Bit)
          In[Position++] |= uint64_t(Port.Bits[Bit]) << Lane;
      for (unsigned Bit : Mask.set_bits()) {
        Wanted[Bit] |= uint64_t(Values[Bit]) << Lane;
        Cared[Bit] |= uint64_t(1) << Lane;
      }
      if (Mask.none())
        for (uint64_t &Word : In)
          Word &= ~(uint64_t(1) << Lane);
      else if (++Result.Vectors % 64 == 0)
        Compare();
    } else if (Result.Result == Verdict::Tested) {
      Result.Reason = Run.Reason;
    }
    return Result.Result == Verdict::Tested && Run.Status != Outcome::GaveUp &&
           Result.Vectors < MaxNetlistVectors &&
           (++Tried < MinNetlistVectors || Steps < StepsPerNetlist);
  });
  Compare();
  if (Result.Vectors == 0)
    return {Verdict::Undecided, 0, false,
            Result.Reason.empty() ? "its result was undefined on every vector"
                                  : Result.Reason};
  return Result;
}

} // namespace igef
