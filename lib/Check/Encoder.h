//===- Encoder.h - A function as a formula ----------------------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_ENCODER_H
#define IGEF_LIB_CHECK_ENCODER_H

#include "Deadline.h"
#include "Signature.h"
#include "SymbolicMemory.h"
#include "igef/Analysis/ControlFlow.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

namespace igef {

/// What a function does, as a function of its inputs.
struct Behaviour {
  Lit Undefined = False;
  Lit Returns = False;
  /// When it stops in each way that isFailedCheck() knows.
  std::map<std::string, Lit> Traps = {};
  Symbols Result = {};
  /// What each parameter that is memory holds in the end.
  std::vector<SymbolicBytes> Memory = {};

  /// Where this holds, the rest says nothing.
  struct Doubt {
    Lit When;
    const llvm::Instruction *At;
    std::string Reason;
  };
  std::vector<Doubt> Doubts = {};
};

/// For each of \p Parameters its lanes, or its bytes.
std::vector<Symbols> createInputs(Formula &F, const llvm::Function &Fn,
                                  const Signature &Parameters);
InputVector readInputs(llvm::ArrayRef<Symbols> Inputs,
                       llvm::function_ref<bool(Lit)> ValueOf);

/// Runs every path through a function at once, unrolls its loops, and joins the
/// paths where they meet. It takes no notice of attributes and flags on
/// pointers, so it may call defined what is not.
class Encoder {
public:
  virtual ~Encoder() = default;

  /// Fails with the reason if \p Fn is beyond a formula. An input that is
  /// shorter than its parameter leaves the other bytes absent.
  llvm::Expected<Behaviour> encode(const llvm::Function &Fn,
                                   const Signature &Parameters,
                                   llvm::ArrayRef<Symbols> Inputs);

protected:
  /// A function that is refined may have zero for undef and for fresh memory,
  /// which is one thing they may be. Any other has poison, which is worse than
  /// all they may be.
  Encoder(Formula &F, bool IsRefined, const Deadline &Limit)
      : F(F), Meaning(F), IsRefined(IsRefined), Limit(Limit), Memory(F) {}

  /// Comes before each instruction. False ends the path.
  virtual bool enter(const llvm::Instruction &) { return true; }
  /// Whether the paths that have come to a loop's header run one more round.
  virtual bool entersLoop() = 0;
  /// The result of a call of code that is not here; nothing ends the path.
  virtual std::optional<Symbols> callOutside(const llvm::CallBase &) {
    return fail("it calls outside code");
  }
  /// An instruction that only computes, on integers.
  virtual std::optional<Symbols>
  compute(const llvm::Instruction &I, llvm::MutableArrayRef<Symbols> Operands,
          Lit &Undefined);
  /// \p Offset plus each index times its stride.
  using Stride = std::pair<Lits, llvm::APInt>;
  virtual Lits advance(const Lits &Offset, llvm::ArrayRef<Stride> Steps);
  /// May put an equal value in place of that of \p I.
  virtual void settle(const llvm::Instruction &, Symbols &) {}
  virtual void noteBranch(const llvm::Instruction &, unsigned, Lit) {}
  virtual void noteAccess(const llvm::Instruction &, const llvm::Use &,
                          uint64_t, bool) {}
  virtual void noteReturn(const llvm::Function &, const Symbols &) {}

  Symbols fail(const llvm::Twine &Why);
  void undefinedIf(Lit Condition);
  void doubt(Lit Condition, const llvm::Twine &Why);
  Symbols read(const llvm::Value *V);
  Symbols allocate(const llvm::Instruction &I, llvm::Type *Ty, uint64_t Count);
  /// When the present path is taken, and its behaviour is defined so far.
  Lit isLive() { return F.both(Reached, negate(Result.Undefined)); }

