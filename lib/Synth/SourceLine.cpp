//===- SourceLine.cpp - Where an instruction comes from -------------------===//

#include "igef/Options/Options.h"
#include "igef/Synth/Source.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Instructions.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace igef {

static SmallString<128> wholePath(const DIScope &Scope) {
  SmallString<128> Path(Scope.getFilename());
  if (sys::path::is_relative(Path))
    sys::path::append(Path = Scope.getDirectory(), Scope.getFilename());
  return Path;
}

bool namesFile(StringRef Given, StringRef Path) {
  auto Rooted = [](StringRef Text) {
    SmallString<128> Whole({"/", Text});
    sys::path::remove_dots(Whole, /*remove_dot_dot=*/true);
    return Whole;
  };
  const SmallString<128> Left = Rooted(Given), Right = Rooted(Path);
  return Left.ends_with(Right) || Right.ends_with(Left);
}

bool isLibraryFile(const DILocalScope &Scope) {
  SmallString<128> Path = wholePath(Scope);
  if (Path.ends_with(".rs"))
    return Path.starts_with("/rustc/") || Path.str().contains("/rustlib/") ||
           Path.str().contains("/.cargo/");
  const DICompileUnit *Unit = Scope.getSubprogram()->getUnit();
  if (!Unit)
    return false;
  SmallString<128> Source = wholePath(*Unit);
  for (SmallString<128> *Each : {&Path, &Source}) {
    sys::path::remove_dots(*Each, /*remove_dot_dot=*/true);
    sys::path::remove_filename(*Each);
  }
  return Path != Source;
}

/// A line of a library tells the user less than the call that leads there.
static const DILocation *ownPlace(const Instruction &I) {
  const DILocation *Place = I.getDebugLoc().get();
  while (Place && Place->getInlinedAt() &&
         (Place->getLine() == 0 || isLibraryFile(*Place->getScope())))
    Place = Place->getInlinedAt();
  return Place;
}

static SourceLine lineAt(const DILocation *Place, const Instruction &I) {
  if (!Place)
    return {"", 0, plainName(I.getFunction()->getName(), true)};
  const DISubprogram *Scope = Place->getScope()->getSubprogram();
  return {sys::fs::exists(Place->getFilename())
              ? Place->getFilename().str()
              : std::string(wholePath(*Place->getScope())),
          Place->getLine() ? Place->getLine() : Scope->getLine(),
          Scope->getName().str()};
}

SourceLine SourceLine::of(const Instruction &I) {
  return lineAt(ownPlace(I), I);
}

SourceLine SourceLine::innermost(const Instruction &I) {
  return lineAt(I.getDebugLoc().get(), I);
}

bool SourceLine::isKnownFor(const Instruction &I) {
  const DILocation *Place = ownPlace(I);
  return Place && !isLibraryFile(*Place->getScope());
}

SourceLine SourceLine::ofStart(const llvm::Function &F) {
  DISubprogram *Debug = F.getSubprogram();
  return lineAt(Debug ? DILocation::get(F.getContext(), 0, 0, Debug) : nullptr,
                F.front().back());
}

SourceLine SourceLine::ofReturn(const llvm::Function &F) {
  for (const BasicBlock &Block : F)
    if (isa<ReturnInst>(Block.back()))
      return of(Block.back());
  return of(F.front().back());
}

std::string SourceLine::str() const {
  return Line ? File + ":" + utostr(Line) : "in '" + Function + "'";
}

} // namespace igef
