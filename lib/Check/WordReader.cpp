//===- WordReader.cpp - Word-level Verilog, read back as IR ---------------===//
//
// It reads only terms whose operands agree in width and in sign, so that none
// of Verilog's rules for extending them comes into play.
//
//===----------------------------------------------------------------------===//

#include "Prover.h"
#include "Tester.h"
#include "igef/Check/CircuitSource.h"
#include "igef/Support/Error.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace igef {
namespace {

struct Expression {
  Value *Word = nullptr;
  bool IsSigned = false;

  unsigned width() const { return Word->getType()->getIntegerBitWidth(); }
};

class WordReader {
public:
  WordReader(StringRef Text, Module &M)
      : Rest(Text), M(M), Builder(M.getContext()) {}

  /// Fails with the first complaint.
  Expected<Function *> readModule();

private:
  Expression fail(const Twine &Why);
  StringRef peek();
  StringRef take();
  bool accept(StringRef Token);
  void expect(StringRef Token);
  unsigned readNumber();
  Port readDeclaration();
  std::vector<Port> readPorts(StringRef Direction);
  void declare(const Port &Wire, Value *Word);
  Expression readConcatenation();
  Expression readPrimary();
  Expression readBinary(unsigned Level);
  Expression readExpression();
  Expression shift(StringRef Op, Expression Word, Expression Amount);
  Expression combine(StringRef Op, Expression A, Expression B);

  StringRef Rest;
  Module &M;
  IRBuilder<> Builder;
  StringMap<Expression> Wires;
  std::string Complaint;
};

} // namespace

/// The binary operators, from the weakest to the strongest.
constexpr StringLiteral Precedence[] = {" && ",        " | ",     " ^ ",
                                        " & ",         " == != ", " < <= > >= ",
                                        " << >> >>> ", " + - ",   " * / % "};

Expression WordReader::fail(const Twine &Why) {
  if (Complaint.empty())
    Complaint =
        (Why + " before '" + Rest.take_front(20).split('\n').first + "'").str();
  Rest = "";
  return {Builder.getFalse()};
}

StringRef WordReader::peek() {
  while ((Rest = Rest.ltrim()).starts_with("//"))
    Rest = Rest.split('\n').second;
  const StringRef Word = Rest.take_while([](char Letter) {
    return isAlnum(Letter) || StringRef("_$'").contains(Letter);
  });
  for (StringRef Sign : {">>>", "<<", ">>", "<=", ">=", "==", "!=", "&&"})
    if (Rest.starts_with(Sign))
      return Sign;
  return Word.empty() ? Rest.take_front() : Word;
}

StringRef WordReader::take() {
  const StringRef Token = peek();
  Rest = Rest.drop_front(Token.size());
  return Token;
}

bool WordReader::accept(StringRef Token) {
  return peek() == Token && !take().empty();
}

void WordReader::expect(StringRef Token) {
  if (!accept(Token))
    fail("'" + Token + "' is missing");
}

unsigned WordReader::readNumber() {
  unsigned Number = 0;
  if (take().getAsInteger(10, Number))
    fail("a number is missing");
  return Number;
}

/// "wire signed [7:0] name"
Port WordReader::readDeclaration() {
  expect("wire");
  const bool IsSigned = accept("signed");
  expect("[");
  const unsigned Width = readNumber() + 1;
  for (StringRef Token : {":", "0", "]"})
    expect(Token);
  return {take().str(), Width, IsSigned};
}

std::vector<Port> WordReader::readPorts(StringRef Direction) {
  std::vector<Port> Ports;
  while (accept(Direction)) {
    Ports.push_back(readDeclaration());
    if (peek() != ")")
      expect(",");
  }
  return Ports;
}

void WordReader::declare(const Port &Wire, Value *Word) {
  if (!Wires.try_emplace(Wire.Name, Expression{Word, Wire.IsSigned}).second)
    fail("'" + Wire.Name + "' is declared twice");
}

/// After the opening brace.
Expression WordReader::readConcatenation() {
  SmallVector<Expression> Parts;
  if (!peek().empty() && all_of(peek(), isDigit)) {
    const unsigned Count = readNumber();
    expect("{");
    Parts.assign(Count, readConcatenation());
  } else {
    do
      Parts.push_back(readExpression());
    while (accept(","));
  }
  expect("}");
  unsigned Width = 0;
  for (const Expression &Part : Parts)
    Width += Part.width();
  if (Width == 0)
    return fail("a concatenation is empty");
  Type *Whole = Builder.getIntNTy(Width);
  // Copies of one bit are its sign extension, which takes one instruction.
  if (Width == Parts.size() && Width > 1 &&
      all_of(Parts, [&](const Expression &Part) {
        return Part.Word == Parts.front().Word;
      }))
    return {Builder.CreateSExt(Parts.front().Word, Whole)};
  Value *Word = Constant::getNullValue(Whole);
  for (const Expression &Part : Parts)
    Word =
        Builder.CreateOr(Builder.CreateShl(Builder.CreateZExt(Part.Word, Whole),
                                           Width -= Part.width()),
                         Word);
  return {Word};
}

