//===- TestSupport.cpp - Helpers for the unit tests -----------------------===//

#include "TestSupport.h"
#include "igef/Analysis/Pipeline.h"
#include "igef/Lowering/Lowering.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/AsmParser/Parser.h"
#include "llvm/Support/SourceMgr.h"

using namespace llvm;

namespace igef::test {

unsigned stressFactor() {
  unsigned Factor = 1;
  if (const char *Text = std::getenv("IGEF_STRESS"))
    to_integer(Text, Factor);
  return Factor;
}

std::vector<Time> randomProfile(std::mt19937 &Random, unsigned Width) {
  const unsigned Shape = Random() % 6, Peak = 1 + Random() % 12;
  std::vector<Time> Profile;
  for (unsigned Bit = 0; Bit < Width; ++Bit) {
    unsigned Noise = Random() % (Peak + 1);
    unsigned Shapes[] = {0,
                         Peak * Bit / Width,
                         Peak * (Width - Bit) / Width,
                         2 * Peak * std::min(Bit, Width - Bit) / Width,
                         Noise,
                         Random() % 12 ? 0 : Peak};
    Profile.emplace_back(Shapes[Shape]);
  }
  return Profile;
}

testing::AssertionResult isComplete(const PrefixNetwork &Network) {
  for (TermId Id = Network.width(); Id < Network.terms().size(); ++Id) {
    unsigned Next = Network[Id].Low;
    for (TermId Input : Network[Id].inputs()) {
      if (Input >= Id || Network[Input].Low != Next)
        return testing::AssertionFailure() << "node " << Id << " has a gap";
      Next = Network[Input].High + 1;
    }
  }
  for (auto [Bit, Id] : enumerate(Network.carries()))
    if (Network[Id].Low != 0 || Network[Id].High != Bit)
      return testing::AssertionFailure() << "carry " << Bit << " is partial";
  return testing::AssertionSuccess();
}

Time leastDelay(ArrayRef<Time> Profile, unsigned Radix) {
  auto Power = [&](int64_t Exponent) {
    APInt Result(512, 1);
    while (Exponent-- > 0)
      Result *= Radix;
    return Result;
  };
  APInt Sum(512, 0);
  for (Time T : Profile) {
    APInt Weight = Power(T.ticks() / Time::TicksPerUnit);
    Sum = (Sum + Weight - 1).udiv(Weight) * Weight + Weight;
  }
  int64_t Delay = 0;
  while (Power(Delay).ult(Sum))
    ++Delay;
  return Delay;
}

std::unique_ptr<Module> parse(StringRef IR, LLVMContext &Context) {
  SMDiagnostic Diagnostic;
  std::unique_ptr<Module> M = parseAssemblyString(IR, Diagnostic, Context);
  if (!M)
    report_fatal_error(Diagnostic.getMessage() + " in\n" + IR);
  return M;
}

Plan plan(Function &F, const Options &Opts) {
  Pipeline Passes;
  return cantFail(
      Planner(Opts).plan(F, Passes.Functions, /*WithBaseline=*/true));
}

std::string adderIR(StringRef Operation, ArrayRef<Time> Profile) {
  std::string Word = "i" + utostr(Profile.size()), Result = Word;
  std::string Body = Operation.str() + " " + Word + " %a, %b";
  if (Operation != "add" && Operation != "sub") {
    Result = "{" + Word + ", i1}";
    Body = "call " + Result + " @llvm." + Operation.str() + ".with.overflow." +
           Word + "(" + Word + " %a, " + Word + " %b)";
  }
  std::string Times =
      join(map_range(Profile, [](Time T) { return T.str(); }), ",");
  return "define " + Result + " @f(" + Word + R"( "igef-arrival"=")" + Times +
         "\" %a, " + Word + " %b) {\n  %r = " + Body + "\n  ret " + Result +
         " %r\n}\n";
}

std::optional<Bits> readGates(Circuit &C, const Function &F) {
  DenseMap<const Value *, Bits> Words;
  for (const Argument &Arg : F.args())
    for (unsigned Bit = 0; Bit < Arg.getType()->getIntegerBitWidth(); ++Bit)
      Words[&Arg].push_back(C.createInput());
  auto Read = [&](const Value *V) {
    const auto *Literal = dyn_cast<ConstantInt>(V);
    return Literal ? constantBits(Literal->getValue()) : Words.lookup(V);
  };
  Datapath Wiring({});
  for (const Instruction &I : F.front()) {
    Bits Word = Read(I.getOperand(0));
    if (isa<ReturnInst>(I))
      return Word;
    if (I.isBitwiseLogicOp())
      for (auto [X, Y] : zip_equal(Word, Read(I.getOperand(1))))
        X = C.createGate(I.getOpcode() == Instruction::And  ? Gate::And
                         : I.getOpcode() == Instruction::Or ? Gate::Or
                                                            : Gate::Xor,
                         X, Y);
    else if (I.isShift() && isa<ConstantInt>(I.getOperand(1)))
      Word = lowerBinary(Wiring, I.getOpcode(), Word, Read(I.getOperand(1)));
    else if (isa<CastInst, FreezeInst>(I))
      Word = resize(Word, I.getType()->getIntegerBitWidth(), isa<SExtInst>(I));
    else
      break;
    Words[&I] = std::move(Word);
  }
  return std::nullopt;
}

} // namespace igef::test
