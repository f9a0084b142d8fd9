//===- Words.cpp - Word-level Verilog, written and checked ----------------===//

#include "Words.h"
#include "../common/Compile.h"
#include "../common/Tool.h"
#include "ProgramCheck.h"
#include "Summary.h"
#include "igef/Check/CircuitSource.h"
#include "igef/Optimize/Synthesize.h"
#include "igef/Options/Options.h"
#include "igef/Synth/DatapathVerilog.h"

using namespace llvm;

namespace igef {

std::optional<WordLevelModule> writeInstructions(const Program &Input,
                                                 const ProgramSource &Source,
                                                 const CheckOptions &Opts) {
  const Program Words = Input.clone();
  if (any_of(Source.Paths, isSourceFile) || any_of(Source.Paths, isRustFile))
    prepareForWords(*Words.Top);
  std::string Text;
  raw_string_ostream Buffer(Text);
  if (errorToBool(writeWordLevelVerilog(Buffer, *Words.Top)))
    return std::nullopt;
  // The check is against the function as the gates have it.
  const Program Plain = Input.clone();
  prepareForGates(*Plain.Top);
  showProgress("simulating");
  return WordLevelModule{Text, checkWordLevelVerilog(*Plain.Top, Text, Opts)};
}

/// The gates of \p Read, with the ports of the entry function. What the text
/// does not have is constant, or an input that is passed on.
static Netlist asNetlistOfEntry(Extraction &Read,
                                const ExtractedProgram &Extracted) {
  const Extraction &Source = Extracted.Result;
  Bits Inputs(Source.Inputs.size());
  for (auto [Place, S] : zip_equal(Extracted.Ports.Inputs, Read.Inputs))
    Inputs[Place] = S;
  Bits Copies(Source.Logic.Gates.gates().size());
  for (auto [Original, S] : zip_equal(Source.Inputs, Inputs)) {
    if (S.isConstant())
      S = Read.Logic.Gates.createInput();
    Copies[Original.gate()] = S;
  }
  Bits Outputs;
  for (Signal S : Source.Outputs)
    Outputs.push_back(Copies[S.gate()].invertedIf(S.isInverted()));
  for (auto [Place, S] : zip_equal(Extracted.Ports.Outputs, Read.Outputs))
    if (Place < Outputs.size())
      Outputs[Place] = S;

  NetworkCache Cache;
  SynthesisOptions Quick;
  Quick.Style.Method = findAlgorithm("ripple");
  Quick.Merges = Merging::Never;
  Quick.IsDraft = true;
  const Design Built = synthesize(Read.Logic, Outputs, Quick, Cache);
  return {"", Built.Gates, Built[Inputs], Built[Outputs], {}, {}};
}

WordLevelModule writeDatapath(const Program &Given,
                              const ExtractedProgram &Extracted,
                              uint64_t MaxGates) {
  std::string Text = commentOnAssumptions(Extracted);
  raw_string_ostream Buffer(Text);
  writeDatapathVerilog(Buffer, plainName(Extracted.Code.Symbol),
                       Extracted.Result, Extracted.Ports);

  showProgress("simulating");
  Module Scratch("", Extracted.Code.Whole->getContext());
  Expected<Function *> Code = readWordLevelVerilog(Text, Scratch);
  if (!Code)
    return {Text, {Verdict::Different, 0, false, toString(Code.takeError())}};
  Expected<Extraction> Read =
      extract(**Code, DelayModel(), SaturatingMultiply<uint64_t>(MaxGates, 8),
              showProgress);
  if (!Read) {
    consumeError(Read.takeError());
    return {Text,
            {Verdict::Undecided, 0, false,
             "its text is too large to be read back"}};
  }
  const Netlist Whole = asNetlistOfEntry(*Read, Extracted);
  Verdict Checked =
      checkNetlist(*Extracted.Code.Top, Whole, Extracted.Result.ArgumentBits);
  checkAgainstProgram(Given, Extracted, Extracted.Ports.apply(Whole), Checked);
  if (Checked.Result == Verdict::Tested)
    Checked.Reason = "word-level Verilog is proved only for straight-line code "
                     "with the ports of --ports=abi";
  return {Text, Checked};
}

} // namespace igef
