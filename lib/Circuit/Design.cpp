//===- Design.cpp - The unit of work on gates -----------------------------===//

#include "igef/Circuit/Design.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace igef {

Bits Design::operator[](ArrayRef<Signal> Word) const {
  Bits Result;
  for (Signal S : Word)
    Result.push_back((*this)[S]);
  return Result;
}

std::vector<Time> Design::deadlines() const {
  const Time Depth = Gates.latest(Outputs);
  std::vector<Time> Due = Required;
  Due.resize(Outputs.size(), Depth);
  for (auto [By, S] : zip_equal(Due, Outputs))
    By = std::max(By.isNever() ? Depth : By, Gates.timeOf(S));
  return Due;
}

std::vector<Time> Design::requiredTimes() const {
  return timing(TimingView::WithoutLoads).required(deadlines());
}

StringRef Design::findFault() const {
  ArrayRef<Gate> All = Gates.gates();
  for (auto [Id, G] : enumerate(All)) {
    if (!G.isLogic())
      continue;
    if (G.A.gate() >= Id || G.B.gate() >= Id)
      return "a gate stands before its input";
    if (G.A.isConstant() || G.B.isConstant())
      return "a constant is not folded";
    if (G.At != G.readyAfter(std::max(Gates.timeOf(G.A), Gates.timeOf(G.B))))
      return "the time of a gate does not follow from its inputs";
  }
  auto AreInside = [&](ArrayRef<Signal> Word) {
    return all_of(Word, [&](Signal S) { return S.gate() < All.size(); });
  };
  if (!AreInside(Outputs) || !AreInside(Copies))
    return "a signal is of another circuit";
  if (!Required.empty() && Required.size() != Outputs.size())
    return "required times and outputs differ in number";
  uint32_t End = 0;
  for (const BuiltSum &S : Sums) {
    if (S.FirstGate < End || S.EndGate < S.FirstGate || S.EndGate > All.size())
      return "the gates of two adders overlap";
    if (!AreInside(S.Final.Request.A) || !AreInside(S.Final.Request.B) ||
        !AreInside(S.Final.Request.Carry) || !AreInside(S.Final.Outputs))
      return "an adder is of another circuit";
    End = S.EndGate;
  }
  return {};
}

} // namespace igef
