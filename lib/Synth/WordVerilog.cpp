//===- WordVerilog.cpp - Verilog with its operators left in ---------------===//

#include "igef/Circuit/Netlist.h"
#include "igef/Options/Options.h"
#include "igef/Support/Error.h"
#include "igef/Synth/Source.h"

#include "igef/Analysis/Lanes.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace igef {

/// A pattern has the operands {0} to {2} and the width {3}. Each term has just
/// the width that it is used at, so none is extended or cut in silence.
static StringRef patternOf(CmpInst::Predicate Predicate) {
  static constexpr StringLiteral Patterns[] = {"{0} == {1}",
                                               "{0} != {1}",
                                               "{0} > {1}",
                                               "{0} >= {1}",
                                               "{0} < {1}",
                                               "{0} <= {1}",
                                               "$signed({0}) > $signed({1})",
                                               "$signed({0}) >= $signed({1})",
                                               "$signed({0}) < $signed({1})",
                                               "$signed({0}) <= $signed({1})"};
  return Patterns[Predicate - CmpInst::FIRST_ICMP_PREDICATE];
}

/// One term for each bit of the first operand.
static std::string overBits(unsigned Width, StringRef Separator,
                            function_ref<std::string(unsigned)> Term) {
  return join(map_range(seq(0U, Width), Term), Separator);
}

static std::string patternOfIntrinsic(const IntrinsicInst &Call,
                                      unsigned Width) {
  auto Bit = [](unsigned Index) { return "{0}[" + utostr(Index) + "]"; };
  if (const auto *Op = dyn_cast<MinMaxIntrinsic>(&Call))
    return (patternOf(Op->getPredicate()) + " ? {0} : {1}").str();
  switch (Intrinsic::ID Id = Call.getIntrinsicID()) {
  case Intrinsic::is_constant:
    return "1'd0";
  case Intrinsic::annotation:
    return "{0}";
  case Intrinsic::abs:
    return Bit(Width - 1) + " ? -{0} : {0}";
  case Intrinsic::fshl:
    return "{0} << {2} % {3}'d{3} | {1} >> {3}'d{3} - {2} % {3}'d{3}";
  case Intrinsic::fshr:
    return "{1} >> {2} % {3}'d{3} | {0} << {3}'d{3} - {2} % {3}'d{3}";
  case Intrinsic::uadd_sat:
    return "{0} > ~{1} ? ~{3}'d0 : {0} + {1}";
  case Intrinsic::usub_sat:
    return "{0} < {1} ? {3}'d0 : {0} - {1}";
  case Intrinsic::sadd_sat:
  case Intrinsic::ssub_sat: {
    const std::string Sum =
        Id == Intrinsic::sadd_sat ? "{0} + {1}" : "{0} - {1}";
    const std::string Sign = Bit(Width - 1);
    return "(" + Sign + (Id == Intrinsic::sadd_sat ? " == " : " != ") + "{1}[" +
           utostr(Width - 1) + "]) && ($signed(" + Sum +
           ") < $signed({3}'d0)) != " + Sign + " ? (" + Sign +
           " ? ~(~{3}'d0 >> {3}'d1) : ~{3}'d0 >> {3}'d1) : " + Sum;
  }
  case Intrinsic::ctpop:
    return overBits(Width, " + ", [&](unsigned Index) {
      return Width == 1 ? Bit(Index)
                        : "{" + utostr(Width - 1) + "'d0, " + Bit(Index) + "}";
    });
  case Intrinsic::bitreverse:
    return "{" + overBits(Width, ", ", Bit) + "}";
  case Intrinsic::bswap:
    return "{" +
           overBits(Width / 8, ", ",
                    [](unsigned Byte) {
                      return "{0}[" + utostr(8 * Byte + 7) + ":" +
                             utostr(8 * Byte) + "]";
                    }) +
           "}";
  case Intrinsic::ctlz:
  case Intrinsic::cttz:
    return overBits(Width, "",
                    [&](unsigned Count) {
                      return Bit(Id == Intrinsic::cttz ? Count
                                                       : Width - 1 - Count) +
                             " ? {3}'d" + utostr(Count) + " : ";
                    }) +
           "{3}'d{3}";
  default:
    return "";
  }
}

