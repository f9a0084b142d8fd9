//===- PortOrder.cpp - The order of ports, and of their bits --------------===//

#include "PortOrder.h"
#include "../common/Tool.h"
#include "igef/Support/ShortList.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

void PortOrderFlags::validate(bool IsWordLevel) const {
  if (BitOrder != "lsb" && BitOrder != "msb")
    exitWithError("--bit-order takes lsb or msb");
  if (ByteOrder != "little" && ByteOrder != "big")
    exitWithError("--byte-order takes little or big");
  for (const cl::Option *Flag : {&Inputs, &Outputs})
    if (Flag->getNumOccurrences() > 1)
      exitWithError("--" + Flag->ArgStr +
                    " comes twice; give one list, with commas");
  if (IsWordLevel &&
      (Inputs.getNumOccurrences() || Outputs.getNumOccurrences() ||
       BitOrder == "msb" || turnsArrays()))
    exitWithError("--word-level keeps the ports in their order; leave it out "
                  "for --inputs, --outputs, --bit-order or --byte-order");
}

static std::string listPortNames(ArrayRef<Port> Ports) {
  return shortList(
      map_range(Ports, [](const Port &P) { return StringRef(P.Name); }));
}

/// The port of that name; or else those whose names go on after a "_", as the
/// fields of a struct and the inputs of a party do.
static SmallVector<size_t> findPortsNamed(ArrayRef<Port> Ports,
                                          StringRef Name) {
  SmallVector<size_t> Found;
  for (auto [Index, P] : enumerate(Ports))
    if (P.Name == Name)
      return {Index};
    else if (StringRef(P.Name).starts_with((Name + "_").str()))
      Found.push_back(Index);
  return Found;
}

std::vector<size_t> PortOrderFlags::inOrder(const Port &P,
                                            ArrayRef<size_t> Places) const {
  std::vector<size_t> Wires;
  const size_t Element =
      turnsArrays() && P.ElementWidth ? P.ElementWidth : P.Width;
  for (; !Places.empty(); Places = Places.drop_back(Element))
    append_range(Wires, Places.take_back(Element));
  if (BitOrder == "msb")
    std::reverse(Wires.begin(), Wires.end());
  return Wires;
}

void PortOrderFlags::rearrange(const cl::opt<std::string> &Flag,
                               std::vector<Port> &Ports,
                               std::vector<size_t> &Places) const {
  std::vector<std::vector<size_t>> Wires;
  // The places of the state come after those of the ports, and stay.
  auto Next = Places.begin();
  for (const Port &P : Ports) {
    Wires.push_back(
        inOrder(P, ArrayRef(Places).slice(Next - Places.begin(), P.Width)));
    Next = copy(Wires.back(), Next);
  }
  if (!Flag.getNumOccurrences())
    return;

  auto Refuse = [&](const Twine &Cause) {
    exitWithError("--" + Flag.ArgStr + ": " + Cause);
  };
  const std::vector<Port> Named = Ports;
  BitVector IsTaken(Ports.size());
  Ports.clear();
  Next = Places.begin();
  for (StringRef Group : split(Flag, ',')) {
    Port &Whole = Ports.emplace_back(Port{"", 0});
    for (StringRef Name : split(Group, '+')) {
      Name = Name.trim();
      const SmallVector<size_t> Parts = findPortsNamed(Named, Name);
      if (Parts.empty())
        Refuse((Name.empty() ? "a name is missing"
                             : "there is no such port '" + Name + "'") +
               (Named.empty() ? "; the function has none"
                              : "; give " + listPortNames(Named)));
      for (size_t Index : Parts) {
        if (IsTaken[Index])
          Refuse("'" + Named[Index].Name +
                 "' comes twice; give each port once");
        IsTaken.set(Index);
        Whole.IsSigned = Whole.Width == 0 && Named[Index].IsSigned;
        Whole.Width += Named[Index].Width;
        Next = copy(Wires[Index], Next);
      }
      Whole.Name += (Whole.Name.empty() ? "" : "_") + Name.str();
    }
  }
  if (!IsTaken.all())
    Refuse("'" + Named[IsTaken.find_first_unset()].Name +
           "' is left out; give each of " + listPortNames(Named));
}

void PortOrderFlags::rearrange(PortMap &Ports) const {
  rearrange(Inputs, Ports.InputPorts, Ports.Inputs);
  rearrange(Outputs, Ports.OutputPorts, Ports.Outputs);
}

} // namespace igef
