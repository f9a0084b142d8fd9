//===- ProfileFile.cpp - Times from a table -------------------------------===//

#include "igef/Support/ProfileFile.h"
#include "TimingReport.h"
#include "igef/Support/Error.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <map>
#include <set>

using namespace llvm;

namespace igef {
namespace {

struct Field {
  std::string Text;
  unsigned Line;
  bool IsQuoted = false;
  /// Whether a unit after it is converted to ps.
  bool Converts = false;
  /// The unit that its column has in the header.
  std::string Unit = {};

  Error fault(const Twine &Cause) const {
    return makeError("line " + Twine(Line) + ": " + Cause);
  }
};

using Row = std::vector<Field>;

/// A bit as "3", "a[3]" or "bit 3".
struct BitName {
  StringRef Word;
  unsigned Index;
};

} // namespace

/// A semicolon or a tab parts the fields before a comma does, which is then a
/// decimal comma. With none of the three, spaces do.
static Row splitFields(StringRef Text, unsigned Line) {
  auto Has = [&](char Mark) {
    bool IsQuoted = false;
    return any_of(Text,
                  [&](char C) { return !(IsQuoted ^= C == '"') && C == Mark; });
  };
  const char Mark = Has(';')                                              ? ';'
                    : Text.trim().contains('\t') && !Text.contains(",\t") ? '\t'
                    : Has(',')                                            ? ','
                                                                          : ' ';
  Row Fields = {{"", Line}};
  bool IsQuoted = false;
  for (char C : Text) {
    if (C == '"')
      Fields.back().IsQuoted |= (IsQuoted = !IsQuoted) && Mark != ';';
    else if ((C == Mark || (Mark == ' ' && C == '\t')) && !IsQuoted)
      Fields.push_back({"", Line});
    else
      Fields.back().Text += C;
  }
  Row Result;
  for (Field &F : Fields) {
    F.Text = StringRef(F.Text).trim().str();
    if (Mark == ' ' && !Result.empty() && picosecondsIn(F.Text))
      Result.back().Text += F.Text;
    else if (Mark != ' ' || !F.Text.empty())
      Result.push_back(F);
  }
  while (!Result.empty() && Result.back().Text.empty())
    Result.pop_back();
  return Result;
}

/// A spreadsheet's errors, such as #N/A and #REF!, are no comments.
static StringRef withoutComment(StringRef Line) {
  for (size_t At = Line.find('#'); At != StringRef::npos;
       At = Line.find('#', At + 1)) {
    const StringRef Rest =
        Line.substr(At + 1).drop_while([](char C) { return isUpper(C); });
    const bool IsError =
        Rest.size() + 1 < Line.size() - At && Rest.find_first_of("/!?") == 0;
    if (!IsError && (At == 0 || isSpace(Line[At - 1])))
      return Line.take_front(At);
  }
  return Line;
}

/// Whether a field is meant as a number, even if mistyped. "32-bit" is not.
static bool looksNumeric(const Field &F) {
  StringRef Text = StringRef(F.Text).ltrim("+-.");
  return (!Text.empty() && isDigit(Text.front()) &&
          count_if(Text, isAlpha) <= 2) ||
         Text.starts_with("#") || Text.equals_insensitive("nan") ||
         Text.equals_insensitive("inf");
}

static std::optional<BitName> parseBit(StringRef Text) {
  Text = Text.rtrim("]>)");
  if (StringRef Whole = Text.rtrim('0');
      Whole.consume_back(".") && Whole.size() + 1 < Text.size())
    Text = Whole;
  StringRef Word = Text.rtrim("0123456789");
  unsigned Index = 0;
  if ((!Word.empty() && !isAlpha(Word.front())) ||
      Text.substr(Word.size()).getAsInteger(10, Index))
    return std::nullopt;
  return BitName{Word, Index};
}

static bool namesAny(const Field &F, ArrayRef<StringRef> Words) {
  return any_of(Words, [&](StringRef Word) {
    return StringRef(F.Text).contains_insensitive(Word);
  });
}

/// Whether the fields hold each of 0 to n-1, or of 1 to n, once.
static bool countsBits(const Row &Fields) {
  std::set<unsigned> Seen;
  for (const Field &F : Fields)
    if (std::optional<BitName> Bit = parseBit(F.Text))
      Seen.insert(Bit->Index);
  return Seen.size() == Fields.size() && *Seen.begin() <= 1 &&
         *Seen.rbegin() - *Seen.begin() + 1 == Fields.size();
}

static Row column(ArrayRef<Row> Rows, size_t Index) {
  Row Fields;
  for (const Row &R : Rows)
    Fields.push_back(Index < R.size() ? R[Index] : Field{"", R.front().Line});
  return Fields;
}

static Expected<std::vector<Time>> readTimes(const Row &Fields) {
  std::vector<Time> Times;
  // A number without a unit has that of its column, or else of the others.
  StringRef Usual, Unit;
  for (const Field &F : Fields)
    if (const StringRef End = StringRef(F.Text).take_back(2);
        Usual.empty() && picosecondsIn(End))
      Usual = End;
  for (const Field &F : Fields) {
    StringRef Text = F.Text;
    if (Text.empty())
      return F.fault("a time is missing; fill in the empty field");
    Unit = F.Unit.empty() ? Usual : StringRef(F.Unit);
    if (picosecondsIn(Text.take_back(2))) {
      Unit = Text.take_back(2);
      if (Unit != Usual && !F.Converts)
        return F.fault("'" + Text + "' is not in " + Usual +
                       ", as the times before it are; use one unit");
      Text = Text.drop_back(2).rtrim();
    }
    if (auto [Whole, Part] = Text.split(',');
        F.IsQuoted && Part.size() == 3 && !Whole.starts_with("0"))
      return F.fault("the comma in '" + Text +
                     "' may mark thousands or decimals; write " + Whole + Part +
                     " or " + Whole + "." + Part);
    std::string Number = Text.str();
    if (Text.count(',') == 1 && !Text.contains('.'))
      Number[Text.find(',')] = '.';
    Expected<Time> T = parseScaledTime(
        Number, F.Converts ? picosecondsIn(Unit).value_or(1) : 1);
    if (!T)
      return F.fault(toString(T.takeError()));
    Times.push_back(*T);
  }
  return Times;
}

/// Of a[3] and b[3] the later counts, as in the paper's delay profile.
static Expected<std::vector<Time>> readPairs(const Row &Bits,
                                             const Row &Fields) {
  Expected<std::vector<Time>> Times = readTimes(Fields);
  if (!Times)
    return Times;
  std::map<unsigned, std::pair<Time, const Field *>> ByBit;
  std::set<std::pair<StringRef, unsigned>> Seen;
  constexpr StringLiteral Mend =
      "; rows of bit and time give each bit from 0 up once, and a plain list "
      "has one column or one row";
  for (auto [F, At] : zip_equal(Bits, *Times)) {
    std::optional<BitName> Bit = parseBit(F.Text);
    if (!Bit)
      return F.fault("'" + F.Text + "' is not a bit number" + Mend);
    if (!Seen.insert({Bit->Word, Bit->Index}).second)
      return F.fault("bit " + F.Text + " is given twice" + Mend);
    ByBit[Bit->Index] = {std::max(ByBit[Bit->Index].first, At), &F};
  }
  std::vector<Time> Profile;
  for (auto [Bit, Entry] : ByBit) {
    if (Bit != Profile.size())
      return Entry.second->fault("here is bit " + Twine(Bit) + ", but bit " +
                                 Twine(Profile.size()) + " is missing" + Mend);
    Profile.push_back(Entry.first);
  }
  return Profile;
}

/// Reads the columns that \p Header names, if it names any.
static std::optional<Expected<std::vector<Time>>>
readNamed(const Row &Header, ArrayRef<Row> Rows, ProfileKind Kind) {
  auto Named = [&](ArrayRef<StringRef> Words) {
    SmallVector<size_t> Found;
    for (auto [Index, F] : enumerate(Header))
      if (namesAny(F, Words))
        Found.push_back(Index);
    return Found;
  };
  SmallVector<size_t> Times =
      Named({Kind == ProfileKind::Arrival ? "arriv" : "requir"});
  if (Times.empty())
    Times = Named({"time", "delay", "dp"});
  SmallVector<size_t> Bits = Named({"bit", "index", "pin", "pos"});
  erase_if(Bits, [&](size_t Index) { return is_contained(Times, Index); });
  if (Times.empty() && Bits.size() == 1 && Header.size() == 2)
    Times = {1 - Bits.front()};
  if (Times.empty())
    return std::nullopt;
  if (Times.size() > 1)
    return Header[Times[1]].fault("both '" + Header[Times[0]].Text + "' and '" +
                                  Header[Times[1]].Text +
                                  "' may be the time; keep one of them");
  for (const Row &R : Rows)
    if (R.size() > Header.size())
      return R.front().fault("there are more fields than the header has; write "
                             "fractions with a point, as in 1.5");
  if (Bits.empty())
    Bits = {Times.front() == 0};
  Row Values = column(Rows, Times.front());
  SmallVector<StringRef> Words;
  SplitString(Header[Times.front()].Text, Words, " ()[]_/");
  for (Field &F : Values)
    if (!Words.empty() && picosecondsIn(Words.back()))
      F.Unit = Words.back();
  return readPairs(column(Rows, Bits.front()), Values);
}

static Expected<std::vector<Time>> readUnnamed(ArrayRef<Row> Rows) {
  Row All;
  for (const Row &R : Rows)
    append_range(All, R);
  const Row &Widest = *max_element(
      Rows, [](const Row &A, const Row &B) { return A.size() < B.size(); });
  if (Rows.size() == 1 || Widest.size() == 1)
    return readTimes(All);
  if (Widest.size() == 2 && All.size() * 2 < Rows.size() * 3)
    return Widest.front().fault(
        "this row has two fields, and most have one; remove it, or write a "
        "fraction with a point, as in 1.5");
  if (Widest.size() == 2)
    return readPairs(column(Rows, 0), column(Rows, 1));
  if (countsBits(column(Rows, 0)) ||
      (Rows.size() == 2 && countsBits(Rows.front())))
    return Widest.front().fault(
        "this may be a list that goes on over several lines, or a table of "
        "bits; put the list on one line, or add a header such as bit,time");
  return readTimes(All);
}

Expected<std::vector<Time>> parseProfile(StringRef Text, ProfileKind Kind) {
  return parseProfileFor(DelayModel(), Text, Kind);
}

Expected<std::vector<Time>> parseProfileFor(const DelayModel &Model,
                                            StringRef Text, ProfileKind Kind) {
  if (isTimingReport(Text))
    return readTimingReport(
        Text, Kind, Model.IsInPicoseconds ? Model.ReportUnit.toDouble() : 1);
  std::vector<Row> Rows;
  unsigned Number = 0;
  for (StringRef Line : split(Text, '\n')) {
    StringRef Content = withoutComment(Line);
    if (Row Fields = splitFields(Content, ++Number); !Fields.empty())
      Rows.push_back(std::move(Fields));
  }
  for (Row &R : Rows)
    for (Field &F : R)
      F.Converts = Model.IsInPicoseconds;
  // A spreadsheet may start some columns in.
  auto StartsEmpty = [](const Row &R) { return R.front().Text.empty(); };
  while (Rows.size() > 1 && all_of(Rows, StartsEmpty))
    for (Row &R : Rows)
      R.erase(R.begin());

  auto HoldsData = [](const Row &R) {
    size_t Numbers = count_if(R, looksNumeric);
    bool StartsWithBit = parseBit(R.front().Text).has_value();
    return Numbers >= std::max<size_t>(2, R.size() / 2) ||
           Numbers == R.size() ||
           (StartsWithBit && R.size() > 1 && looksNumeric(R.back())) ||
           (looksNumeric(R.front()) && R.size() == 2 &&
            !namesAny(R.back(), {"bit"})) ||
           (Numbers > 0 && StartsWithBit && R.front().Text.back() == ']');
  };
  auto First = find_if(Rows, HoldsData);
  if (First == Rows.end())
    return makeError("there are no times; give a list such as 0,1,2,2 or rows "
                     "of bit and time");
  Row Header = First == Rows.begin() ? Row() : *std::prev(First);
  std::vector<Row> Data(First, Rows.end());

  // Rows that start with a label are columns lying on their side.
  auto HasLabel = [](const Row &R) {
    return R.size() > 2 && !R.front().Text.empty() &&
           isAlpha(R.front().Text.front()) && R.front().Text.size() > 1 &&
           !looksNumeric(R.front()) && !parseBit(R.front().Text);
  };
  if (all_of(Data, HasLabel)) {
    if (Data.size() == 1)
      return readTimes({Data.front().begin() + 1, Data.front().end()});
    Header = column(Data, 0);
    std::vector<Row> Turned;
    for (size_t Index = 1;
         any_of(Data, [&](const Row &R) { return Index < R.size(); }); ++Index)
      Turned.push_back(column(Data, Index));
    Data = std::move(Turned);
  }
  if (Data.size() == 1 && Header.size() > 1 &&
      Header.size() == Data.front().size() && countsBits(Header))
    return readPairs(Header, Data.front());
  if (Header.size() == 2 && Header[0].Text.size() <= 5 &&
      namesAny(Header[0], {"bit"}) && countsBits(column(Data, 0)) &&
      all_of(Data, [](const Row &R) { return R.size() == 1; }))
    return Data.front().front().fault(
        "the header has two columns, but there is only one; add the times");
  // A title has no more to do with the columns than its number of words.
  const bool IsTable =
      Header.size() > 1 && Data.front().size() > 1 &&
      (Data.size() > 1 || Data.front().size() == 2) &&
      any_of(Data, [&](const Row &R) { return R.size() == Header.size(); });
  if (IsTable)
    if (auto Profile = readNamed(Header, Data, Kind))
      return std::move(*Profile);
  return readUnnamed(Data);
}

} // namespace igef
