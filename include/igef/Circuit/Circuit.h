//===- Circuit.h - A hashed, timed graph of gates -------------------------===//

#ifndef IGEF_CIRCUIT_CIRCUIT_H
#define IGEF_CIRCUIT_CIRCUIT_H

#include "igef/Support/DelayModel.h"
#include "llvm/ADT/APInt.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseMap.h"
#include <map>

namespace igef {

/// The output of a gate, or its complement. Gate 0 is the constant 0.
class Signal {
public:
  constexpr Signal() = default;
  constexpr Signal(uint32_t Gate, bool Inverted) : Code(2 * Gate + Inverted) {}
  static constexpr Signal constant(bool Value) { return {0, Value}; }

  uint32_t gate() const { return Code / 2; }
  bool isInverted() const { return Code & 1; }
  bool isConstant() const { return gate() == 0; }
  bool isZero() const { return Code == 0; }
  bool isOne() const { return Code == 1; }
  /// Twice the gate, plus 1 if inverted: a literal as AIGER writes it.
  uint32_t code() const { return Code; }

  Signal invertedIf(bool Invert) const {
    return {gate(), isInverted() != Invert};
  }
  Signal operator~() const { return invertedIf(true); }
  friend bool operator==(Signal A, Signal B) { return A.Code == B.Code; }
  friend bool operator!=(Signal A, Signal B) { return A.Code != B.Code; }
  friend bool operator<(Signal A, Signal B) { return A.Code < B.Code; }

private:
  uint32_t Code = 0;
};

/// A word, low bit first.
using Bits = std::vector<Signal>;

Bits constantBits(const llvm::APInt &Value);
Bits invert(llvm::ArrayRef<Signal> Word);

struct Gate {
  enum Kind : uint8_t { Constant, Input, And, Or, Xor };
  Kind Op;
  Signal A;
  Signal B;
  /// What it was built for; see Circuit::setOrigin().
  uint32_t Origin;
  /// When the output is ready, without the delay of its load.
  Time At;
  /// From the later input to the output. A wire has no delay, and keeps here
  /// the time that it waits for.
  Time Delay = 0;

  bool isLogic() const { return Op >= And; }
  /// A wire is the AND of a signal with itself; see Circuit::createWire().
  bool isWire() const { return Op == And && A == B; }
  /// When the output is ready if the later input is at \p Inputs. Every time in
  /// a circuit comes from this rule.
  Time readyAfter(Time Inputs) const {
    return isWire() ? std::max(Inputs, Delay) : Inputs + Delay;
  }
};

/// Gates stand after their inputs. Constants fold, and no gate is built twice.
class Circuit {
public:
  using Value = Signal;

  explicit Circuit(DelayModel Model = {});

  const DelayModel &model() const { return Model; }
  llvm::ArrayRef<Gate> gates() const { return Gates; }
  llvm::ArrayRef<Signal> inputs() const { return Inputs; }
  Time delayOf(Gate::Kind Op) const;

  Time timeOf(Signal S) const { return Gates[S.gate()].At; }
  /// The time of the latest of \p Signals; 0 if all are constant.
  Time latest(llvm::ArrayRef<Signal> Signals) const;
  /// Sets the arrival of an input, or the delay that makes a gate ready at
  /// \p At. Gates that already read it keep their times.
  void overrideTime(Signal S, Time At);
  /// Times every gate anew, after inputs have been given other arrivals.
  void updateTimes();
  /// The same under another model. Both must count gates.
  void setModel(DelayModel Other);
  /// For the models that count operators. The gates from \p First on take no
  /// time, but those of \p Results take what makes them ready as given there.
  void timeAsOperators(uint32_t First,
                       llvm::ArrayRef<std::pair<Signal, Time>> Results);
  /// Whether \p G is an AND, OR or XOR with the model's delay, and so may be
  /// regrouped with its like.
  bool isPlainLogic(const Gate &G) const {
    return G.isLogic() && !G.isWire() && G.Delay == delayOf(G.Op);
  }

  /// Tags the gates that follow, with a source line for instance.
  void setOrigin(uint32_t Tag) { Origin = Tag; }
  uint32_t origin() const { return Origin; }

