//===- Source.cpp - From a file to one function ---------------------------===//

#include "igef/Synth/Source.h"
#include "igef/Options/Options.h"
#include "igef/Support/Error.h"
#include "igef/Support/RustNames.h"
#include "igef/Support/ShortList.h"

#include "FunctionPointers.h"
#include "Library.h"
#include "Passes.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/ControlFlow.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Analysis/Pipeline.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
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
    if (F.isDeclaration())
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

/// If 24 * i could wrap, it could reach every member of a 24-byte struct, and
/// mix its pointers with its data. The flag that rules this out is about to go,
/// so the index loses the bits that only such a product needs.
static void narrowIndices(GetElementPtrInst &GEP) {
  if (!GEP.hasNoUnsignedSignedWrap() || GEP.getType()->isVectorTy() ||
      GEP.getSourceElementType()->isScalableTy())
    return;
  const DataLayout &Layout = GEP.getDataLayout();
  const unsigned Width = Layout.getIndexTypeSizeInBits(GEP.getType());
  auto Step = gep_type_begin(GEP);
  for (Use &Index : GEP.indices()) {
    const auto Here = Step++;
    if (Here.isStruct() || isa<Constant>(Index) ||
        !holdsPointer(Here.getIndexedType()))
      continue;
    const uint64_t Stride = Here.getSequentialElementStride(Layout);
    if (Stride == 0 || isPowerOf2_64(Stride) || Log2_64(Stride) >= Width)
      continue;
    IRBuilder<> Builder(&GEP);
    if (Type *Narrow = Builder.getIntNTy(Width - Log2_64(Stride));
        Narrow->getIntegerBitWidth() < Index->getType()->getIntegerBitWidth())
      Index = Builder.CreateSExt(Builder.CreateTrunc(Index, Narrow),
                                 Index->getType());
  }
}

/// Fast math says on each argument and result that it is no NaN or infinity.
template <typename FunctionOrCall>
static void allowAllFloats(FunctionOrCall &Site) {
  Site.removeRetAttr(Attribute::NoFPClass);
  for (unsigned Index = 0; Index < Site.arg_size(); ++Index)
    Site.removeParamAttr(Index, Attribute::NoFPClass);
}

void giveCircuitMeaning(Module &M) {
  for (Function &F : M) {
    allowAllFloats(F);
    for (Instruction &I : instructions(F)) {
      if (auto *Call = dyn_cast<CallBase>(&I))
        allowAllFloats(*Call);
      if (auto *GEP = dyn_cast<GetElementPtrInst>(&I))
        narrowIndices(*GEP);
      I.dropPoisonGeneratingAnnotations();
      if (isa<FPMathOperator>(I))
        I.copyFastMathFlags(FastMathFlags());
      if (auto *Call = dyn_cast<IntrinsicInst>(&I);
          Call && Call->getIntrinsicID() == Intrinsic::abs)
        Call->setArgOperand(1, ConstantInt::getFalse(M.getContext()));
    }
  }
  supplyLibrary(M);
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
  runPasses(Top, formatv(Passes, Cleanup).str());
  supplyMoves(*Top.getParent());
  supplyLibrary(*Top.getParent()); // The inliner saves the stack, too.
  resolveFunctionPointers(Top);
}

void prepareForGates(Function &Top) { prepare(Top, "early-cse"); }

void prepareKeepingStores(Function &Top) { prepare(Top, "instsimplify"); }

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
