//===- Plugin.cpp - Register the passes and the flags ---------------------===//

#include "igef/Analysis/ArrivalAnalysis.h"
#include "igef/LLVMVersion.h"
#include "igef/Options/OptionFlags.h"
#include "igef/Transform/ExposeChains.h"
#include "igef/Transform/IGEFPass.h"
#include "igef/Transform/Outliner.h"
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

static bool parsePass(StringRef Name, FunctionPassManager &Passes,
                      ArrayRef<PassBuilder::PipelineElement>) {
  if (Name == "print<igef-arrival>") {
    Passes.addPass(ArrivalPrinterPass(errs()));
    return true;
  }
  if (Name == "igef-keep-loops") {
    Passes.addPass(KeepLimbLoopsPass(optionsOrExit()));
    return true;
  }
  if (Name == "igef" || (Name.starts_with("igef<") && Name.ends_with(">"))) {
    Passes.addPass(IGEFPass(
        optionsOrExit(Name.drop_front(5 - (Name == "igef")).rtrim('>'))));
    return true;
  }
  return parseAnalysisUtilityPasses<ArrivalAnalysis>("igef-arrival", Name,
                                                     Passes);
}

static void registerCallbacks(PassBuilder &Builder) {
  Builder.registerAnalysisRegistrationCallback(
      [](FunctionAnalysisManager &Analyses) {
        Analyses.registerPass(
            [] { return ArrivalAnalysis(Flags.values().Model); });
      });
  Builder.registerPipelineParsingCallback(parsePass);
  // So that a printed pipeline parses. There it finds nothing to define, since
  // a pass that is named in a pipeline emits its networks in place.
  Builder.registerPipelineParsingCallback(
      [](StringRef Name, ModulePassManager &Passes,
         ArrayRef<PassBuilder::PipelineElement>) {
        if (Name != "igef-outline")
          return false;
        Passes.addPass(OutlinePass(std::make_shared<Outliner>()));
        return true;
      });

  Builder.registerVectorizerStartEPCallback(
      [](FunctionPassManager &Passes, OptimizationLevel) {
        Passes.addPass(KeepLimbLoopsPass(optionsOrExit()));
      });
  // Last, since InstCombine and the SLP vectorizer would reshape the network.
  // The trailing parameters differ between LLVM versions.
  auto AddPass = [](ModulePassManager &Passes, auto...) {
    const auto Networks = std::make_shared<Outliner>();
    Passes.addPass(
        createModuleToFunctionPassAdaptor(IGEFPass(optionsOrExit(), Networks)));
    Passes.addPass(OutlinePass(Networks));
  };
  Builder.registerOptimizerLastEPCallback(AddPass);
  Builder.registerFullLinkTimeOptimizationLastEPCallback(AddPass);

  if (PassInstrumentationCallbacks *Names =
          Builder.getPassInstrumentationCallbacks()) {
    Names->addClassToPassName(IGEFPass::name(), "igef");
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