  Signal createInput(Time Arrival = 0);
  Signal createNot(Signal A) { return ~A; }
  Signal createAnd(Signal A, Signal B) {
    return createProduct(A, B, Gate::And);
  }
  Signal createOr(Signal A, Signal B) {
    return ~createProduct(~A, ~B, Gate::Or);
  }
  Signal createXor(Signal A, Signal B);
  Signal createGate(Gate::Kind Op, Signal A, Signal B);
  /// A gate of the kind and the delay of \p Original, on other inputs.
  Signal createLike(const Gate &Original, Signal A, Signal B);
  /// \p A, but no earlier than \p NotBefore. It counts as no gate.
  Signal createWire(Signal A, Time NotBefore);
  Signal createMux(Signal Select, Signal IfOne, Signal IfZero);

  /// True if two or three inputs are; fastest from \p Late.
  Signal createMajority(Signal A, Signal B, Signal Late);

  /// The gates that \p Outputs depend on.
  llvm::BitVector cone(llvm::ArrayRef<Signal> Outputs) const;

  /// Builds in \p Target the gates that \p Outputs depend on, and returns the
  /// new outputs. \p Ports become its inputs, and \p Build makes one gate.
  Bits
  copyTo(Circuit &Target, llvm::ArrayRef<Signal> Ports,
         llvm::ArrayRef<Signal> Outputs,
         llvm::function_ref<Signal(const Gate &, Signal, Signal)> Build) const;
  /// The same gates in \p Target, with \p Values for the inputs. A gate that
  /// is a key of \p Replaced gives way to its value there.
  Bits instantiate(Circuit &Target, llvm::ArrayRef<Signal> Values,
                   llvm::ArrayRef<Signal> Outputs,
                   const llvm::DenseMap<uint32_t, Signal> &Replaced =
                       llvm::DenseMap<uint32_t, Signal>()) const;
  /// Runs 64 input vectors at once, one in each bit of a word.
  std::vector<uint64_t> simulate(llvm::ArrayRef<uint64_t> InputValues,
                                 llvm::ArrayRef<Signal> Outputs) const;

private:
  Signal createProduct(Signal A, Signal B, Gate::Kind Op);
  Signal append(Gate::Kind Op, Signal A, Signal B);

  DelayModel Model;
  std::vector<Gate> Gates;
  Bits Inputs;
  uint32_t Origin = 0;
  /// Keyed by the inputs: in rising order for an AND, in falling for an XOR.
  llvm::DenseMap<std::pair<uint32_t, uint32_t>, Signal> Built;
  std::map<std::pair<uint32_t, Time>, Signal> Wires;
};

/// A circuit in which to try something out, at the times of another.
class ScratchCircuit {
public:
  explicit ScratchCircuit(const Circuit &Real)
      : Stage(Real.model()), Real(Real) {}

  /// An input of \c Stage that is as early as \p S.
  Signal standIn(Signal S);

  Circuit Stage;

private:
  const Circuit &Real;
  llvm::DenseMap<uint32_t, Signal> StandIns;
};
using Rehearsal = ScratchCircuit; ///< Its name in release 0.1.

/// A multiplexer in the form that suits the model, over signals or whole words.
template <typename Logic, typename Value = typename Logic::Value>
Value expandMux(Logic &L, bool XorIsFree, Value Select, Value IfOne,
                Value IfZero) {
  if (XorIsFree)
    return L.createXor(IfZero, L.createAnd(Select, L.createXor(IfOne, IfZero)));
  Value Taken = L.createAnd(Select, IfOne);
  return L.createOr(Taken, L.createAnd(L.createNot(Select), IfZero));
}

/// The XORs that are better written as ~(a ^ ~b). Tools expand a ^ b as
/// (a | b) & ~(a & b), and in the right polarity those two are gates that
/// \p Outputs need anyway.
llvm::BitVector findFlippedXors(const Circuit &C,
                                llvm::ArrayRef<Signal> Outputs);

/// The size and depth of the gates that some outputs depend on.
struct CircuitStats {
  unsigned Ands = 0; ///< AND and OR gates.
  unsigned Xors = 0;
  Time Depth; ///< The time of the latest output, loads included.

  unsigned gates() const { return Ands + Xors; }
};

CircuitStats measure(const Circuit &C, llvm::ArrayRef<Signal> Outputs);

/// TimingView::arrivals(), for a caller that needs nothing else of the view.
std::vector<Time> loadedTimes(const Circuit &C, llvm::ArrayRef<Signal> Outputs);

} // namespace igef

#endif // IGEF_CIRCUIT_CIRCUIT_H
