//===- PortOrder.h - The order of ports, and of their bits ------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_PORTORDER_H
#define IGEF_TOOLS_SYNTH_PORTORDER_H

#include "igef/Synth/Entry.h"

#include "llvm/Support/CommandLine.h"

namespace igef {

class PortOrderFlags {
public:
  explicit PortOrderFlags(llvm::cl::OptionCategory &Category) : Own(Category) {}

  /// Exits if a value is unknown, or does not go with the kind of output.
  void validate(bool IsWordLevel) const;
  bool turnsArrays() const { return ByteOrder == "big"; }
  /// Exits if they do not name each port once.
  void rearrange(PortMap &Ports) const;

private:
  using Help = llvm::cl::desc;

  void rearrange(const llvm::cl::opt<std::string> &Flag,
                 std::vector<Port> &Ports, std::vector<size_t> &Places) const;
  std::vector<size_t> inOrder(const Port &P,
                              llvm::ArrayRef<size_t> Places) const;

  llvm::cl::cat Own;
  llvm::cl::opt<std::string> Inputs{
      "inputs", llvm::cl::value_desc("a+b,c"),
      Help("The order of the input ports; + joins them into one"), Own};
  llvm::cl::opt<std::string> Outputs{"outputs", llvm::cl::value_desc("a+b,c"),
                                     Help("The same for the outputs"), Own};
  llvm::cl::opt<std::string> BitOrder{
      "bit-order", llvm::cl::init("lsb"), llvm::cl::value_desc("lsb|msb"),
      Help("Which bit of a port is its first wire [lsb]"), Own};
  llvm::cl::opt<std::string> ByteOrder{
      "byte-order", llvm::cl::init("little"),
      llvm::cl::value_desc("little|big"),
      Help("With big, element 0 of an array is most significant [little]"),
      Own};
};

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_PORTORDER_H
