//===- Fields.h - Cut the text of a table into fields -----------*- C++ -*-===//

#ifndef IGEF_LIB_SUPPORT_FIELDS_H
#define IGEF_LIB_SUPPORT_FIELDS_H

#include "igef/Support/Error.h"

namespace igef {

struct TableField {
  std::string Text;
  unsigned Line;
  char Separator;

  bool allowsDecimalComma() const {
    return Separator == ';' || Separator == '\t';
  }
  llvm::Error fault(const llvm::Twine &Cause) const {
    return makeError("line " + llvm::Twine(Line) + ": " + Cause);
  }
};

/// It has at least one field. Empty ones at its end are left out.
using Row = std::vector<TableField>;

struct TextLine {
  unsigned Number;
  /// Without quotation marks.
  std::string Text = {};
  /// The same, with '_' for each character that was in quotes.
  std::string Masked = {};

  /// Cuts at semicolons, or else at tabs, commas or spaces. In a row with a
  /// note, \p Preferred comes first.
  Row split(char Preferred) const;
};

/// Leaves out comments, empty rows, and columns at the left that are empty.
std::vector<TextLine> splitLines(llvm::StringRef Text);

/// Whether \p Text starts with an error of a spreadsheet, such as #N/A or
/// #REF!.
bool isSpreadsheetError(llvm::StringRef Text);

} // namespace igef

#endif // IGEF_LIB_SUPPORT_FIELDS_H