static unsigned widthOf(const Value &V) {
  return V.getType()->getScalarSizeInBits();
}

static std::string patternOf(const Instruction &I) {
  // A tool narrows a product of sign-extended words only if it is signed.
  auto IsNarrowSigned = [&](const Value *V) {
    return ComputeNumSignBits(V, I.getDataLayout()) > 1 &&
           !isKnownNonNegative(V, I.getDataLayout());
  };
  switch (I.getOpcode()) {
  case Instruction::Add:
  case Instruction::Sub:
  case Instruction::Mul: {
    const std::string Sign = I.getOpcode() == Instruction::Add   ? " + "
                             : I.getOpcode() == Instruction::Sub ? " - "
                                                                 : " * ";
    return any_of(I.operand_values(), IsNarrowSigned)
               ? "$signed({0})" + Sign + "$signed({1})"
               : "{0}" + Sign + "{1}";
  }
  case Instruction::Trunc:
    return "{0}[" + utostr(widthOf(I) - 1) + ":0]";
  case Instruction::ZExt:
    return "{" + utostr(widthOf(I) - widthOf(*I.getOperand(0))) + "'d0, {0}}";
  case Instruction::SExt: {
    const unsigned From = widthOf(*I.getOperand(0));
    return "{{" + utostr(widthOf(I) - From) + "{{0}[" + utostr(From - 1) +
           "]}}, {0}}";
  }
  case Instruction::ICmp:
    return patternOf(cast<ICmpInst>(I).getPredicate()).str();
  case Instruction::Call:
    return isa<IntrinsicInst>(I)
               ? patternOfIntrinsic(cast<IntrinsicInst>(I),
                                    I.getType()->getIntegerBitWidth())
               : "";
  default:
    static const DenseMap<unsigned, StringRef> Patterns = {
        {Instruction::And, "{0} & {1}"},
        {Instruction::Or, "{0} | {1}"},
        {Instruction::Xor, "{0} ^ {1}"},
        {Instruction::Shl, "{0} << {1}"},
        {Instruction::LShr, "{0} >> {1}"},
        {Instruction::AShr, "$signed({0}) >>> {1}"},
        {Instruction::UDiv, "{0} / {1}"},
        {Instruction::URem, "{0} % {1}"},
        {Instruction::SDiv, "$signed({0}) / $signed({1})"},
        {Instruction::SRem, "$signed({0}) % $signed({1})"},
        {Instruction::Freeze, "{0}"},
        {Instruction::Select, "{0} ? {1} : {2}"}};
    return Patterns.lookup(I.getOpcode()).str();
  }
}

static std::string expand(StringRef Pattern, ArrayRef<std::string> Fields) {
  std::string Text;
  for (; !Pattern.empty(); Pattern = Pattern.drop_front()) {
    if (Pattern.size() < 3 || Pattern[0] != '{' || !isDigit(Pattern[1]) ||
        Pattern[2] != '}') {
      Text += Pattern.front();
      continue;
    }
    Text += Fields[Pattern[1] - '0'];
    Pattern = Pattern.drop_front(2);
  }
  return Text;
}

/// The operands that the pattern of \p I reads. The others are flags and names.
static SmallVector<const Value *, 3> operandsOf(const Instruction &I) {
  SmallVector<const Value *, 3> Operands(dataOperands(I));
  if (const auto *Call = dyn_cast<IntrinsicInst>(&I)) {
    if (Call->getIntrinsicID() == Intrinsic::is_constant)
      Operands.clear();
    if (is_contained({Intrinsic::annotation, Intrinsic::abs, Intrinsic::ctlz,
                      Intrinsic::cttz},
                     Call->getIntrinsicID()))
      Operands.resize(1);
  }
  return Operands;
}

