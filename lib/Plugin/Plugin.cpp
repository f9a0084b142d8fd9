//===- Plugin.cpp - Register the passes and the flags ---------------------===//

#include "igef/Analysis/ArrivalAnalysis.h"
#include "igef/LLVMVersion.h"
#include "igef/Options/OptionFlags.h"
#include "igef/Transform/ExposeChains.h"
#include "igef/Transform/IGEFPass.h"
#include "igef/Transform/Outliner.h"
#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Signals.h"
#include "llvm/Support/WithColor.h"
#include IGEF_PASS_PLUGIN_HEADER

using namespace llvm;
using namespace igef;

static cl::OptionCategory Category("IGEF options");
static OptionFlags Flags("igef-", Category, OptionInfo::Pass);

/// The flags, overridden by \p Parameters. A pipeline callback cannot return an
/// error, and declining would add a misleading "unknown pass".
static Options optionsOrExit(StringRef Parameters = "") {
  Options Opts = Flags.values();
  if (Error E = Opts.parse(Parameters)) {
    WithColor::error() << "igef: " << toString(std::move(E)) << '\n';
    sys::RunInterruptHandlers(); // Removes the unfinished output file.
    sys::Process::Exit(2, /*NoCleanup=*/true);
  }
  return Opts;
}

namespace {

/// Whether the text of the pipeline names `igef`. That is known only once all
/// of it is parsed.
using NamedFlag = std::shared_ptr<bool>;

/// The pass at the end of a standard pipeline. With LTO the flags reach only
/// the compiler, so each function takes them along to the linker.
class StandardPass : public PassInfoMixin<StandardPass> {
public:
  StandardPass(NamedFlag Named, std::shared_ptr<Outliner> Networks)
      : Named(std::move(Named)), Networks(std::move(Networks)) {
    Passes.try_emplace(Given, optionsOrExit(), this->Networks);
  }

  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    constexpr StringLiteral Key = "igef-options";
    // It would leave nothing to a pass that is named with options of its own.
    if (*Named)
      return PreservedAnalyses::all();
    if (!Given.empty() && F.getParent()->getModuleFlag("EnableSplitLTOUnit"))
      F.addFnAttr(Key, Given);
    const StringRef Text =
        Given.empty() ? F.getFnAttribute(Key).getValueAsString() : Given;
    if (!Passes.contains(Text))
      Passes.try_emplace(Text, optionsOrExit(Text), Networks);
    return Passes.find(Text)->second.run(F, Analyses);
  }
  void printPipeline(raw_ostream &OS,
                     function_ref<StringRef(StringRef)> NameOf) {
    if (*Named)
      OS << "no-op-function";
    else
      Passes.find(Given)->second.printPipeline(OS, NameOf);
  }
  static bool isRequired() { return true; }

private:
  NamedFlag Named;
  std::shared_ptr<Outliner> Networks;
  std::string Given = Flags.values().str();
  StringMap<IGEFPass> Passes;
};

} // namespace

/// The options in `igef` or `igef<...>`; nothing for any other name.
static std::optional<Options> parseOptions(StringRef Name) {
  if (!PassBuilder::checkParametrizedPassName(Name, "igef"))
    return std::nullopt;
  return optionsOrExit(Name.drop_front(strlen("igef")).trim("<>"));
}

static bool parseFunctionPass(StringRef Name, FunctionPassManager &Passes,
                              const NamedFlag &Named) {
  if (Name == "print<igef-arrival>") {
    Passes.addPass(ArrivalPrinterPass(errs()));
    return true;
  }
  if (Name == "igef-keep-loops") {
    Passes.addPass(KeepLimbLoopsPass(optionsOrExit()));
    return true;
  }
  if (std::optional<Options> Opts = parseOptions(Name)) {
    *Named = true;
    Passes.addPass(IGEFPass(std::move(*Opts)));
    return true;
  }
  return parseAnalysisUtilityPasses<ArrivalAnalysis>("igef-arrival", Name,
                                                     Passes);
}

static bool parseModulePass(StringRef Name, ModulePassManager &Passes,
                            const NamedFlag &Named) {
  const auto Networks = std::make_shared<Outliner>();
  FunctionPassManager OnFunctions;
  // Only a module pass may define functions, and a named one does so on
  // request.
  if (std::optional<Options> Opts = parseOptions(Name);
      Opts && Opts->Outline == Outline::Always) {
    *Named = true;
    Passes.addPass(createModuleToFunctionPassAdaptor(
        IGEFPass(std::move(*Opts), Networks)));
  } else if (parseFunctionPass(Name, OnFunctions, Named)) {
    Passes.addPass(createModuleToFunctionPassAdaptor(std::move(OnFunctions)));
    return true;
  } else if (Name != "igef-outline") {
    return false;
  }
  // Alone it finds nothing to define, but a printed pipeline has to parse.
  Passes.addPass(OutlinePass(Networks));
  return true;
}

static void registerCallbacks(PassBuilder &Builder) {
  Builder.registerAnalysisRegistrationCallback(
      [](FunctionAnalysisManager &Analyses) {
        Analyses.registerPass(
            [] { return ArrivalAnalysis(Flags.values().Model); });
      });
  const auto Named = std::make_shared<bool>();
  using Nested = ArrayRef<PassBuilder::PipelineElement>;
  Builder.registerPipelineParsingCallback(
      [=](StringRef Name, FunctionPassManager &Passes, Nested) {
        return parseFunctionPass(Name, Passes, Named);
      });
  Builder.registerPipelineParsingCallback(
      [=](StringRef Name, ModulePassManager &Passes, Nested) {
        return parseModulePass(Name, Passes, Named);
      });

  Builder.registerVectorizerStartEPCallback(
      [](FunctionPassManager &Passes, OptimizationLevel) {
        Passes.addPass(KeepLimbLoopsPass(optionsOrExit()));
      });
  // Last, since InstCombine and the SLP vectorizer would reshape the network.
  // The trailing parameters differ between LLVM versions.
  auto AddPass = [=](ModulePassManager &Passes, auto...) {
    const auto Networks = std::make_shared<Outliner>();
    Passes.addPass(
        createModuleToFunctionPassAdaptor(StandardPass(Named, Networks)));
    Passes.addPass(OutlinePass(Networks));
  };
  Builder.registerOptimizerLastEPCallback(AddPass);
  Builder.registerFullLinkTimeOptimizationLastEPCallback(AddPass);

  if (PassInstrumentationCallbacks *Names =
          Builder.getPassInstrumentationCallbacks()) {
    Names->addClassToPassName(IGEFPass::name(), "igef");
    Names->addClassToPassName(StandardPass::name(), "igef");
    Names->addClassToPassName(KeepLimbLoopsPass::name(), "igef-keep-loops");
    Names->addClassToPassName(OutlinePass::name(), "igef-outline");
    Names->addClassToPassName(ArrivalAnalysis::name(), "igef-arrival");
    Names->addClassToPassName(ArrivalPrinterPass::name(),
                              "print<igef-arrival>");
  }
}

extern "C" [[gnu::visibility("default")]] PassPluginLibraryInfo
llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "IGEF", IGEF_VERSION, registerCallbacks};
}
