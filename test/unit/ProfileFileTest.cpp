//===- ProfileFileTest.cpp - Profiles as people save them -----------------===//

#include "igef/Support/ProfileFile.h"
#include "TestSupport.h"
#include "llvm/ADT/StringExtras.h"

using namespace igef;
using namespace llvm;

static std::string readProfile(StringRef Text) {
  Expected<std::vector<Time>> Times = parseProfile(Text);
  if (!Times)
    return toString(Times.takeError());
  std::string Result;
  for (Time T : *Times)
    Result += T.str() + " ";
  return Result;
}

TEST(ProfileFile, ReadsAsACleanList) {
  for (StringRef Text :
       {"0,1.5,3,2",
        "0;1,5;3;2;",
        "0\t1.5\t3\t2",
        "0 1.5  3 2",
        "\n0\n1.5\n\n3\n2\n",
        "time\n0\n1.5\n3\n2",
        "0, 1.5, 3,\n2",
        "0,\t1.5,\t3,\t2",
        "arrival,0,1.5,3,2",
        "0\n\"1,5\"\n3\n2",
        "# ps\n0,0\n1,1.5 # late\n2,3\n3,2",
        "32-bit adder, run 2\nbit,time\n,\n3,2\n2,3\n1,1.5\n0,0",
        "Time;Bit\n0;0\n1,5;1\n3;2\n2;3",
        "bit,0,1,2,3\ntime,0,1.5,3,2",
        ",bit,t\n,0,0\n,1,1.5\n,2,3\n,3,2",
        "pin,slack,arrival\na[0],9,0\na[1],8,1.5\na[2],7,3\na[3],6,2",
        "a[0] 0 ns\na[1] 1.5 ns\na[2] 1 ns\nb[2] 3 ns\na[3] 2ns",
        "Arrival times\n0,1.5,3,2",
        "b3,b2,b1,b0\n2,3,1.5,0",
        "0.0,0\n1.0,1.5\n2.0,3\n3.0,2",
        "Arrival times\n0,0\n1,1.5\n2,3\n3,2",
        "Arrival times, 4 bits\n0,0\n1,1.5\n2,3\n3,2",
        "Arrival times, low bit first\n0,1.5,3\n2",
        "Arrival times, bit by bit, run two\n0;1,5;3,0;2",
        "pin,a[1],a[0],a[2],a[3]\narrival,1.5,0,3,2",
        "adder32 v2\n0,1.5,3,2",
        ";0\n;1,5\n;3\n;2",
        "     a[1] a[0] a[2] a[3]\ntime 1.5  0    3    2",
        "arrival,note\n0,w\n1.5,x\n3,y\n2,z",
        "note,arrival,net\nw,1.5,a[1]\nx,0,a[0]\ny,3,a[2]\nz,2,a[3]",
        "0;1,500;3;2",
        "0;1.500;3;2",
        "Bit  Arrival time\n0  0\n1  1.5\n2  3\n3  2"})
    EXPECT_EQ(readProfile(Text), "0 1.5 3 2 ") << Text.str();
}

TEST(ProfileFile, FollowsTheHeaderInAnyOrderAndPastAnyNote) {
  for (StringRef Separator : {",", ";", "\t"})
    for (StringRef Note : {"", "first", "7", "b[1]", "late pin; time", "a, b",
                           "a\tb", "5\" long", "\"a,b;c\td #e\"",
                           "\"two\nlines\"", "\"a \"\"b,c\"\"\""}) {
      if (Note.contains(Separator) && !Note.starts_with("\""))
        continue;
      const StringRef Table[][4] = {{"pin", "arrival", "mapping note", "index"},
                                    {"a[1]", "1.5", Note, "0"},
                                    {"a[0]", "0", Note, "1"}};
      std::array Order = {0, 1, 2, 3};
      do {
        std::string Text;
        for (const auto &Row : Table)
          Text += join(map_range(Order, [&](int At) { return Row[At]; }),
                       Separator) +
                  "\n";
        EXPECT_EQ(readProfile(Text), "0 1.5 ") << Text;
      } while (std::next_permutation(Order.begin(), Order.end()));
    }
  for (StringRef Text : {"note,arrival,pin\nfirst,0,a[0]\nmid,1.5,a[1]",
                         "pin,arrival,note\na[0],0,first; early\na[1],1.5,mid",
                         "pin,arrival,note\na[0],0,first, early\na[1],1.5",
                         "pin arrival note\na[0] 0 first, early\na[1] 1.5 mid",
                         "endpoint,time,note\na[0],0,x;y\na[1],1.5,z",
                         "arrival,bit,note\n1.5,1\n0,0"})
    EXPECT_EQ(readProfile(Text), "0 1.5 ") << Text.str();
}

TEST(ProfileFile, PicksTheColumnThatIsAskedFor) {
  constexpr StringLiteral Text = "bit,arrival time,required time\n0,1,8\n1,2,9";
  EXPECT_EQ(cantFail(parseProfile(Text)), (std::vector<Time>{1, 2}));
  EXPECT_EQ(cantFail(parseProfile(Text, ProfileKind::Required)),
            (std::vector<Time>{8, 9}));
}

