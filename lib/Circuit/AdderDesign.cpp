//===- AdderDesign.cpp - One adder for a profile --------------------------===//

#include "igef/Circuit/AdderDesign.h"
#include "igef/Circuit/TimingView.h"
#include "igef/Network/Bounds.h"

using namespace llvm;

namespace igef {

AdderDesign::AdderDesign(ArrayRef<Time> Profile, ArrayRef<Time> Required,
                         const DelayModel &Model, const AdderStyle &Style,
                         bool HasCarryIn)
    : Profile(Profile), Kind(Style.Kind),
      Problem(CarryProblem::fromProfile(Profile, Model, Style.Kind)),
      Gates(Model), HasCarryIn(HasCarryIn) {
  AdderRequest Request{{}, {}, false, AdderRequest::CarryOut};
  for (Bits *Operand : {&Request.A, &Request.B})
    for (Time At : Profile.drop_front(HasCarryIn))
      Operand->push_back(Gates.createInput(At));
  // A bit that is added to itself is its own carry.
  if (HasCarryIn) {
    Request.A.insert(Request.A.begin(), Gates.createInput(Profile.front()));
    Request.B.insert(Request.B.begin(), Request.A.front());
  }
  NetworkCache Cache;
  AdderStyle Published = Style;
  Published.IsAsPublished = true;
  AdderBuilder Builder(Gates, Published, Cache);

  if (!Model.countsGates()) {
    Problem.Required = Required;
    Problem.MaxFanout = Style.MaxFanout;
    Network = buildNetwork(*Style.Method, Problem);
    Outputs = Builder.buildTimed(Request, Network).Outputs;
    Results = timeCarries(Network, Problem);
    CarryOut = Results.back();
    return;
  }

  // The carry-out is due with the top sum bit, or as soon after as it can be.
  Problem = Builder.poseProblem(Request);
  if (Style.Method->HeedsRequiredTimes) {
    std::vector<Time> Earliest = Builder.earliestOutputs(Request);
    Request.Required = Required;
    Request.Required.resize(Profile.size(),
                            *max_element(ArrayRef(Earliest).drop_back()));
    Request.Required.push_back(
        std::max(Request.Required.back(), Earliest.back()));
    Request.Hastened = Required.empty() ? Profile.size() : 0;
  }
  Adder Built = Builder.build(std::move(Request));
  Network = std::move(Built.Network);
  Outputs = std::move(Built.Outputs);
  const TimingView Times(Gates, Outputs);
  for (Signal S : Outputs)
    Results.push_back(Times.arrival(S));
  CarryOut = Results.back();
  Results.pop_back();
}

std::vector<Time> AdderDesign::bounds() const {
  const DelayModel &Model = Gates.model();
  std::vector<Time> Carries = carryBounds(Problem), Sums;
  if (!Model.countsGates())
    return Carries;
  // Where the sums go through the tree, all that is sure is that some tree of
  // gates joins the bits below.
  const bool EndsInXor = Kind != AdderCell::Csma && Kind != AdderCell::Elma;
  PrefixBound Below(std::min(
      {Model.And, Model.Or, Model.hasFreeXor() ? Model.And : Model.Xor}));
  for (auto [Bit, At] : enumerate(Profile)) {
    const Time HalfSum = At + Model.Xor;
    Sums.push_back(Bit == 0 && HasCarryIn ? Time(0)
                   : Bit > 0 && EndsInXor
                       ? std::max(HalfSum, Carries[Bit - 1]) + Model.Xor
                       : std::max(HalfSum, Below.ready()));
    Below.append(At);
  }
  return Sums;
}

Netlist AdderDesign::netlist() const {
  const unsigned Width = Profile.size() - HasCarryIn;
  std::vector<Port> Inputs = {{"a", Width}, {"b", Width}};
  if (HasCarryIn)
    Inputs.push_back({"cin", 1});
  return {"adder",        Gates,
          Gates.inputs(), ArrayRef(Outputs).drop_front(HasCarryIn),
          Inputs,         {{"sum", Width}, {"cout", 1}}};
}

} // namespace igef
