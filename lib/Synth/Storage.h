//===- Storage.h - Memory that holds signals --------------------*- C++ -*-===//
//
// Where the bits of an address are not constant, an access becomes a tree of
// multiplexers.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_SYNTH_STORAGE_H
#define IGEF_LIB_SYNTH_STORAGE_H

#include "Address.h"
#include "GuardSolver.h"
#include "Progression.h"
#include "llvm/Support/Error.h"
#include <memory>

namespace igef {

/// What has been written on one path, by object. Paths share until they write.
using Contents = std::map<unsigned, std::shared_ptr<Bits>>;

/// What a row of bytes holds.
struct Data {
  Bits Word;
  /// The tag of an address for each byte, or nothing if all are plain.
  Bits Tags = {};

  /// The bytes of one lane.
  static Data of(Address Lane);
  Address asLane(Datapath &D, unsigned Width) const;
};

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
    /// The object that holds its tags, once it has any.
    unsigned Tags = 0;
    /// The origin of the last store of an address.
    uint32_t TaggedAt = 0;
    /// The name of the array parameter that it stands for, if any.
    llvm::StringRef Parameter = {};
  };

  Storage(Datapath &D, uint64_t MaxGates)
      : Bounds(D), Guards(D), Members(D), D(D), MaxGates(MaxGates) {}

  unsigned create(Object New);
  Object &operator[](unsigned Id) { return Objects[Id]; }
  void setInitial(unsigned Id, Data Image);
  /// \p Pointer, moved by the sum of \p Steps.
  Address advance(Address Pointer, std::vector<Addend> Steps);

  llvm::Expected<Data> load(const Contents &Now, const Address &Pointer,
                            uint64_t Bytes);
  llvm::Error store(Contents &Now, const Address &Pointer, const Data &Value);
  /// Forgets the object at the constant \p Pointer.
  void release(Contents &Now, const Address &Pointer) const;
  Contents merge(Signal Select, const Contents &IfOne, const Contents &IfZero);

  /// The bytes of an argument up to the last that any path has written.
  Data finalValue(const Contents &Now, unsigned Id);
  /// Whether no path has read or written this byte of an argument.
  bool isUntouched(const Contents &Now, unsigned Id, uint64_t Byte) const;
  /// Whether any of \p Signals may be 1 on the present path.
  bool mayBeSet(WordRef Signals);
  /// The bits that have been moved, as a measure of time.
  uint64_t work() const { return Work; }

  /// What holds on the present path.
  Bits Conditions;

  /// Set by an access that is undefined or cannot happen, and so ends its path.
  bool IsDeadEnd = false;
  /// Whether to find out if an access can lie outside its object.
  bool WatchesBounds = false;
  /// Answers that, and so leaves the other solvers their effort.
  GuardSolver Bounds;
  struct Overrun {
    /// The name of the object's array parameter, if it stands for one.
    llvm::StringRef Parameter;
    /// Whether no value of the index fits.
    bool IsCertain;
  };
  /// One for each object that an access may have missed, until someone asks.
  llvm::SmallVector<Overrun, 2> Overruns;

private:
  /// Where a pointer may point, with the signals that decide it.
  struct Target {
    unsigned Id;
    uint64_t Offset;
    Bits Conditions;
  };

  llvm::Expected<std::vector<Target>> targetsOf(const Contents &Now,
                                                const Address &Pointer,
                                                uint64_t Bytes, bool Writes);
  void keepMembersApart(const Contents &Now, const Address &Pointer,
                        uint64_t Bytes, std::vector<Target> &Targets);
  bool mayHoldAddress(const Contents &Now, const Target &Place, uint64_t Bytes);
  bool mayPointAt(const Address &Pointer, const Target &Place);
  Progression progressionOf(const Bits &Offset) const;
  Target tagsOf(Target Place) const;
  Signal read(const Bits *Written, unsigned Id, uint64_t Bit);
  Bits pick(const Contents &Now, llvm::ArrayRef<Target> Targets, size_t Level,
            uint64_t NumBits);
  Data pickData(const Contents &Now, std::vector<Target> Targets,
                uint64_t Bytes);
  void put(Contents &Now, const Target &Place, Signal IsHere, WordRef Word);

  GuardSolver Guards;
  /// Gets a question for each place, which must not use up the other's effort.
  GuardSolver Members;
  /// Of each variable offset that advance() has made.
  std::map<Bits, Progression> Progressions;
  Datapath &D;
  const uint64_t MaxGates;
  uint64_t Work = 0;
  std::vector<Object> Objects = {{false, 0}}; // The first is for null.
};

} // namespace igef

#endif // IGEF_LIB_SYNTH_STORAGE_H
