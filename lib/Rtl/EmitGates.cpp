//===- EmitGates.cpp - From a design to operations on one bit -------------===//

#include "RtlSteps.h"

using namespace llvm;

namespace igef {

void emitGates(const RtlModule &Module, RebuiltRtl &Result) {
  const Design &Built = Result.Built;
  ArrayRef<Gate> Gates = Built.Gates.gates();
  Result.NumNets = Module.NumNets;
  // By the code of a signal.
  std::vector<std::optional<Net>> NetOf(2 * Gates.size());
  NetOf[0] = NetZero;
  NetOf[1] = NetOne;
  for (Net N : Result.Lowered.Inputs)
    NetOf[Built[Result.Lowered.Values[N]].code()] = N;

  auto Add = [&](RtlOperation::Kind Op, ArrayRef<Net> Inputs, Net Output,
                 uint32_t Origin) -> RtlOperation & {
    RtlOperation &New = Result.Gates.emplace_back(
        RtlOperation{Op, {}, {Output}, false, 0, Origin});
    for (Net N : Inputs)
      New.Operands.push_back({{N}});
    return New;
  };
  auto Read = [&](Signal S, uint32_t Origin) {
    std::optional<Net> &Known = NetOf[S.code()];
    if (!Known) {
      Known = Result.NumNets++;
      Add(RtlOperation::And, *NetOf[(~S).code()], *Known, Origin).IsInverted =
          true;
    }
    return *Known;
  };

  const BitVector Live = Built.Gates.cone(Built.Outputs),
                  IsFlipped = findFlippedXors(Built.Gates, Built.Outputs);
  for (unsigned Id : Live.set_bits()) {
    const Gate &G = Gates[Id];
    if (!G.isLogic())
      continue;
    const Net A = Read(G.A, G.Origin),
              B = Read(G.B.invertedIf(IsFlipped[Id]), G.Origin),
              Output = G.isWire() ? A : Result.NumNets++;
    NetOf[Signal(Id, IsFlipped[Id]).code()] = Output;
    if (!G.isWire())
      Add(G.Op == Gate::And  ? RtlOperation::And
          : G.Op == Gate::Or ? RtlOperation::Or
                             : RtlOperation::Xor,
          {A, B}, Output, G.Origin);
  }

  std::vector<uint32_t> Origins(Module.NumNets);
  for (const RtlOperation &Op : Module.Operations)
    for (Net N : Op.Result)
      Origins[N] = Op.Origin;
  BitVector IsDriven(Module.NumNets);
  IsDriven.set(NetZero);
  const Signal *Next = Built.Outputs.data();
  for (const RtlEndpoint &End : Result.Endpoints)
    for (Net N : End.Word)
      if (const Signal S = *Next++; !IsDriven[N]) {
        IsDriven.set(N);
        Add(RtlOperation::And, Read(S, Origins[N]), N, Origins[N]);
      }
}

} // namespace igef
