//===- PortMap.cpp - From the entry's bits to the user's ports ------------===//

#include "igef/Support/Error.h"
#include "igef/Synth/Entry.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

Bits PortMap::pick(ArrayRef<Signal> All, ArrayRef<size_t> Places) {
  Bits Picked;
  // The end of the outputs is missing if nothing defined is stored there.
  for (size_t Place : Places)
    Picked.push_back(Place < All.size() ? All[Place] : Signal());
  return Picked;
}

Netlist PortMap::apply(const Netlist &Whole) const {
  if (Inputs.size() == Whole.Gates.inputs().size() &&
      Outputs.size() == Whole.Outputs.size() && is_sorted(Inputs) &&
      is_sorted(Outputs)) {
    Netlist Renamed = Whole;
    const Netlist Names(Whole.Name, Circuit(), {}, {}, InputPorts, OutputPorts);
    Renamed.InputPorts = Names.InputPorts;
    Renamed.OutputPorts = Names.OutputPorts;
    return Renamed;
  }
  return {Whole.Name,
          Whole.Gates,
          pick(Whole.Gates.inputs(), Inputs),
          pick(Whole.Outputs, Outputs),
          InputPorts,
          OutputPorts};
}

/// What the calling convention has given the first \p Count bits stays.
static void keepPorts(ArrayRef<Port> All, size_t Count,
                      std::vector<Port> &Ports, std::vector<size_t> &Places) {
  append_range(Places, seq<size_t>(0, Count));
  for (const Port *Next = All.data(); Count > 0; Count -= Next++->Width)
    Ports.push_back(*Next);
}

/// Each field is an argument, whose bits are counted from \p Starts.
static void addRegisters(const Entry::Value &V, ArrayRef<size_t> Starts,
                         ArrayRef<Signal> Nexts, std::vector<Register> &State) {
  unsigned Argument = V.FirstArgument;
  auto First = V.FirstBits.begin();
  for (const Port &P : V.Ports)
    for (size_t End = Starts[Argument] + P.Width; Starts[Argument] < End;
         ++Argument) {
      const unsigned Width = Starts[Argument + 1] - Starts[Argument];
      const size_t Element = (Starts[Argument] + P.Width - End) / Width;
      // What a mask clears is a word of its own, so the rest can be an
      // accumulator.
      unsigned Kept = Width;
      while (Kept > 0 && Kept <= Nexts.size() && Nexts[Kept - 1].isConstant())
        --Kept;
      Nexts = Nexts.drop_front(std::min<size_t>(Width, Nexts.size()));
      for (unsigned Bit = 0; Bit < Width; ++Bit)
        State.push_back(
            {Register::State, 0, *First++,
             Width == P.Width ? P.Name : P.Name + "_" + utostr(Element), Bit,
             2 * Argument + (Bit >= Kept)});
    }
}

/// \p Values are the bits of the state \p V. Its next values start at \p Next
/// among all the \p Outputs of the netlist.
static void findUnsetMembers(const Entry::Value &V, WordRef Values,
                             WordRef Outputs, size_t Next,
                             const Datapath &Logic, PortMap &Map) {
  for (const Port &Member : V.Ports) {
    const WordRef Own = Values.take_front(Member.Width);
    if (Own == Outputs.slice(Next, Member.Width)) {
      // Its own next value is no reader.
      Bits Others = Outputs.take_front(Next);
      append_range(Others, Outputs.drop_front(Next + Member.Width));
      const BitVector IsRead = Logic.cone(Others);
      if (any_of(Own, [&](Signal S) { return IsRead[S.gate()]; }))
        Map.UnsetMembers.emplace_back(V.StateName, Member.Name);
    }
    Values = Values.drop_front(Member.Width);
    Next += Member.Width;
  }
}

Expected<PortMap> mapPorts(const Entry &Door, const Extraction &Extracted) {
  const std::vector<size_t> Starts = Extracted.inputStarts();
  auto InputsOf = [&](unsigned First, unsigned End) {
    return ArrayRef(Extracted.Inputs)
        .slice(Starts[First], Starts[End] - Starts[First]);
  };
  const size_t Kept =
      Extracted.Outputs.size() -
      (Door.HasOutputArgument ? Extracted.ArgumentBits.back().second : 0);
  const ArrayRef<Signal> Stored = ArrayRef(Extracted.Outputs).drop_front(Kept);
  // What comes out as it went in is not written.
  auto IsChanged = [&](const Entry::Value &V) {
    return !V.OutputBits.empty() &&
           ArrayRef(PortMap::pick(Stored, V.OutputBits)) !=
               InputsOf(V.FirstArgument, V.EndArgument);
  };
  auto IsOutput = [&](const Entry::Value &V) {
    return !V.StateName.empty() || IsChanged(V);
  };

  PortMap Map;
  keepPorts(Extracted.InputPorts, Starts[Door.KeptArguments], Map.InputPorts,
            Map.Inputs);
  keepPorts(Extracted.OutputPorts, Kept, Map.OutputPorts, Map.Outputs);
  for (const Entry::Value &V : make_filter_range(Door.Values, IsOutput))
    for (size_t Place : V.OutputBits)
      Map.Outputs.push_back(Kept + Place);
  const Bits Outputs = PortMap::pick(Extracted.Outputs, Map.Outputs);
  const BitVector Matters = Extracted.Logic.cone(Outputs);
  auto AnyMatters = [&](ArrayRef<Signal> Word) {
    return any_of(Word, [&](Signal S) { return Matters[S.gate()]; });
  };

  for (const Entry::Value &V : Door.Values) {
    if (!V.StateName.empty()) {
      append_range(Map.Inputs,
                   seq(Starts[V.FirstArgument], Starts[V.EndArgument]));
      addRegisters(V, Starts, PortMap::pick(Stored, V.OutputBits), Map.State);
      if (!V.HasInitializer && !V.Ports.empty() && Map.UnsetMembers.empty())
        findUnsetMembers(V, InputsOf(V.FirstArgument, V.EndArgument), Outputs,
                         lower_bound(Map.Outputs, Kept + V.OutputBits.front()) -
                             Map.Outputs.begin(),
                         Extracted.Logic, Map);
      // A C++ local and its guard have one name.
      if (none_of(Door.Values,
                  [&](const Entry::Value &Part) {
                    return Part.StateName == V.StateName && IsChanged(Part);
                  }) &&
          !is_contained(Map.UnchangedState, V.StateName))
        Map.UnchangedState.push_back(V.StateName);
      continue;
    }
    const bool Writes = IsOutput(V),
               Reads = !Writes ||
                       AnyMatters(InputsOf(V.FirstArgument, V.EndArgument));
    if (Reads) {
      append_range(Map.InputPorts, V.Ports);
      append_range(Map.Inputs,
                   seq(Starts[V.FirstArgument], Starts[V.EndArgument]));
    }
    for (const Port &P : ArrayRef(V.Ports).take_front(Writes ? SIZE_MAX : 0))
      Map.OutputPorts.emplace_back(P).Name += Reads ? "_out" : "";
  }
  for (const Entry::Suspect &Global : Door.Suspects)
    if (AnyMatters(InputsOf(Global.Argument, Global.Argument + 1)))
      Map.MissingState.push_back(Global);
  if (Map.OutputPorts.empty())
    return makeError(SourceLine::ofStart(*Door.Code).str() + ": " + NoOutput);
  return Map;
}

} // namespace igef
