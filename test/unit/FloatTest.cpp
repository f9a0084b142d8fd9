//===- FloatTest.cpp - Floating-point circuits against APFloat ------------===//

#include "igef/Datapath/Float.h"
#include "Check/FloatValue.h"
#include "Check/FloatVectors.h"
#include "TestSupport.h"
#include "igef/Optimize/Synthesize.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InstrTypes.h"
#include <cmath>

using namespace igef;
using namespace igef::test;
using namespace llvm;

namespace {

using FloatOp = FloatOperation;
using FloatBuilder = std::function<Bits(Datapath &, ArrayRef<Bits>)>;

FloatFormat formatFor(const fltSemantics &Format) {
  const unsigned Precision = APFloat::semanticsPrecision(Format);
  return {APFloat::getSizeInBits(Format) - Precision, Precision - 1};
}

/// One circuit, and the vectors that wait for it.
class FloatBench {
public:
  FloatBench(const FloatCall &Call, ArrayRef<unsigned> Widths,
             const FloatBuilder &Build)
      : Call(Call) {
    Datapath D({});
    SmallVector<Bits> Operands;
    for (unsigned Width : Widths) {
      for (Signal &S : Operands.emplace_back(Width))
        S = D.Gates.createInput();
      append_range(Inputs, Operands.back());
    }
    const Bits Result = Build(D, Operands);
    NetworkCache Cache;
    SynthesisOptions Opts;
    Opts.Style.Method = findAlgorithm("ripple");
    Opts.Merges = Merging::Never;
    const Design Built = synthesize(D, Result, Opts, Cache);
    Outputs = Built.Gates.copyTo(Gates, Built[Inputs], Built[Result],
                                 [&](const Gate &G, Signal A, Signal B) {
                                   return Gates.createGate(G.Op, A, B);
                                 });
  }
  ~FloatBench() { flush(); }

  void add(SmallVector<APInt, 3> Operands) {
    Waiting.push_back(std::move(Operands));
    if (Waiting.size() == 64)
      flush();
  }

private:
  void flush() {
    std::vector<uint64_t> In(Inputs.size());
    for (auto [Lane, Operands] : enumerate(Waiting)) {
      uint64_t *Next = In.data();
      for (const APInt &Word : Operands)
        for (unsigned Bit = 0; Bit < Word.getBitWidth(); ++Bit)
          *Next++ |= uint64_t(Word[Bit]) << Lane;
    }
    const std::vector<uint64_t> Out = Gates.simulate(In, Outputs);
    for (auto [Lane, Operands] : enumerate(Waiting)) {
      APInt Got(Out.size(), 0);
      for (auto [Bit, Word] : enumerate(Out))
        Got.setBitVal(Bit, Word >> Lane & 1);
      auto Hex = [](const APInt &Word) { return toString(Word, 16, false); };
      if (const std::optional<APInt> Wanted = evaluateFloat(Call, Operands);
          Wanted && Got != *Wanted && !std::exchange(HasFailed, true))
        ADD_FAILURE() << Call.Op.name().str() << " of "
                      << join(map_range(Operands, Hex), ", ") << " with "
                      << formatFor(*Call.From).FractionBits
                      << " fraction bits gives " << Hex(Got) << " for "
                      << Hex(*Wanted);
    }
    Waiting.clear();
  }

