//===- Pictures.cpp - A path and a curve, as SVG --------------------------===//

#include "Sections.h"

#include "llvm/Support/FormatVariadic.h"

#include <cmath>

using namespace llvm;

namespace igef {

/// One, two or five times a power of ten, for about six marks up to \p Most.
static double stepOfAxis(double Most) {
  const double Power =
      std::pow(10, std::floor(std::log10(std::max(Most, 6.0) / 6)));
  return Power * (Most <= 10 * Power   ? 1
                  : Most <= 20 * Power ? 2
                  : Most <= 50 * Power ? 5
                                       : 10);
}

static void beginPicture(raw_ostream &OS, unsigned Width, size_t Height,
                         StringRef Title) {
  OS << formatv("<div class=picture><svg width={0} height={1} font-size=12 "
                "role=img aria-label='{2}'>\n",
                Width, Height, Title);
}

static void drawTimeAxis(raw_ostream &OS, double Left, double Scale, double End,
                         size_t Bottom) {
  const double Step = stepOfAxis(End);
  for (unsigned Mark = 0; Mark * Step <= End; ++Mark)
    OS << formatv(
        "<path d='M{0:F1} 6V{1}' stroke=#e2e5e9 /><text x={0:F1} y={2} "
        "text-anchor=middle>{3:F0}</text>\n",
        Left + Scale * Mark * Step, Bottom, Bottom + 15, Mark * Step);
}

void drawPath(raw_ostream &OS, ArrayRef<PathStep> Steps,
              ArrayRef<std::string> Notes) {
  constexpr size_t MaxRows = 48, RowHeight = 20;
  constexpr double Left = 190, Width = 480;
  if (Steps.empty())
    return;
  // On a long path, neighbours share a row.
  const size_t PerRow = divideCeil(Steps.size(), MaxRows),
               Bottom = 10 + RowHeight * divideCeil(Steps.size(), PerRow);
  const double End = std::max(Steps.back().At.toDouble(), 1e-3),
               Scale = Width / End;
  beginPicture(OS, 1120, Bottom + 22, "The critical path");
  drawTimeAxis(OS, Left, Scale, End, Bottom);
  Time From = 0;
  for (size_t First = 0; First < Steps.size(); First += PerRow) {
    const ArrayRef<PathStep> Row = Steps.drop_front(First).take_front(PerRow);
    const size_t Top = 10 + RowHeight * (First / PerRow);
    const Time Delay = std::max(Row.back().At - From, Time(0));
    OS << formatv(
        "<text x={0:F0} y={1} text-anchor=end>{2}{3}</text><rect x={4:F1} "
        "y={5} width={6:F1} height=14 rx=2 fill=#c0262d /><text x={7:F0} "
        "y={1}>+{8}</text><text x={9:F0} y={1} "
        "font-family=monospace>{10}</text>\n",
        Left - 10, Top + 12, Row.front().Label, Row.size() > 1 ? " ..." : "",
        Left + Scale * From.toDouble(), Top + 1,
        std::max(Scale * Delay.toDouble(), 1.0), Left + Width + 14, Delay.str(),
        Left + Width + 76, Notes.empty() ? "" : Notes[First]);
    From = Row.back().At;
  }
  OS << "</svg></div>\n";
}

void drawCurve(raw_ostream &OS, const ModuleFacts &Facts) {
  constexpr double Left = 80, Width = 600, Height = 260, Bottom = Height + 24;
  if (Facts.Curve.empty())
    return;
  const double End = std::max(1.05 * Facts.Curve.back().Delay.toDouble(), 1.0),
               Most = std::max(1.05 * Facts.Curve.front().Size, 1.0);
  OS << "<h2>Time against size</h2><p>The smallest circuit that was found for "
        "each time."
     << (any_of(Facts.Curve, std::mem_fn(&TradeOff::IsChosen))
             ? " The one in red is written."
             : "")
     << "</p>\n";
  beginPicture(OS, 720, Bottom + 38, "Time against size");
  drawTimeAxis(OS, Left, Width / End, End, Bottom);
  auto X = [&](const TradeOff &Point) {
    return Left + Width * Point.Delay.toDouble() / End;
  };
  auto Y = [&](double Size) { return Bottom - Height * Size / Most; };
  const double Step = stepOfAxis(Most);
  for (unsigned Mark = 0; Mark * Step <= Most; ++Mark)
    OS << formatv(
        "<path d='M{0:F0} {1:F1}h{2:F0}' stroke=#e2e5e9 /><text x={3:F0} "
        "y={4:F1} text-anchor=end>{5:F0}</text>\n",
        Left, Y(Mark * Step), Width, Left - 8, Y(Mark * Step) + 4, Mark * Step);
  OS << formatv(
      "<text x={0:F0} y=12 text-anchor=end>{1}</text><text x={2:F0} y={3:F0} "
      "text-anchor=middle>time</text><path fill=none stroke=#2b6cb0 d='M{4:F1} "
      "{5:F1}",
      Left - 8, Facts.SizeName, Left + Width / 2, Bottom + 32,
      X(Facts.Curve.front()), Y(Facts.Curve.front().Size));
  for (const TradeOff &Point : Facts.Curve)
    OS << formatv("H{0:F1}V{1:F1}", X(Point), Y(Point.Size));
  OS << "' />\n";
  for (const TradeOff &Point : Facts.Curve)
    OS << formatv("<circle cx={0:F1} cy={1:F1} r={2} fill={3}><title>{4}: "
                  "{5:F0} {6}</title></circle>\n",
                  X(Point), Y(Point.Size), Point.IsChosen ? 6 : 4,
                  Point.IsChosen ? "#c0262d" : "#2b6cb0", Point.Delay.str(),
                  Point.Size, Facts.SizeName);
  OS << "</svg></div>\n";
}

} // namespace igef