Expression WordReader::readPrimary() {
  const StringRef Token = take();
  if (Token == "~" || Token == "-") {
    Expression Operand = readPrimary();
    Operand.Word = Token == "~" ? Builder.CreateNot(Operand.Word)
                                : Builder.CreateNeg(Operand.Word);
    return Operand;
  }
  if (Token == "{")
    return readConcatenation();
  if (Token == "(" || (Token == "$signed" && accept("("))) {
    Expression Inner = readExpression();
    expect(")");
    Inner.IsSigned |= Token == "$signed";
    return Inner;
  }
  if (auto [Size, Digits] = Token.split('\''); Digits.size() > 1) {
    unsigned Width = 0;
    APInt Number;
    if (Size.getAsInteger(10, Width) || Width == 0 ||
        !StringRef("dh").contains(Digits.front()) ||
        Digits.drop_front().getAsInteger(Digits.front() == 'h' ? 16 : 10,
                                         Number) ||
        !Number.isIntN(Width))
      return fail("a constant is wrong");
    return {Builder.getInt(Number.zextOrTrunc(Width))};
  }

  const Expression Wire = Wires.lookup(Token);
  if (!Wire.Word)
    return fail("'" + Token + "' is not declared");
  if (!accept("["))
    return Wire;
  const unsigned High = readNumber(), Low = accept(":") ? readNumber() : High;
  expect("]");
  if (Low > High || High >= Wire.width())
    return fail("a selection is out of range");
  return {Builder.CreateTrunc(Builder.CreateLShr(Wire.Word, Low),
                              Builder.getIntNTy(High - Low + 1))};
}

/// In Verilog a shift by the width or more is defined.
Expression WordReader::shift(StringRef Op, Expression Word, Expression Amount) {
  Value *Last = ConstantInt::get(Word.Word->getType(), Word.width() - 1),
        *IsFar = Builder.CreateICmpUGT(Amount.Word, Last),
        *Distance = Builder.CreateSelect(IsFar, Last, Amount.Word);
  if (Op == ">>>" && Word.IsSigned)
    return {Builder.CreateAShr(Word.Word, Distance), true};
  return {Builder.CreateSelect(IsFar, Constant::getNullValue(Last->getType()),
                               Op == "<<"
                                   ? Builder.CreateShl(Word.Word, Distance)
                                   : Builder.CreateLShr(Word.Word, Distance)),
          Word.IsSigned};
}

Expression WordReader::combine(StringRef Op, Expression A, Expression B) {
  const bool IsShift = Op == "<<" || Op.starts_with(">>"),
             IsSigned = A.IsSigned;
  if (A.width() != B.width() || (!IsShift && A.IsSigned != B.IsSigned) ||
      (Op == "&&" && A.width() > 1))
    return fail("the operands of '" + Op + "' differ in width or sign");
  if (IsShift)
    return shift(Op, A, B);
  static const StringMap<CmpInst::Predicate> Compares = {
      {"==", CmpInst::ICMP_EQ}, {"!=", CmpInst::ICMP_NE},
      {"<", CmpInst::ICMP_ULT}, {"<=", CmpInst::ICMP_ULE},
      {">", CmpInst::ICMP_UGT}, {">=", CmpInst::ICMP_UGE}};
  if (auto Found = Compares.find(Op); Found != Compares.end())
    return {Builder.CreateICmp(
        IsSigned ? ICmpInst::getSignedPredicate(Found->second) : Found->second,
        A.Word, B.Word)};
  const StringMap<Instruction::BinaryOps> Operators = {
      {"&&", Instruction::And},
      {"&", Instruction::And},
      {"|", Instruction::Or},
      {"^", Instruction::Xor},
      {"+", Instruction::Add},
      {"-", Instruction::Sub},
      {"*", Instruction::Mul},
      {"/", IsSigned ? Instruction::SDiv : Instruction::UDiv},
      {"%", IsSigned ? Instruction::SRem : Instruction::URem}};
  return {Builder.CreateBinOp(Operators.at(Op), A.Word, B.Word), IsSigned};
}

