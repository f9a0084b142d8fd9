//===- ProfileFile.cpp - Times from a table -------------------------------===//

#include "igef/Support/ProfileFile.h"
#include "Fields.h"
#include "TimingReport.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <map>
#include <set>

using namespace llvm;

namespace igef {
namespace {

using Profile = std::vector<Time>;

/// The columns that a row names.
struct Header {
  SmallVector<size_t> Times, Bits;
};

struct Units {
  bool AreConverted;
  std::string OfColumn = {};
};

} // namespace

/// Whether a field is meant as a number, even if mistyped. "32-bit" is not.
static bool looksNumeric(const TableField &F) {
  StringRef Text = StringRef(F.Text).ltrim("+-.");
  return (!Text.empty() && isDigit(Text.front()) &&
          count_if(Text, isAlpha) <= 2) ||
         isSpreadsheetError(Text) || Text.equals_insensitive("nan") ||
         Text.equals_insensitive("inf");
}

/// The words of a name such as "Arrival (ns)" or "pinName", in lower case.
static SmallVector<std::string> wordsOf(const TableField &Name) {
  const std::string Text = convertToSnakeFromCamelCase(Name.Text);
  SmallVector<StringRef> Words;
  SplitString(Text, Words, " _-./:,()[]");
  return {Words.begin(), Words.end()};
}

static Row column(ArrayRef<Row> Rows, size_t Index) {
  Row Fields;
  for (const Row &R : Rows)
    Fields.push_back(Index < R.size() ? R[Index]
                                      : TableField{"", R[0].Line, ' '});
  return Fields;
}

/// The word and the number of a bit, which is "3", "a[3]" or "bit 3".
static std::optional<std::pair<StringRef, unsigned>>
parseBit(const TableField &F) {
  StringRef Text = StringRef(F.Text).rtrim("]>)");
  if (StringRef Whole = Text.rtrim('0');
      Whole.consume_back(".") && Whole.size() + 1 < Text.size())
    Text = Whole;
  StringRef Word = Text.rtrim("0123456789");
  unsigned Index = 0;
  if ((!Word.empty() && !isAlpha(Word.front())) ||
      Text.substr(Word.size()).getAsInteger(10, Index))
    return std::nullopt;
  return std::pair(Word, Index);
}

/// Whether the fields hold each of 0 to n-1, or of 1 to n, once.
static bool countsBits(const Row &Fields) {
  std::set<unsigned> Seen;
  for (const TableField &F : Fields)
    if (const auto Bit = parseBit(F))
      Seen.insert(Bit->second);
  return Seen.size() == Fields.size() && *Seen.begin() <= 1 &&
         *Seen.rbegin() - *Seen.begin() + 1 == Fields.size();
}

static bool isValue(const TableField &F) {
  return looksNumeric(F) || parseBit(F);
}

/// Tells the first row of data from a title such as "Run 2" or "32 bits".
static bool holdsData(const Row &R) {
  if (R.size() > 2)
    return 2 * size_t(count_if(R, isValue)) > R.size();
  if (looksNumeric(R[0]) || (parseBit(R[0]) && R[0].Text.back() == ']'))
    return !StringRef(R.back().Text).contains_insensitive("bit");
  return R.size() == 2 && all_of(R, isValue) &&
         (looksNumeric(R[1]) || R[0].Text[0] == R[1].Text[0]);
}

static Header readHeader(const Row &Names, ProfileKind Kind) {
  Header Head;
  auto Find = [&](SmallVector<size_t> &Found, ArrayRef<StringRef> Starts) {
    const bool IsSettled = !Found.empty();
    for (auto [Index, Name] : enumerate(Names))
      for (StringRef Word : wordsOf(Name))
        if (!IsSettled && !is_contained(Head.Times, Index) &&
            !isDigit(Name.Text[0]) &&
            any_of(Starts, [&](StringRef S) { return Word.starts_with(S); }))
          Found.push_back(Index);
  };
  Find(Head.Times, {Kind == ProfileKind::Arrival ? "arriv" : "requir"});
  Find(Head.Times, {"time", "delay", "dp"});
  Find(Head.Bits, {"bit", "pin"});
  Find(Head.Bits, {"index", "pos"});
  if (Head.Times.empty() && !Head.Bits.empty() && Names.size() == 2)
    Head.Times = {1 - Head.Bits.front()};
  return Head;
}

static Units withUnitOf(const TableField &Name, Units Given) {
  if (const auto Words = wordsOf(Name);
      !Words.empty() && picosecondsIn(Words.back()))
    Given.OfColumn = Words.back();
  return Given;
}

static Expected<Profile> readTimes(const Row &Fields, const Units &Given) {
  // A number without a unit has that of its column, or else of the others.
  StringRef Usual = Given.OfColumn;
  bool HasPoint = false, HasComma = false;
  for (const TableField &F : Fields) {
    if (StringRef End = StringRef(F.Text).take_back(2);
        Usual.empty() && picosecondsIn(End))
      Usual = End;
    HasPoint |= is_contained(F.Text, '.');
    HasComma |= is_contained(F.Text, ',');
  }
  Profile Times;
  for (const TableField &F : Fields) {
    StringRef Text = F.Text, Own = Usual;
    if (Text.empty())
      return F.fault("a time is missing; fill in the empty field");
    if (picosecondsIn(Text.take_back(2))) {
      Own = Text.take_back(2);
      Text = Text.drop_back(2).rtrim();
    }
    if (Own != Usual && !Given.AreConverted)
      return F.fault("'" + F.Text + "' is not in " + Usual +
                     ", as the times before it are; use one unit");
    const size_t At = std::min(Text.find_first_of(".,"), Text.size());
    const StringRef Whole = Text.take_front(At), Part = Text.substr(At + 1);
    if (Whole.size() - 1 < 3 && Whole[0] != '0' && Part.size() == 3 &&
        all_of(Part, isDigit) &&
        (Text[At] == '.' ? HasComma : HasPoint || !F.allowsDecimalComma()))
      return F.fault(Twine(Text[At] == '.' ? "the point" : "the comma") +
                     " in '" + Text +
                     "' may mark thousands or decimals; write " + Whole + Part +
                     " for thousands, or give all fractions a point");
    std::string Number = Text.str();
    if (Text.count(',') == 1 && !Text.contains('.'))
      Number[At] = '.';
    if (Error E = parseScaledTime(Number, Given.AreConverted
                                              ? picosecondsIn(Own).value_or(1)
                                              : 1)
                      .moveInto(Times.emplace_back()))
      return F.fault(toString(std::move(E)));
  }
  return Times;
}

/// Of a[3] and b[3] the later counts, as in the paper's delay profile.
static Expected<Profile> readPairs(const Row &Bits, const Row &Fields,
                                   const Units &Given) {
  Expected<Profile> Times = readTimes(Fields, Given);
  if (!Times)
    return Times;
  std::map<unsigned, std::pair<Time, const TableField *>> ByBit;
  std::set<std::pair<StringRef, unsigned>> Seen;
  constexpr StringLiteral Mend =
      "; rows of bit and time give each bit from 0 up once, and a plain list "
      "has one column or one row";
  for (auto [F, At] : zip_equal(Bits, *Times)) {
    const auto Bit = parseBit(F);
    if (!Bit)
      return F.fault("'" + F.Text + "' is not a bit number" + Mend);
    if (!Seen.insert(*Bit).second)
      return F.fault("bit " + F.Text + " is given twice" + Mend);
    ByBit[Bit->second] = {std::max(ByBit[Bit->second].first, At), &F};
  }
  Profile Sorted;
  for (auto [Bit, Entry] : ByBit) {
    if (Bit != Sorted.size())
      return Entry.second->fault("here is bit " + Twine(Bit) + ", but bit " +
                                 Twine(Sorted.size()) + " is missing" + Mend);
    Sorted.push_back(Entry.first);
  }
  return Sorted;
}

/// Reads the columns that \p Names picks, unless that row is no header.
static std::optional<Expected<Profile>> readNamed(const Row &Names,
                                                  ArrayRef<Row> Rows,
                                                  ProfileKind Kind,
                                                  const Units &Given) {
  const Header Head = readHeader(Names, Kind);
  if (Head.Times.empty() || Names.size() < 2 || Rows.empty())
    return std::nullopt;
  const size_t Times = Head.Times[0];
  const TableField &Key = Names[Head.Bits.empty() ? Times : Head.Bits[0]];
  const bool IsProse = Key.Separator == ' ' || is_contained(Key.Text, ' ');
  // With no name for them, the bits are in the first column that has any.
  size_t Bits = Head.Bits.empty() ? Times : Head.Bits[0];
  for (size_t At = 0; At < Names.size() && Bits == Times; ++At)
    if (any_of(column(Rows, At), parseBit))
      Bits = At;
  const size_t Used = std::max(Times, Bits) + 1;
  // A row that may be a title needs a table of its own shape under it.
  auto Fits = [&](const Row &R) {
    return R.size() == Names.size() &&
           (Rows.size() > 1 || R.size() == 2 || !IsProse);
  };
  const TableField First = column(Rows[0], Bits)[0];
  if ((IsProse || Head.Bits.empty()) &&
      (!isValue(First) || none_of(Rows, Fits) ||
       (IsProse && Head.Bits.empty() && Bits >= Times && looksNumeric(First))))
    return std::nullopt;
  if (Head.Times.size() > 1)
    return Key.fault("both '" + Names[Times].Text + "' and '" +
                     Names[Head.Times[1]].Text +
                     "' may be the time; keep one of them");
  // A note at the end may hold the separator, unless a number could be cut.
  for (const Row &R : Rows)
    if (R.size() > Names.size() &&
        (Used == Names.size() || any_of(drop_begin(R, Used), looksNumeric)))
      return R[0].fault(
          "there are more fields than the header has; write "
          "fractions with a point, as in 1.5, and put notes in quotes");
  const Units Own = withUnitOf(Names[Times], Given);
  return Bits == Times
             ? readTimes(column(Rows, Times), Own)
             : readPairs(column(Rows, Bits), column(Rows, Times), Own);
}

static Expected<Profile> readUnnamed(ArrayRef<Row> Rows, const Units &Given) {
  Row All;
  for (const Row &R : Rows)
    append_range(All, R);
  const Row &Widest = *max_element(
      Rows, [](const Row &A, const Row &B) { return A.size() < B.size(); });
  if (Rows.size() == 1 || Widest.size() == 1)
    return readTimes(All, Given);
  for (const Row &R : Rows)
    if (R.size() == 2 &&
        (Widest.size() == 2
             ? All.size() * 2 < Rows.size() * 3
             : R[0].Separator == ',' && Widest[0].allowsDecimalComma()))
      return R[0].fault(
          "this row has two fields, unlike the others; remove it, "
          "or write a fraction with a point, as in 1.5");
  if (Widest.size() == 2)
    return readPairs(column(Rows, 0), column(Rows, 1), Given);
  if (countsBits(column(Rows, 0)) ||
      (Rows.size() == 2 && countsBits(Rows.front())))
    return Widest.front().fault(
        "this may be a list that goes on over several lines, or a table of "
        "bits; put the list on one line, or add a header such as bit,time");
  return readTimes(All, Given);
}

static Expected<Profile> readRows(ArrayRef<Row> Rows, ProfileKind Kind,
                                  Units Given, bool IsTurned = false) {
  TableField Above{};
  ArrayRef<Row> UnderName;
  for (; !Rows.empty() && !holdsData(Rows[0]); Rows = Rows.drop_front()) {
    if (auto Times = readNamed(Rows[0], Rows.drop_front(), Kind, Given))
      return std::move(*Times);
    Above = Rows[0].back();
    if (Rows[0].size() == 1 && !readHeader(Rows[0], Kind).Times.empty())
      UnderName = Rows.drop_front();
  }
  // A title such as "Clock of 2 ns" gives no unit.
  if (none_of(Above.Text, isDigit))
    Given = withUnitOf(Above, Given);
  if (Rows.empty())
    return makeError("there are no times; give a list such as 0,1,2,2 or rows "
                     "of bit and time");
  // Under the name of a single column, a faulty first time is no title.
  if (!UnderName.empty() &&
      all_of(Rows, [](const Row &R) { return R.size() == 1; }))
    return readTimes(column(UnderName, 0), Given);
  // On its side, a table starts with a row of pins, or each row with a name.
  auto HasName = [](const Row &R) {
    return R.size() > 2 && R[0].Text.size() > 1 && !isValue(R[0]);
  };
  if (IsTurned || (any_of(Rows[0], looksNumeric) && !all_of(Rows, HasName)) ||
      Rows[0].size() == 1)
    return readUnnamed(Rows, Given);
  std::vector<Row> Lying(Rows), Turned;
  // Spaces cannot mark an empty corner.
  if (isValue(Rows[0][0]) && HasName(Rows.back()))
    Lying[0].insert(Lying[0].begin(), {"bit", Rows[0][0].Line, ' '});
  while (any_of(Lying, [&](const Row &R) { return Turned.size() < R.size(); }))
    Turned.push_back(column(Lying, Turned.size()));
  return readRows(Turned, Kind, Given, /*IsTurned=*/true);
}

Expected<Profile> parseProfile(StringRef Text, ProfileKind Kind) {
  return parseProfileFor(DelayModel(), Text, Kind);
}

Expected<Profile> parseProfileFor(const DelayModel &Model, StringRef Text,
                                  ProfileKind Kind) {
  if (isTimingReport(Text))
    return readTimingReport(
        Text, Kind, Model.IsInPicoseconds ? Model.ReportUnit.toDouble() : 1);
  // The header's separator holds for the notes under it.
  std::vector<Row> Rows;
  char Separator = ';';
  for (const TextLine &Line : splitLines(Text))
    if (const Row &R = Rows.emplace_back(Line.split(Separator));
        none_of(R, isValue) && !readHeader(R, Kind).Times.empty())
      Separator = R[0].Separator;
  return readRows(Rows, Kind, {Model.IsInPicoseconds});
}

} // namespace igef
