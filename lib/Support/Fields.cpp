//===- Fields.cpp - Cut the text of a table into fields -------------------===//

#include "Fields.h"
#include "igef/Support/DelayModel.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace igef {

bool isSpreadsheetError(StringRef Text) {
  return Text.consume_front("#") && !Text.empty() && isUpper(Text[0]) &&
         Text.drop_while(isUpper).take_front().find_first_of("/!?") == 0;
}

std::vector<TextLine> splitLines(StringRef Text) {
  std::vector<TextLine> Lines = {{1}};
  unsigned Number = 1;
  bool IsQuoted = false;
  for (size_t At = 0; At < Text.size(); ++At) {
    const char C = Text[At], Before = At ? Text[At - 1] : '\n';
    Number += C == '\n';
    // In the middle of a field, or with none to close it, a quote is text.
    if (C == '"' &&
        (IsQuoted || (is_contained(StringRef(";\t, \n\""), Before) &&
                      Text.substr(At + 1).contains('"')))) {
      IsQuoted = !IsQuoted;
      // A program writes "" for an empty field that is alone in its row.
      if (Before == '\n' && Text.substr(At).starts_with("\"\"\n"))
        Lines.back() = {Number, " ", "_"};
    } else if (!IsQuoted && C == '\n') {
      Lines.push_back({Number});
    } else if (!IsQuoted && C == '#' && isSpace(Before) &&
               !isSpreadsheetError(Text.substr(At))) {
      At = std::min(Text.find('\n', At), Text.size()) - 1;
    } else {
      Lines.back().Text += C;
      Lines.back().Masked += IsQuoted ? '_' : C;
    }
  }
  erase_if(Lines, [](const TextLine &Line) {
    return StringRef(Line.Text).ltrim(";, \t\n\v\f\r").empty() &&
           Line.Masked != "_";
  });
  // A separator at the end of a line still tells what a comma is.
  while (Lines.size() > 1 && all_of(Lines, [](const TextLine &Line) {
           return StringRef(";\t, ").contains(Line.Masked[0]);
         }))
    for (TextLine &Line : Lines)
      for (std::string *Part : {&Line.Text, &Line.Masked})
        std::rotate(Part->begin(), Part->begin() + 1, Part->end());
  return Lines;
}

Row TextLine::split(char Preferred) const {
  const StringRef Marks = Masked;
  char Mark = Marks.contains(';')                                     ? ';'
              : Marks.trim().contains('\t') && !Marks.contains(",\t") ? '\t'
              : Marks.contains(',')                                   ? ','
                                                                      : ' ';
  // A row with a note has words, and two separators before or around them.
  // Spaces may also pad other separators, so they must come first.
  SmallVector<StringRef> Words;
  SplitString(Marks.take_front(Marks.find(Mark)), Words);
  if (Preferred == ' ' ? Words.size() > 2
                       : Marks.count(Preferred) > 1 && any_of(Text, isAlpha))
    Mark = Preferred;

  Row Fields;
  for (size_t Start = 0, End = 0; End < Marks.size(); Start = End + 1) {
    End = Mark == ' ' ? Marks.find_first_of(" \t", Start)
                      : Marks.find(Mark, Start);
    const StringRef Part = StringRef(Text).slice(Start, End).trim();
    if (Mark == ' ' && !Fields.empty() && picosecondsIn(Part.trim("()[]")))
      Fields.back().Text += " " + Part.str();
    else if (Mark != ' ' || !Part.empty() || Marks == "_")
      Fields.push_back({Part.str(), Number, Mark});
  }
  while (Fields.size() > 1 && Fields.back().Text.empty())
    Fields.pop_back();
  return Fields;
}

} // namespace igef