  const FloatCall Call;
  Circuit Gates;
  Bits Inputs, Outputs;
  std::vector<SmallVector<APInt, 3>> Waiting;
  bool HasFailed = false;
};

/// On all operands if they have up to 16 bits, and else on hard ones.
void checkFloats(const FloatCall &Call, unsigned Arity,
                 const FloatBuilder &Build, unsigned IntegerWidth = 0) {
  const unsigned Width =
      IntegerWidth ? IntegerWidth : APFloat::getSizeInBits(*Call.From);
  FloatBench Bench(Call, SmallVector<unsigned>(Arity, Width), Build);
  // A long run has time for all triples of bytes too.
  const bool TriesAll = Arity * Width <= (stressFactor() > 1 ? 24 : 16);
  const uint64_t Count = TriesAll ? uint64_t(1) << Arity * Width
                                  : (1000U << Arity) * stressFactor();
  std::mt19937_64 Random(Width);
  for (uint64_t Code = 0; Code < Count; ++Code) {
    SmallVector<APInt, 3> Operands;
    for (unsigned Index = 0; Index < Arity; ++Index)
      Operands.push_back(
          TriesAll       ? APInt(64, Code >> Index * Width).trunc(Width)
          : IntegerWidth ? hardFraction(Width, Random).ashr(Random() % Width)
                         : hardFloat(*Call.From, Operands, Random));
    Bench.add(std::move(Operands));
  }
}

class FloatTest : public testing::TestWithParam<APFloat::Semantics> {
protected:
  void check(FloatOp Op, unsigned Arity, const FloatBuilder &Build,
             unsigned Predicate = 0) {
    checkFloats({Op, &Format, &Format, F.width(), Predicate}, Arity, Build);
  }

