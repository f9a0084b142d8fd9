//===- KeepGivenAnds.cpp - Logic as the source has it ---------------------===//
//
// Datapath::logic() gives a & b ^ a & c the one AND a & (b ^ c). That is one
// more if other gates read the two, as they may in a circuit that was tuned by
// hand. Only now are all readers known.
//
//===----------------------------------------------------------------------===//

#include "WordSteps.h"

using namespace llvm;

namespace igef {

/// Whether all ANDs from the leaves of \p Note to \p S are needed anyway.
static bool addsNoAnd(const WordView &View, const RespellingNote &Note,
                      Signal S) {
  if (View.isLive(S) || is_contained(Note.Leaves, Signal(S.gate(), false)))
    return true;
  const Gate &G = View[S];
  return G.Op == Gate::Xor && addsNoAnd(View, Note, G.A) &&
         addsNoAnd(View, Note, G.B);
}

Proposals keepGivenAnds(WordView &View) {
  Proposals Found;
  for (const RespellingNote &Note : View.D.Notes.Respellings) {
    if (!View.isLive(Note.Result))
      continue;
    const bool IsFree = addsNoAnd(View, Note, Note.Given);
    if (IsFree || View.Goal.goal() == Objective::Size)
      Found.push_back({{{Note.Result},
                        {Note.Given},
                        ByLogic{Note.Leaves},
                        View[Note.Result].Origin},
                       IsFree ? Proposal::Likely : Proposal::Doubtful});
  }
  return Found;
}

} // namespace igef
