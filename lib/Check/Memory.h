//===- Memory.h - The memory of one interpreted call ------------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_MEMORY_H
#define IGEF_LIB_CHECK_MEMORY_H

#include "Interpreter.h"
#include "llvm/IR/DataLayout.h"
#include "llvm/Support/ModRef.h"
#include <deque>

namespace igef {

/// What an address is based on: a parameter, a global or a local. Parameters
/// that overlap are objects in one block of bytes.
struct Object {
  /// The object that holds the bytes, and where in them this one starts.
  uint32_t Block = 0;
  uint64_t Start = 0;
  std::vector<Byte> Bytes = {};
  /// The address of the first of those bytes, within its region.
  uint64_t Skew = 0;
  /// The bytes below it do not exist.
  uint64_t Begin = 0;
  bool IsAlive = true;
  bool IsWritable = true;
  /// What the attributes allow through it.
  llvm::ModRefInfo Rights = llvm::ModRefInfo::ModRef;
  /// The argument, global or instruction that it stands for.
  const llvm::Value *Source = nullptr;
  Footprint Used = {};
  /// Whether the code has looked at its address.
  bool IsExposed = false;
};

/// An address is a block's number above an offset. A bad access stops the run.
class Memory {
public:
  /// Objects below \p FirstFree are the caller's to set up. \p Provide may do
  /// so when one is first used.
  Memory(const llvm::DataLayout &Layout, Outcome &Out, const RunOptions &Opts,
         uint32_t FirstFree, std::function<void(uint32_t)> Provide)
      : Layout(Layout), Out(Out), Opts(Opts),
        OffsetBits(Layout.getPointerSizeInBits() >= 64 ? 32
                   : Layout.getPointerSizeInBits() <= 16 && Opts.IsCircuit
                       ? 10
                       : 20),
        Objects(FirstFree), Provide(std::move(Provide)) {}

  Object &operator[](uint32_t Id) { return Objects[Id]; }
  /// The object of \p Pointer, ready for use; null if it has none.
  Object *objectOf(const Scalar &Pointer);
  Scalar addressOf(uint32_t Id) const;
  /// How far \p Pointer is from the start of the block of \p Based.
  llvm::APInt offsetIn(const Object &Based, const Scalar &Pointer) const;
  /// Whether \p Pointer is in its object, or just behind it.
  bool claimInBounds(const Scalar &Pointer);

  /// Returns the new object's number, or 0.
  uint32_t allocate(uint64_t Size, const llvm::Value &Source);
  bool allocateAt(uint32_t Id, uint64_t Size, const llvm::Value &Source);
  /// Makes the bytes of a local as if never written.
  void forget(uint32_t Id);
  void release(uint32_t Id);
  /// Every object is smaller.
  uint64_t maxSize() const;
  uint32_t size() const { return Objects.size(); }

  /// Empty if the access is not allowed.
  llvm::MutableArrayRef<Byte> access(const Datum &Pointer, uint64_t Size,
                                     llvm::Align Alignment,
                                     llvm::ModRefInfo Does);
  Datum decode(llvm::ArrayRef<Byte> Bytes, llvm::Type *Ty);
  void encode(llvm::MutableArrayRef<Byte> Bytes, llvm::Type *Ty,
              const Datum &Value);

  /// What the functions that are running may do to globals.
  llvm::ModRefInfo RightsToGlobals = llvm::ModRefInfo::ModRef;

private:
  const llvm::DataLayout &Layout;
  Outcome &Out;
  const RunOptions &Opts;
  unsigned OffsetBits;
  uint64_t Allocated = 0;
  /// The first stands for none.
  std::deque<Object> Objects;
  std::function<void(uint32_t)> Provide;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_MEMORY_H
