//===- ReadModule.cpp - Read IR from a file -------------------------------===//

#include "ReadModule.h"
#include "Compile.h"
#include "Tool.h"
#include "igef/Support/Error.h"
#include "llvm/IR/Verifier.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Support/SourceMgr.h"

using namespace llvm;

namespace igef {

Expected<std::unique_ptr<Module>>
readModule(StringRef Path, LLVMContext &Context, StringRef Layout) {
  // The reader gives up this way on a broken module that has debug information.
  SaveAndRestore<const char *> Blame(FatalErrorContext, "not valid IR: ");
  SMDiagnostic Diagnostic;
  std::unique_ptr<Module> M = parseIRFile(
      Path, Diagnostic, Context, ParserCallbacks([&](StringRef, StringRef Own) {
        return (Own.empty() ? Layout : Own).str();
      }));
  if (!M) {
    std::string Where = Path.str();
    if (Diagnostic.getLineNo() > 0)
      Where += ":" + std::to_string(Diagnostic.getLineNo());

    return makeError(Where + ": " + Diagnostic.getMessage() +
                     (isSourceFile(Path)
                          ? "; compile it first, with clang -O2 -S -emit-llvm"
                          : ""));
  }
  std::string Complaint;
  raw_string_ostream OS(Complaint);
  if (verifyModule(*M, &OS))
    return makeError(Path + " is not valid IR: " + StringRef(Complaint).trim());
  return M;
}

} // namespace igef
