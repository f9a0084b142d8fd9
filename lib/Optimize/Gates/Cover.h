//===- Cover.h - Choosing among the ways to build each gate -----*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_GATES_COVER_H
#define IGEF_LIB_OPTIMIZE_GATES_COVER_H

#include "Recipe.h"

namespace igef {

/// Holds some ways to build each gate, and picks those that meet given times
/// with few gates, as a technology mapper picks cells.
class Cover {
public:
  /// A share is a size times this.
  static constexpr uint64_t ShareUnit = 64;

  explicit Cover(const GateGraph &Graph);

  /// Gates come in their order, all of them. Each starts with the way it has.
  void begin(uint32_t Id);
  /// One more way for that gate. \p How must outlive the cover.
  void offer(const Recipe &How, llvm::ArrayRef<uint32_t> Leaves);

  bool isLive(uint32_t Id) const { return Readers[Id]; }
  /// The earliest that a gate which has begun can be ready.
  Time earliest(uint32_t Id) const { return Fastest[Id].At; }
  /// Its share of the size of all that it needs, if it is that early.
  uint64_t share(uint32_t Id) const { return Fastest[Id].Share; }

  /// Patches that make each output ready at its time in \p Due, or else as
  /// early as it can be.
  Patchwork choose(llvm::ArrayRef<Time> Due);
  /// Patches that each save gates, and keep to \p Due.
  Patchwork shrink(llvm::ArrayRef<Time> Due);

private:
  struct Way {
    /// Null for the gate as it is.
    const Recipe *How;
    uint32_t FirstLeaf;
    uint32_t NumLeaves;
  };
  struct Choice {
    Time At;
    uint64_t Share;
    uint32_t Way;
  };

  template <typename Visitor>
  void forEachInput(uint32_t Id, uint32_t Index, Visitor Visit) const;
  unsigned ownSize(uint32_t Id, uint32_t Index) const;
  Choice rate(uint32_t Id, uint32_t Index, llvm::ArrayRef<Choice> Now) const;
  void findRequired(llvm::ArrayRef<Time> Due);
  uint64_t addUses(uint32_t Id, uint32_t Index, int Step);
  void chooseByShare();
  void chooseBySize();
  Patchwork finish(llvm::ArrayRef<Time> Due);

  const GateGraph &Graph;
  const TimingView Times;
  std::vector<Way> Ways;
  std::vector<uint32_t> Leaves;
  /// The ways of a gate end where those of the next begin.
  std::vector<uint32_t> FirstWay;
  /// How many gates and outputs read each gate, as given and as chosen.
  std::vector<uint32_t> Readers, Uses;
  std::vector<Choice> Fastest, Chosen;
  std::vector<Time> Required;
};

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_GATES_COVER_H
