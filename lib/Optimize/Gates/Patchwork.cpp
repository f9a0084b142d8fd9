//===- Patchwork.cpp - A circuit, and local changes to it -----------------===//

#include "Patchwork.h"

using namespace llvm;

namespace igef {

Patchwork::Patchwork(const GateGraph &Base)
    : Base(Base), Round{Base.Gates.gates(), Base.Outputs} {
  for (uint32_t Id = 0; Id < size(); ++Id)
    Places.emplace_back(Id, false);
}

Signal Patchwork::current(Signal S) const {
  while (Places[S.gate()].gate() != S.gate())
    S = Places[S.gate()].invertedIf(S.isInverted());
  return S;
}

Signal Patchwork::add(Gate::Kind Op, Signal A, Signal B, uint32_t Root) {
  Places.emplace_back(size(), false);
  Round.Gates.push_back({Op, A, B, Round.Gates[Root].Origin, 0});
  return Places.back();
}

void Patchwork::replace(uint32_t Root, Signal New, ArrayRef<uint32_t> Leaves) {
  Places[Root] = New;
  Round.Patches.push_back({Root, New, to_vector<6>(Leaves)});
}

/// Inverters are free, so an AND may be built as an OR.
static Signal createAdded(Circuit &C, Gate::Kind Op, Signal A, Signal B) {
  const DelayModel &Model = C.model();
  const bool AsOr = Model.Or == Model.And ? A.isInverted() && B.isInverted()
                                          : Model.Or < Model.And;
  return Op == Gate::And && AsOr ? ~C.createOr(~A, ~B) : C.createGate(Op, A, B);
}

GateGraph Patchwork::apply() const {
  GateGraph Result{Circuit(Base.Gates.model()), {}, {}, Base.HasSplitXors};
  Circuit &C = Result.Gates;
  const size_t NumOld = Base.Gates.gates().size();
  Bits Copies(size());
  auto Copy = [&](Signal S) {
    S = current(S);
    return Copies[S.gate()].invertedIf(S.isInverted());
  };
  BitVector IsBuilt(size());
  IsBuilt.set(0);
  for (Signal Input : Base.Gates.inputs()) {
    Copies[Input.gate()] = C.createInput(Base.Gates.timeOf(Input));
    IsBuilt.set(Input.gate());
  }

  BitVector Live(size());
  SmallVector<uint32_t> Stack;
  auto Reach = [&](Signal S) {
    if (const uint32_t Id = current(S).gate(); !Live[Id] && !IsBuilt[Id]) {
      Live.set(Id);
      Stack.push_back(Id);
    }
  };
  for_each(Round.Outputs, Reach);
  while (!Stack.empty()) {
    const Gate &G = Round.Gates[Stack.pop_back_val()];
    Reach(G.A);
    Reach(G.B);
  }

  // New gates stand where their root stood.
  std::vector<uint32_t> Fixed;
  for (uint32_t Place = 0; Place < NumOld; ++Place) {
    if (const uint32_t Id = current({Place, false}).gate(); Live[Id])
      Stack.push_back(Id);
    while (!Stack.empty()) {
      const uint32_t Id = Stack.back();
      const Gate &G = Round.Gates[Id];
      const size_t Height = Stack.size();
      for (Signal Input : {G.B, G.A})
        if (!IsBuilt[current(Input).gate()])
          Stack.push_back(current(Input).gate());
      if (Stack.size() > Height)
        continue;
      Stack.pop_back();
      if (IsBuilt[Id])
        continue;
      IsBuilt.set(Id);
      C.setOrigin(G.Origin);
      Copies[Id] = Id < NumOld ? C.createLike(G, Copy(G.A), Copy(G.B))
                               : createAdded(C, G.Op, Copy(G.A), Copy(G.B));
      if (Id < NumOld && Base.IsFixed[Id])
        Fixed.push_back(Copies[Id].gate());
    }
  }
  Result.IsFixed.resize(C.gates().size());
  for (uint32_t Id : Fixed)
    Result.IsFixed.set(Id);
  transform(Round.Outputs, std::back_inserter(Result.Outputs), Copy);
  return Result;
}

} // namespace igef
