//===- Bounds.cpp - What --loop-bound says --------------------------------===//

#include "Bounds.h"
#include "../common/Tool.h"
#include "igef/Support/Error.h"
#include "igef/Synth/Source.h"

#include "llvm/IR/DebugInfoMetadata.h"

using namespace llvm;

namespace igef {

constexpr unsigned MaxGivenRounds = 4000;

Expected<UserBounds> UserBounds::parse(ArrayRef<std::string> Flags) {
  UserBounds Bounds;
  for (StringRef Flag : Flags) {
    const bool HasLine = Flag.contains('=');
    const StringRef Where = Flag.rsplit('=').first;
    const size_t Colon = Where.rfind(':');
    LineBound Bound{Flag.str(),
                    Where.contains(':') ? Where.take_front(Colon).str() : "", 0,
                    0};
    if (Flag.substr(Flag.rfind('=') + 1).getAsInteger(10, Bound.Rounds) ||
        Bound.Rounds > MaxGivenRounds ||
        (HasLine && (Where.substr(Colon + 1).getAsInteger(10, Bound.Line) ||
                     Bound.Line == 0)))
      return makeError(
          "--loop-bound=" + Flag +
          ": write ROUNDS, LINE=ROUNDS or FILE:LINE=ROUNDS, with at most " +
          Twine(MaxGivenRounds) + " rounds");
    if (HasLine)
      Bounds.ByLine.push_back(std::move(Bound));
    else
      Bounds.Default = Bound.Rounds;
  }
  return Bounds;
}

/// On the line of its test, or where it starts, as a do-while loop's differ.
static bool isOnLine(const Loop &L, StringRef File, unsigned Line) {
  const SourceLine Test = SourceLine::of(loopTest(L));
  const DebugLoc Start = L.getStartLoc();
  return (Test.Line == Line ||
          (L.getLoopID() && Start && Start.getLine() == Line &&
           SourceLine::innermost(loopTest(L)).File == Test.File)) &&
         (File.empty() || namesFile(File, Test.File));
}

void UserBounds::apply(Function &Top, const BasicBlock *Header) {
  boundLoops(Top, [&](const Loop &L) -> std::optional<unsigned> {
    std::optional<unsigned> Rounds;
    if (const DILocation *Test = loopTest(L).getDebugLoc();
        Test && Test->getLine()) {
      const Place Own{Test->getFilename(), Test->getLine(), Test->getColumn()};
      if (L.getHeader() == Header)
        Needy.insert(Own);
      if (Needy.count(Own))
        Rounds = Default;
    }
    if (L.getHeader() == Header)
      Rounds = Default;
    for (LineBound &Bound : ByLine)
      if (isOnLine(L, Bound.File, Bound.Line)) {
        Bound.IsUsed = true;
        Rounds = Bound.Rounds;
      }
    return Rounds && Bounded.insert(L.getHeader()).second ? Rounds
                                                          : std::nullopt;
  });
}

void UserBounds::applyTo(Function &Top) {
  Bounded.clear();
  if (!ByLine.empty() || !Needy.empty())
    apply(Top, nullptr);
}

bool UserBounds::applyDefault(Function &Top, const BasicBlock &Header) {
  if (!Default || Bounded.contains(&Header))
    return false;
  // The second time is for the copies that come before it.
  apply(Top, &Header);
  apply(Top, nullptr);
  return true;
}

void UserBounds::warnOfUnused() const {
  for (const LineBound &Bound : ByLine)
    if (!Bound.IsUsed)
      warn("--loop-bound=" + Bound.Flag +
           " has no effect, since no loop was found on that line");
}

} // namespace igef
