//===- LibertyTest.cpp - Cell libraries, and cells ------------------------===//

#include "Mapping/AbcFiles.h"
#include "Support/Liberty/Syntax.h"
#include "TestSupport.h"

using namespace igef;
using namespace llvm;

TEST(Liberty, ReadsFunctionsByItsOwnPrecedence) {
  constexpr uint64_t A = 0xaaaaaaaaaaaaaaaa, B = 0xcccccccccccccccc,
                     C = 0xf0f0f0f0f0f0f0f0;
  auto Parse = [](StringRef Text) {
    return parseCellFunction(Text, {"A", "B1", "C"});
  };
  EXPECT_EQ(Parse("(!((A B1)+C))"), ~((A & B) | C));
  EXPECT_EQ(Parse("A & B1 ^ C"), A & (B ^ C));
  EXPECT_EQ(Parse("A'B1 | !C*1"), (~A & B) | ~C);
  EXPECT_EQ(Parse("(A+B1)' (C) "), ~(A | B) & C);
  for (StringRef Wrong : {"", "A +", "(A", "A)", "B", "A ? C"})
    EXPECT_FALSE(Parse(Wrong)) << Wrong.str();
}

/// The inverter takes 10 ps, 2 more for each fF, and half the slew. The
/// flip-flop has only an inverted output.
constexpr StringLiteral Tiny = R"lib(/* A comment. */ library ("tiny") {
  time_unit : "10ps" ; capacitive_load_unit (1.0,pf) ;
  lu_table_template (t) { variable_1 : total_output_net_capacitance ;
    variable_2 : input_net_transition ; index_1 ("0, 0.001") ; index_2 ("0, 2, 4") ; }
  cell (inv) { area : 2 // no semicolon
    pin (I) { direction : input ; capacitance : 0.003 ; }
    pin (Z) { direction : output ; function : "I'" ;
      timing () { related_pin : "I" ; timing_sense : negative_unate ;
        cell_rise (t) { values ("1, 2, 3", \
                                "1.2, 2.2, 3.2") ; }
        cell_fall (t) { values ("1, 2, 3", "1.2, 2.2, 3.2") ; }
        rise_transition (scalar) { values ("4") ; }
        fall_transition (scalar) { values ("4") ; } } } }
  cell (barred) { dont_use : true ; pin (I) { direction : input ; } }
  cell (ff) { area : 9 ; ff (Q, QN) { next_state : "D" ; clocked_on : "CK" ; clear : "!RN" ; }
    pin (CK) { direction : input ; } pin (RN) { direction : input ; }
    pin (D) { direction : input ; capacitance : 0.001 ;
      timing () { related_pin : "CK" ; timing_type : setup_rising ;
        rise_constraint (scalar) { values ("3") ; } fall_constraint (scalar) { values ("7") ; } } }
    pin (ZN) { direction : output ; function : "QN" ;
      timing () { related_pin : "CK" ; timing_type : rising_edge ;
        cell_rise (scalar) { values ("5") ; } cell_fall (scalar) { values ("5") ; }
        rise_transition (scalar) { values ("0") ; }
        fall_transition (scalar) { values ("0") ; } } } }
})lib";

TEST(Liberty, ConvertsUnitsAndTurnsTables) {
  CellLibrary Library;
  cantFail(parseLiberty(Tiny, Library));
  ASSERT_EQ(Library.Gates.size(), 1U);
  EXPECT_EQ(Library.Gates[0].Truth, 1U);
  EXPECT_DOUBLE_EQ(Library.Gates[0].Inputs[0].Load[1], 3);
  const TimingTable &Delay = *Library.Gates[0].Arcs[0].Delay[0];
  EXPECT_NEAR(Delay.at(30, 0.5), 26, 1e-9);
  EXPECT_NEAR(Delay.at(100, 3), 66, 1e-9);
  EXPECT_TRUE(Library.Register->Inverts);
  EXPECT_EQ(Library.Register->Ties[0], std::pair(std::string("RN"), true));
}

TEST(Liberty, NamesTheLineOfAFault) {
  auto With = [](StringRef Old, StringRef New) {
    CellLibrary Library;
    std::string Text = Tiny.str();
    return toString(
        parseLiberty(Text.replace(Text.find(Old), Old.size(), New), Library));
  };
  EXPECT_EQ(With("2.2, 3.2", "2.2"),
            "line 9: this table has 5 values, but its indices ask for 6");
  EXPECT_EQ(With("0.003", "0.0o3"), "line 6: '0.0o3' is not a number");
  EXPECT_EQ(With("0, 2, 4", "0, 2, 2"),
            "line 9: index_2 of this table must have rising numbers");
  EXPECT_EQ(With("10ps", "fast"), "line 2: 'fast' is no time_unit such as 1ns");
  EXPECT_EQ(With("(inv)", "(inv"), "line 5: a ')' is missing");
}

TEST(Cells, AreTimedAndReadBack) {
  CellLibrary Library;
  cantFail(parseLiberty(Tiny, Library));
  // A register that keeps its value, so that its cell needs the complement.
  Circuit C;
  const Signal Value = C.createInput();
  const ClockedNetlist Module{{{{Register::State, 0, false, "s"}}, "clk"},
                              {"f", C, Value, {Value, Value}, {}, {{"y", 1}}}};
  CellNetlist Cells =
      cantFail(readMappedBlif(".inputs i\n.outputs o\n.gate g0 a=m y=o\n.gate "
                              "g0 a=n y=m\n.gate g0 a=i y=n\n.end",
                              Library));
  Cells.Outputs.insert(Cells.Outputs.begin(), CellNetlist::FirstInput);
  EXPECT_EQ(asGates(Cells, Module, Library).Logic.Outputs,
            Module.Logic.Outputs);

  const CellTiming Times(Cells, Module, Library);
  EXPECT_NEAR(Times.Delay.toDouble(), 50 + 16 + 36 + 32 + 70, 1);
  EXPECT_EQ(Times.Area, 15);

  std::string Text;
  raw_string_ostream OS(Text);
  writeCellVerilog(OS, Cells, Module, Library, {});
  EXPECT_TRUE(isTextOf(Cells, Module, Library, Text)) << Text;
  for (auto [Old, New] : {std::pair<StringRef, StringRef>(".I(n4)", ".I(n3)"),
                          {"1'b1", "1'b0"},
                          {"CK(clk)", "CK(n3)"},
                          {"= s_0", "= n4"}}) {
    std::string Wrong = Text;
    Wrong.replace(Wrong.find(Old), Old.size(), New);
    EXPECT_FALSE(isTextOf(Cells, Module, Library, Wrong)) << New.str();
  }
}
