//===- TruthTable.h - Functions of six inputs, in one word ------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_GATES_TRUTHTABLE_H
#define IGEF_LIB_OPTIMIZE_GATES_TRUTHTABLE_H

#include <cstdint>

namespace igef::truth {

using Table = uint64_t;
constexpr unsigned NumInputs = 6;
constexpr Table Ones = ~Table(0);
constexpr Table Inputs[NumInputs] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                     0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                     0xffff0000ffff0000, 0xffffffff00000000};

constexpr Table invertedIf(Table F, bool Invert) { return Invert ? ~F : F; }

/// \p F with one input held at \p Value.
constexpr Table cofactor(Table F, unsigned Input, bool Value) {
  const Table Half = F & invertedIf(Inputs[Input], !Value);
  return Half | (Value ? Half >> (1 << Input) : Half << (1 << Input));
}

constexpr bool reads(Table F, unsigned Input) {
  return (F >> (1 << Input) ^ F) & ~Inputs[Input];
}

/// Exchanges two inputs, of which \p Low is the lower.
constexpr Table swapped(Table F, unsigned Low, unsigned High) {
  const unsigned Distance = (1 << High) - (1 << Low);
  const Table Moved = (F >> Distance ^ F) & Inputs[Low] & ~Inputs[High];
  return F ^ Moved ^ Moved << Distance;
}

} // namespace igef::truth

#endif // IGEF_LIB_OPTIMIZE_GATES_TRUTHTABLE_H
