//===- Source.cpp - From a file to one function ---------------------------===//

#include "igef/Synth/Source.h"
#include "igef/Options/Options.h"
#include "igef/Support/Error.h"
#include "igef/Support/RustNames.h"
#include "igef/Support/ShortList.h"
#include "igef/Synth/SourceFacts.h"

#include "FunctionPointers.h"
#include "Library.h"
#include "Passes.h"
#include "Ports/Startup.h"
#include "Rotates.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/ControlFlow.h"
#include "igef/Analysis/Pipeline.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;

namespace igef {

static std::string listFunctions(ArrayRef<Function *> Functions,
                                 bool AsSymbols) {
  constexpr size_t MaxShown = 40;
  auto NameOf = [&](const Function *F) {
    return AsSymbols ? F->getName().str() + " for " + demangle(F->getName())
                     : plainName(F->getName(), true);
  };
  return shortList(map_range(Functions, NameOf), MaxShown);
}

/// A closure, or a function that rustc has copied from its library.
static bool isRustHelper(const Function &F) {
  const std::optional<std::string> Path = demangleRust(F.getName());
  return Path && (StringRef(*Path).contains("{closure") ||
                  StringRef(*Path).ltrim('<').starts_with("core::") ||
                  (F.getSubprogram() && isLibraryFile(*F.getSubprogram())));
}

/// The end of a path will do, and "crate" stands for any crate. With
/// #[no_mangle], only the debug information has the path.
static bool hasRustPath(const Function &F, StringRef Wanted) {
  std::string Path = demangleRust(F.getName()).value_or("");
  if (Path.empty() && F.getName() == plainName(F.getName())) {
    Path = F.getName();
    const DISubprogram *Debug = F.getSubprogram();
    for (const DIScope *Scope = Debug ? Debug->getScope() : nullptr;
         isa_and_nonnull<DINamespace>(Scope); Scope = Scope->getScope())
      Path.insert(0, (Scope->getName() + "::").str());
    if (!Debug && Wanted.contains("::") &&
        F.getParent()->getSourceFileName().find("-cgu.") != std::string::npos)
      return Wanted.rsplit("::").second == Path;
  }
  return Wanted.consume_front("crate::")
             ? StringRef(Path).split("::").second == Wanted
             : !Wanted.empty() &&
                   StringRef("::" + Path).ends_with(("::" + Wanted).str());
}

/// Whether \p F is the top in the convention of CBMC-GC.
static bool isTopOfParties(const Function *F) {
  return F->getName() == "mpc_main" ||
         (F->getName() == "main" &&
          any_of(F->getEntryBlock(), [](const Instruction &I) {
            return I.getName().starts_with("INPUT_");
          }));
}

Expected<Function *> findTop(Module &M, StringRef Name) {
  std::vector<Function *> Candidates, Hidden, Named;
  for (Function &F : M) {
    if (F.isDeclaration() || F.getName().starts_with(CallerName))
      continue;
    if (F.getName() == Name)
      return &F;
    (F.isDiscardableIfUnused() || isRustHelper(F) ? Hidden : Candidates)
        .push_back(&F);
    if (is_contained({plainName(F.getName()), plainName(F.getName(), true),
                      demangle(F.getName())},
                     Name) ||
        hasRustPath(F, Name))
      Named.push_back(&F);
  }
  // Rust's library may have a function of the same name.
  if (!all_of(make_pointee_range(Named), isRustHelper))
    erase_if(Named, [](const Function *F) { return isRustHelper(*F); });
  if (Candidates.empty())
    Candidates = Hidden;
  if (Candidates.empty())
    return makeError("the file defines no function that is visible outside it; "
                     "remove 'static' or 'inline' from one");
  if (Named.size() == 1 || (Name.empty() && Candidates.size() == 1))
    return Named.empty() ? Candidates.front() : Named.front();
  if (!Named.empty())
    return makeError("several functions are called '" + Name +
                     "'; give --top one of " + listFunctions(Named, true));
  if (const auto Main = find_if(Candidates, isTopOfParties);
      Name.empty() && Main != Candidates.end())
    return *Main;
  if (const GlobalAlias *Alias = M.getNamedAlias(Name);
      Alias && isa_and_nonnull<Function>(Alias->getAliaseeObject()))
    return makeError("'" + Name +
                     "' is another name for a function; give --top=" +
                     plainName(Alias->getAliaseeObject()->getName(), true));
  return makeError((Name.empty() ? "there are several functions"
                                 : "there is no function '" + Name + "'") +
                   "; give --top one of " + listFunctions(Candidates, false));
}

std::vector<std::string> argumentNames(const Function &F) {
  // An argument that is passed in memory has its name in the debug information.
  std::vector<StringRef> Declared;
  if (const DISubprogram *Debug = F.getSubprogram())
    for (const auto *Node : Debug->getRetainedNodes())
      if (const auto *Variable = dyn_cast<DILocalVariable>(Node);
          Variable && Variable->isParameter())
        Declared.push_back(Variable->getName());
  const unsigned First = F.hasStructRetAttr();
  std::vector<std::string> Names;
  for (const Argument &Arg : F.args()) {
    auto [Stem, Part] = Arg.getName().split(".coerce");
    std::string Name = (Stem + (Part.empty() ? "" : "_") + Part).str();
    if (Arg.hasStructRetAttr())
      Name = "result";
    else if (Name.empty() && Declared.size() + First == F.arg_size())
      Name = Declared[Arg.getArgNo() - First];
    Names.push_back(Name.empty() ? "arg" + utostr(Arg.getArgNo()) : Name);
  }
  return Names;
}

void adoptSourceFacts(Module &M) {
  GlobalVariable *List = M.getNamedGlobal("llvm.global.annotations");
  if (!List)
    return;
  StringSet<> Wanted;
  for (Value *Item : List->getInitializer()->operand_values()) {
    StringRef Text;
    if (!getConstantStringInfo(cast<Constant>(Item)->getOperand(1), Text) ||
        !Text.starts_with("igef-"))
      continue;
    const auto [Name, Fact] = Text.split('=');
    Value *Subject = cast<Constant>(Item)->getOperand(0)->stripPointerCasts();
    if (auto *F = dyn_cast<Function>(Subject))
      F->addFnAttr(Name, Fact);
    else if (auto *Global = dyn_cast<GlobalVariable>(Subject))
      Global->addAttribute(Name, Fact);
    Wanted.insert(Fact);
  }
  List->eraseFromParent();
  for (GlobalObject &Global : M.global_objects())
    Global.removeDeadConstantUsers();
  // clang has left out the functions that these would call.
  for (Function &F : make_early_inc_range(M))
    if (F.getName().starts_with(CallerName) && !Wanted.contains(F.getName()))
      F.eraseFromParent();
}

void runPasses(Function &Top, StringRef Passes) {
  Module &M = *Top.getParent();
  // The passes may delete or reshape whatever is not visible outside.
  Top.setLinkage(GlobalValue::ExternalLinkage);
  Top.setComdat(nullptr);
  for (Function &F : M) {
    F.removeFnAttr(Attribute::OptimizeNone);
    F.removeFnAttr(Attribute::NoInline);
    F.addFnAttr(Attribute::NoImplicitFloat); // Keeps the vectorizers away.
  }
  Pipeline().run(M, Passes);
}

/// \p Cleanup is the pass that simplifies each function once it is inlined
/// into.
static void prepare(Function &Top, StringRef Cleanup) {
  giveCircuitMeaning(*Top.getParent());
  // Loops are unrolled as they are turned into gates, which takes linear time
  // and needs no trip count. That step relies on LCSSA. What is not constant
  // once it is inlined is not so for __builtin_constant_p either.
  constexpr char Passes[] =
      "function(lower-expect,sroa),globalopt,cgscc(inline,function(sroa,{0})),"
      "function(lower-constant-intrinsics,adce,simplifycfg,lcssa)";
  keepWideShifts(*Top.getParent(),
                 [&] { runPasses(Top, formatv(Passes, Cleanup).str()); });
  supplyMoves(*Top.getParent());
  supplyLibrary(*Top.getParent()); // The inliner saves the stack, too.
  resolveFunctionPointers(*Top.getParent(), reachableGlobals(Top));
}

void prepareForGates(Function &Top) { prepare(Top, "early-cse"); }

void prepareKeepingStores(Function &Top) { prepare(Top, "instsimplify"); }

std::vector<Function *> prepareForRunning(Function &Top) {
  Module &M = *Top.getParent();
  const std::vector<Function *> Startup = findStartup(M);
  for (Function *F : Startup) {
    F->setLinkage(GlobalValue::ExternalLinkage);
    F->setComdat(nullptr);
  }
  // Only once calls are inlined is it known which values are constant.
  keepWideShifts(M, [&] {
    runPasses(
        Top,
        "function(lower-expect,sroa),cgscc(inline,function(sroa,instsimplify)),"
        "function(lower-constant-intrinsics,adce)");
  });
  supplyLibrary(M);
  SetVector<const GlobalValue *> All;
  for (const Function &F : M)
    All.insert(&F);
  resolveFunctionPointers(M, All);
  for (GlobalVariable &Global : M.globals())
    if (!Global.hasInitializer() && !Global.isConstant() &&
        Global.getValueType()->isSized())
      Global.setInitializer(Constant::getNullValue(Global.getValueType()));
  return Startup;
}

void prepareForWords(Function &Top) {
  prepareForGates(Top);
  runPasses(Top, "default<O2>");
  // -O2 unrolls only short loops.
  const BlockOrder Order(Top);
  for (Loop *L : Order.Loops.getLoopsInPreorder())
    addStringMetadataToLoop(L, "llvm.loop.unroll.full", 1);
  if (!Order.Loops.empty())
    runPasses(Top, "function(loop(loop-unroll-full),simplifycfg,instcombine<no-"
                   "verify-fixpoint>,simplifycfg)");
}

void inlineNetworks(Function &Top) {
  bool HasNetworks = false;
  for (Function &F : *Top.getParent())
    if (F.hasFnAttribute(NetworkAttribute)) {
      F.addFnAttr(Attribute::AlwaysInline);
      HasNetworks = true;
    }
  if (HasNetworks)
    runPasses(Top, "always-inline,function(simplifycfg,instsimplify)");
}

} // namespace igef
