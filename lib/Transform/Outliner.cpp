//===- Outliner.cpp - Networks in functions of their own ------------------===//

#include "igef/Transform/Outliner.h"
#include "NetworkFunction.h"
#include "SplitWords.h"
#include "igef/Analysis/Annotations.h"
#include "igef/Analysis/Lanes.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {

/// Equal for equal code.
static std::string spell(const BitwiseCode &Code) {
  std::vector<uint64_t> Words(Code.results().begin(), Code.results().end());
  Words.push_back(BitwiseCode::None);
  for (const BitwiseCode::Step &S : Code.steps()) {
    append_range(Words, std::array{uint64_t(S.Width) << 8 | S.Op,
                                   uint64_t(S.A) << 32 | S.B});
    append_range(Words,
                 ArrayRef(S.Number.getRawData(), S.Number.getNumWords()));
  }
  return {reinterpret_cast<const char *>(Words.data()),
          Words.size() * sizeof(uint64_t)};
}

Function *Outliner::declare(Function &Caller, BitwiseCode Code) {
  Function *&Network = ByCode[codeAttributesOf(Caller).getAsString() + '\0' +
                              Caller.getSection().str() + '\0' + spell(Code)];
  if (Network)
    return Network;
  LLVMContext &Context = Caller.getContext();
  SmallVector<Type *> Parameters, Results;
  for (const BitwiseCode::Step &S : Code.steps())
    if (S.Op == BitwiseCode::Operand)
      Parameters.push_back(IntegerType::get(Context, S.Width));
  for (BitwiseCode::Value Id : Code.results())
    Results.push_back(IntegerType::get(Context, Code.steps()[Id].Width));
  Network = declareNetwork(Caller, Parameters, Results);
  Undefined.emplace_back(Network, std::move(Code));
  return Network;
}

static void define(Function &Network, const BitwiseCode &Code) {
  NetworkBuilder Body(Network);
  std::vector<Value *> Values;
  for (auto [Id, S] : enumerate(Code.steps()))
    Values.push_back(S.Op == BitwiseCode::Operand
                         ? Network.getArg(S.Number.getZExtValue())
                         : Code.emitStep(Body.next(), Id, Values));
  Body.finish(to_vector(map_range(
      Code.results(), [&](BitwiseCode::Value Id) { return Values[Id]; })));
}

/// Whether \p I only computes, and from values that a call can pass.
static bool isMovable(const Instruction &I) {
  const auto *Call = dyn_cast<CallInst>(&I);
  const bool OnlyComputes =
      Call ? Call->hasFnAttr(NetworkAttribute) ||
                 (isa<IntrinsicInst>(I) && isSafeToSpeculativelyExecute(&I) &&
                  !Call->getCalledFunction()->isTargetIntrinsic())
           : isa<BinaryOperator, CastInst, FreezeInst, ICmpInst, SelectInst>(I);
  auto IsInteger = [](const Value *V) { return V->getType()->isIntegerTy(); };
  return OnlyComputes && IsInteger(&I) && all_of(dataOperands(I), IsInteger);
}

/// Puts a call in place of the consecutive instructions \p Run.
static void moveOut(ArrayRef<Instruction *> Run) {
  const SmallPtrSet<const Value *, 32> Inside(Run.begin(), Run.end());
  SetVector<Value *> Arguments;
  SmallVector<Value *> Results;
  for (Instruction *I : Run) {
    for (Value *Operand : I->operand_values())
      if (!isa<Constant>(Operand) && !Inside.contains(Operand))
        Arguments.insert(Operand);
    if (any_of(I->users(), [&](User *U) { return !Inside.contains(U); }))
      Results.push_back(I);
  }
  if (Results.empty())
    return;
  auto TypesOf = [](ArrayRef<Value *> Values) {
    return to_vector(map_range(Values, [](Value *V) { return V->getType(); }));
  };
  Function *Network =
      declareNetwork(*Run.front()->getFunction(),
                     TypesOf(Arguments.getArrayRef()), TypesOf(Results));

  DenseMap<const Value *, Value *> Copies;
  for (auto [Argument, Parameter] : zip_equal(Arguments, Network->args()))
    Copies[Argument] = &Parameter;
  NetworkBuilder Body(*Network);
  for (Instruction *I : Run) {
    Instruction *Copy = Body.next().Insert(I->clone());
    Copy->setDebugLoc({});
    for (Use &Operand : Copy->operands())
      if (!isa<Constant>(Operand))
        Operand = Copies.at(Operand);
    Copies[I] = Copy;
  }
  Body.finish(
      to_vector(map_range(Results, [&](Value *V) { return Copies.at(V); })));

  IRBuilder<> Builder(Run.back());
  Value *Call = Builder.CreateCall(Network, Arguments.getArrayRef());
  for (auto [Index, Old] : enumerate(Results))
    Old->replaceAllUsesWith(
        Results.size() == 1 ? Call : Builder.CreateExtractValue(Call, Index));
  for (Instruction *I : reverse(Run))
    I->eraseFromParent();
}

/// With a thousand calls, even the code between them is too much for one block.
static void shorten(BasicBlock &Block) {
  constexpr size_t MaxLength = 4096, MinRun = 64, MaxRun = 2048;
  if (Block.size() <= MaxLength)
    return;
  std::vector<Instruction *> Run;
  for (Instruction &I : Block) {
    if (!isMovable(I) || Run.size() == MaxRun) {
      if (Run.size() >= MinRun)
        moveOut(Run);
      Run.clear();
    }
    if (isMovable(I))
      Run.push_back(&I);
  }
}

bool Outliner::defineAll() {
  SmallSetVector<BasicBlock *, 8> Callers;
  for (const auto &[Network, Code] : Undefined) {
    define(*Network, splitWords(Code));
    for (User *Call : Network->users())
      Callers.insert(cast<Instruction>(Call)->getParent());
  }
  for (BasicBlock *Block : Callers)
    shorten(*Block);
  ByCode.clear();
  return !std::exchange(Undefined, {}).empty();
}

} // namespace igef
