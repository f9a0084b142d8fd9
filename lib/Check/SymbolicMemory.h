//===- SymbolicMemory.h - Memory that holds formulas ------------*- C++ -*-===//

#ifndef IGEF_LIB_CHECK_SYMBOLICMEMORY_H
#define IGEF_LIB_CHECK_SYMBOLICMEMORY_H

#include "Semantics.h"
#include <map>
#include <memory>

namespace igef {

struct SymbolicByte {
  Symbol Value;
  /// When nothing is known of it: a dead local, or a byte that is no input.
  Lit IsAbsent = False;
};

using SymbolicBytes = std::vector<SymbolicByte>;

/// The objects that one path has written. Paths share one until they write it.
using MemoryState = std::map<unsigned, std::shared_ptr<SymbolicBytes>>;

/// When an access goes wrong.
struct AccessFaults {
  Lit Undefined = False;
  /// It may be fine, but the formula cannot say what it does.
  Lit Unknown = False;
};

class SymbolicMemory {
public:
  struct Object {
    SymbolicBytes Initial;
    /// The caller's memory may go on beyond the bytes that are here.
    bool IsWhole = true;
    bool IsWritable = true;
    /// If not, an absent byte is dead, and cannot be written.
    bool IsParameter = false;
  };

  explicit SymbolicMemory(Formula &F) : F(F), Meaning(F) {}

  unsigned create(Object New);
  Object &operator[](unsigned Id) { return Objects[Id]; }
  const SymbolicBytes &contents(const MemoryState &Now, unsigned Id) const;

  Symbols read(const MemoryState &Now, const Symbol &Pointer, uint64_t Size,
               AccessFaults &Faults);
  void write(MemoryState &Now, const Symbol &Pointer,
             llvm::ArrayRef<Symbol> Bytes, AccessFaults &Faults);
  MemoryState choose(Lit Select, const MemoryState &IfTrue,
                     const MemoryState &IfFalse);

private:
  SymbolicByte choose(Lit Select, const SymbolicByte &IfTrue,
                      const SymbolicByte &IfFalse);
  /// The offset bits that tell the places in bounds apart, and the last such
  /// place; nothing if there is none.
  using Reach = std::pair<llvm::ArrayRef<Lit>, uint64_t>;
  std::optional<Reach> reach(const Symbol &Pointer, unsigned Id, Lit When,
                             uint64_t Size, AccessFaults &Faults);
  void checkPointer(const Symbol &Pointer, AccessFaults &Faults);
  SymbolicBytes pick(const SymbolicBytes &From, llvm::ArrayRef<Lit> Offset,
                     uint64_t High, uint64_t Last, uint64_t Size);

  Formula &F;
  Semantics Meaning;
  std::vector<Object> Objects;
};

} // namespace igef

#endif // IGEF_LIB_CHECK_SYMBOLICMEMORY_H
