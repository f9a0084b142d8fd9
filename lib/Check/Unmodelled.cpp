//===- Unmodelled.cpp - What the checker has no meaning for ---------------===//

#include "Unmodelled.h"
#include "Contract.h"
#include "Signature.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"
#include <set>

using namespace llvm;

namespace igef {

/// They steer the optimizer or the backend, or hold for any code that the
/// checker can run to its end.
constexpr StringLiteral Harmless =
    " alwaysinline builtin cold convergent dead_on_unwind "
    "disable_sanitizer_instrumentation fn_ret_thunk_extern hot immarg "
    "inlinehint jumptable minsize mustprogress nobuiltin nocallback nocf_check "
    "nodivergencesource noduplicate noext nofree noimplicitfloat noinline "
    "nomerge nonlazybind noprofile noredzone nosanitize_bounds "
    "nosanitize_coverage nounwind optdebug optforfuzzing optnone optsize "
    "safestack shadowcallstack skipprofile speculative_load_hardening ssp "
    "sspreq sspstrong uwtable vscale_range "
    "\"frame-pointer\" \"min-legal-vector-width\" \"no-builtins\" "
    "\"no-jump-tables\" \"no-trapping-math\" \"prefer-vector-width\" "
    "\"probe-stack\" \"stack-protector-buffer-size\" \"target-cpu\" "
    "\"target-features\" \"tune-cpu\" "
    "!DIAssignID !annotation !igef.limbs.rewritten !irr_loop !llvm.loop "
    "!nontemporal !nosanitize !prof !srcloc !unpredictable ";

/// Modelled wherever they stand.
constexpr StringLiteral Modelled =
    " align byref byval dereferenceable inreg nest nonnull noreturn noundef "
    "range signext sret swiftself zeroext !noundef !range ";

/// Modelled on a function and its arguments, but not on a call or a result.
constexpr StringLiteral ModelledOnFunctions =
    " alignstack captures dead_on_return dereferenceable_or_null initializes "
    "memory noalias nocapture norecurse nosync readnone readonly returned "
    "willreturn writable writeonly ";

/// They can only make a function less defined, so the old one may have them.
/// The same goes for all metadata, which LLVM may always drop.
constexpr StringLiteral Promises =
    " allocalign allocptr allocsize nocreateundeforpoison nofpclass "
    "speculatable ";

constexpr StringLiteral AliasTags =
    " !alias.scope !noalias !tbaa !tbaa.struct ";

static bool lists(StringRef List, StringRef Name) {
  return List.contains((" " + Name + " ").str());
}

namespace {

/// What one side has that is on neither of the first lists.
class Inventory {
public:
  explicit Inventory(const Function &Top);

  std::set<std::string> Promised;
  std::set<std::string> Unknown;
  /// String attributes. They are the same setting if both sides have them.
  std::set<std::string> Settings;
  /// Alias metadata, with its kind.
  DenseSet<std::pair<unsigned, const MDNode *>> Tags;

private:
  void note(StringRef Name, const std::string &Text, bool IsOnFunction);
  void noteAttributes(AttributeSet Attributes, bool IsOnFunction,
                      AttributeSet Implied = {});
  void noteCall(const CallBase &Call);
  void noteFlags(const Instruction &I);
  void noteInstruction(const Instruction &I);

