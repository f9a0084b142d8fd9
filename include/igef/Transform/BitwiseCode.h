//===- BitwiseCode.h - Bitwise code that is not yet IR ----------*- C++ -*-===//
//
// The pass writes each form of a rewrite as such code first. So it knows the
// exact cost before it touches the function.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_TRANSFORM_BITWISECODE_H
#define IGEF_TRANSFORM_BITWISECODE_H

#include "igef/Circuit/Adder.h"

namespace llvm {
class IRBuilderBase;
class Value;
} // namespace llvm

namespace igef {

class BitwiseCode {
public:
  /// The index of a step.
  using Value = uint32_t;

  static constexpr Value None = UINT32_MAX;

  enum Opcode : uint8_t {
    Operand,
    Constant,
    And,
    Or,
    Xor,
    Shl,
    LShr,
    Resize,
    Spread
  };
  struct Step {
    Opcode Op;
    unsigned Width;
    Value A = 0;
    Value B = 0;
    /// The value of a constant, the index of an operand, or a shift distance.
    llvm::APInt Number = llvm::APInt();

    bool isInstruction() const { return Op > Constant; }
    bool isBinary() const { return Op == And || Op == Or || Op == Xor; }
    /// The steps that it reads.
    llvm::SmallVector<Value, 2> inputs() const {
      llvm::SmallVector<Value, 2> Inputs = {A, B};
      Inputs.resize(isInstruction() + isBinary());
      return Inputs;
    }
    void renumber(llvm::ArrayRef<Value> NewIds) {
      A = isInstruction() ? NewIds[A] : 0;
      B = isBinary() ? NewIds[B] : 0;
    }
  };

  explicit BitwiseCode(bool XorIsFree = false) : XorIsFree(XorIsFree) {}

  Value createOperand(unsigned Index, unsigned Width) {
    return append({Operand, Width, 0, 0, {32, Index}});
  }
  Value createConstant(const llvm::APInt &Number) {
    return append({Constant, Number.getBitWidth(), 0, 0, Number});
  }
  Value createBinary(Opcode Op, Value A, Value B);
  Value createShift(Opcode Op, Value A, unsigned Distance);
  Value createNot(Value A);
  Value createAnd(Value A, Value B) { return createBinary(And, A, B); }
  Value createOr(Value A, Value B) { return createBinary(Or, A, B); }
  Value createXor(Value A, Value B) { return createBinary(Xor, A, B); }
  Value createMux(Value Select, Value IfOne, Value IfZero) {
    return expandMux(*this, XorIsFree, Select, IfOne, IfZero);
  }
  Value createMask(Value A, const llvm::APInt &Mask) {
    return createAnd(A, createConstant(Mask));
  }
  Value createShl(Value A, unsigned Distance) {
    return createShift(Shl, A, Distance);
  }
  Value createLShr(Value A, unsigned Distance) {
    return createShift(LShr, A, Distance);
  }
  /// Truncates, or extends with zeros.
  Value createResize(Value A, unsigned Width);
  Value createExtractBit(Value A, unsigned Bit) {
    return createResize(createLShr(A, Bit), 1);
  }
  /// A word of \p Width copies of the single bit \p A.
  Value createSpread(Value A, unsigned Width);

  /// Appends \p Part, which reads \p Operands, and returns its results.
  llvm::SmallVector<Value, 2> insert(const BitwiseCode &Part,
                                     llvm::ArrayRef<Value> Operands);
  /// The steps \p Ids as code of their own, with \p Wanted as its results.
  /// \p Operands gets the other steps that they read.
  BitwiseCode excerpt(llvm::ArrayRef<Value> Ids, llvm::ArrayRef<Value> Wanted,
                      std::vector<Value> &Operands) const;

  /// Ends the code, and drops the steps that \p Values do not need. Returns the
  /// new index of each step, or \c None.
  std::vector<Value> finish(llvm::ArrayRef<Value> Values);

  llvm::ArrayRef<Step> steps() const { return Steps; }
  llvm::ArrayRef<Value> results() const { return Results; }
  unsigned numInstructions() const { return NumInstructions; }

  /// Builds the steps as gates of \p C, and returns the signals of each result.
  std::vector<Bits>
  evaluate(Circuit &C, llvm::function_ref<Bits(unsigned)> GetOperand) const;

  /// Emits a step that is no operand. \p Values holds the steps that it reads.
  llvm::Value *emitStep(llvm::IRBuilderBase &Builder, Value Id,
                        llvm::ArrayRef<llvm::Value *> Values) const;

private:
  Value append(Step S);

  std::vector<Step> Steps;
  std::vector<Value> Results;
  unsigned NumInstructions = 0;
  bool XorIsFree;
};

/// Writes the gates of \p C as i1 operations. \p Operands holds the inputs that
/// stand for each operand's bits; there is one result for each of \p Results.
BitwiseCode listBits(const Circuit &C, llvm::ArrayRef<Bits> Operands,
                     llvm::ArrayRef<Bits> Results);

/// Writes \p Built as operations on the whole words \p A and \p B of \p Code.
/// The results are the sum and the flag, if any. Returns false if the network
/// is so deep and wide that its masks would fill the memory.
bool listWords(BitwiseCode &Code, BitwiseCode::Value A, BitwiseCode::Value B,
               const Adder &Built, AdderCell Kind, const DelayModel &Model,
               llvm::SmallVectorImpl<BitwiseCode::Value> &Results);

} // namespace igef

#endif // IGEF_TRANSFORM_BITWISECODE_H
