//===- Released.cpp - A program on IGEF::Circuit --------------------------===//
//
// It has the paths and names of release 0.1, and must never need a change.
//
//===----------------------------------------------------------------------===//

#include "igef/Circuit/Arithmetic.h"
#include "igef/Circuit/Realize.h"
#include "igef/Network/DelayModel.h"

#include "llvm/Support/raw_ostream.h"

using namespace igef;

int main() {
  Datapath D(DelayModel::gate());
  Bits A, B;
  std::vector<uint64_t> Inputs;
  for (auto [Word, Value] : {std::pair(&A, 200), {&B, 123}})
    for (unsigned Bit = 0; Bit < 8; ++Bit) {
      Word->push_back(D.Gates.createInput());
      Inputs.push_back(Value >> Bit & 1);
    }
  const Bits Product = D.sum({Addend::product({A}, {B})}, 16);

  NetworkCache Cache;
  const RealizeOptions Opts{{findAlgorithm("optimal"), Cell::Cla2}};
  const Realization Built = realize(D, Product, Opts, Cache);
  const RealizedSum &Only = Built.Sums.front();
  uint64_t Result = 0;
  for (auto [Bit, Value] :
       llvm::enumerate(Built.Gates.simulate(Inputs, Built[Product])))
    Result |= (Value & 1) << Bit;
  llvm::outs() << "product " << Result << " of " << Only.Final.Outputs.size()
               << " bits\n";
}
