//===- Circuit.cpp - A hashed, timed graph of gates -----------------------===//

#include "igef/Circuit/Circuit.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

Bits constantBits(const APInt &Value) {
  Bits Word;
  for (unsigned Bit = 0; Bit < Value.getBitWidth(); ++Bit)
    Word.push_back(Signal::constant(Value[Bit]));
  return Word;
}

Bits invert(ArrayRef<Signal> Word) {
  Bits Result;
  for (Signal S : Word)
    Result.push_back(~S);
  return Result;
}

Circuit::Circuit(DelayModel Model) : Model(std::move(Model)) {
  Gates.push_back({Gate::Constant, {}, {}, 0, Time::constant()});
}

Time Circuit::delayOf(Gate::Kind Op) const {
  return Op == Gate::And ? Model.And : Op == Gate::Or ? Model.Or : Model.Xor;
}

Time Circuit::latest(ArrayRef<Signal> Signals) const {
  Time Latest = 0;
  for (Signal S : Signals)
    Latest = std::max(Latest, timeOf(S));
  return Latest;
}

Signal Circuit::createInput(Time Arrival) {
  Inputs.emplace_back(Gates.size(), false);
  Gates.push_back({Gate::Input, {}, {}, Origin, Arrival});
  return Inputs.back();
}

Signal Circuit::append(Gate::Kind Op, Signal A, Signal B) {
  assert(A.gate() < Gates.size() && B.gate() < Gates.size() &&
         "the inputs belong to another circuit");
  const Time Delay = delayOf(Op);
  Gates.push_back(
      {Op, A, B, Origin, std::max(timeOf(A), timeOf(B)) + Delay, Delay});
  return Signal(Gates.size() - 1, false);
}

void Circuit::overrideTime(Signal S, Time At) {
  Gate &G = Gates[S.gate()];
  if (G.isLogic())
    G.Delay = G.isWire() ? At : At - std::max(timeOf(G.A), timeOf(G.B));
  G.At = At;
}

void Circuit::updateTimes() {
  for (Gate &G : Gates)
    if (G.isLogic())
      G.At = G.readyAfter(std::max(timeOf(G.A), timeOf(G.B)));
}

void Circuit::setModel(DelayModel Other) {
  Model = std::move(Other);
  for (Gate &G : Gates)
    if (G.isLogic() && !G.isWire())
      G.Delay = delayOf(G.Op);
  updateTimes();
}

void Circuit::timeAsOperators(uint32_t First,
                              ArrayRef<std::pair<Signal, Time>> Results) {
  std::vector<Time> Wanted(Gates.size() - First, Time::constant());
  for (auto [S, At] : Results)
    if (S.gate() >= First)
      Wanted[S.gate() - First] = std::max(Wanted[S.gate() - First], At);
  for (uint32_t Id = First; Id < Gates.size(); ++Id)
    overrideTime({Id, false}, std::max({Wanted[Id - First], timeOf(Gates[Id].A),
                                        timeOf(Gates[Id].B)}));
}

Signal Circuit::createWire(Signal A, Time NotBefore) {
  if (A.isConstant() || (!Gates[A.gate()].isLogic() && NotBefore <= timeOf(A)))
    return A;
  auto [It, IsNew] = Wires.try_emplace({A.gate(), NotBefore});
  if (IsNew) {
    const Signal Plain(A.gate(), false);
    It->second = Signal(Gates.size(), false);
    Gates.push_back({Gate::And, Plain, Plain, Origin,
                     std::max(timeOf(A), NotBefore), NotBefore});
  }
  return It->second.invertedIf(A.isInverted());
}

Signal Circuit::createLike(const Gate &Original, Signal A, Signal B) {
  if (Original.isWire())
    return createWire(A, Original.Delay);
  const size_t Next = Gates.size();
  const Signal Copy = createGate(Original.Op, A, B);
  if (Copy.gate() == Next)
    overrideTime(Copy, Original.readyAfter(std::max(timeOf(A), timeOf(B))));
  return Copy;
}

/// Returns A & B. If it is new it is built as \p Op, by De Morgan for an OR.
Signal Circuit::createProduct(Signal A, Signal B, Gate::Kind Op) {
  if (B < A)
    std::swap(A, B);
  if (A.isZero() || A == ~B)
    return Signal::constant(false);
  if (A.isOne() || A == B)
    return B;
  auto [It, IsNew] = Built.try_emplace({A.code(), B.code()});
  if (IsNew)
    It->second = Op == Gate::And ? append(Op, A, B) : ~append(Op, ~A, ~B);
  return It->second;
}

Signal Circuit::createXor(Signal A, Signal B) {
  if (B < A)
    std::swap(A, B);
  bool Invert = A.isInverted() != B.isInverted();
  if (A.gate() == B.gate())
    return Signal::constant(Invert);
  if (A.isConstant())
    return B.invertedIf(A.isOne());
  auto [It, IsNew] = Built.try_emplace({B.code() | 1, A.code() | 1});
  if (IsNew)
    It->second = append(Gate::Xor, A, B).invertedIf(Invert);
  return It->second.invertedIf(Invert);
}

Signal Circuit::createGate(Gate::Kind Op, Signal A, Signal B) {
  return Op == Gate::And  ? createAnd(A, B)
         : Op == Gate::Or ? createOr(A, B)
                          : createXor(A, B);
}

