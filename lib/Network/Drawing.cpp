//===- Drawing.cpp - Pictures of networks ---------------------------------===//

#include "igef/Network/Drawing.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include "llvm/ADT/DenseSet.h"
#include <cmath>
#include <map>

using namespace llvm;

namespace igef {

std::vector<TermId> criticalPath(const PrefixNetwork &Network,
                                 const CarryProblem &Problem) {
  const std::vector<TermTime> Times = timeTerms(Network, Problem);
  std::vector<TermId> Path = {
      *max_element(reverse(Network.carries()), [&](TermId A, TermId B) {
        return Times[A].G < Times[B].G;
      })};
  TermTime Due = {Times[Path.back()].G, Time::never()};
  while (Network[Path.back()].NumInputs) {
    const Term &Node = Network[Path.back()];
    auto [LowDue, HighDue] = Problem.Delays.split(Due, Times[Node.lowInput()],
                                                  Times[Node.highInput()]);
    Path.push_back(Node.lowInput());
    Time Least = Time::never();
    for (TermId Input : Node.inputs()) {
      TermTime By = Input == Node.lowInput() ? LowDue : HighDue,
               At = Times[Input];
      auto Slack = [](Time T, Time Limit) {
        return T.isConstant() || Limit.isNever() ? Time::never() : Limit - T;
      };
      if (Time S = std::min(Slack(At.G, By.G), Slack(At.R, By.R)); S < Least) {
        Least = S;
        Path.back() = Input;
        Due = By;
      }
    }
  }
  return Path;
}

void writeDot(raw_ostream &OS, const PrefixNetwork &Network,
              const CarryProblem &Problem) {
  const std::vector<TermTime> Times = timeTerms(Network, Problem);
  const std::vector<TermId> Path = criticalPath(Network, Problem);
  const DenseSet<TermId> Critical(Path.begin(), Path.end());
  OS << "digraph carries {\n";
  for (auto [Id, Node] : enumerate(Network.terms())) {
    OS << "  t" << Id << " [label=\"" << Node.Low;
    if (Node.NumInputs)
      OS << ".." << Node.High;
    OS << "\\nat " << Times[Id].G << '"'
       << (Node.NumInputs ? "" : ", shape=box")
       << (Network.carries()[Node.High] == Id ? ", peripheries=2" : "")
       << (Critical.contains(Id) ? ", color=red" : "") << "];\n";
    for (TermId Input : Node.inputs())
      OS << "  t" << Input << " -> t" << Id << ";\n";
  }
  OS << "}\n";
}

namespace {

class SvgWriter {
public:
  SvgWriter(raw_ostream &OS, const PrefixNetwork &Network,
            const CarryProblem &Problem, ArrayRef<Time> Profile);
  void write(StringRef Title, ArrayRef<TermId> Path);

private:
  struct Point {
    int X;
    int Y;
  };
  static constexpr int Left = 48, Top = 58;

  int columnX(unsigned Bit) const { return Left + Bit * Pitch + Pitch / 2; }
  void writeAxes();
  void writeSkyline();
  void writeWire(TermId From, TermId To);
  void writeDots(StringRef Color, int Size, function_ref<bool(TermId)> Takes);

