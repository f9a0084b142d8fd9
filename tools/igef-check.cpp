//===- igef-check.cpp - Prove or test that a rewrite keeps the meaning ----===//

#include "common/ReadModule.h"
#include "common/Tool.h"
#include "igef/Options/OptionFlags.h"
#include "igef/PassCheck/PassCheck.h"
#include "igef/Support/TextFile.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/JSON.h"

using namespace llvm;
using namespace igef;

static constexpr StringLiteral Overview =
    R"(prove or test that rewritten IR means the same

  igef-check prog.ll --min-skew=0        run the pass, and prove each rewrite
  igef-check before.ll after.bc --prove  compare whole functions by name

Exit status: 0 proved or tested, 1 different, 2 bad input, 3 undecided.
)";

static cl::OptionCategory Category("Options");
static OptionFlags PassFlags("", Category, OptionInfo::Pass);
static cl::list<std::string>
    Files(cl::Positional, cl::desc("FILE | BEFORE AFTER"), cl::cat(Category));
static cl::opt<bool>
    MustProve("prove", cl::desc("Exit with 3 unless everything is proved"),
              cl::cat(Category));
static cl::opt<bool> OnlyTest("test-only",
                              cl::desc("Run the code, and try no proof"),
                              cl::cat(Category));
static cl::opt<bool> AsJson("json", cl::desc("Print the verdicts as JSON"),
                            cl::cat(Category));
static cl::opt<double>
    TimeLimit("time-limit", cl::init(60), cl::value_desc("seconds"),
              cl::desc("For each proof, and again for its tests [60]"),
              cl::cat(Category));
static cl::alias Timeout("timeout", cl::aliasopt(TimeLimit),
                         cl::desc("The same as --time-limit"),
                         cl::cat(Category));
static cl::opt<uint64_t> Seed("seed", cl::init(1), cl::value_desc("number"),
                              cl::desc("For the random vectors [1]"),
                              cl::cat(Category));

static void printText(raw_ostream &OS, const FunctionVerdict &Function) {
  const Verdict &V = Function.Outcome;
  OS << Function.Name << ": " << V.name();
  if (V.Result == Verdict::Tested)
    OS << " on " << (V.IsExhaustive ? "all " : "") << V.Vectors << " vectors";
  if (Function.Rewrites)
    OS << " (" << Function.ProvedRewrites << " of " << Function.Rewrites
       << " rewrites proved)";
  OS << (V.Reason.empty() ? "" : ": ") << V.Reason << '\n';
  if (V.Result != Verdict::Different)
    return;
  for (const auto &[Name, Value] : V.Witness.Inputs)
    OS << "  " << Name << " = " << Value << '\n';
  OS << "  before: " << V.Witness.Before << "\n  after:  " << V.Witness.After
     << '\n';
}

static json::Value toJson(const FunctionVerdict &Function) {
  const Verdict &V = Function.Outcome;
  json::Object Entry{{"name", asUTF8(Function.Name)},
                     {"verdict", V.name()},
                     {"vectors", V.Vectors},
                     {"exhaustive", V.IsExhaustive},
                     {"reason", asUTF8(V.Reason)},
                     {"rewrites", Function.Rewrites},
                     {"proved_rewrites", Function.ProvedRewrites}};
  if (V.Result == Verdict::Different) {
    json::Array Inputs;
    for (const auto &[Name, Value] : V.Witness.Inputs)
      Inputs.push_back(
          json::Object{{"name", asUTF8(Name)}, {"value", asUTF8(Value)}});
    Entry["counterexample"] = json::Object{{"inputs", std::move(Inputs)},
                                           {"before", asUTF8(V.Witness.Before)},
                                           {"after", asUTF8(V.Witness.After)}};
  }
  return Entry;
}

static void report(raw_ostream &OS, ArrayRef<FunctionVerdict> Verdicts) {
  if (AsJson) {
    json::OStream(OS, 2).value(
        json::Object{{"functions", json::Array(map_range(Verdicts, toJson))}});
    OS << '\n';
    return;
  }
  for (const FunctionVerdict &Function : Verdicts)
    printText(OS, Function);
  auto Count = [&](Verdict::Kind Kind) {
    return count_if(Verdicts, [&](const FunctionVerdict &F) {
      return F.Outcome.Result == Kind;
    });
  };
  if (Verdicts.empty())
    OS << "nothing was rewritten, so there is nothing to check; try "
          "--min-skew=0 or a lower --min-width\n";
  else
    OS << Count(Verdict::Proved) << " proved, " << Count(Verdict::Tested)
       << " tested, " << Count(Verdict::Different) << " different, "
       << Count(Verdict::Undecided) << " undecided\n";
}

static std::vector<FunctionVerdict> check() {
  CheckOptions Opts{
      Seed, std::chrono::duration<double>(TimeLimit), !OnlyTest,
      [](const Twine &What) { showProgress("checking " + What); }};
  LLVMContext Context;
  std::unique_ptr<Module> After =
      orExit(readModule(Files[Files.size() - 1], Context));
  if (Files.size() == 1)
    return orExit(checkRewrites(*After, PassFlags.values(), Opts));

  // opt fills in a missing layout, and with it the alignments that are left
  // out.
  std::unique_ptr<Module> Before =
      orExit(readModule(Files[0], Context, After->getDataLayoutStr()));
  if (none_of(*Before, [&](const Function &F) {
        return !F.isDeclaration() && After->getFunction(F.getName());
      }))
    exitWithError("'" + Files[0] + "' and '" + Files[1] +
                  "' define no function of the same name");
  Opts.ProveOtherwise = [](const Function &Old, const Function &New,
                           const CheckOptions &Given) {
    return proveThroughPass(Old, New, PassFlags.values(), Given);
  };
  return checkModules(*Before, *After, Opts);
}

int main(int Argc, char **Argv) {
  InitLLVM Init(Argc, Argv);
  startTool(Argc, Argv, Category, Overview, /*OutOfMemory=*/NoVerdict);
  if (Files.empty() || Files.size() > 2)
    exitWithError("give one IR file, or two to compare; see --help");
  if (!(TimeLimit > 0))
    exitWithError("--time-limit must be above 0");
  if (MustProve && OnlyTest)
    exitWithError("--prove and --test-only exclude each other");
  orExit(PassFlags.values().validate());

  std::vector<FunctionVerdict> Verdicts = check();
  showProgress("");
  orExit(writeFile("-", [&](raw_ostream &OS) { report(OS, Verdicts); }));

  Verdict::Kind Worst = Verdict::Proved;
  for (const FunctionVerdict &Function : Verdicts)
    Worst = std::max(Worst, Function.Outcome.Result);
  if (Worst == Verdict::Different)
    return Unmet;
  return Worst == Verdict::Undecided || (MustProve && Worst != Verdict::Proved)
             ? NoVerdict
             : Fine;
}
