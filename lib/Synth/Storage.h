//===- Storage.h - Memory that holds signals --------------------*- C++ -*-===//
//
// A pointer is a word like any other: an object's number above an offset. Where
// its bits are not constant, an access becomes a tree of multiplexers.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_SYNTH_STORAGE_H
#define IGEF_LIB_SYNTH_STORAGE_H

#include "igef/Datapath/Arithmetic.h"

#include "llvm/Support/Error.h"

#include "GuardSolver.h"
#include <memory>

namespace igef {

/// What has been written on one path, by object. Paths share until they write.
using Contents = std::map<unsigned, std::shared_ptr<Bits>>;

class Storage {
public:
  static constexpr uint64_t MaxBytes = 1 << 17;

  struct Object {
    /// An argument has no known size: it ends with the last byte that is read.
    bool IsArgument = false;
    uint64_t Size = MaxBytes;
    /// What it holds at first; zeros above that. For an argument, the inputs so
    /// far.
    Bits Initial = {};
    /// Why it cannot be read, or written.
    std::string NoRead = {};
    std::string NoWrite = {};
    uint64_t WrittenBits = 0;
  };

  Storage(Datapath &D, unsigned PointerBits, uint64_t MaxGates)
      : Guards(D), D(D), PointerBits(PointerBits),
        OffsetBits(PointerBits >= 64 ? 32 : 18), MaxGates(MaxGates) {}

  unsigned create(Object New);
  Object &operator[](unsigned Id) { return Objects[Id]; }
  Bits addressOf(unsigned Id) const;
  /// \p Pointer, moved by the sum of \p Steps.
  Bits advance(WordRef Pointer, std::vector<Addend> Steps);

  llvm::Expected<Bits> load(const Contents &Now, WordRef Pointer,
                            uint64_t NumBits);
  llvm::Error store(Contents &Now, WordRef Pointer, WordRef Value);
  /// Forgets the object at the constant \p Pointer.
  void release(Contents &Now, WordRef Pointer) const {
    Now.erase(constantValue(Pointer.drop_front(OffsetBits))->getZExtValue());
  }
  Contents merge(Signal Select, const Contents &IfOne, const Contents &IfZero);

  /// The bits of an argument up to the last that any path has written.
  Bits finalValue(const Contents &Now, unsigned Id);
  /// The bits that have been moved, as a measure of time.
  uint64_t work() const { return Work; }

  /// What holds on the present path.
  Bits Conditions;

  /// Set by an access that is undefined or cannot happen, and so ends its path.
  bool IsDeadEnd = false;

private:
  /// Where a pointer may point, with the signals that decide it.
  struct Target {
    unsigned Id;
    uint64_t Offset;
    Bits Conditions;
  };

  llvm::Expected<std::vector<Target>> targetsOf(WordRef Pointer, uint64_t Bytes,
                                                bool Writes);
  Signal read(const Bits *Written, unsigned Id, uint64_t Bit);
  Bits pick(const Contents &Now, llvm::ArrayRef<Target> Targets, size_t Level,
            uint64_t NumBits);

  GuardSolver Guards;
  Datapath &D;
  const unsigned PointerBits, OffsetBits;
  const uint64_t MaxGates;
  uint64_t Work = 0;
  std::vector<Object> Objects = {{false, 0}}; // The first is for null.
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_STORAGE_H
