//===- Interface.cpp - Arguments and results as ports ---------------------===//

#include "Interface.h"
#include "igef/Support/Error.h"

using namespace llvm;

namespace igef {

constexpr StringLiteral NoAddresses =
    "an address means nothing outside the circuit; use an index";

static Error checkPortType(Type *Ty, const DataLayout &Layout, bool IsResult) {
  if (Ty->isScalableTy())
    return makeError("a port is a scalable vector, which has no fixed width; "
                     "use an array");
  auto Lanes = laneTypes(Ty, Layout);
  if (!Lanes || Ty->getScalarSizeInBits() > MaxNetworkWidth)
    return makeError("a port is wider than " + Twine(MaxNetworkWidth) +
                     " bits; split it");
  for (const LaneType &Lane : *Lanes)
    if (Lane.Ty->isPointerTy() && (IsResult || Lane.Ty != Ty))
      return makeError(NoAddresses);
  return Error::success();
}

Error Interface::createArguments() {
  const DataLayout &Layout = Top.getDataLayout();
  Expected<GivenArrivals> Given = readGivenArrivals(Top);
  if (!Given)
    return Given.takeError();
  if (Error E = checkPortType(Top.getReturnType(), Layout, true))
    return E;
  for (const Argument &Arg : Top.args()) {
    if (Error E = checkPortType(Arg.getType(), Layout, false))
      return E;
    LaneBits &Value = Arguments.emplace_back();
    unsigned &Id = ArgumentObjects.emplace_back();
    if (Arg.getType()->isPointerTy()) {
      Storage::Object Pointee{!Arg.hasStructRetAttr()};
      if (Type *Ty = Arg.getPointeeInMemoryValueType())
        Pointee.Size =
            std::min<uint64_t>(Layout.getTypeAllocSize(Ty), Storage::MaxBytes);
      Id = Memory.create(std::move(Pointee));
      Value.push_back(Address::of(Id, Layout.getPointerSizeInBits()).lane());
      continue;
    }
    const std::vector<Time> Times = Given->lookup(&Arg);
    const auto Lanes = laneTypes(Arg.getType(), Layout);
    for (const LaneType &Lane : *Lanes) {
      Value.emplace_back();
      for (unsigned Bit = 0; Bit < Lane.Width; ++Bit)
        Value.back().push_back(
            Result.Logic.Gates.createInput(Times.empty() ? 0 : Times[Bit]));
    }
  }
  return Error::success();
}

Error Interface::createPorts(const Path &End) {
  auto Leaves = [](const SourceLine &Line, const Twine &Port) {
    return makeAddressError(Line.str() + ": a pointer leaves through " + Port +
                            ", but " + NoAddresses);
  };
  Memory.Conditions = End.Conditions;
  LaneBits Returned = End.Values;
  const auto Lanes = laneTypes(Top.getReturnType(), Top.getDataLayout());
  for (auto [Lane, Type] : zip_equal(Returned, *Lanes)) {
    if (Memory.mayBeSet(WordRef(Lane).drop_front(Type.Width)))
      return Leaves(SourceLine::ofReturn(Top), "the result");
    Lane.resize(Type.Width);
  }

  auto AddPort = [](std::vector<Port> &Ports, Bits &All,
                    const std::string &Name, ArrayRef<Bits> Value) {
    const size_t Before = All.size();
    for (const Bits &Lane : Value)
      append_range(All, Lane);
    if (All.size() > Before)
      Ports.push_back({Name, unsigned(All.size() - Before)});
    return All.size() - Before;
  };
  AddPort(Result.OutputPorts, Result.Outputs, "result", Returned);
  const std::vector<std::string> Names = argumentNames(Top);
  for (auto [Arg, Name, Value, Id] :
       zip_equal(Top.args(), Names, Arguments, ArgumentObjects)) {
    const LaneBits Read = Id ? LaneBits{Memory[Id].Initial} : Value;
    const Data Written =
        Id && !Arg.hasByValAttr() ? Memory.finalValue(End.Memory, Id) : Data();
    if (Memory.mayBeSet(Written.Tags))
      return Leaves(Result.Origins[Memory[Id].TaggedAt], "'" + Name + "'");
    for (uint64_t Byte = 0; Byte < Written.Word.size() / 8; ++Byte)
      if (Memory.isUntouched(End.Memory, Id, Byte))
        Result.UntouchedOutputs.emplace(Arg.getArgNo(), Byte);
    const unsigned In = AddPort(Result.InputPorts, Result.Inputs, Name, Read);
    Result.ArgumentBits.emplace_back(
        In, AddPort(Result.OutputPorts, Result.Outputs,
                    In ? Name + "_out" : Name, Written.Word));
  }
  return Error::success();
}

} // namespace igef
