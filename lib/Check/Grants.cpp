//===- Grants.cpp - What accesses show about memory -----------------------===//

#include "Grants.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace igef {

std::string Grants::Fact::describe(const Signature &Parameters) const {
  static constexpr const char *Complaints[] = {
      "may go below the memory of {0} that the old code uses",
      "may go beyond the memory of {0} that the old code uses",
      "needs more alignment of {0}",
      "may write a byte of {0} that the old code leaves alone",
      "copies to {0} from memory that may overlap it"};
  return "the new code " +
         formatv(Complaints[Is], Parameters[Object].Name).str();
}

void Grants::add(Fact Given, Lit When) {
  Lit &Holds = Known[Given];
  Holds = F.either(Holds, When);
  // An aligned address is aligned to half as much, too.
  if (Given.Is == Fact::Aligned && Given.Numbers[0] > 2) {
    Given.Numbers[0] /= 2;
    Given.Numbers[1] %= Given.Numbers[0];
    add(Given, When);
  }
}

Lit Grants::whenHolds(const Fact &Wanted) const {
  // A bound further out will do as well.
  Fact First = Wanted, Last = Wanted;
  if (Wanted.Is == Fact::Starts)
    First.Numbers[0] = 0;
  if (Wanted.Is == Fact::Ends)
    Last.Numbers[0] = UINT64_MAX;
  Lit Holds = False;
  for (auto It = Known.lower_bound(First);
       Holds != True && It != Known.end() && !(Last < It->first); ++It)
    Holds = F.either(Holds, It->second);
  return Holds;
}

} // namespace igef
