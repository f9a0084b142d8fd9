//===- Compare.cpp - The order and the classes of floats ------------------===//

#include "Parts.h"

using namespace llvm;

namespace igef {

/// In the order in which -0 is below +0. It may be either for equal words.
static Signal isBelow(Datapath &D, WordRef A, WordRef B) {
  const Signal IsSmaller = D.less({A.drop_back()}, {B.drop_back()});
  return D.Gates.createMajority(A.back(), ~B.back(),
                                D.Gates.createXor(IsSmaller, A.back()));
}

FloatOrder compareFloats(Datapath &D, FloatFormat F, WordRef A, WordRef B) {
  Circuit &C = D.Gates;
  const FloatParts X(D, F, A), Y(D, F, B);
  const Signal IsUnordered = C.createOr(X.IsNaN, Y.IsNaN),
               IsSame =
                   C.createOr(equal(D, A, B), C.createAnd(X.IsZero, Y.IsZero)),
               Differs = ~C.createOr(IsUnordered, IsSame),
               IsBelow = isBelow(D, A, B);
  return {C.createAnd(IsSame, ~IsUnordered), C.createAnd(Differs, ~IsBelow),
          C.createAnd(Differs, IsBelow), IsUnordered};
}

Bits extremeOfFloats(Datapath &D, FloatFormat F, WordRef A, WordRef B,
                     bool IsMaximum, bool SkipsNaN) {
  Circuit &C = D.Gates;
  const FloatParts X(D, F, A), Y(D, F, B);
  Signal TakesA = isBelow(D, A, B).invertedIf(IsMaximum);
  if (SkipsNaN)
    TakesA = C.createOr(Y.IsNaN, C.createAnd(~X.IsNaN, TakesA));
  return unlessNaN(
      D, F, C.createGate(SkipsNaN ? Gate::And : Gate::Or, X.IsNaN, Y.IsNaN),
      select(D, TakesA, A, B));
}

Signal isInClasses(Datapath &D, FloatFormat F, WordRef A, FPClassTest Classes) {
  Circuit &C = D.Gates;
  const FloatParts X(D, F, A);
  const Signal IsLarge = X.Significand.back();
  Bits Cases;
  // Each class has two halves, which one bit tells apart.
  auto Test = [&](Signal IsIn, Signal Half, FPClassTest IfSet,
                  FPClassTest IfClear) {
    Cases.push_back(
        C.createAnd(IsIn, C.createMux(Half, Signal::constant(Classes & IfSet),
                                      Signal::constant(Classes & IfClear))));
  };
  Test(X.IsNaN, A[F.FractionBits - 1], fcQNan, fcSNan);
  Test(C.createAnd(X.IsSpecial, ~X.IsNaN), X.Sign, fcNegInf, fcPosInf);
  Test(C.createAnd(IsLarge, ~X.IsSpecial), X.Sign, fcNegNormal, fcPosNormal);
  Test(C.createAnd(~IsLarge, ~X.IsZero), X.Sign, fcNegSubnormal,
       fcPosSubnormal);
  Test(X.IsZero, X.Sign, fcNegZero, fcPosZero);
  return anyOf(D, Cases);
}

} // namespace igef
