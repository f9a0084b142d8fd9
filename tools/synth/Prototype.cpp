//===- Prototype.cpp - A function's types, with clang's help --------------===//
//
// clang dumps a function as one line, and then its type as a tree whose
// branches are the result and the parameters:
//
//   FunctionDecl 0x1 <a.c:4:1, col:32> col:5 f 'int (char *)'
//   FunctionProtoType 0x2 'int (char *)' cdecl
//   |-BuiltinType 0x3 'int'
//   `-DecayedType 0x4 'char *' sugar
//     |-ConstantArrayType 0x5 'char[7]' 7
//
//===----------------------------------------------------------------------===//

#include "Prototype.h"
#include "../common/Compile.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace igef {
namespace {

struct TypeBranch {
  bool IsDecayed = false;
  /// Of the outermost array; 0 if it has none.
  std::optional<uint64_t> Length;
  unsigned BitIntWidth = 0;
};

struct DumpedFunction {
  /// Without its class or namespace.
  std::string Name;
  unsigned Line = 0;
  bool IsRedeclared = false;
  std::vector<TypeBranch> Branches;
};

} // namespace

static void readTypeLine(StringRef Line, TypeBranch &Branch) {
  const StringRef Kind = Line.ltrim("|`- ").split(' ').first;
  Branch.IsDecayed |= Kind == "DecayedType";
  if (Kind.ends_with("ArrayType") && Branch.IsDecayed && !Branch.Length) {
    Branch.Length = 0;
    if (Kind == "ConstantArrayType")
      Line.rsplit("' ").second.consumeInteger(10, *Branch.Length);
  }
  if (Kind == "BitIntType" && Branch.BitIntWidth == 0)
    Line.split("_BitInt(").second.consumeInteger(10, Branch.BitIntWidth);
}

static std::vector<DumpedFunction> readDump(StringRef Dump) {
  // A place on the line of the one before it has only its column.
  const Regex LastLine("^[^']*:([0-9]+):[0-9]+[,> ]");
  std::vector<DumpedFunction> All;
  bool IsInType = false;
  for (StringRef Line : split(Dump, '\n')) {
    SmallVector<StringRef, 2> Parts;
    if (Line.consume_front("Dumping ")) {
      Line.consume_back(":");
      All.emplace_back().Name = Line.substr(Line.rfind(':') + 1);
      IsInType = false;
    } else if (All.empty() || Line.empty()) {
      continue;
    } else if (All.back().Line == 0 && LastLine.match(Line, &Parts)) {
      Parts[1].getAsInteger(10, All.back().Line);
      All.back().IsRedeclared = Line.split('<').first.contains(" prev ");
    } else if (isAlpha(Line.front())) {
      IsInType = Line.starts_with("FunctionProtoType");
    } else if (IsInType) {
      if (Line.substr(1).starts_with("-") || All.back().Branches.empty())
        All.back().Branches.emplace_back();
      readTypeLine(Line, All.back().Branches.back());
    }
  }
  return All;
}

/// In C a definition takes the type of the declaration before it, and loses its
/// own lengths. So a macro gives each declaration a name of its own.
static std::vector<DumpedFunction>
dumpApart(StringRef Path, std::vector<std::string> Flags, StringRef Name) {
  append_values(
      Flags, "-ferror-limit=0", "-DIGEF_JOIN(n)=igef_apart_##n",
      "-DIGEF_APART(n)=IGEF_JOIN(n)",
      ("-D" + Name + "(...)=IGEF_APART(__COUNTER__)(__VA_ARGS__)").str());
  return readDump(dumpDeclarations(Path, Flags, "igef_apart_"));
}

static void declareLengths(MutableArrayRef<DeclaredValue> Parameters,
                           const DumpedFunction &Dumped) {
  if (Dumped.Branches.size() == Parameters.size() + 1)
    for (auto [Value, Branch] :
         zip_equal(Parameters, drop_begin(Dumped.Branches)))
      Value.declareLength(Branch.Length.value_or(0));
}

Expected<Declaration> readPrototype(const Function &F,
                                    const ProgramSource &Source) {
  Expected<Declaration> Declared = readDeclaration(F);
  if (!Declared || (none_of(Declared->Parameters,
                            std::mem_fn(&DeclaredValue::isIncomplete)) &&
                    !(Declared->Result && Declared->Result->isIncomplete())))
    return Declared;
  const DISubprogram &Debug = *F.getSubprogram();
  const StringRef Name = Debug.getName().split('<').first;
  MutableArrayRef<DeclaredValue> Parameters = Declared->Parameters;
  if (!Parameters.empty() && Debug.getType()->getTypeArray()[1]->isArtificial())
    Parameters = Parameters.drop_front();
  for (StringRef Path : Source.Paths) {
    if (!isSourceFile(Path) ||
        sys::path::filename(Path) !=
            sys::path::filename(Debug.getUnit()->getFilename()))
      continue;
    const std::vector<std::string> Flags = Source.clangFlagsFor(Path);
    for (const DumpedFunction &Dumped :
         readDump(dumpDeclarations(Path, Flags, Name))) {
      if (Dumped.Name != Name || Dumped.Line != Debug.getLine() ||
          Dumped.Branches.size() != Parameters.size() + 1)
        continue;
      if (Declared->Result)
        Declared->Result->BitIntWidth = Dumped.Branches.front().BitIntWidth;
      for (auto [Value, Branch] :
           zip_equal(Parameters, drop_begin(Dumped.Branches)))
        Value.BitIntWidth = Branch.BitIntWidth;
      declareLengths(Parameters, Dumped);
      if (Dumped.IsRedeclared && Path.ends_with(".c"))
        for (const DumpedFunction &Own : dumpApart(Path, Flags, Name))
          declareLengths(Parameters, Own);
      return Declared;
    }
  }
  return Declared;
}

} // namespace igef