/// What the result depends on, and what has an effect and must be refused.
static DenseSet<const Value *> findNeeded(const BasicBlock &Block) {
  DenseSet<const Value *> Needed;
  for (const Instruction &I : reverse(Block)) {
    if (I.isTerminator() || (I.mayHaveSideEffects() && !isa<IntrinsicInst>(I)))
      Needed.insert(&I);
    if (Needed.contains(&I))
      for (const Value *Operand : operandsOf(I))
        Needed.insert(Operand);
  }
  return Needed;
}

Error writeWordLevelVerilog(raw_ostream &OS, const Function &F) {
  constexpr StringLiteral Mend = "; --word-level takes straight-line code on "
                                 "integers, so leave it out to get gates";
  auto IsInteger = [](const Value &V) { return V.getType()->isIntegerTy(); };
  if (F.size() > 1 || !F.getReturnType()->isIntegerTy() ||
      !all_of(F.args(), IsInteger) || !isa<ReturnInst>(F.front().back()))
    return makeError("'" + plainName(F.getName()) +
                     "' has branches, or ports that are no integers" + Mend);

  NameTable Taken;
  std::string Module = NameTable().claim(plainName(F.getName()));
  std::vector<Port> Inputs;
  const std::vector<std::string> Wanted = argumentNames(F);
  for (auto [Arg, Name] : zip_equal(F.args(), Wanted))
    Inputs.push_back({Taken.claim(Name), widthOf(Arg)});
  Port Result{Taken.claim("result"), F.getReturnType()->getIntegerBitWidth()};
  Taken = renameForVerilator(Module, Inputs, Result);
  DenseMap<const Value *, std::string> Names;
  for (auto [Arg, Input] : zip_equal(F.args(), Inputs))
    Names[&Arg] = Input.Name;
  writeVerilogHeader(OS, Module, Inputs, Result);

  size_t NextWire = F.arg_size();
  // Verilator takes a name with "unused" in it for one that is meant to be.
  auto Declare = [&](unsigned Width, StringRef Text, bool IsUsed) {
    const std::string Name =
        IsUsed ? "_" + utostr(NextWire++) : Taken.claim("unused");
    OS << "  wire [" << Width - 1 << ":0] " << Name << " = " << Text << ";\n";
    return Name;
  };
  const DenseSet<const Value *> Needed = findNeeded(F.front());
  for (const Instruction &I : F.front()) {
    if (!Needed.contains(&I))
      continue;
    const std::string Pattern = isa<ReturnInst>(I) ? "{0}"
                                : IsInteger(I)     ? patternOf(I)
                                                   : "";
    std::vector<std::string> Fields;
    for (const Value *V : operandsOf(I)) {
      if (const auto *Literal = dyn_cast<ConstantInt>(V);
          !Names.contains(V) && IsInteger(*V) &&
          (Literal || isa<UndefValue>(V)))
        Names[V] = Declare(
            widthOf(*V),
            utostr(widthOf(*V)) + "'h" +
                (Literal ? toString(Literal->getValue(), 16, false) : "0"),
            /*IsUsed=*/true);
      Fields.push_back(Names.lookup(V));
    }
    if (Pattern.empty() || is_contained(Fields, ""))
      return makeError(SourceLine::of(I).str() +
                       ": Verilog has no operator for this " +
                       I.getOpcodeName() + Mend);
    if (isa<ReturnInst>(I)) {
      OS << "  assign " << Result.Name << " = " << Fields.front()
         << ";\nendmodule\n";
      break;
    }
    Fields.resize(3);
    Fields.push_back(utostr(widthOf(I)));
    Names[&I] = Declare(widthOf(I), expand(Pattern, Fields), /*IsUsed=*/true);
    if (isa<TruncInst>(I) && !isa<Argument>(I.getOperand(0))) {
      const unsigned From = widthOf(*I.getOperand(0));
      Declare(From - widthOf(I),
              Fields.front() + "[" + utostr(From - 1) + ":" +
                  utostr(widthOf(I)) + "]",
              /*IsUsed=*/false);
    }
  }
  return Error::success();
}

} // namespace igef
