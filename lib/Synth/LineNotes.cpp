//===- LineNotes.cpp - What each source line says and sets ----------------===//

#include "igef/Synth/LineNotes.h"
#include "Ports/GlobalNames.h"
#include "igef/Options/Options.h"
#include "igef/Support/TextFile.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugProgramInstruction.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace igef {

/// clang names a local as the source does, and keeps a parameter in NAME.addr.
static std::string variableAt(const Value *Pointer, StringRef Result) {
  const Value *Object = getUnderlyingObject(Pointer);
  if (const auto *Load = dyn_cast<LoadInst>(Object))
    Object = getUnderlyingObject(Load->getPointerOperand());
  if (const auto *Global = dyn_cast<GlobalVariable>(Object))
    return sourceName(*Global);
  const StringRef Name = Object->getName().split('.').first;
  return (Name == "retval" ? Result : Name).str();
}

std::map<std::string, std::string> findAssignedVariables(const Function &Top) {
  std::map<std::string, std::string> Variables;
  SmallPtrSet<const Instruction *, 32> Seen;
  // An expression may go on over several lines.
  auto Assign = [&](const Value *Root, const std::string &Name) {
    SmallVector<const Value *> Open = {Root};
    while (!Open.empty() && !Name.empty()) {
      const auto *I = dyn_cast_or_null<Instruction>(Open.pop_back_val());
      if (!I || isa<AllocaInst>(I) || !Seen.insert(I).second)
        continue;
      if (I->getDebugLoc() && !isa<LoadInst, PHINode>(I))
        Variables.try_emplace(SourceLine::of(*I).str(), Name);
      append_range(Open, I->operand_values());
    }
  };
  for (const Function &F : *Top.getParent()) {
    const std::string Result = &F == &Top ? "result" : plainName(F.getName());
    for (const Instruction &I : instructions(F)) {
      for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
        if (Record.isDbgValue() && Record.getNumVariableLocationOps() == 1)
          Assign(Record.getVariableLocationOp(0),
                 Record.getVariable()->getName().str());
      if (const auto *Store = dyn_cast<StoreInst>(&I))
        Assign(Store->getValueOperand(),
               variableAt(Store->getPointerOperand(), Result));
      else if (isa<ReturnInst>(I) && I.getNumOperands())
        Assign(I.getOperand(0), Result);
    }
  }
  return Variables;
}

StringRef SourceTexts::textOf(const SourceLine &Line) {
  constexpr size_t MaxLength = 160;
  auto [File, IsNew] = Files.try_emplace(Line.File);
  if (IsNew && Line.File != "-" && sys::fs::is_regular_file(Line.File)) {
    const std::string Text =
        expectedToStdOptional(readTextFile(Line.File)).value_or("");
    for (StringRef Row : split(Text, '\n'))
      File->second.push_back(Row.trim().take_front(MaxLength).str());
  }
  return Line.Line - 1 < File->second.size()
             ? StringRef(File->second[Line.Line - 1])
             : "";
}

std::string shortPlace(SourceLine Line) {
  Line.File = sys::path::filename(Line.File).str();
  return Line.str();
}

std::string asComment(const SourceLine &Line, StringRef Text) {
  // Tools take words in a comment for directives, so the source's own go.
  Text = Text.split("//").first.split("/*").first.rtrim(" \t\\");
  std::string Comment =
      shortPlace(Line) + (Text.empty() ? "" : ": ") + Text.str();
  for (char &Letter : Comment)
    Letter = isPrint(Letter) && Letter != '`' ? Letter : ' ';
  return Comment;
}

std::vector<OriginNote>
describeOrigins(ArrayRef<SourceLine> Origins,
                const std::map<std::string, std::string> &Variables) {
  SourceTexts Texts;
  std::vector<OriginNote> Notes = {{"Controls", ""}};
  for (const SourceLine &Line : Origins.drop_front()) {
    const auto Found = Variables.find(Line.str());
    Notes.push_back({"At " + asComment(Line, Texts.textOf(Line)),
                     Found == Variables.end() ? "" : Found->second});
  }
  return Notes;
}

} // namespace igef
