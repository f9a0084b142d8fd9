//===- SourceFacts.cpp - The plugin that igef-synth gives clang -----------===//

#include "igef/Synth/SourceFacts.h"
#include "Caller.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace igef {

static void annotate(Decl &Subject, StringRef Name, StringRef Value = "") {
  Subject.addAttr(AnnotateAttr::CreateImplicit(
      Subject.getASTContext(), (Name + "=" + Value).str(), nullptr, 0));
}

/// In C++ an object without an initializer still has a call of its constructor.
/// If that runs with the start-up, it shows there whether it sets anything.
static bool lacksInitializer(const VarDecl &Variable) {
  const Expr *Initializer = Variable.getAnyInitializer();
  if (!Initializer)
    return true;
  const auto *Call = dyn_cast<CXXConstructExpr>(Initializer->IgnoreImplicit());
  return Call && Call->getNumArgs() == 0 &&
         Call->getParenOrBraceRange().isInvalid() &&
         !Call->requiresZeroInitialization() &&
         (Call->getConstructor()->isTrivial() ||
          !Call->getConstructor()->isConstexpr());
}

/// Of \p Type, of what it points to, or of its elements.
static uint64_t bitIntWidth(QualType Type) {
  if (const QualType Pointee = Type->getPointeeType(); !Pointee.isNull())
    Type = Pointee;
  const auto *Number = Type->getBaseElementTypeUnsafe()->getAs<BitIntType>();
  return Number ? Number->getNumBits() : 0;
}

/// The longest that any declaration gives the parameter.
static uint64_t declaredLength(const FunctionDecl &Function, size_t Index) {
  uint64_t Length = 0;
  for (const FunctionDecl *Declaration : Function.redecls())
    if (const SmallVector<QualType> Types = parameterTypes(*Declaration);
        Index < Types.size())
      if (const ConstantArrayType *Array =
              Function.getASTContext().getAsConstantArrayType(Types[Index]))
        Length = std::max(Length, Array->getLimitedSize());
  return Length;
}

namespace {

/// It sees each declaration before the code generator does.
class FactWriter : public ASTConsumer {
public:
  FactWriter(CompilerInstance &Compiler, StringRef File, StringRef Top)
      : Compiler(Compiler), File(File), Top(Top) {}

  bool HandleTopLevelDecl(DeclGroupRef Group) override {
    for (Decl *Member : Group)
      visit(*Member);
    return true;
  }
  void HandleInlineFunctionDefinition(FunctionDecl *Function) override {
    visit(*Function);
  }
  void HandleCXXStaticMemberVarInstantiation(VarDecl *Variable) override {
    visit(*Variable);
  }
  /// clang calls this for `int x;` in C, unless `int x = 1;` has followed.
  void CompleteTentativeDefinition(VarDecl *Variable) override {
    annotate(*Variable, UnsetAttribute);
  }
  void HandleTranslationUnit(ASTContext &) override;

private:
  bool mayBeTop(const FunctionDecl &Function) const;
  void visit(Decl &Subject);

  CompilerInstance &Compiler;
  const std::string File, Top;
  /// The functions that get a caller, each with its name.
  llvm::MapVector<const FunctionDecl *, std::string> Callers;
  bool HasEnded = false;
};

class FactAction : public PluginASTAction {
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler,
                                                 StringRef File) override {
    return std::make_unique<FactWriter>(Compiler, File, Top);
  }
  bool ParseArgs(const CompilerInstance &,
                 const std::vector<std::string> &Arguments) override {
    for (StringRef Argument : Arguments)
      if (Argument.consume_front("top="))
        Top = Argument;
    return true;
  }
  ActionType getActionType() override { return AddBeforeMainAction; }

  std::string Top;
};

} // namespace

/// The top is chosen once all files are linked. This only saves the time that a
/// caller for every function of every header would take.
bool FactWriter::mayBeTop(const FunctionDecl &Function) const {
  const StringRef Wanted = Top;
  if (Wanted.empty())
    return Compiler.getSourceManager().isInMainFile(Function.getLocation()) ||
           !(Function.isInlined() || Function.isTemplateInstantiation());
  if (Function.getIdentifier())
    return Wanted.contains(Function.getName()) ||
           Function.hasAttr<AsmLabelAttr>();
  return Wanted.starts_with("_Z") ||
         Wanted.contains(Function.getNameAsString());
}

void FactWriter::visit(Decl &Subject) {
  if (HasEnded || Subject.isTemplated() || Subject.isInvalidDecl())
    return;
  if (auto *Variable = dyn_cast<VarDecl>(&Subject);
      Variable && Variable->hasGlobalStorage() &&
      Variable->isThisDeclarationADefinition() == VarDecl::Definition &&
      lacksInitializer(*Variable))
    annotate(*Variable, UnsetAttribute);
  if (auto *Function = dyn_cast<FunctionDecl>(&Subject);
      Function && Function->doesThisDeclarationHaveABody() &&
      mayBeTop(*Function) && !Callers.contains(Function) &&
      !Function->getReturnType()->isSizelessType()) {
    const std::string Name =
        (CallerName + "." + File + "." + Twine(Callers.size())).str();
    annotate(*Function, CallerAttribute, Callers[Function] = Name);
  }
  if (auto *Scope = dyn_cast<DeclContext>(&Subject))
    for (Decl *Member : Scope->decls())
      visit(*Member);
}

void FactWriter::HandleTranslationUnit(ASTContext &) {
  HasEnded = true;
  if (Compiler.getDiagnostics().hasErrorOccurred())
    return;
  for (const auto &[Function, Name] : Callers) {
    std::string Lengths = "0",
                Widths = llvm::utostr(bitIntWidth(Function->getReturnType()));
    for (auto [Index, Type] : llvm::enumerate(parameterTypes(*Function))) {
      Lengths += "," + llvm::utostr(declaredLength(*Function, Index));
      Widths += "," + llvm::utostr(bitIntWidth(Type));
    }
    FunctionDecl *Caller = buildCaller(*Function, Name);
    annotate(*Caller, LengthsAttribute, Lengths);
    annotate(*Caller, WidthsAttribute, Widths);
    Compiler.getASTConsumer().HandleTopLevelDecl(DeclGroupRef(Caller));
  }
}

static const FrontendPluginRegistry::Add<FactAction>
    Registration(SourceFactsPlugin, "Note in the IR what igef-synth needs");

} // namespace igef