Signal Circuit::createMux(Signal Select, Signal IfOne, Signal IfZero) {
  if (Select.isConstant() || IfOne == IfZero)
    return Select.isOne() ? IfOne : IfZero;
  if (IfOne.isConstant())
    return IfOne.isOne() ? createOr(Select, IfZero)
                         : createAnd(~Select, IfZero);
  if (IfZero.isConstant())
    return createMux(~Select, IfZero, IfOne);
  if (IfOne == ~IfZero)
    return createXor(Select, IfZero);
  const uint32_t First = Gates.size();
  const Signal Chosen =
      expandMux(*this, Model.hasFreeXor(), Select, IfOne, IfZero);
  if (!Model.countsGates())
    timeAsOperators(First,
                    {{Chosen, latest({Select, IfOne, IfZero}) + Model.mux()}});
  return Chosen;
}

Signal Circuit::createMajority(Signal A, Signal B, Signal Late) {
  if (Model.hasFreeXor()) {
    Signal Differ = createXor(A, B);
    return createXor(A, createAnd(Differ, createXor(A, Late)));
  }
  Signal Both = createAnd(A, B);
  return createOr(Both, createAnd(createOr(A, B), Late));
}

Signal ScratchCircuit::standIn(Signal S) {
  if (S.isConstant())
    return S;
  auto [It, IsNew] = StandIns.try_emplace(S.gate());
  if (IsNew)
    It->second = Stage.createInput(Real.timeOf(S));
  return It->second.invertedIf(S.isInverted());
}

BitVector Circuit::cone(ArrayRef<Signal> Outputs) const {
  BitVector Live(Gates.size());
  for (Signal S : Outputs)
    Live.set(S.gate());
  for (size_t Id = Gates.size(); Id-- > 0;)
    if (Live[Id] && Gates[Id].isLogic())
      Live.set(Gates[Id].A.gate()).set(Gates[Id].B.gate());
  return Live;
}

Bits Circuit::copyTo(
    Circuit &Target, ArrayRef<Signal> Ports, ArrayRef<Signal> Outputs,
    function_ref<Signal(const Gate &, Signal, Signal)> Build) const {
  Bits Copies(Gates.size());
  auto Copy = [&](Signal S) {
    return Copies[S.gate()].invertedIf(S.isInverted());
  };
  for (Signal Input : Ports)
    Copies[Input.gate()] = Target.createInput(timeOf(Input));
  BitVector Live = cone(Outputs);
  for (unsigned Id : Live.set_bits())
    if (const Gate &G = Gates[Id]; G.isLogic()) {
      Target.setOrigin(G.Origin);
      Copies[Id] = Build(G, Copy(G.A), Copy(G.B));
    }
  Bits Result;
  transform(Outputs, std::back_inserter(Result), Copy);
  return Result;
}

Bits Circuit::instantiate(Circuit &Target, ArrayRef<Signal> Values,
                          ArrayRef<Signal> Outputs,
                          const DenseMap<uint32_t, Signal> &Replaced) const {
  Bits Copies(Gates.size());
  auto Copy = [&](Signal S) {
    return Copies[S.gate()].invertedIf(S.isInverted());
  };
  for (auto [Input, Value] : zip_equal(Inputs, Values))
    Copies[Input.gate()] = Value;
  const BitVector Live = cone(Outputs);
  for (unsigned Id : Live.set_bits())
    if (const auto Found = Replaced.find(Id); Found != Replaced.end()) {
      Copies[Id] = Found->second;
    } else if (const Gate &G = Gates[Id]; G.isLogic()) {
      Target.setOrigin(G.Origin);
      Copies[Id] = Target.createLike(G, Copy(G.A), Copy(G.B));
    }
  Bits Result;
  transform(Outputs, std::back_inserter(Result), Copy);
  return Result;
}

std::vector<uint64_t> Circuit::simulate(ArrayRef<uint64_t> InputValues,
                                        ArrayRef<Signal> Outputs) const {
  std::vector<uint64_t> Values(Gates.size());
  auto Read = [&](Signal S) {
    return S.isInverted() ? ~Values[S.gate()] : Values[S.gate()];
  };
  for (auto [Input, Value] : zip_equal(Inputs, InputValues))
    Values[Input.gate()] = Value;
  for (auto [Id, G] : enumerate(Gates)) {
    if (!G.isLogic())
      continue;
    uint64_t A = Read(G.A), B = Read(G.B);
    Values[Id] = G.Op == Gate::And ? A & B : G.Op == Gate::Or ? A | B : A ^ B;
  }
  std::vector<uint64_t> Results;
  for (Signal S : Outputs)
    Results.push_back(Read(S));
  return Results;
}

BitVector findFlippedXors(const Circuit &C, ArrayRef<Signal> Outputs) {
  DenseSet<std::pair<uint32_t, uint32_t>> Products;
  const BitVector Live = C.cone(Outputs);
  for (unsigned Id : Live.set_bits())
    if (const Gate &G = C.gates()[Id]; G.Op == Gate::And || G.Op == Gate::Or)
      Products.insert({G.A.invertedIf(G.Op == Gate::Or).code(),
                       G.B.invertedIf(G.Op == Gate::Or).code()});
  auto Shared = [&](Signal A, Signal B) {
    return Products.count({A.code(), B.code()}) +
           Products.count({(~A).code(), (~B).code()});
  };
  BitVector IsFlipped(Live.size());
  for (unsigned Id : Live.set_bits())
    if (const Gate &G = C.gates()[Id]; G.Op == Gate::Xor)
      IsFlipped[Id] = Shared(G.A, ~G.B) > Shared(G.A, G.B);
  return IsFlipped;
}

} // namespace igef
