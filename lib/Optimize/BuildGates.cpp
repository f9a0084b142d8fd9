//===- BuildGates.cpp - The first gates of a datapath ---------------------===//

#include "LogicBalancer.h"
#include "SumForm.h"

using namespace llvm;

namespace igef {

static void buildSum(const StepContext &Context, Design &Result, unsigned Index,
                     SumForm Form) {
  const Sum &S = Context.Words.sums()[Index];
  const AdderStyle &Style = Context.Opts.Style;
  Circuit &C = Result.Gates;
  C.setOrigin(S.Origin);
  std::vector<FullAdder> Tree;
  AdderRequest Request = Form.compress(
      C, Style, [&](Signal X) { return Result[X]; },
      Context.Opts.MergedAddends ? &Tree : nullptr);
  if (Context.draftsAdders())
    Request.askForDraft();
  const uint32_t FirstGate = C.gates().size();
  BitVector IsRead(Request.width());
  for (unsigned Bit = 0; Bit < Request.width(); ++Bit)
    IsRead[Bit] = Context.Plan.Readers[S.FirstGate + Bit];
  Adder Final = buildFinalAdder(Context, C, Request, IsRead);
  assert(Final.Outputs.size() <= S.Width + 1 && "the sum has no such bits");
  copy(Final.Outputs, Result.Copies.begin() + S.FirstGate);
  Result.Sums.push_back({Index, std::move(Form.Terms.Parts), std::move(Final),
                         FirstGate, uint32_t(C.gates().size()), false,
                         std::move(Tree)});
}

FirstGates buildGates(const StepContext &Context, ArrayRef<Time> Due) {
  const Datapath &D = Context.Words;
  const SumPlan &Plan = Context.Plan;
  FirstGates Result{{Circuit(D.Gates.model()), Bits(D.Gates.gates().size())}};
  Design &Built = Result.Built;
  for (Signal Input : D.Gates.inputs())
    if (!D.sumOf(Input))
      Built.Copies[Input.gate()] =
          Built.Gates.createInput(D.Gates.timeOf(Input));

  // A sum reads only sums before it, so the times of its operands are known.
  LogicBalancer Logic(D, Plan, Built);
  if (Context.sinksAnds())
    Logic.sinkLateAnds(Due);
  for (auto [Index, Terms] : enumerate(Plan.Sums)) {
    if (!Terms.Width)
      continue;
    if (Context.Opts.Progress)
      Context.Opts.Progress("drafting sum " + Twine(Index + 1) + " of " +
                            Twine(Plan.Sums.size()));
    for (const Addend &A : Terms.Addends)
      for (const Number &N : {A.First, A.Second.value_or(Number::one())})
        for (Signal Bit : N.Word)
          Logic.build(Bit);
    SumForm Form = chooseForm(Context, Built, Index, Due);
    Result.HastenedSums += Form.IsHastened;
    if (Context.Opts.MergedAddends)
      Result.MergedAddends.push_back(Form.Terms.Addends);
    buildSum(Context, Built, Index, std::move(Form));
  }
  for (Signal S : Plan.Outputs)
    Logic.build(S);
  Result.HastenedSums += Logic.numSunk();
  Built.Outputs = Built[Plan.Outputs];
  Built.Required = Context.Opts.Required;
  return Result;
}

} // namespace igef
