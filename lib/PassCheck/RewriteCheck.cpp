//===- RewriteCheck.cpp - Check each rewrite where it stands --------------===//
//
// The instructions that a rewrite replaces and those that it emitted are copied
// into two small functions of its operands. So the code around them, with its
// loops, memory and calls, plays no part.
//
//===----------------------------------------------------------------------===//

#include "DatapathProof.h"
#include "igef/Analysis/Lanes.h"
#include "igef/Analysis/Pipeline.h"
#include "igef/Limbs/Limbs.h"
#include "igef/PassCheck/PassCheck.h"
#include "igef/Support/Error.h"
#include "igef/Transform/Apply.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace igef {
namespace {

/// A function of a rewrite's operands that holds a copy of some IR.
class Excerpt {
public:
  Excerpt(Module &Scratch, const Rewrite &R, Type *Result,
          const OperandFacts &Facts)
      : Builder(Scratch.getContext()) {
    auto Types =
        to_vector(map_range(R.Operands, [](Value *V) { return V->getType(); }));
    Copy = Function::Create(FunctionType::get(Result, Types, false),
                            GlobalValue::ExternalLinkage, "", Scratch);
    Builder.SetInsertPoint(BasicBlock::Create(Scratch.getContext(), "", Copy));
    for (auto [Arg, Operand] : zip_equal(Copy->args(), R.Operands)) {
      Arg.setName(Operand->getName());
      if (Facts.isDefined(Operand))
        Arg.addAttr(Attribute::NoUndef);
      Copies[Operand] = withConstantBits(Arg, Facts.bitsOf(Operand));
    }
  }

  /// Copies all between the operands and \p Results, and returns those. False
  /// if they depend on anything else.
  bool finish(ArrayRef<Value *> Results) {
    SmallVector<Value *> Stack(Results);
    while (!Stack.empty()) {
      Value *V = Stack.back();
      if (Copies.contains(V) || isLiteral(V) || isa<Function>(V)) {
        Copies.try_emplace(V,
                           isa<Function>(V) ? declare(*cast<Function>(V)) : V);
        Stack.pop_back();
        continue;
      }
      auto *I = dyn_cast<Instruction>(V);
      if (!I || isa<PHINode>(I) || I->mayReadOrWriteMemory())
        return false;
      size_t Waiting = Stack.size();
      copy_if(I->operand_values(), std::back_inserter(Stack),
              [&](Value *Operand) { return !Copies.contains(Operand); });
      if (Stack.size() > Waiting)
        continue;
      Instruction *Clone = Builder.Insert(I->clone());
      for (Use &Operand : Clone->operands())
        Operand = Copies[Operand];
      Copies[I] = Clone;
    }
    auto Copied =
        to_vector(map_range(Results, [&](Value *V) { return Copies[V]; }));
    if (Copied.size() == 1)
      Builder.CreateRet(Copied.front());
    else
      Builder.CreateAggregateRet(Copied.data(), Copied.size());
    return true;
  }

  const Function &function() const { return *Copy; }

private:
  Value *withConstantBits(Argument &Arg, ArrayRef<KnownBits> Lanes) {
    if (all_of(Lanes, [](const KnownBits &Lane) { return Lane.isUnknown(); }))
      return &Arg;
    SmallVector<Constant *> Free, Ones;
    for (const KnownBits &Lane : Lanes) {
      Free.push_back(Builder.getInt(~Lane.Zero));
      Ones.push_back(Builder.getInt(Lane.One));
    }
    auto Join = [&](ArrayRef<Constant *> Parts) {
      return Arg.getType()->isVectorTy() ? ConstantVector::get(Parts)
                                         : Parts[0];
    };
    return Builder.CreateOr(Builder.CreateAnd(&Arg, Join(Free)), Join(Ones));
  }

  Value *declare(Function &Callee) {
    return Copy->getParent()
        ->getOrInsertFunction(Callee.getName(), Callee.getFunctionType())
        .getCallee();
  }

  IRBuilder<> Builder;
  Function *Copy;
  DenseMap<Value *, Value *> Copies;
};

} // namespace

/// A formula gives an operand one value, but an undef can differ at each use.
static bool readsUndefTwice(const Rewrite &R, const OperandFacts &Facts,
                            ArrayRef<Value *> Steps) {
  SmallPtrSet<const Value *, 4> Fickle;
  for (Value *Operand : R.Operands)
    if (!Facts.isDefined(Operand))
      Fickle.insert(Operand);
  return any_of(Steps, [&](const Value *V) {
    const auto *Lane = dyn_cast<ExtractElementInst>(V);
    return Fickle.contains(V) ||
           (Lane && Fickle.contains(Lane->getVectorOperand()));
  });
}

static bool reliesOnUnconfirmedBits(const Rewrite &R,
                                    const OperandFacts &Facts) {
  for (auto [Operand, Assumed] : zip_equal(R.Operands, R.Arrivals)) {
    const BitArrival *Bit = Assumed.data();
    for (const KnownBits &Lane : Facts.bitsOf(Operand))
      for (unsigned Index = 0; Index < Lane.getBitWidth(); ++Index, ++Bit)
        if (Bit->isConstant() && !(Bit->isOne() ? Lane.One : Lane.Zero)[Index])
          return true;
  }
  return false;
}

