//===- RunAhead.cpp - Run code before the circuit is made -----------------===//
//
// The executor that makes circuits does the work. With no inputs, all that it
// computes is constant.
//
//===----------------------------------------------------------------------===//

#include "RunAhead.h"
#include "../Executor.h"
#include "../Library.h"
#include "GlobalNames.h"
#include "igef/Support/Error.h"
#include "igef/Synth/SourceFacts.h"

using namespace llvm;

namespace igef {

static Expected<Data> contentsOf(const GlobalVariable &Global, Evaluator &Eval,
                                 const Contents &Now) {
  Expected<LaneBits> Start = Eval.valueOf(&Global, Frame());
  if (!Start)
    return Start.takeError();
  return Eval.Memory.load(
      Now, Eval.addressIn(Start->front()),
      Global.getDataLayout().getTypeAllocSize(Global.getValueType()));
}

/// The address that starts at byte \p At of \p Image; null unless it is one in
/// a global.
static Constant *addressAt(const Data &Image, uint64_t At, Executor &Run,
                           const Module &M) {
  const unsigned Size = M.getDataLayout().getPointerSize();
  if (8 * (At + Size) > Image.Word.size())
    return nullptr;
  const Address Pointer =
      Data{WordRef(Image.Word).slice(8 * At, 8 * Size),
           WordRef(Image.Tags)
               .slice(Address::TagBits * At, Address::TagBits * Size)}
          .asLane(Run.Result.Logic, 8 * Size);
  for (auto [Global, Id] : Run.Eval.Globals)
    if (Pointer.tag() == Address::of(Id, 8 * Size).tag())
      return ConstantExpr::getGetElementPtr(
          Type::getInt8Ty(M.getContext()), const_cast<GlobalObject *>(Global),
          ConstantInt::get(M.getContext(), *constantValue(Pointer.Word)));
  return nullptr;
}

/// As runs of bytes between addresses, since the global's own type may not fit
/// what a union holds now.
static Expected<Constant *> finalValueOf(const GlobalVariable &Global,
                                         Executor &Run, const Contents &End) {
  Expected<Data> Image = contentsOf(Global, Run.Eval, End);
  if (!Image)
    return Image.takeError();
  LLVMContext &Context = Global.getContext();
  SmallVector<Constant *> Parts;
  std::vector<uint8_t> Bytes;
  for (uint64_t At = 0; 8 * At < Image->Word.size();) {
    if (Image->Tags.empty() ||
        constantValue(
            WordRef(Image->Tags).slice(Address::TagBits * At, Address::TagBits))
            ->isZero()) {
      Bytes.push_back(constantValue(WordRef(Image->Word).slice(8 * At++, 8))
                          ->getZExtValue());
      continue;
    }
    Constant *Pointer = addressAt(*Image, At, Run, *Global.getParent());
    if (!Pointer)
      return makeError(
          "it leaves the address of a local, or bits computed from "
          "an address, in '" +
          sourceName(Global) + "'; use an index");
    append_values(Parts, ConstantDataArray::get(Context, Bytes), Pointer);
    Bytes.clear();
    At += Global.getDataLayout().getPointerSize();
  }
  Parts.push_back(ConstantDataArray::get(Context, Bytes));
  return ConstantStruct::getAnon(Parts, /*Packed=*/true);
}

static GlobalVariable *copyWith(GlobalVariable &Old, Constant *Initializer) {
  auto *New = new GlobalVariable(*Old.getParent(), Initializer->getType(),
                                 /*isConstant=*/false, Old.getLinkage(),
                                 Initializer, "", &Old);
  New->copyAttributesFrom(&Old);
  New->copyMetadata(&Old, 0);
  New->takeName(&Old);
  New->setAttributes(
      New->getAttributes().removeAttribute(New->getContext(), UnsetAttribute));
  if (New->hasAttribute(InvariantAttribute))
    New->addAttribute(SealedAttribute);
  return New;
}

Error runAhead(Function &F, uint64_t MaxSteps,
               function_ref<bool(const GlobalVariable &)> MayUse) {
  if (any_of(F.args(), [](const Argument &Arg) { return !Arg.use_empty(); }))
    return makeError(SourceLine::ofStart(F).str() +
                     ": it reads the arguments of main()");
  auto Silence = [](const Twine &) {};
  Executor Run(F, DelayModel(), MaxSteps, Silence, nullptr);
  Run.Eval.MayUseAhead = MayUse;
  Expected<Path> End = Run.run({});
  if (!End)
    return End.takeError();
  std::vector<std::pair<GlobalVariable *, Constant *>> Written;
  for (auto [Global, Id] : Run.Eval.Globals)
    if (End->Memory.count(Id) &&
        !cast<GlobalVariable>(Global)->hasAttribute(UnknownAttribute)) {
      auto *Variable = cast<GlobalVariable>(const_cast<GlobalObject *>(Global));
      if (Error E =
              finalValueOf(*Variable, Run, End->Memory)
                  .moveInto(Written.emplace_back(Variable, nullptr).second))
        return E;
    }
  // The new values may point at old globals, so all are in place before any
  // goes.
  for (auto &[Old, Value] : Written)
    Value = copyWith(*Old, Value);
  for (auto [Old, New] : Written) {
    Old->replaceAllUsesWith(New);
    Old->eraseFromParent();
  }
  return Error::success();
}

std::optional<BitVector> initialBits(const GlobalVariable &Global) {
  Datapath Unused{DelayModel()};
  Evaluator Eval(Global.getDataLayout(), Unused, UINT64_MAX);
  const std::optional<Data> Image =
      expectedToOptional(contentsOf(Global, Eval, {}));
  if (!Image || !Image->Tags.empty())
    return std::nullopt;
  BitVector All;
  for (Signal S : Image->Word)
    All.push_back(S.isOne());
  return All;
}

} // namespace igef
