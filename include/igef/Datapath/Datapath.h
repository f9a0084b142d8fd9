//===- Datapath.h - Logic and sums, before timing ---------------*- C++ -*-===//
//
// All arithmetic is said with one operation, a sum of products. Its result bits
// are inputs of the gate graph, which stand for it until synthesize() builds
// it. So shifts, masks and extensions are plain wiring, and a sum that reads
// another is recognized by its bits, however the source spelled it.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_DATAPATH_DATAPATH_H
#define IGEF_DATAPATH_DATAPATH_H

#include "igef/Circuit/Circuit.h"

#include <map>
#include <optional>

namespace igef {

/// A word that is read as an integer.
struct Number {
  Bits Word;
  bool IsSigned = false;

  /// For arithmetic modulo the word's size, where either reading will do: the
  /// one that needs fewer bits.
  static Number modular(llvm::ArrayRef<Signal> Word);
  static Number one() { return {{Signal::constant(true)}}; }
};

/// Scale * First * Second. The scale is signed, and of any width.
struct Addend {
  llvm::APInt Scale;
  Number First = Number::one();
  std::optional<Number> Second = std::nullopt;

  static Addend plus(Number N) { return {llvm::APInt(2, 1), std::move(N)}; }
  static Addend minus(Number N) {
    return {llvm::APInt::getAllOnes(2), std::move(N)};
  }
  static Addend product(Number A, Number B) {
    return {llvm::APInt(2, 1), std::move(A), std::move(B)};
  }
};

/// Calls \p Visit with each bit of each factor.
template <typename Addends, typename Visitor>
void forEachBit(Addends &All, Visitor Visit) {
  for (auto &A : All) {
    for (auto &S : A.First.Word)
      Visit(S);
    if (A.Second)
      for (auto &S : A.Second->Word)
        Visit(S);
  }
}

/// The signed product and the signed sum, as wide as they need to be.
llvm::APInt multiplyExactly(const llvm::APInt &A, const llvm::APInt &B);
llvm::APInt addExactly(const llvm::APInt &A, const llvm::APInt &B);
/// The signed \p Value times 2^Shift, and so much wider.
llvm::APInt shiftExactly(const llvm::APInt &Value, unsigned Shift);

/// The least and the greatest value of an integer; signed, and of one width.
struct Range {
  llvm::APInt Least;
  llvm::APInt Most;

  bool fits(unsigned Width, bool IsSigned) const;
};

struct Sum {
  std::vector<Addend> Addends;
  Range Values;
  /// The gate of the lowest result bit. \c Width + 1 inputs start there: the
  /// last is built only if a compare has asked for it.
  uint32_t FirstGate;
  unsigned Width;
  bool HasExtraBit = false;
  uint32_t Origin = 0;

  Signal bit(unsigned Index) const { return {FirstGate + Index, false}; }
  /// Whether its bits tell the whole total, so that it cannot wrap.
  bool isExact() const;
  /// The low \p Count bits of the total; fewer if they are not all known.
  Bits lowBits(unsigned Count) const;
};

/// A call of Datapath::sum(), and its answer.
struct SumCall {
  std::vector<Addend> Addends;
  Bits Result;
  uint32_t Origin;
};

/// The notes below say which gates belong together as a word. The gates alone
/// have the meaning, so a note may be missing, or tell of gates no longer used.
struct SelectNote {
  Signal Condition;
  Bits IfOne;
  Bits IfZero;
  Bits Result;
  uint32_t Origin;
};

/// Result[i] is Window[i + Amount]. A shift to the left has zeros at the start
/// of its window, and the complement of its amount.
struct ShiftNote {
  Bits Window;
  Bits Amount;
  Bits Result;
  uint32_t Origin;
};

/// A < B, or A == B.
struct CompareNote {
  Number A;
  Number B;
  bool IsEquality;
  Signal Result;
  uint32_t Origin;
};

/// A long division of unsigned words.
struct DivisionNote {
  Bits Dividend;
  Bits Divisor;
  Bits Quotient;
  Bits Remainder;
  /// Its share of Datapath::Calls starts here.
  uint32_t FirstCall;
  uint32_t Origin;
};

/// A choice among constants, by conditions of which at most one is 1.
struct CaseNote {
  Bits Conditions;
  Bits Result;
  uint32_t Origin;
};

/// Datapath::logic() has built a new gate in place of the one that was given.
struct RespellingNote {
  Signal Given;
  Signal Result;
  /// What both are functions of.
  Bits Leaves;
};

struct WordNotes {
  std::vector<SelectNote> Selects;
  std::vector<ShiftNote> Shifts;
  std::vector<CompareNote> Compares;
  std::vector<DivisionNote> Divisions;
  /// Only where XOR is free.
  std::vector<RespellingNote> Respellings = {};
  std::vector<CaseNote> Cases = {};
};

class Datapath {
public:
  explicit Datapath(DelayModel Model) : Gates(std::move(Model)) {}

  /// The low \p Width bits of the sum, in two's complement. Bits that its range
  /// leaves no choice in are constants or copies of the sign.
  Bits sum(std::vector<Addend> Addends, unsigned Width);
  Signal less(const Number &A, const Number &B);
  /// Adds \p Note to \c Notes, and prepares the sums that it reads.
  void noteCompare(CompareNote Note);
  /// As Circuit::createGate(), but where that completes a multiplexer or a
  /// majority, however spelled, it gives the form that suits the model.
  Signal logic(Gate::Kind Op, Signal A, Signal B);

  llvm::ArrayRef<Sum> sums() const { return Sums; }
  /// The index of the sum that \p S is a result bit of.
  std::optional<unsigned> sumOf(Signal S) const;
  /// The index of the sum whose low bits \p Word is.
  std::optional<unsigned> sourceOf(llvm::ArrayRef<Signal> Word) const;
  Range rangeOf(const Number &N) const;
  /// The gates that \p Outputs depend on, also through sums.
  llvm::BitVector cone(llvm::ArrayRef<Signal> Outputs) const;
  /// Roughly how many gates it will take.
  uint64_t size() const { return Gates.gates().size() + GatesInSums; }

  Circuit Gates;
  /// If it is set, every call of sum() is noted here, as a hint for a proof.
  std::optional<std::vector<SumCall>> Calls;
  WordNotes Notes;

private:
  Bits addUp(std::vector<Addend> Addends, unsigned Width);
  std::vector<Addend> normalize(std::vector<Addend> Addends,
                                unsigned Width) const;
  Range rangeOf(llvm::ArrayRef<Addend> Addends) const;

  std::vector<Sum> Sums;
  std::map<std::vector<uint64_t>, unsigned> Known;
  uint64_t GatesInSums = 0;
};

} // namespace igef

#endif // IGEF_DATAPATH_DATAPATH_H
