//===- WordView.h - What a step on words reads ------------------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_WORDS_WORDVIEW_H
#define IGEF_LIB_OPTIMIZE_WORDS_WORDVIEW_H

#include "../Cost.h"
#include "../SumPlan.h"
#include "igef/Circuit/Design.h"
#include "igef/Datapath/Arithmetic.h"
#include "llvm/ADT/Sequence.h"

namespace igef {

/// The part of a datapath that some outputs need, with its times in a draft. It
/// knows only the gates that were there when it was made.
class WordView {
public:
  using DraftBuilder = llvm::function_ref<Design(WordRef Outputs)>;

  WordView(Datapath &D, WordRef Outputs, Judge Goal, NetworkCache &Cache,
           DraftBuilder BuildDraft);

  Datapath &D;
  const Bits Outputs;
  const Judge Goal;
  NetworkCache &Cache;

  const DelayModel &model() const { return D.Gates.model(); }
  const Gate &operator[](Signal S) const { return D.Gates.gates()[S.gate()]; }
  size_t numGates() const { return Plan.Readers.size(); }
  unsigned readers(Signal S) const {
    return S.gate() < numGates() ? Plan.Readers[S.gate()] : 0;
  }
  bool isLive(Signal S) const { return !S.isConstant() && readers(S); }
  bool isLive(WordRef Word) const;
  /// Whether \p S is live and plain logic: an XOR, or else an AND or an OR.
  bool isLiveLogic(Signal S, bool IsXor) const {
    const Gate &G = (*this)[S];
    return isLive(S) && D.Gates.isPlainLogic(G) && (G.Op == Gate::Xor) == IsXor;
  }
  /// The sums as they will be built; of width 0 if merged away or not needed.
  llvm::ArrayRef<MergedSum> mergedSums();

  // The first of these to be called builds the draft.
  Cost cost() { return draft().Whole; }
  Time at(Signal S) { return draft().At[S.gate()]; }
  Time latest(WordRef Word);
  /// Time::never() if no output needs it.
  Time due(Signal S) { return draft().Due[S.gate()]; }
  Time slack(WordRef Word);
  /// Whether to give \p Growth in size for making \p Word earlier by \p Gain.
  bool pays(WordRef Word, Time Gain, int64_t Growth);

  /// All selects on one condition as one, of only their live multiplexers.
  llvm::ArrayRef<SelectNote> choices() const { return Choices; }
  /// Whether a select on \p Condition has made \p S.
  bool isChosenBy(Signal S, Signal Condition) const {
    return Arms.contains({S.gate(), Condition.gate()});
  }
  /// \p Word where \p Condition is 1, as far as selects on it tell.
  Bits given(Signal Condition, WordRef Word) const;
  /// The condition of the last select that has made bits of \p Word.
  std::optional<Signal> conditionOf(WordRef Word) const;

private:
  struct Draft {
    Cost Whole;
    std::vector<Time> At;
    std::vector<Time> Due;
  };
  const Draft &draft();
  void findChoices();

  DraftBuilder BuildDraft;
  const SumPlan Plan;
  std::optional<SumPlan> Merged;
  std::optional<Draft> Times;
  std::vector<SelectNote> Choices;
  /// By a multiplexer and its condition: its value for 0 and for 1.
  llvm::DenseMap<std::pair<uint32_t, uint32_t>, std::array<Signal, 2>> Arms;
  /// For each multiplexer, 1 + the index of the first note that has it.
  std::vector<uint32_t> FirstSelect;
};

/// The bits of \p S that its readers may have.
inline Bits wordOf(const Sum &S) { return S.lowBits(S.Width); }

/// Logic that is tried out at the times of a draft, before it joins the
/// datapath.
class Sketch {
public:
  explicit Sketch(WordView &View) : Stage(View.model()), View(View) {}

  /// An input of \c Stage for a signal of the datapath.
  Signal standIn(Signal S);
  /// Builds \p Word of \c Stage in the datapath.
  Bits commit(WordRef Word);

  Circuit Stage;

private:
  WordView &View;
  llvm::DenseMap<uint32_t, Signal> StandIns;
};

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_WORDS_WORDVIEW_H
