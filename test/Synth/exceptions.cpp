// A failed check of the library is undefined only if nothing catches it.
// REQUIRES: clang
#include <array>

static constexpr std::array<int, 3> Table{1, 2, 3};

// RUN: %exits 2 igef-synth %s --top=caught | FileCheck %s
// CHECK: exceptions.cpp:[[#@LINE+3]]: an exception from here may be caught
int caught(unsigned Index) {
  try {
    return Table.at(Index);
  } catch (...) {
    return -1;
  }
}

// RUN: igef-synth %s --top=guarded --prove
int guarded(unsigned Index) {
  try {
    return Table.at(Index % 3);
  } catch (...) {
    return -1;
  }
}

// RUN: igef-synth %s --top=fatal --prove
int fatal(unsigned Index) noexcept { return Table.at(Index); }
