//===- Program.cpp - From the user's file to a datapath -------------------===//

#include "Program.h"
#include "../common/Compile.h"
#include "../common/ReadModule.h"
#include "../common/Tool.h"

#include "llvm/ADT/SetOperations.h"
#include "llvm/Support/WithColor.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace igef {

static void warn(const Twine &Message) {
  showProgress("");
  WithColor::warning(errs(), "igef-synth") << Message << '\n';
}

Program Program::clone() const {
  ValueToValueMapTy Copies;
  std::unique_ptr<Module> Copy = CloneModule(*Whole, Copies);
  return {std::move(Copy), cast<Function>(Copies[Top])};
}

static Expected<std::unique_ptr<Module>> readWhole(ProgramSource &Source,
                                                   LLVMContext &Context) {
  if (!isSourceFile(Source.Path))
    return readModule(Source.Path, Context);
  Expected<std::unique_ptr<Module>> M =
      compile(Source.Path, Source.ClangFlags, Context);
  if (!M || !errorToBool(findTop(**M, Source.TopName).takeError()) ||
      (Source.TopName.empty() && !(*M)->empty()))
    return M;
  // clang leaves out a static or inline function that nothing calls.
  append_values(Source.ClangFlags, "-femit-all-decls", "-w");
  return compile(Source.Path, Source.ClangFlags, Context);
}

Expected<Program> readProgram(ProgramSource Source, LLVMContext &Context) {
  Program Read{};
  if (Error E = readWhole(Source, Context).moveInto(Read.Whole))
    return E;
  if (Error E = findTop(*Read.Whole, Source.TopName).moveInto(Read.Top))
    return E;
  inlineNetworks(*Read.Top);
  giveCircuitMeaning(*Read.Whole);
  return Read;
}

static Expected<ExtractedProgram> extractPrepared(Program Code,
                                                  Extractor Extract) {
  RunRecord Run;
  Expected<Extraction> Result = Extract(*Code.Top, Run);
  if (!Result)
    return Result.takeError();
  return ExtractedProgram{std::move(Code), std::move(*Result), std::move(Run)};
}

/// LLVM drops a load that is only stored back, so such a byte looks untouched.
/// Where that would make an output 0, the slower way that keeps it is taken.
static Expected<ExtractedProgram> extractWithKeptBytes(Program Code,
                                                       Extractor Extract) {
  Program Spare = Code.clone();
  prepareForGates(*Code.Top);
  Expected<ExtractedProgram> Usual = extractPrepared(std::move(Code), Extract);
  if (!Usual || Usual->Result.UntouchedOutputs.empty())
    return Usual;
  prepareKeepingStores(*Spare.Top);
  Expected<ExtractedProgram> Kept = extractPrepared(std::move(Spare), Extract);
  if (!Kept) {
    warn("bytes of an output come out as 0, though the source may store back "
         "what they held; keeping them fails at " +
         toString(Kept.takeError()));
    return Usual;
  }
  if (set_is_subset(Usual->Result.UntouchedOutputs,
                    Kept->Result.UntouchedOutputs))
    return Usual;
  return Kept;
}

/// In IR an index may run off its array, and onto a pointer beside it. C
/// forbids that, and clang's checks for it count as assertions.
static Expected<ExtractedProgram> extractWithinArrays(ProgramSource Source,
                                                      LLVMContext &Context,
                                                      Extractor Extract) {
  append_values(Source.ClangFlags, "-fsanitize=array-bounds",
                "-fsanitize-trap=array-bounds", "-fstrict-flex-arrays=1", "-w");
  Expected<Program> Checked = readProgram(std::move(Source), Context);
  if (!Checked)
    return Checked.takeError();
  return extractWithKeptBytes(std::move(*Checked), Extract);
}

Expected<ExtractedProgram> extractProgram(Program Code, ProgramSource Source,
                                          Extractor Extract) {
  LLVMContext &Context = Code.Whole->getContext();
  Expected<ExtractedProgram> Result =
      extractWithKeptBytes(std::move(Code), Extract);
  if (Result || !isSourceFile(Source.Path))
    return Result;
  bool MixesAddresses = false;
  Error Refusal =
      handleErrors(Result.takeError(), [&](std::unique_ptr<StringError> Cause) {
        MixesAddresses = Cause->convertToErrorCode() == std::errc::bad_address;
        return Error(std::move(Cause));
      });
  if (!MixesAddresses)
    return Refusal;

  std::optional<ExtractedProgram> Bounded = expectedToOptional(
      extractWithinArrays(std::move(Source), Context, Extract));
  if (!Bounded)
    return Refusal;
  consumeError(std::move(Refusal));
  warn("an index out of range could reach a pointer, so the netlist is "
       "only for inputs that keep every index within its array");
  return std::move(*Bounded);
}

} // namespace igef