  SmallVector<StringRef> MetadataNames;
};

} // namespace

void Inventory::note(StringRef Name, const std::string &Text,
                     bool IsOnFunction) {
  if (lists(Harmless, Name) || lists(Modelled, Name) ||
      Name.starts_with("sanitize_") || Name.starts_with("\"igef") ||
      Name.starts_with("\"no-builtin-") ||
      (IsOnFunction && lists(ModelledOnFunctions, Name)))
    return;
  (Name.starts_with("!") || lists(Promises, Name) ||
           lists(ModelledOnFunctions, Name)
       ? Promised
   : Name.starts_with("\"") ? Settings
                            : Unknown)
      .insert("'" + Text + "'");
}

static bool follows(Attribute A, AttributeSet From) {
  return A.hasAttribute(Attribute::Memory)
             ? (From.getMemoryEffects() | A.getMemoryEffects()) ==
                   A.getMemoryEffects()
             : is_contained(From, A);
}

void Inventory::noteAttributes(AttributeSet Attributes, bool IsOnFunction,
                               AttributeSet Implied) {
  for (Attribute A : Attributes)
    if (!follows(A, Implied))
      note(A.isStringAttribute()
               ? "\"" + A.getKindAsString().str() + "\""
               : Attribute::getNameFromAttrKind(A.getKindAsEnum()).str(),
           A.getAsString(), IsOnFunction);
}

void Inventory::noteCall(const CallBase &Call) {
  const Function *Callee = Call.getCalledFunction();
  const AttributeList Own = Call.getAttributes(),
                      Implied =
                          Callee ? Callee->getAttributes() : AttributeList();
  for (unsigned Index : Own.indexes())
    noteAttributes(Own.getAttributes(Index), false,
                   Implied.getAttributes(Index));
  for (unsigned Index = 0; Index < Call.getNumOperandBundles(); ++Index)
    (isa<AssumeInst>(Call) ? Promised : Unknown)
        .insert("the operand bundle '" +
                Call.getOperandBundleAt(Index).getTagName().str() + "'");
}

void Inventory::noteFlags(const Instruction &I) {
  if (isa<FPMathOperator>(I)) {
    std::string Text;
    raw_string_ostream(Text) << I.getFastMathFlags();
    for (StringRef Flag : split(StringRef(Text).trim(), ' '))
      if (!Flag.empty())
        Promised.insert("'" + Flag.str() + "'");
  } else if (I.getRawSubclassOptionalData() &&
             !isa<BinaryOperator, TruncInst, ZExtInst, ICmpInst,
                  GetElementPtrInst>(I)) {
    Promised.insert(std::string("a flag on '") + I.getOpcodeName() + "'");
  }
}

/// Whether 'nounwind' says that no exception leaves \p I, where one might.
static bool stopsException(const Instruction &I) {
  const auto *Call = dyn_cast<CallInst>(&I);
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  if (!Callee)
    return isa<ResumeInst>(I) && I.getFunction()->doesNotThrow();
  if (Callee->doesNotThrow() ||
      !(Call->doesNotThrow() || I.getFunction()->doesNotThrow()))
    return false;
  return any_of(reachableGlobals(*Callee), [](const GlobalValue *Global) {
    const auto *F = dyn_cast<Function>(Global);
    return F && F->isDeclaration() && F->doesNotReturn() && !F->doesNotThrow();
  });
}

void Inventory::noteInstruction(const Instruction &I) {
  if (const auto *Call = dyn_cast<CallBase>(&I)) {
    noteCall(*Call);
    // Such a call is passed over, and its attributes with it.
    for (Attribute::AttrKind Kind :
         {Attribute::NoReturn, Attribute::NoUndef, Attribute::Dereferenceable})
      if ((doesNothing(I) || I.isLifetimeStartOrEnd()) &&
          Call->getAttributes().hasAttrSomewhere(Kind))
        Promised.insert("'" + Attribute::getNameFromAttrKind(Kind).str() +
                        "' on a marker");
  }
  noteFlags(I);
  SmallVector<std::pair<unsigned, MDNode *>> Attached;
  I.getAllMetadataOtherThanDebugLoc(Attached);
  for (auto [Kind, Node] : Attached) {
    const std::string Name = "!" + MetadataNames[Kind].str();
    if (lists(AliasTags, Name))
      Tags.insert({Kind, Node});
    else
      note(Name, Name, false);
  }
  if ((I.isAtomic() || I.isVolatile()) && I.getFunction()->hasNoSync())
    Promised.insert("'nosync' around a volatile or atomic access");
  if (stopsException(I))
    Promised.insert("'nounwind' around a call that may throw");
}

Inventory::Inventory(const Function &Top) {
  Top.getContext().getMDKindNames(MetadataNames);
  for (const GlobalValue *Global : reachableGlobals(Top)) {
    const auto *F = dyn_cast<Function>(Global);
    if (!F || F->isDeclaration())
      continue;
    const AttributeList Attributes = F->getAttributes();
    for (unsigned Index : Attributes.indexes())
      noteAttributes(Attributes.getAttributes(Index),
                     Index != AttributeList::ReturnIndex);
    for (const Argument &Arg : F->args()) {
      if (F != &Top && Arg.hasNoAliasAttr())
        Promised.insert("'noalias' in a function that it calls");
      if (initializedEnd(Arg) == UINT64_MAX)
        Promised.insert("'initializes' below a pointer");
    }
    if (F->hasPrologueData() || F->hasGC())
      Unknown.insert("a prologue or a garbage collector");
    for (const Instruction &I : instructions(F))
      noteInstruction(I);
  }
}

static const std::string *findExtra(const std::set<std::string> &These,
                                    const std::set<std::string> &Those) {
  auto Extra =
      find_if(These, [&](const std::string &X) { return !Those.count(X); });
  return Extra == These.end() ? nullptr : &*Extra;
}

/// Scopes are distinct nodes, which each file has its own copies of. So tags
/// are compared by what they hold.
static bool areAlike(const Metadata *A, const Metadata *B) {
  const auto *X = dyn_cast_or_null<MDNode>(A), *Y = dyn_cast_or_null<MDNode>(B);
  return A == B || (X && Y && X->getNumOperands() == Y->getNumOperands() &&
                    all_of_zip(X->operands(), Y->operands(),
                               [&](const MDOperand &P, const MDOperand &Q) {
                                 // A scope names itself, and nothing else goes
                                 // round.
                                 return P == X || Q == Y ? P == X && Q == Y
                                                         : areAlike(P, Q);
                               }));
}

std::optional<Unmodelled> findUnmodelled(const Function &Before,
                                         const Function &After) {
  const Inventory Old(Before), New(After);
  for (auto Kind :
       {&Inventory::Promised, &Inventory::Unknown, &Inventory::Settings}) {
    if (const std::string *Added = findExtra(New.*Kind, Old.*Kind))
      return Unmodelled{"only the new code has " + *Added +
                            ", which cannot be checked",
                        true};
    if (const std::string *Dropped = findExtra(Old.*Kind, New.*Kind);
        Dropped && Kind != &Inventory::Promised)
      return Unmodelled{"only the old code has " + *Dropped +
                            ", which cannot be checked",
                        true};
  }
  for (const std::set<std::string> *Both : {&New.Promised, &New.Unknown})
    if (!Both->empty())
      return Unmodelled{"it has " + *Both->begin()};
  for (const auto &Tag : New.Tags)
    if (none_of(Old.Tags, [&](const auto &X) {
          return X.first == Tag.first && areAlike(X.second, Tag.second);
        }))
      return Unmodelled{"the new code has alias metadata that the old has not"};
  return std::nullopt;
}

bool doesNothing(const Instruction &I) {
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  return Call && (isa<DbgInfoIntrinsic>(Call) ||
                  is_contained({Intrinsic::donothing, Intrinsic::prefetch,
                                Intrinsic::experimental_noalias_scope_decl,
                                Intrinsic::pseudoprobe, Intrinsic::sideeffect,
                                Intrinsic::var_annotation},
                               Call->getIntrinsicID()));
}

} // namespace igef
