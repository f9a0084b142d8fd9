//===- Machine.h - The state of the interpreter -----------------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_MACHINE_H
#define IGEF_LIB_CHECK_MACHINE_H

#include "Contract.h"
#include "Memory.h"
#include "Outside.h"
#include "igef/Analysis/Lanes.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

namespace igef {

/// The objects of the arguments come first, then the globals', then those that
/// outside code returns, then the stack.
class Machine {
public:
  Machine(const llvm::Function &Top, const RunOptions &Opts)
      : Top(Top), Layout(Top.getDataLayout()), Opts(Opts),
        Choices(Opts.ChoiceSeed.value_or(0), Opts.Literals),
        FirstGlobal(1 + Top.arg_size()),
        FirstBlock(FirstGlobal + Opts.GlobalNames.size()),
        Objects(Layout, Out, Opts,
                FirstBlock + (Opts.Outside ? OutsideWorld::MaxBlocks : 0),
                [this](uint32_t Id) { provideGlobal(Id); }) {}

  Outcome run(const Signature &Parameters, const InputVector &Inputs);

private:
  /// It makes many calls, and keeps the memory between them.
  friend class RunningProgram;

  using Operands = llvm::ArrayRef<const Datum *>;

  // Arguments and globals, in ProvideMemory.cpp.
  uint32_t objectOfGlobal(llvm::StringRef Name) const;
  void provideGlobal(uint32_t Id);
  void completeGlobal(const llvm::GlobalVariable &Global,
                      std::vector<Byte> &Bytes);
  void placeMemory(const Signature &Parameters, const InputVector &Inputs,
                   llvm::ArrayRef<uint32_t> Ids);

  // Calls and control flow, in Interpreter.cpp.
  void restrict(const Restriction &Allowed, Datum &Value);
  void applyAttributes(llvm::AttributeSet Attributes, Datum &Value);
  void assume(const llvm::OperandBundleUse &Bundle,
              const llvm::DenseMap<const llvm::Value *, Datum> &Values);
  const llvm::BasicBlock *branch(const llvm::Instruction &Exit, Operands Ops);
  Datum runBody(const llvm::Function &F, llvm::ArrayRef<Datum> Arguments);
  Datum call(const llvm::Function &F, llvm::SmallVector<Datum> Arguments);
  Datum executeCall(const llvm::CallBase &Call, const Datum *Target,
                    Operands Ops);

  // Outside code, in ExecuteOutside.cpp.
  /// The memory from an address to the end of its object.
  struct View {
    std::string Name;
    Scalar Start;
    llvm::ModRefInfo Rights = llvm::ModRefInfo::ModRef;
    uint64_t MaxSize = UINT64_MAX;
  };
  const llvm::GlobalValue *globalOf(uint32_t Id) const;
  const llvm::Function *functionAt(const Scalar &Address) const;
  bool isPrivate(uint32_t Id) const;
  llvm::MutableArrayRef<Byte> bytesOf(const View &Seen);
  std::vector<Byte> snapshot(const View &Seen);
  void followPointers(std::vector<View> &Views, llvm::ModRefInfo Rights);
  void capture(View Kept);
  void placeBlock(size_t Index);
  std::vector<View> prepareCall(const llvm::CallBase &Call,
                                llvm::MemoryEffects Does, Operands Ops,
                                Effect &Request);
  void pickReply(OutsideWorld::Reply &Made, llvm::ArrayRef<View> Views);
  Datum callOutside(const llvm::CallBase &Call, const llvm::Function *Callee,
                    const Datum *Target, Operands Ops);
  void noteReachableMemory();

  // Values, in Execute.cpp.
  void choose(Scalar &Lane);
  Datum ofConstant(const llvm::Constant *C);
  Datum ofInput(const llvm::Argument &Arg, const InputValue &Input) const;
  Datum regroup(const Datum &From, llvm::ArrayRef<LaneType> To) const;
  Datum executeLanes(const llvm::Instruction &I, Operands Ops,
                     llvm::ArrayRef<LaneType> Lanes);
  Datum execute(const llvm::Instruction &I, Operands Ops);

  // Addresses and memory, in ExecuteMemory.cpp.
  Datum offsetPointer(const llvm::GEPOperator &GEP, Operands Ops);
  std::optional<bool> compareInCircuit(const llvm::ICmpInst &Compare,
                                       const Scalar &A, const Scalar &B);
  void noteEffect(const llvm::Instruction &I, llvm::StringRef Does,
                  const Datum &Pointer, uint64_t Size, Datum Value = {});
  bool accessesDevice(const llvm::Instruction &I, const Datum &Pointer,
                      const Datum &Value);
  llvm::MutableArrayRef<Byte> access(const llvm::Instruction &I,
                                     const Datum &Pointer, uint64_t Size,
                                     llvm::Align Alignment,
                                     llvm::ModRefInfo Does);
  void noteEscape(const Datum &Value);
  Datum load(const llvm::LoadInst &Load, const Datum &Pointer);
  void store(const llvm::StoreInst &Store, const Datum &Pointer,
             const Datum &Value);
  void moveBlock(const llvm::MemIntrinsic &Move, Operands Ops);
  void markLifetime(const llvm::IntrinsicInst &Marker, const Datum &Pointer);
  Datum allocate(const llvm::AllocaInst &Local, const Datum &Count);

  const llvm::Function &Top;
  const llvm::DataLayout &Layout;
  const RunOptions &Opts;
  ValuePicker Choices;
  uint32_t FirstGlobal;
  uint32_t FirstBlock;
  /// What outside code can get at by itself, and what it has been given.
  std::vector<View> Shared, Captured;
  /// The calls with side effects so far, and those that may change hidden
  /// state.
  size_t Actions = 0, Age = 0;
  /// The functions that are running, each with the first object that it made.
  llvm::SmallVector<std::pair<const llvm::Function *, uint32_t>> Running;
  /// The objects that callees among them have as 'noalias' arguments.
  llvm::SmallVector<uint32_t> Restricted;
  /// Whether a call that leads here has a handler for exceptions.
  bool IsInTry = false;
  uint64_t NextLookAtClock = 0;
  Outcome Out;
  Memory Objects;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_MACHINE_H
