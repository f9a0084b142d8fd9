//===- StageProof.cpp - A pipeline against its machine --------------------===//
//
// Three things are shown. The controls only hold or clear registers. Each gate
// reads the signals of one stage, and so of one call. And with wires in place
// of the registers between stages, the logic is that of the machine.
//
//===----------------------------------------------------------------------===//

#include "Comparer.h"
#include "TextProof.h"
#include "igef/Proof/ClockProof.h"

using namespace llvm;

namespace igef {
namespace {

class StageProver {
public:
  StageProver(const ClockedNetlist &Module, const CheckOptions &Opts)
      : Module(Module), Logic(F, Opts),
        Inputs(F.variables(Module.Logic.Gates.inputs().size())),
        NumData(Module.numInputBits() - Module.Steering.count()),
        Values(ArrayRef(Inputs).take_back(Module.Registers.size())) {}

  bool obeysControls();
  bool keepsCallsApart() const;
  bool computes(const ClockedNetlist &Machine);

private:
  ArrayRef<Lit> results() const {
    return ArrayRef(Running).take_front(Module.numOutputBits() -
                                        Module.Steering.HasValid);
  }
  ArrayRef<Lit> nexts() const {
    return ArrayRef(Running).take_back(Values.size());
  }
  /// If \p L is the XOR of \p Variable and something, that; and else \p L.
  Lit without(Lit L, Lit Variable) const {
    const Formula::Node &N = F[nodeOf(L)];
    const bool HasIt =
        N.Op == Formula::Node::Xor && (N.A == Variable || N.B == Variable);
    return HasIt ? N.A ^ N.B ^ Variable ^ isNegated(L) : L;
  }
  Lit conjoin(Lit A, Lit B);
  Lits withoutRegisters(ArrayRef<Lit> Roots);