Expression WordReader::readBinary(unsigned Level) {
  if (Level == std::size(Precedence))
    return readPrimary();
  Expression Left = readBinary(Level + 1);
  while (Precedence[Level].contains((" " + peek() + " ").str())) {
    const StringRef Op = take();
    Left = combine(Op, Left, readBinary(Level + 1));
  }
  return Left;
}

Expression WordReader::readExpression() {
  // A loop, since the chain that counts zeros is as long as its word.
  SmallVector<std::pair<Expression, Expression>> Cases;
  Expression Last = readBinary(0);
  while (accept("?")) {
    Cases.emplace_back(Last, readExpression());
    expect(":");
    Last = readBinary(0);
  }
  for (auto [Condition, Chosen] : reverse(Cases)) {
    if (Condition.width() != 1 || Chosen.width() != Last.width() ||
        Chosen.IsSigned != Last.IsSigned)
      return fail("the operands of '?' differ in width or sign");
    Last.Word = Builder.CreateSelect(Condition.Word, Chosen.Word, Last.Word);
  }
  return Last;
}

Expected<Function *> WordReader::readModule() {
  auto ReadValue = [&](unsigned Width) {
    expect("=");
    const Expression Value = readExpression();
    expect(";");
    return Value.width() == Width ? Value.Word
                                  : fail("a value does not fit its wire").Word;
  };
  expect("module");
  take();
  expect("(");
  const std::vector<Port> Inputs = readPorts("input"),
                          Outputs = readPorts("output");
  expect(")");
  expect(";");
  auto TypesOf = [&](ArrayRef<Port> Ports) {
    return map_to_vector(Ports, [&](const Port &P) -> Type * {
      return Builder.getIntNTy(P.Width);
    });
  };
  Type *Result = Outputs.size() == 1
                     ? TypesOf(Outputs).front()
                     : StructType::get(M.getContext(), TypesOf(Outputs));
  Function *Read =
      Function::Create(FunctionType::get(Result, TypesOf(Inputs), false),
                       GlobalValue::ExternalLinkage, "", M);
  Builder.SetInsertPoint(BasicBlock::Create(M.getContext(), "", Read));
  for (auto [Input, Arg] : zip_equal(Inputs, Read->args()))
    declare(Input, &Arg);
  while (peek() == "wire") {
    const Port Wire = readDeclaration();
    declare(Wire, ReadValue(Wire.Width));
  }
  Value *Returned = PoisonValue::get(Result);
  for (auto [Index, Output] : enumerate(Outputs)) {
    expect("assign");
    expect(Output.Name);
    Value *Word = ReadValue(Output.Width);
    if (Complaint.empty())
      Returned = Outputs.size() == 1
                     ? Word
                     : Builder.CreateInsertValue(Returned, Word, Index);
  }
  expect("endmodule");
  Builder.CreateRet(Returned);
  if (!Complaint.empty())
    return makeError(Complaint);
  return Read;
}

Expected<Function *> readWordLevelVerilog(StringRef Text, Module &M) {
  return WordReader(Text, M).readModule();
}

Verdict checkWordLevelVerilog(Function &F, StringRef Text,
                              const CheckOptions &Opts) {
  // A port is never poison.
  for (Argument &Arg : F.args())
    Arg.addAttr(Attribute::NoUndef);
  Expected<Function *> Found = readWordLevelVerilog(Text, *F.getParent());
  if (!Found)
    return {Verdict::Different, 0, false, toString(Found.takeError())};
  Function &Read = **Found;
  if (Read.getFunctionType() != F.getFunctionType())
    return {Verdict::Different, 0, false, "a port is not that of the function"};
  Read.setAttributes(F.getAttributes());
  Read.setCallingConv(F.getCallingConv());

  Expected<Signature> Parameters = commonSignature(F, Read);
  if (!Parameters)
    return {Verdict::Undecided, 0, false, toString(Parameters.takeError())};
  Tester Runs(F, Read, *Parameters, Opts, /*IsCircuit=*/true);
  Verdict Result = Runs.run();
  if (Result.Result != Verdict::Different && Opts.TriesProof) {
    const ProofResult Proof = prove(F, Read, *Parameters, Opts);
    if (Proof.IsProved)
      return {Verdict::Proved};
    if (Proof.Suspect)
      if (Verdict One = Runs.compare(*Proof.Suspect);
          One.Result == Verdict::Different)
        Result = std::move(One);
    Result.Reason = Proof.Reason;
  }
  if (Result.Result == Verdict::Different)
    Result.Reason =
        "it gives " + Result.Witness.After + " for " + Result.Witness.Before;
  return Result;
}

} // namespace igef