TEST(ProfileFile, NamesTheLineOfWhatIsUnclear) {
  for (auto [Text, Start] :
       {std::pair("0,1,,2", "line 1: a time is missing"),
        {"0,1,x,2\n", "line 1: 'x'"},
        {"0\n1\ntotal\n", "line 3: 'total'"},
        {"0,0\n1,1\n1,2", "line 3: bit 1 is given twice"},
        {"bit,time\n1,0\n2,1", "line 2: here is bit 1, but bit 0 is missing"},
        {"0,0,5\n1,1,5\n2,2,5", "line 1: this may be a list"},
        {"0\n1,5\n2", "line 2: this row has two"},
        {"time\n1\n#N/A\n3", "line 3: '#N/A'"},
        {"#DIV/0!\n3", "line 1: '#DIV/0!'"},
        {"\"1,200\",950", "line 1: the comma"},
        {"bit,time\n0,\n1,", "line 2: a time is missing"},
        {"pin,arrival,note\na[0],,first\na[1],1.5,mid",
         "line 2: a time is missing"},
        {"note,arrival,bit\n\"two\nlines\",1,0\n\nlast,,1",
         "line 5: a time is missing"},
        {"bit,0,1,2\ntime,1,,3", "line 2: a time is missing"},
        {"pin;arrival\na[0];1,5\na[1];1.200", "line 3: the point in '1.200'"},
        {"1,200\t1.5", "line 1: the comma in '1,200'"},
        {"arrival\nn/a\n1\n2", "line 2: 'n/a'"},
        {"arrival\n\"\"\n1", "line 2: a time is missing"},
        {"1\n\"\"\n2", "line 2: a time is missing"},
        {"0;1,5;3\n2,5", "line 2: this row has two"},
        {"time,bit\n1,5,0\n2,5,1", "line 2: there are more fields"},
        {"pin,arrival,note\na[0],1,5,x", "line 2: there are more fields"},
        {"bit,time\n0,1\n1,1,5", "line 3: there are more fields"},
        {"1ns\n900ps", "line 2: '900ps' is not in ns"},
        {"bit,rise time,fall time\n0,1,2\n1,2,3", "line 1: both"},
        {"0,x\n1,2", "line 1: 'x'"},
        {"bit,time\n0,late\n1,2", "line 2: 'late'"},
        {"0,-1,2", "line 1: "},
        {"bit,time\n", "there are no times"}})
    EXPECT_TRUE(StringRef(readProfile(Text)).starts_with(Start))
        << Text << " gives " << readProfile(Text);
}

static std::string readInPicoseconds(StringRef Text,
                                     ProfileKind Kind = ProfileKind::Arrival) {
  Expected<std::vector<Time>> Times =
      parseProfileFor(cantFail(loadDelayModel("osu018")), Text, Kind);
  return Times ? join(map_range(*Times, [](Time T) { return T.str(); }), " ")
               : toString(Times.takeError());
}

TEST(ProfileFile, ConvertsUnitsForAModelThatHasOne) {
  for (StringRef Text :
       {"0,1500,20", ",bit\n0,0\n1500,1\n20,2", "0ns,1.5ns,20ps",
        "0 1.5 ns 0.02 ns", "bit;arrival (ns)\n0;0\n1;1,5\n2;0,02",
        "arrival (ns)\n0\n1.5\n0.02", "Arrival [NS],0,1.5,0.02",
        "Clock of 2 ns\n0,1500,20",
        "Bit  Arrival time (ns)\n0 0\n1 1.5\n2 0.02",
        "bit arrival (ns)\n0 0\n1 1.5\n2 0.02",
        "pin,arrival_ns\n0,0\n1,1.5\n2,20ps"})
    EXPECT_EQ(readInPicoseconds(Text), "0 1500 20") << Text.str();
}

TEST(ProfileFile, ReadsAFullReportOfOpenSTA) {
  auto Path = [](const std::string &Pin, const std::string &Type,
                 const std::string &At) {
    return "Startpoint: x[9] (input port)\nEndpoint: " + Pin +
           " (rising edge-triggered flip-flop)\n"
           "Path Type: " +
           Type + "\n  0.10 0.10 ^ g/Y (INVX1)\n  " + At +
           " data arrival time\n"
           "  4.00 data required time\n---\n  4.00 data required time\n  -" +
           At + " data arrival time\n  1.00 slack (MET)\n\n";
  };
  const std::string Text =
      Path("core/b_reg[1]/D", "max", "0.75") + Path("a[1]", "max", "0.50") +
      Path("done", "max", "3.00") + Path("lane[0]/done/D", "max", "3.00") +
      Path("lane[1].done/D", "max", "3.00") + Path("a[2]", "min", "0.01");
  EXPECT_EQ(readInPicoseconds(Text + Path("a[0]", "max", "0.25")), "250 750");
  EXPECT_EQ(readInPicoseconds(Text + Path("a[0]", "max", "0.25"),
                              ProfileKind::Required),
            "4000 4000");
  EXPECT_TRUE(StringRef(readInPicoseconds(Text))
                  .starts_with("the report has bit 1, but not bit 0"));
}