  const fltSemantics &Format = APFloat::EnumToSemantics(GetParam());
  const FloatFormat F = formatFor(Format);
};

constexpr APFloat::Semantics AllFormats[] = {
    APFloat::S_Float8E5M2, APFloat::S_Float8E4M3, APFloat::S_IEEEhalf,
    APFloat::S_BFloat,     APFloat::S_IEEEsingle, APFloat::S_IEEEdouble};
INSTANTIATE_TEST_SUITE_P(Formats, FloatTest, testing::ValuesIn(AllFormats));

TEST_P(FloatTest, Arithmetic) {
  check({FloatOp::Add}, 2, [&](Datapath &D, ArrayRef<Bits> X) {
    return addFloats(D, F, X[0], X[1]);
  });
  check({FloatOp::Multiply}, 2, [&](Datapath &D, ArrayRef<Bits> X) {
    return multiplyFloats(D, F, X[0], X[1]);
  });
  check({FloatOp::Divide}, 2, [&](Datapath &D, ArrayRef<Bits> X) {
    return divideFloats(D, F, X[0], X[1]);
  });
  check({FloatOp::SquareRoot}, 1, [&](Datapath &D, ArrayRef<Bits> X) {
    return floatSquareRoot(D, F, X[0]);
  });
  check({FloatOp::FusedMultiplyAdd}, 3, [&](Datapath &D, ArrayRef<Bits> X) {
    return fusedMultiplyAdd(D, F, X[0], X[1], X[2]);
  });
}

TEST_P(FloatTest, Order) {
  for (const auto &Case : {std::pair(CmpInst::FCMP_OEQ, &FloatOrder::IsEqual),
                           {CmpInst::FCMP_OGT, &FloatOrder::IsGreater},
                           {CmpInst::FCMP_OLT, &FloatOrder::IsLess},
                           {CmpInst::FCMP_UNO, &FloatOrder::IsUnordered}})
    check(
        {FloatOp::Compare}, 2,
        [&](Datapath &D, ArrayRef<Bits> X) {
          return Bits{compareFloats(D, F, X[0], X[1]).*Case.second};
        },
        Case.first);
  for (bool IsMaximum : {false, true})
    for (bool SkipsNaN : {false, true})
      check({IsMaximum ? FloatOp::Maximum : FloatOp::Minimum, false, SkipsNaN},
            2, [&](Datapath &D, ArrayRef<Bits> X) {
              return extremeOfFloats(D, F, X[0], X[1], IsMaximum, SkipsNaN);
            });
}

TEST_P(FloatTest, Conversions) {
  for (APFloat::Semantics Other : AllFormats) {
    const fltSemantics &To = APFloat::EnumToSemantics(Other);
    checkFloats({{FloatOp::Convert}, &Format, &To, 0}, 1,
                [&](Datapath &D, ArrayRef<Bits> X) {
                  return convertFloat(D, F, formatFor(To), X[0]);
                });
  }
  for (unsigned Width : {1, 5, 33})
    for (bool IsSigned : {false, true}) {
      checkFloats(
          {{FloatOp::FromInteger, IsSigned}, &Format, &Format, 0}, 1,
          [&](Datapath &D, ArrayRef<Bits> X) {
            return integerToFloat(D, F, {X[0], IsSigned});
          },
          Width);
      for (bool Saturates : {false, true})
        checkFloats({{FloatOp::ToInteger, IsSigned, Saturates,
                      RoundingMode::TowardZero},
                     &Format,
                     &Format,
                     Width},
                    1, [&](Datapath &D, ArrayRef<Bits> X) {
                      return floatToInteger(D, F, X[0], Width, IsSigned,
                                            Saturates);
                    });
    }
  for (RoundingMode Mode :
       {RoundingMode::TowardZero, RoundingMode::TowardPositive,
        RoundingMode::TowardNegative, RoundingMode::NearestTiesToEven,
        RoundingMode::NearestTiesToAway})
    check({FloatOp::RoundToIntegral, false, false, Mode}, 1,
          [&](Datapath &D, ArrayRef<Bits> X) {
            return roundToIntegral(D, F, X[0], Mode);
          });
}

TEST_P(FloatTest, ConstantsFold) {
  std::mt19937_64 Random(1);
  Datapath D({});
  for (int Round = 0; Round < 100; ++Round) {
    SmallVector<APInt, 3> X;
    while (X.size() < 3)
      X.push_back(hardFloat(Format, X, Random));
    const Bits A = constantBits(X[0]), B = constantBits(X[1]);
    for (const auto &[Kind, Result] :
         {std::pair(FloatOp::Add, addFloats(D, F, A, B)),
          {FloatOp::Multiply, multiplyFloats(D, F, A, B)},
          {FloatOp::Divide, divideFloats(D, F, A, B)},
          {FloatOp::SquareRoot, floatSquareRoot(D, F, A)},
          {FloatOp::FusedMultiplyAdd,
           fusedMultiplyAdd(D, F, A, B, constantBits(X[2]))}})
      EXPECT_EQ(constantValue(Result),
                evaluateFloat({{Kind}, &Format, &Format, F.width()}, X));
  }
  EXPECT_EQ(D.size(), 1U);
}

// A constant exponent makes the sums of exponents shorter.
TEST_P(FloatTest, OneOperandIsConstant) {
  std::mt19937_64 Random(2);
  for (unsigned Round = 0; Round < 6 * stressFactor(); ++Round)
    for (FloatOp::Kind Kind : {FloatOp::Add, FloatOp::Multiply, FloatOp::Divide,
                               FloatOp::FusedMultiplyAdd}) {
      const unsigned Arity = Kind == FloatOp::FusedMultiplyAdd ? 3 : 2,
                     Fixed = Round % Arity;
      const APInt Value = hardFloat(Format, {}, Random);
      FloatBench Bench({{Kind}, &Format, &Format, F.width()},
                       SmallVector<unsigned>(Arity, F.width()),
                       [&](Datapath &D, ArrayRef<Bits> Given) {
                         std::vector<Bits> X = Given;
                         X[Fixed] = constantBits(Value);
                         if (Arity == 3)
                           return fusedMultiplyAdd(D, F, X[0], X[1], X[2]);
                         return (Kind == FloatOp::Add ? addFloats
                                 : Kind == FloatOp::Multiply
                                     ? multiplyFloats
                                     : divideFloats)(D, F, X[0], X[1]);
                       });
      for (int Count = 0; Count < 512; ++Count) {
        SmallVector<APInt, 3> X;
        while (X.size() < Arity)
          X.push_back(X.size() == Fixed ? Value : hardFloat(Format, X, Random));
        Bench.add(std::move(X));
      }
    }
}

// The one operation that the checker does not take from APFloat.
TEST(FloatValue, SquareRootIsTheProcessors) {
  std::mt19937_64 Random(1);
  const fltSemantics &Double = APFloat::IEEEdouble();
  for (int Round = 0; Round < 5000; ++Round) {
    const APInt X = hardFloat(Double, {}, Random);
    const double Root = std::sqrt(X.bitsToDouble());
    EXPECT_EQ(evaluateFloat({{FloatOp::SquareRoot}, &Double, &Double, 64}, X),
              std::isnan(Root) ? APInt(64, 0x7ff8ULL << 48)
                               : APInt::doubleToBits(Root));
  }
}

} // namespace