  const ClockedNetlist &Module;
  Formula F{1, /*MaxNodes=*/INT32_MAX};
  Comparer Logic;
  const Lits Inputs;
  const size_t NumData;
  const ArrayRef<Lit> Values;
  /// The outputs of the logic while each stage has a call, and nothing stalls.
  Lits Running;
  DenseMap<uint32_t, Lit> Rebuilt;
};

} // namespace

bool StageProver::obeysControls() {
  const Controls &Has = Module.Steering;
  Lits Steady = Inputs;
  size_t Place = NumData;
  auto Control = [&](bool IsThere, Lit Usual) {
    return IsThere ? std::exchange(Steady[Place++], Usual) : Usual;
  };
  Lits Valid = {Control(Has.HasValid, True)};
  const Lit Enable = Control(Has.HasEnable, True),
            Reset = Control(Has.HasReset, False);
  for (const Register &R : Module.Registers) {
    const Lit Value = Control(R.Kind == Register::Valid, True);
    if (R.Kind != Register::Valid) {
      ++Place;
      continue;
    }
    if (R.Stage != Valid.size() || R.Initial)
      return false;
    Valid.push_back(Value);
  }
  if (Has.HasValid && Valid.size() != Module.Latency + 1)
    return false;

  Running = encodeNetlist(F, Module.Logic, Steady);
  // Where XOR is free, a multiplexer that takes x is left as y ^ (x ^ y).
  for (auto [Value, Next] :
       zip_equal(Values, drop_begin(Running, Module.numOutputBits())))
    if (const Lit Inner = without(Next, Value);
        Inner != Next && without(Inner, Value) != Inner)
      Next = without(Inner, Value);
  Lits Wanted = results();
  if (Has.HasValid)
    Wanted.push_back(Valid.back());
  for (auto [R, Value, Next] : zip_equal(Module.Registers, Values, nexts())) {
    if (R.Kind == Register::Data) {
      Wanted.push_back(F.choose(Enable, Next, Value));
    } else if (R.Kind == Register::Valid) {
      Wanted.push_back(
          F.both(negate(Reset), F.choose(Enable, Valid[R.Stage - 1], Value)));
    } else if (R.Stage >= Valid.size()) {
      return false;
    } else {
      // Without valid_in, only a stage that no call has reached is not valid.
      const Lit Takes = Has.HasValid ? F.both(Enable, Valid[R.Stage]) : Enable,
                Clears = Has.HasValid ? Reset
                                      : F.either(Reset, negate(Valid[R.Stage])),
                Taken = F.choose(Takes, Next, Value);
      Wanted.push_back(R.Initial ? F.either(Clears, Taken)
                                 : F.both(negate(Clears), Taken));
    }
  }
  return Logic.areEqual(encodeNetlist(F, Module.Logic, Inputs), Wanted, {});
}

bool StageProver::keepsCallsApart() const {
  constexpr unsigned Mixed = UINT_MAX;
  std::vector<unsigned> Stages(F.size());
  for (auto [R, Value] : zip_equal(Module.Registers, Values))
    Stages[nodeOf(Value)] = R.Stage;
  for (uint32_t Id = 1; Id < F.size(); ++Id)
    if (F[Id].isGate())
      Stages[Id] = Stages[nodeOf(F[Id].A)] == Stages[nodeOf(F[Id].B)]
                       ? Stages[nodeOf(F[Id].A)]
                       : Mixed;
  auto IsIn = [&](Lit L, unsigned Stage) {
    return L <= True || Stages[nodeOf(L)] == Stage;
  };
  for (auto [R, Next] : zip_equal(Module.Registers, nexts()))
    if (R.Stage > Module.Latency ||
        (R.Kind == Register::Data &&
         (R.Stage == 0 || !IsIn(Next, R.Stage - 1))) ||
        (R.Kind == Register::State && !IsIn(Next, R.Stage)))
      return false;
  return all_of(results(), [&](Lit L) { return IsIn(L, Module.Latency); });
}

/// An XOR gets one form, also if a cut has gone through it.
Lit StageProver::conjoin(Lit A, Lit B) {
  const Formula::Node X = F[nodeOf(A)], Y = F[nodeOf(B)];
  if (isNegated(A) && isNegated(B) && X.Op == Formula::Node::And &&
      Y.Op == X.Op && X.A == negate(Y.A) && X.B == negate(Y.B))
    return F.differ(X.A, X.B);
  return F.both(A, B);
}

/// With a wire in place of each register between two stages.
Lits StageProver::withoutRegisters(ArrayRef<Lit> Roots) {
  auto Of = [&](Lit L) { return Rebuilt.lookup(nodeOf(L)) ^ isNegated(L); };
  Lits Open = Roots;
  while (!Open.empty()) {
    const uint32_t Id = nodeOf(Open.back());
    const Formula::Node N = F[Id];
    SmallVector<Lit, 2> Parts;
    // The variables are the first nodes.
    if (N.isGate())
      Parts = {N.A, N.B};
    else if (const size_t Index = size_t(Id) - 1 - Module.numInputBits();
             Index < Values.size() &&
             Module.Registers[Index].Kind == Register::Data)
      Parts = {nexts()[Index]};
    const size_t Size = Open.size();
    copy_if(Parts, std::back_inserter(Open),
            [&](Lit Part) { return !Rebuilt.contains(nodeOf(Part)); });
    if (Open.size() > Size)
      continue;
    Open.pop_back();
    const Lit New = Parts.empty()                ? 2 * Id
                    : !N.isGate()                ? Of(Parts[0])
                    : N.Op == Formula::Node::And ? conjoin(Of(N.A), Of(N.B))
                                                 : F.differ(Of(N.A), Of(N.B));
    Rebuilt[Id] = New;
  }
  Lits Result;
  transform(Roots, std::back_inserter(Result), Of);
  return Result;
}

bool StageProver::computes(const ClockedNetlist &Machine) {
  Lits Arguments = ArrayRef(Inputs).take_front(NumData), Got = results();
  std::vector<bool> Initial;
  for (auto [R, Value, Next] : zip_equal(Module.Registers, Values, nexts()))
    if (R.Kind == Register::State) {
      Arguments.push_back(Value);
      Got.push_back(Next);
      Initial.push_back(R.Initial);
    }
  if (NumData != Machine.numInputBits() ||
      !all_of_zip(Initial, Machine.Registers,
                  [](bool Is, const Register &R) { return Is == R.Initial; }))
    return false;
  const Lits Wanted =
      withoutRegisters(encodeNetlist(F, Machine.Logic, Arguments));
  return Logic.areEqual(withoutRegisters(Got), Wanted, {});
}

bool proveStages(const ClockedNetlist &Machine, const ClockedNetlist &Module,
                 const CheckOptions &Opts) {
  StageProver Prover(Module, Opts);
  return Prover.obeysControls() && Prover.keepsCallsApart() &&
         Prover.computes(Machine);
}

} // namespace igef