  Formula &F;
  Semantics Meaning;
  const bool IsRefined;
  /// Such a run starts fresh globals anew, and follows recursion for as long as
  /// enter() lets it.
  bool IsForCircuit = false;
  const Deadline &Limit;
  const llvm::DataLayout *Layout = nullptr;
  Behaviour Result;
  Lit Reached = True;
  Occasion When = 0;
  /// For entersLoop(): how many rounds of that loop some paths have skipped.
  unsigned OpenRounds = 0;
  struct CallSite {
    const llvm::Instruction *Call;
    const CallSite *Outer;
  };
  const CallSite *Caller = nullptr;
  /// The instruction that it came to last.
  const llvm::Instruction *Current = nullptr;
  /// The functions that are running, the outermost first.
  llvm::SmallVector<const llvm::Function *> Running;

private:
  /// One way to reach a block.
  struct Path {
    /// All of these hold if it is taken, the oldest branch first.
    Lits Conditions;
    MemoryState Memory;
    /// What it brings for the block's phis, or the value that it returns.
    Symbols Values = {};
  };
  struct Frame {
    explicit Frame(BlockOrder &Order) : Order(Order) {}

    BlockOrder &Order;
    llvm::DenseMap<const llvm::Value *, Symbols> Values;
    /// What is read after its loop, as each path has left it.
    llvm::DenseMap<const llvm::Value *, Symbols> AfterLoop;
    /// By the block that they lead to; null for those that return.
    llvm::DenseMap<const llvm::BasicBlock *, std::vector<Path>> Waiting;
  };

  // Control flow, in Encoder.cpp.
  Lit allOf(llvm::ArrayRef<Lit> Conditions);
  void joinInto(Path &Whole, const Path &Part, size_t Shared);
  Path join(std::vector<Path> Paths);
  void follow(Path Taken);
  void leave(const llvm::Instruction &Exit);
  void keepForLater(const llvm::Instruction &I, const llvm::Loop &L,
                    const Symbols &Value);
  void runBlock(const llvm::BasicBlock &Block);
  void runLoop(const llvm::Loop *L);
  std::optional<Symbols> call(const llvm::Function &Fn,
                              llvm::ArrayRef<Symbols> Arguments);
  std::optional<Symbols> step(const llvm::Instruction &I);

  // Addresses and memory, in EncodeMemory.cpp.
  Symbol addressOf(unsigned Object) const;
  Symbols ofConstant(const llvm::Constant &C);
  Symbols ofGlobal(const llvm::GlobalVariable &Global);
  Symbols ofIndex(const llvm::GEPOperator &GEP,
                  llvm::ArrayRef<Symbols> Operands);
  Symbols toBytes(llvm::Type *Ty, llvm::ArrayRef<Symbol> Value);
  Symbols fromBytes(llvm::Type *Ty, llvm::ArrayRef<Symbol> Bytes);
  Symbols readBytes(const llvm::Use &From, const Symbol &Pointer,
                    uint64_t Size);
  void writeBytes(const llvm::Use &To, const Symbol &Pointer,
                  llvm::ArrayRef<Symbol> Bytes);
  void report(const AccessFaults &Faults);
  void markLifetime(const llvm::IntrinsicInst &Marker);
  void moveBlock(const llvm::MemIntrinsic &Move,
                 llvm::ArrayRef<Symbols> Operands);
  Symbols computeOnAddresses(const llvm::Instruction &I,
                             llvm::MutableArrayRef<Symbols> Operands);
  Symbols computeOrFail(const llvm::Instruction &I,
                        llvm::MutableArrayRef<Symbols> Operands);
  Symbols evaluate(const llvm::Instruction &I,
                   llvm::MutableArrayRef<Symbols> Operands);

  SymbolicMemory Memory;
  Frame *Now = nullptr;
  /// Whether a call that leads here has a handler for exceptions.
  bool IsInTry = false;
  Path Here;
  std::map<const llvm::Function *, BlockOrder> Orders;
  llvm::DenseMap<const llvm::GlobalVariable *, unsigned> Globals;
  std::string Failure;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_ENCODER_H
