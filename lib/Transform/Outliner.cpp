//===- Outliner.cpp - Networks in functions of their own ------------------===//

#include "igef/Transform/Outliner.h"
#include "igef/Analysis/Annotations.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/NoFolder.h"

using namespace llvm;

namespace igef {

constexpr unsigned MaxBlockLength = 100;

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

Function *Outliner::declare(Module &M, BitwiseCode Code) {
  Function *&Network = ByCode[spell(Code)];
  if (Network)
    return Network;
  LLVMContext &Context = M.getContext();
  SmallVector<Type *> Parameters, Results;
  for (const BitwiseCode::Step &S : Code.steps())
    if (S.Op == BitwiseCode::Operand)
      Parameters.push_back(IntegerType::get(Context, S.Width));
  for (BitwiseCode::Value Id : Code.results())
    Results.push_back(IntegerType::get(Context, Code.steps()[Id].Width));
  Type *Result =
      Results.size() == 1 ? Results.front() : StructType::get(Context, Results);

  Network = Function::createWithDefaultAttr(
      FunctionType::get(Result, Parameters, /*isVarArg=*/false),
      GlobalValue::ExternalLinkage, M.getDataLayout().getProgramAddressSpace(),
      "igef.network", &M);
  Network->addFnAttr(NetworkAttribute);
  Network->addFnAttr(Attribute::NoInline);
  Network->addFnAttr(Attribute::OptimizeNone);
  Network->setDoesNotAccessMemory();
  Network->setDoesNotThrow();
  Network->setWillReturn();
  Undefined.emplace_back(Network, std::move(Code));
  return Network;
}

static void define(Function &Network, const BitwiseCode &Code) {
  LLVMContext &Context = Network.getContext();
  Network.setLinkage(GlobalValue::InternalLinkage);
  IRBuilder<NoFolder> Builder(BasicBlock::Create(Context, "", &Network));
  std::vector<Value *> Values;
  unsigned Length = 0;
  for (auto [Id, S] : enumerate(Code.steps())) {
    if (S.isInstruction() && ++Length % MaxBlockLength == 0) {
      BasicBlock *Next = BasicBlock::Create(Context, "", &Network);
      Builder.CreateBr(Next);
      Builder.SetInsertPoint(Next);
    }
    Values.push_back(S.Op == BitwiseCode::Operand
                         ? Network.getArg(S.Number.getZExtValue())
                         : Code.emitStep(Builder, Id, Values));
  }
  auto Results = to_vector(map_range(
      Code.results(), [&](BitwiseCode::Value Id) { return Values[Id]; }));
  if (Results.size() == 1)
    Builder.CreateRet(Results.front());
  else
    Builder.CreateAggregateRet(Results.data(), Results.size());
}

bool Outliner::defineAll() {
  for (const auto &[Network, Code] : Undefined)
    define(*Network, Code);
  ByCode.clear();
  return !std::exchange(Undefined, {}).empty();
}

} // namespace igef