  raw_ostream &OS;
  const PrefixNetwork &Network;
  ArrayRef<Time> Profile;
  const int Pitch;
  int Right, Bottom;
  std::map<Time, int> Rows;
  std::vector<Point> Points;
};

} // namespace

SvgWriter::SvgWriter(raw_ostream &OS, const PrefixNetwork &Network,
                     const CarryProblem &Problem, ArrayRef<Time> Profile)
    : OS(OS), Network(Network), Profile(Profile),
      Pitch(std::clamp<int>(1000 / Network.width(), 8, 44)),
      Right(Left + Pitch * Network.width()) {
  // A constant stands with the earliest bit.
  Time Start = Time::never();
  for (Time At : Profile)
    if (!At.isConstant())
      Start = std::min(Start, At);
  Rows[Start = Start.isNever() ? 0 : Start];
  std::vector<Time> Times;
  for (auto [Node, At] :
       zip_equal(Network.terms(), timeTerms(Network, Problem))) {
    Time T = std::max(At.G.isConstant() ? At.R : At.G, Start);
    for (TermId Input : Node.inputs())
      T = std::max(T, Times[Input]);
    Times.push_back(T);
    Rows[T];
  }
  for (Time At : Profile)
    Rows[std::max(At, Start)];

  // Time is to scale, except that a long idle stretch is cut short.
  const double Step = Problem.Delays.step().toDouble();
  const double StepHeight = Network.width() > 128 ? 64 : 44;
  double Y = Top + 14;
  for (auto &[At, Row] : Rows) {
    Y += std::min((At - Start).toDouble() / Step, 3.0) * StepHeight;
    Row = std::lround(Y);
    Start = At;
  }
  Bottom = std::lround(Y) + 22;

  std::map<std::pair<unsigned, int>, int> Crowds;
  for (auto [Node, At] : zip_equal(Network.terms(), Times)) {
    int Before = std::min(Crowds[{Node.High, Rows[At]}]++, 2);
    Points.push_back({columnX(Node.High) + Before * Pitch / 3, Rows[At]});
  }
}

void SvgWriter::writeAxes() {
  OS << "<g fill='#555' text-anchor='end'>";
  std::string Grid;
  int Last = -Top;
  for (auto [At, Y] : Rows)
    if (Y - Last >= 16) {
      OS << formatv("<text x='{0}' y='{1}'>{2}</text>", Left - 6, Y + 4,
                    At.str());
      Grid += formatv("M{0} {1}H{2}", Left, Last = Y, Right);
    }
  OS << formatv("<text x='{0}' y='{1}'>bit</text></g>\n", Left - 6, Top - 6)
     << "<path stroke='#e6e6e6' d='" << Grid
     << "'/>\n<g fill='#555' text-anchor='middle'>";
  for (unsigned Bit = 0; Bit < Network.width(); Bit += Pitch >= 24   ? 1
                                                       : Pitch >= 12 ? 4
                                                                     : 8)
    OS << formatv("<text x='{0}' y='{1}'>{2}</text>", columnX(Bit), Top - 6,
                  Bit);
  OS << "</g>\n";
}

void SvgWriter::writeSkyline() {
  OS << "<path fill='#cfe0f3' stroke='#7fa6d1' d='M" << Left << ' ' << Top;
  for (Time At : Profile)
    OS << 'V' << (At.isConstant() ? Top : Rows[At]) << 'h' << Pitch;
  OS << 'V' << Top << "z'/>\n";
}

/// Down the column, and then across to the reader.
void SvgWriter::writeWire(TermId From, TermId To) {
  Point A = Points[From], B = Points[To];
  OS << 'M' << A.X << ' ' << A.Y;
  if (B.Y - 44 > A.Y && A.X != B.X)
    OS << 'V' << B.Y - 44;
  OS << 'L' << B.X << ' ' << B.Y;
}

void SvgWriter::writeDots(StringRef Color, int Size,
                          function_ref<bool(TermId)> Takes) {
  OS << formatv(
      "<path stroke='{0}' stroke-width='{1}' stroke-linecap='round' d='", Color,
      Size);
  for (auto [Id, P] : enumerate(Points))
    if (Takes(Id))
      OS << 'M' << P.X << ' ' << P.Y << "h.1";
  OS << "'/>\n";
}

void SvgWriter::write(StringRef Title, ArrayRef<TermId> Path) {
  const int Width = std::max(Right + 16, 600), Height = Bottom + 30;
  OS << formatv("<svg xmlns='http://www.w3.org/2000/svg' width='{0}' "
                "height='{1}' viewBox='0 0 {0} {1}' "
                "font-family='sans-serif' font-size='11'>\n<rect width='{0}' "
                "height='{1}' fill='#fff'/>\n"
                "<text x='{2}' y='24' font-size='15'>",
                Width, Height, Left);
  printHTMLEscaped(Title, OS);
  OS << "</text>\n";
  writeAxes();
  writeSkyline();

  OS << "<path stroke='#bbb' stroke-dasharray='2 3' d='";
  for (TermId Id : Network.carries())
    OS << 'M' << Points[Id].X << ' ' << Points[Id].Y << 'V' << Bottom;
  OS << "'/>\n<path fill='none' stroke='#667' stroke-width='"
     << (Pitch > 20 ? "1.2" : ".7") << "' d='";
  for (auto [Id, Node] : enumerate(Network.terms()))
    for (TermId Input : Node.inputs())
      writeWire(Input, Id);
  OS << "'/>\n<path fill='none' stroke='#d62728' stroke-width='2.6' d='";
  for (auto [To, From] : zip(Path, Path.drop_front()))
    writeWire(From, To);
  OS << "'/>\n";

  const int Size = std::clamp(Pitch / 2, 6, 13);
  auto IsNode = [&](TermId Id) { return Id >= Network.width(); };
  const DenseSet<TermId> Critical(Path.begin(), Path.end());
  writeDots("#2b6cb0", Size * 2 / 3, [&](TermId Id) { return !IsNode(Id); });
  writeDots("#222", Size, IsNode);
  writeDots("#d62728", Size + 1,
            [&](TermId Id) { return Critical.contains(Id); });
  writeDots("#fff", Size - 3, [&](TermId Id) {
    return IsNode(Id) && Network.carries()[Network[Id].High] != Id;
  });
  OS << formatv("<text x='{0}' y='{1}' fill='#555'>Time runs down. Blue: "
                "waiting for the operands. "
                "Solid node: a carry. Red: the critical path.</text>\n</svg>\n",
                Left, Bottom + 18);
}

void writeSvg(raw_ostream &OS, const PrefixNetwork &Network,
              const CarryProblem &Problem, ArrayRef<Time> Profile,
              StringRef Title) {
  SvgWriter(OS, Network, Problem, Profile)
      .write(Title, criticalPath(Network, Problem));
}

} // namespace igef
