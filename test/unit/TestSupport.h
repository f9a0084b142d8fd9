//===- TestSupport.h - Helpers for the unit tests -------------------------===//

#ifndef IGEF_TEST_UNIT_TESTSUPPORT_H
#define IGEF_TEST_UNIT_TESTSUPPORT_H

#include "igef/Circuit/Circuit.h"
#include "igef/Network/Algorithms.h"
#include "igef/Transform/Plan.h"
#include "llvm/IR/Module.h"
#include "gtest/gtest.h"
#include <random>

namespace igef {

inline std::ostream &operator<<(std::ostream &OS, Time T) {
  return OS << T.str();
}

namespace test {

constexpr AdderCell AllCells[] = {AdderCell::Cla2, AdderCell::Cla1,
                                  AdderCell::Xor,  AdderCell::Cca,
                                  AdderCell::Csma, AdderCell::Elma};

/// How many times longer the random tests run; set by IGEF_STRESS.
unsigned stressFactor();

/// Flat, rising, falling, a hump, noise, or a few late bits.
std::vector<Time> randomProfile(std::mt19937 &Random, unsigned Width);

/// Every node joins adjacent earlier terms, and every carry reaches bit 0.
testing::AssertionResult isComplete(const PrefixNetwork &Network);

/// The closed form, computed with big integers.
Time leastDelay(llvm::ArrayRef<Time> Profile, unsigned Radix);

std::unique_ptr<llvm::Module> parse(llvm::StringRef IR,
                                    llvm::LLVMContext &Context);

/// What the pass would do to \p F.
Plan plan(llvm::Function &F, const Options &Opts);

/// A function @f of one operation: "add", "sub", or "uadd" and the like for an
/// overflow intrinsic.
std::string adderIR(llvm::StringRef Operation, llvm::ArrayRef<Time> Profile);

/// The result of \p F as gates of \p C, one for each gate of the IR. Nothing if
/// it has more than logic, casts and constant shifts of integers.
std::optional<Bits> readGates(Circuit &C, const llvm::Function &F);

} // namespace test
} // namespace igef

#endif // IGEF_TEST_UNIT_TESTSUPPORT_H
