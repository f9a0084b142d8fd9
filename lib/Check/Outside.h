//===- Outside.h - What outside code does in one test ---------------------===//
//
// The first run that makes a call picks its result and what it writes, and the
// runs that follow get the same.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_CHECK_OUTSIDE_H
#define IGEF_LIB_CHECK_OUTSIDE_H

#include "Interpreter.h"
#include "Literals.h"
#include <deque>

namespace igef {

/// For the name of a callee: the lanes that it returns, call after call.
using CallResults = std::map<std::string, std::deque<llvm::APInt>>;

/// Empty for a call through a pointer.
inline std::string calleeName(const llvm::CallBase &Call) {
  return Call.isIndirectCall() ? "" : Call.getCalledOperand()->getName().str();
}

struct OutsideWorld {
  OutsideWorld(ValuePicker &Values, CallResults Wanted)
      : Values(Values), Wanted(std::move(Wanted)) {}

  struct Reply {
    Effect Request;
    const llvm::CallBase *Site;
    /// For a call that reads hidden state: how many calls may have changed it.
    size_t Age = 0;
    Datum Result = {};
    /// It leaves the bytes alone that are not defined here.
    NamedBytes Written = {};
  };
  /// Memory that a call has returned.
  struct Block {
    const llvm::CallBase *Source;
    std::vector<Byte> Bytes;
  };
  static constexpr uint32_t MaxBlocks = 32;

  ValuePicker &Values;
  /// These results are used up before any are picked.
  CallResults Wanted;
  /// The calls with side effects, in their order.
  std::deque<Reply> Actions;
  /// The others. Their results depend only on what they can read.
  std::deque<Reply> Queries;
  std::vector<Block> Blocks;
  /// The last of the actions that might never return, and one that does not.
  std::optional<size_t> MayExit, Exit;
  /// A callee of which the optimizer may know more than its attributes say. An
  /// arbitrary result may be one that it never gives.
  std::string Familiar;

  bool isUsed() const { return !Actions.empty() || !Queries.empty(); }
};

} // namespace igef

#endif // IGEF_LIB_CHECK_OUTSIDE_H
