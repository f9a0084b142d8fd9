//===- Memory.h - The memory of one interpreted call ------------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_MEMORY_H
#define IGEF_LIB_CHECK_MEMORY_H

#include "Interpreter.h"
#include "llvm/IR/DataLayout.h"
#include <functional>

namespace igef {

/// An address is a block's number above an offset. A bad access stops the run.
class Memory {
public:
  /// Blocks below \p FirstFree are the caller's to place. \p Provide may do so
  /// when one is first touched.
  Memory(const llvm::DataLayout &Layout, Outcome &Out, bool KeepsUnknown,
         uint64_t FirstFree, std::function<void(uint64_t)> Provide)
      : Layout(Layout), Out(Out), KeepsUnknown(KeepsUnknown),
        OffsetBits(Layout.getPointerSizeInBits() >= 64 ? 32 : 20),
        NextBlock(FirstFree), Provide(std::move(Provide)) {}

  unsigned offsetBits() const { return OffsetBits; }
  Datum addressOf(uint64_t Id) const {
    return {{llvm::APInt(64, Id << OffsetBits)
                 .zextOrTrunc(Layout.getPointerSizeInBits())}};
  }
  Block &operator[](uint64_t Id) { return Blocks[Id]; }
  Block *find(uint64_t Id);
  Datum allocate(uint64_t Size) { return allocateAt(NextBlock++, Size); }
  Datum allocateAt(uint64_t Id, uint64_t Size);

  /// The block and the offset in it, or null.
  std::pair<Block *, uint64_t> access(const Datum &Pointer, uint64_t Size,
                                      bool Writes);
  Datum load(const Datum &Pointer, llvm::Type *Ty);
  void store(const Datum &Pointer, llvm::Type *Ty, const Datum &Value);
  void copy(const Datum &To, const Datum &From, uint64_t Size);

private:
  const llvm::DataLayout &Layout;
  Outcome &Out;
  bool KeepsUnknown;
  unsigned OffsetBits;
  uint64_t NextBlock;
  std::function<void(uint64_t)> Provide;
  uint64_t Allocated = 0;
  std::map<uint64_t, Block> Blocks;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_MEMORY_H
