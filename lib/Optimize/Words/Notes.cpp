//===- Notes.cpp - Keeping notes true as gates are copied -----------------===//

#include "Notes.h"

using namespace llvm;

namespace igef {

void forgetReplaced(WordNotes &Notes, function_ref<bool(Signal)> IsReplaced) {
  // A result that is the condition itself stays true to its arms.
  for (SelectNote &Note : Notes.Selects)
    for (auto [Result, One, Zero] :
         zip_equal(Note.Result, Note.IfOne, Note.IfZero))
      if (IsReplaced(Result) && Result.gate() != Note.Condition.gate())
        One = Zero = Result;
  erase_if(Notes.Shifts, [&](const ShiftNote &Note) {
    return any_of(Note.Result, [&](Signal S) {
      return IsReplaced(S) && !is_contained(Note.Window, S);
    });
  });
}

void copyNotes(Datapath &D, const WordNotes &Notes,
               function_ref<bool(Signal)> IsCopied,
               function_ref<Signal(Signal)> Copy) {
  auto Word = [&](Bits Signals) {
    transform(Signals, Signals.begin(), Copy);
    return Signals;
  };
  for (const SelectNote &Note : Notes.Selects)
    if (any_of(zip(Note.Result, Note.IfOne, Note.IfZero), [&](auto Bit) {
          const auto [Result, One, Zero] = Bit;
          return One != Zero && IsCopied(Result);
        }))
      if (const Signal Condition = Copy(Note.Condition);
          !Condition.isConstant())
        D.Notes.Selects.push_back({Condition, Word(Note.IfOne),
                                   Word(Note.IfZero), Word(Note.Result),
                                   Note.Origin});
  for (const ShiftNote &Note : Notes.Shifts)
    if (any_of(Note.Result, [&](Signal S) {
          return IsCopied(S) && S != Note.Window.back();
        }))
      D.Notes.Shifts.push_back({Word(Note.Window), Word(Note.Amount),
                                Word(Note.Result), Note.Origin});
  for (const CaseNote &Note : Notes.Cases)
    if (any_of(Note.Result, IsCopied))
      D.Notes.Cases.push_back(
          {Word(Note.Conditions), Word(Note.Result), Note.Origin});
  for (const CompareNote &Note : Notes.Compares)
    if (IsCopied(Note.Result))
      D.noteCompare({{Word(Note.A.Word), Note.A.IsSigned},
                     {Word(Note.B.Word), Note.B.IsSigned},
                     Note.IsEquality,
                     Copy(Note.Result),
                     Note.Origin});
}

} // namespace igef