/// Keeps the worse verdict in \p Total, and counts the vectors of both.
static void keepWorse(Verdict &Total, Verdict One) {
  const uint64_t Vectors = Total.Vectors + One.Vectors;
  if (One.Result > Total.Result) {
    Total = std::move(One);
    Total.IsExhaustive = false;
  }
  Total.Vectors = Vectors;
}

static Verdict checkRewrite(const Rewrite &R, const EmittedCode &Emitted,
                            const OperandFacts &Facts, CheckOptions Opts) {
  if (readsUndefTwice(R, Facts, Emitted.Steps))
    return {Verdict::Undecided, 0, false,
            "it reads a value that may be undef without a freeze"};
  if (R.How && Opts.TriesProof && proveDatapath(R, Emitted, Facts, Opts))
    return {Verdict::Proved};

  // Each result on its own, so that what is undefined in one excuses no other.
  Opts.TimeLimit /= Emitted.Replacements.size();
  Verdict Total{Verdict::Proved};
  for (const auto &[Old, Parts] : Emitted.Replacements) {
    Module Scratch("excerpts", R.Root->getContext());
    Scratch.setDataLayout(R.Root->getDataLayout());
    Excerpt Before(Scratch, R, Old->getType(), Facts),
        After(Scratch, R, Old->getType(), Facts);
    if (!Before.finish(Old) || !After.finish(Parts))
      return {Verdict::Undecided, 0, false, "it reads more than its operands"};
    keepWorse(Total, checkFunction(Before.function(), After.function(), Opts));
  }
  // The counterexample may then be one that the operands can never take.
  if (Total.Result == Verdict::Different && reliesOnUnconfirmedBits(R, Facts))
    return {Verdict::Undecided, 0, false,
            "it relies on constant bits that could not be confirmed"};
  return Total;
}

static std::string locate(const Rewrite &R, size_t Index) {
  std::string Where =
      "rewrite " + std::to_string(Index + 1) + " (" + describe(*R.Root);
  if (R.Root->hasName())
    Where += " %" + R.Root->getName().str();
  if (const DebugLoc &Location = R.Root->getDebugLoc())
    Where += ", line " + std::to_string(Location.getLine());
  return Where + ")";
}

/// Limbs replace loads and stores too, so whole functions are compared.
static Expected<std::vector<FunctionVerdict>>
checkLimbs(Module &M, const Options &PassOpts, const CheckOptions &Opts) {
  const std::unique_ptr<Module> Before = CloneModule(M);
  Pipeline Passes;
  std::vector<FunctionVerdict> Verdicts;
  for (auto [Old, New] : zip(*Before, M)) {
    if (New.isDeclaration())
      continue;
    Expected<LimbPlan> Planned = planLimbs(New, PassOpts, Passes.Functions);
    if (!Planned)
      return Planned.takeError();
    FunctionVerdict Total{New.getName().str(), {}};
    for (const LimbWeb &Web : Planned->Webs) {
      Total.Rewrites += Web.Adds.size();
      emitLimbs(Web, Passes.Functions.getResult<AAManager>(New));
    }
    if (Total.Rewrites == 0)
      continue;
    if (Opts.Progress)
      Opts.Progress(New.getName());
    Total.Outcome = checkFunction(Old, New, Opts);
    Total.ProvedRewrites =
        Total.Outcome.Result == Verdict::Proved ? Total.Rewrites : 0;
    Verdicts.push_back(std::move(Total));
  }
  return Verdicts;
}

Expected<std::vector<FunctionVerdict>>
checkRewrites(Module &M, const Options &PassOpts, const CheckOptions &Opts) {
  if (PassOpts.Target == Target::Cpu)
    return checkLimbs(M, PassOpts, Opts);
  std::vector<FunctionVerdict> Verdicts;
  NetworkCache Cache;
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    Expected<Plan> Planned =
        planFunction(F, PassOpts, Cache, /*WithBaseline=*/false);
    if (!Planned)
      return Planned.takeError();
    if (Planned->Rewrites.empty())
      continue;

    const OperandFacts Facts(F, *Planned);
    FunctionVerdict Total{F.getName().str(), {Verdict::Proved}};
    const std::vector<EmittedCode> Emitted = emitRewrites(Planned->Rewrites);
    for (auto [Index, R, Code] : enumerate(Planned->Rewrites, Emitted)) {
      const std::string Where = locate(R, Index);
      if (Opts.Progress)
        Opts.Progress(F.getName() + ": " + Where + " of " +
                      Twine(Emitted.size()));
      Verdict One = checkRewrite(R, Code, Facts, Opts);
      Total.Rewrites += R.Operations.size();
      if (One.Result == Verdict::Proved)
        Total.ProvedRewrites += R.Operations.size();
      One.Reason = Where + (One.Reason.empty() ? "" : ": " + One.Reason);
      keepWorse(Total.Outcome, std::move(One));
    }
    replaceRewritten(Planned->Rewrites, Emitted);
    if (verifyFunction(F))
      Total.Outcome = {Verdict::Undecided, 0, false,
                       "the rewritten function is not valid IR"};
    Verdicts.push_back(std::move(Total));
  }
  return Verdicts;
}

} // namespace igef
