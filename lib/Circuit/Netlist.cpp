//===- Netlist.cpp - A circuit with named ports ---------------------------===//

#include "igef/Circuit/Netlist.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

Netlist::Netlist(StringRef Name, const Circuit &Source, ArrayRef<Signal> Inputs,
                 ArrayRef<Signal> Outputs, std::vector<Port> InputPorts,
                 std::vector<Port> OutputPorts)
    : Name(NameTable().claim(Name)), Gates(Source.model()),
      InputPorts(std::move(InputPorts)), OutputPorts(std::move(OutputPorts)) {
  NameTable Names;
  for (Port &P : concat<Port>(this->InputPorts, this->OutputPorts))
    P.Name = Names.claim(P.Name);

  const BitVector IsFlipped = findFlippedXors(Source, Outputs);
  this->Outputs = Source.copyTo(Gates, Inputs, Outputs,
                                [&](const Gate &G, Signal A, Signal B) {
                                  if (IsFlipped[&G - Source.gates().data()])
                                    return ~Gates.createLike(G, A, ~B);
                                  return Gates.createLike(G, A, B);
                                });
}

Netlist Netlist::asAig() const {
  // With both inputs the same, createAnd() drops a wire.
  Circuit Aig;
  Bits AigOutputs = Gates.copyTo(
      Aig, Gates.inputs(), Outputs, [&](const Gate &G, Signal A, Signal B) {
        if (G.Op == Gate::And)
          return Aig.createAnd(A, B);
        Signal Either = ~Aig.createAnd(~A, ~B);
        return G.Op == Gate::Or ? Either
                                : Aig.createAnd(Either, ~Aig.createAnd(A, B));
      });
  for (Signal Input : Aig.inputs())
    Aig.overrideTime(Input, 0);
  return {Name, Aig, Aig.inputs(), AigOutputs, InputPorts, OutputPorts};
}

/// Of those with one extension, the first is meant by it.
static const NetlistFormat NetlistFormats[] = {
    {".v", writeVerilog, false, "verilog"},
    {".aig", writeBinaryAiger, false, "aig"},
    {".aag", writeAsciiAiger, false, "aag"},
    {".bristol", writeBristol, true, "bristol"},
    {".bristol", writeOldBristol, true, "bristol-old"},
};

Expected<const NetlistFormat *> findNetlistFormat(StringRef Path) {
  // The public Bristol files are named so, and MP-SPDZ reads no other name.
  const StringRef Name = Path.ends_with_insensitive(".txt") ? ".bristol" : Path;
  for (const NetlistFormat &Format : NetlistFormats)
    if (Name.ends_with_insensitive(Format.Extension))
      return &Format;
  return makeError("cannot tell the format of '" + Path +
                   "'; end the name in .v, .aig, .aag, .bristol or .txt");
}

Expected<const NetlistFormat *> netlistFormatNamed(StringRef Name) {
  for (const NetlistFormat &Format : NetlistFormats)
    if (Name == Format.Name || Name == Format.Extension.drop_front())
      return &Format;
  return makeError(
      "there is no format '" + Name + "'; give one of " +
      join(map_range(NetlistFormats,
                     [](const NetlistFormat &F) { return F.Name; }),
           ", "));
}

} // namespace igef
