//===- PortOrder.h - The order of ports, and of their bits ------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_PORTORDER_H
#define IGEF_TOOLS_SYNTH_PORTORDER_H

#include "igef/Synth/Entry.h"

#include "llvm/Support/CommandLine.h"

namespace igef {

class PortOrderFlags {
public:
  explicit PortOrderFlags(llvm::cl::OptionCategory &Category) : Own(Category) {}

  /// Exits if they do not go with the kind of ports or of output.
  void validate(bool HasDeclaredPorts, bool IsWordLevel) const;
  /// Exits if they do not name each port once.
  void rearrange(PortMap &Ports) const;

private:
  using Help = llvm::cl::desc;
  enum class First : uint8_t { Least, Most };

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
  llvm::cl::opt<First> BitOrder{
      "bit-order", Help("Which bit of a port is its first wire [lsb]"),
      llvm::cl::values(clEnumValN(First::Least, "lsb", "The least significant"),
                       clEnumValN(First::Most, "msb", "The most significant")),
      Own};
  llvm::cl::opt<First> ByteOrder{
      "byte-order", Help("How an array is read as one number [little]"),
      llvm::cl::values(
          clEnumValN(First::Least, "little", "Element 0 is least significant"),
          clEnumValN(First::Most, "big", "Element 0 is most significant")),
      Own};
};

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_PORTORDER_H
