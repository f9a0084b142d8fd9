//===- Caller.cpp - A call that clang lays out ----------------------------===//
//
// For `R f(A a, B *b)` this builds the syntax tree of
//
//   void caller(void *result, void *a, void *b) {
//     *(R *)result = f(*(A *)a, b);
//   }
//
// clang's code generator then applies the target's calling convention.
//
//===----------------------------------------------------------------------===//

#include "Caller.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclCXX.h"

using namespace clang;

namespace igef {
namespace {

class CallerBuilder {
public:
  explicit CallerBuilder(const FunctionDecl &Callee)
      : Callee(Callee), Context(Callee.getASTContext()),
        Place(Callee.getLocation()) {}

  FunctionDecl *build(StringRef Name);

private:
  Expr *convert(Expr *From, QualType To, CastKind Kind) const {
    return ImplicitCastExpr::Create(Context, To, Kind, From, nullptr,
                                    VK_PRValue, {});
  }
  Expr *valueOf(ParmVarDecl *Address) const;
  Expr *objectAt(ParmVarDecl *Address, QualType Type) const;
  Expr *call(ArrayRef<ParmVarDecl *> Addresses) const;
  Expr *storeResult(Expr *Call, ParmVarDecl *Address) const;

  const FunctionDecl &Callee;
  ASTContext &Context;
  const SourceLocation Place;
};

} // namespace

SmallVector<QualType> parameterTypes(const FunctionDecl &Callee) {
  SmallVector<QualType> Types;
  if (const auto *Method = dyn_cast<CXXMethodDecl>(&Callee);
      Method && Method->isImplicitObjectMemberFunction())
    Types.push_back(Method->getThisType());
  for (const ParmVarDecl *Parameter : Callee.parameters())
    Types.push_back(Parameter->getOriginalType());
  return Types;
}

Expr *CallerBuilder::valueOf(ParmVarDecl *Address) const {
  return convert(new (Context) DeclRefExpr(Context, Address, false,
                                           Context.VoidPtrTy, VK_LValue, Place),
                 Context.VoidPtrTy, CK_LValueToRValue);
}

Expr *CallerBuilder::objectAt(ParmVarDecl *Address, QualType Type) const {
  return UnaryOperator::Create(
      Context,
      convert(valueOf(Address), Context.getPointerType(Type), CK_BitCast),
      UO_Deref, Type, VK_LValue, OK_Ordinary, Place, false, {});
}

/// The call goes through a pointer, so that clang emits no function that the
/// program does not use.
Expr *CallerBuilder::call(ArrayRef<ParmVarDecl *> Addresses) const {
  const auto *Declared = Callee.getType()->castAs<FunctionType>();
  const auto *Prototype = dyn_cast<FunctionProtoType>(Declared);
  SmallVector<Expr *> Arguments;
  SmallVector<QualType> Types;
  for (auto [Written, Address] :
       zip_equal(parameterTypes(Callee), Addresses.drop_front())) {
    const QualType Type = Context.getSignatureParameterType(Written);
    // A port is the bytes of its object, so no copy constructor may run.
    Expr *Argument =
        Type->hasPointerRepresentation()
            ? valueOf(Address)
            : convert(objectAt(Address, Type), Type, CK_LValueToRValueBitCast);
    // A definition in the old style of C takes its arguments promoted.
    if (Prototype && !Callee.hasWrittenPrototype() && Type->isRealType())
      Argument = convert(Argument, Prototype->getParamType(Types.size()),
                         Type->isRealFloatingType() ? CK_FloatingCast
                                                    : CK_IntegralCast);
    Arguments.push_back(Argument);
    Types.push_back(Argument->getType());
  }
  FunctionProtoType::ExtProtoInfo Convention;
  Convention.ExtInfo = Declared->getExtInfo();
  Convention.Variadic = Callee.isVariadic();
  const QualType Result = Callee.getReturnType()->isReferenceType()
                              ? Context.VoidPtrTy
                              : Callee.getReturnType().getUnqualifiedType();
  Expr *Target = convert(valueOf(Addresses.front()),
                         Context.getPointerType(Context.getFunctionType(
                             Result, Types, Convention)),
                         CK_BitCast);
  return CallExpr::Create(Context, Target, Arguments, Result, VK_PRValue, Place,
                          {});
}

/// A compound literal holds the result, since no destructor runs for one.
Expr *CallerBuilder::storeResult(Expr *Call, ParmVarDecl *Address) const {
  const QualType Type = Call->getType();
  if (Type->isVoidType())
    return Call;
  const QualType Bytes = Context.getConstantArrayType(
      Context.CharTy,
      llvm::APInt(64, Context.getTypeSizeInChars(Type).getQuantity()), nullptr,
      ArraySizeModifier::Normal, 0);
  auto *Holder = new (Context) CompoundLiteralExpr(
      Place, Context.getTrivialTypeSourceInfo(Type), Type, VK_LValue, Call,
      /*fileScope=*/false);
  return BinaryOperator::Create(
      Context, objectAt(Address, Bytes),
      convert(Holder, Bytes, CK_LValueToRValueBitCast), BO_Assign, Bytes,
      VK_PRValue, OK_Ordinary, Place, {});
}

FunctionDecl *CallerBuilder::build(StringRef Name) {
  const SmallVector<QualType> Types(1 + parameterTypes(Callee).size(),
                                    Context.VoidPtrTy);
  auto *Unmangled =
      LinkageSpecDecl::Create(Context, Context.getTranslationUnitDecl(), Place,
                              Place, LinkageSpecLanguageIDs::C, true);
  auto *Caller = FunctionDecl::Create(
      Context, Unmangled, Place, Place, &Context.Idents.get(Name),
      Context.getFunctionType(Context.VoidTy, Types, {}), nullptr, SC_None);
  SmallVector<ParmVarDecl *> Addresses;
  for (QualType Type : Types) {
    Addresses.push_back(ParmVarDecl::Create(Context, Caller, Place, Place,
                                            nullptr, Type, nullptr, SC_None,
                                            nullptr));
    Addresses.back()->setScopeInfo(0, Addresses.size() - 1);
    Addresses.back()->setIsUsed();
  }
  Caller->setParams(Addresses);
  Stmt *Body = storeResult(call(Addresses), Addresses.front());
  Caller->setBody(CompoundStmt::Create(Context, Body, {}, Place, Place));
  Caller->addAttr(NoDebugAttr::CreateImplicit(Context));
  // Two files of one name give their callers the same names.
  Caller->addAttr(WeakAttr::CreateImplicit(Context));
  return Caller;
}

FunctionDecl *buildCaller(const FunctionDecl &Callee, StringRef Name) {
  return CallerBuilder(Callee).build(Name);
}

} // namespace igef
