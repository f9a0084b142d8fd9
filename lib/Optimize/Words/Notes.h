//===- Notes.h - Keeping notes true as gates are copied ---------*- C++ -*-===//

#ifndef IGEF_LIB_OPTIMIZE_WORDS_NOTES_H
#define IGEF_LIB_OPTIMIZE_WORDS_NOTES_H

#include "igef/Datapath/Datapath.h"

namespace igef {

/// Takes out of \p Notes what they say of results for which \p IsReplaced
/// holds. It would lead a later step back to the old gates, by an equation that
/// may take more than logic to prove.
void forgetReplaced(WordNotes &Notes,
                    llvm::function_ref<bool(Signal)> IsReplaced);

/// Appends to the notes of \p D a copy of each of \p Notes that has a result
/// bit for which \p IsCopied holds.
void copyNotes(Datapath &D, const WordNotes &Notes,
               llvm::function_ref<bool(Signal)> IsCopied,
               llvm::function_ref<Signal(Signal)> Copy);

} // namespace igef

#endif // IGEF_LIB_OPTIMIZE_WORDS_NOTES_H
