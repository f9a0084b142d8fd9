//===- WordSteps.h - The steps that rewrite a datapath ----------*- C++ -*-===//
//
// A step adds better words to the datapath, and proposes each in place of an
// old one. rewriteWords() takes those proposals that a draft shows to pay.
//
//===----------------------------------------------------------------------===//

#ifndef IGEF_LIB_OPTIMIZE_WORDS_WORDSTEPS_H
#define IGEF_LIB_OPTIMIZE_WORDS_WORDSTEPS_H

#include "WordView.h"
#include "igef/Datapath/StepHints.h"

namespace igef {

struct Proposal {
  enum Outlook : uint8_t {
    Sure, ///< It is taken even if the draft gains nothing, since another path
          ///< may hide the gain.
    Likely,
    Doubtful,
  };
  WordEquation Equation;
  Outlook Chance;
};
using Proposals = std::vector<Proposal>;

Proposals keepGivenAnds(WordView &View);
Proposals joinLimbs(WordView &View);
Proposals divideByMultiplying(WordView &View);
Proposals foldCompares(WordView &View);
Proposals buildTables(WordView &View);
Proposals findQuadratics(WordView &View);
Proposals findRotates(WordView &View);
Proposals maskLogic(WordView &View);
Proposals maskSums(WordView &View);
Proposals dropSelects(WordView &View);
Proposals balanceExtremes(WordView &View);
Proposals compareAtOnce(WordView &View);
Proposals shareSums(WordView &View);
Proposals shareShifts(WordView &View);
Proposals delaySelects(WordView &View);
Proposals orderShifts(WordView &View);
Proposals distributeSums(WordView &View);
Proposals splitProducts(WordView &View);
Proposals splitCarrylessProducts(WordView &View);
Proposals balanceSelects(WordView &View);
Proposals decodeSelects(WordView &View);
Proposals buildPrefixes(WordView &View);
Proposals shareXorTrees(WordView &View);
Proposals shareAndTrees(WordView &View);

/// Builds \p Outputs again with the new words of \p Round in place of the old,
/// and notes there how.
Bits substitute(Datapath &D, WordRef Outputs, WordRound &Round);

/// A prefix network for the carries of \p Problem that \p IsUsed marks, with no
/// other nodes.
PrefixNetwork scheduleChain(WordView &View, CarryProblem Problem,
                            const llvm::BitVector &IsUsed);
/// The same for an operator that takes \p Delay from either input.
PrefixNetwork scheduleChain(WordView &View, llvm::ArrayRef<Time> Arrivals,
                            Time Delay, const llvm::BitVector &IsUsed);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_WORDS_WORDSTEPS_H
