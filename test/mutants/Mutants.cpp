//===- Mutants.cpp - Wrong gates in real netlists -------------------------===//
//
// igef-mutants FILE.ll SCALE changes single gates of each function's netlist.
// No mutant that simulation shows to differ may be proved.
//
//===----------------------------------------------------------------------===//

#include "../unit/Synthesis.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Support/SourceMgr.h"
#include <random>

using namespace igef;
using namespace igef::test;
using namespace llvm;

constexpr unsigned MutantsPerScale = 2;

int main(int Argc, char **Argv) {
  LLVMContext Context;
  SMDiagnostic Error;
  const std::unique_ptr<Module> M =
      Argc == 3 ? parseIRFile(Argv[1], Error, Context) : nullptr;
  unsigned Count = 0;
  if (!M || StringRef(Argv[2]).getAsInteger(10, Count))
    return 2;
  std::vector<Function *> Tops;
  for (Function &F : *M)
    if (!F.isDeclaration() && F.hasExternalLinkage())
      Tops.push_back(&F);

  std::mt19937 Random(32);
  unsigned Caught = 0, Rare = 0, Equal = 0;
  for (Function *Top : Tops) {
    prepareForGates(*Top);
    const Synthesis Case(*Top);
    const Netlist Right = Case.netlist();
    const size_t First = 1 + Right.Gates.inputs().size();
    for (unsigned Round = 0; Round < MutantsPerScale * Count; ++Round) {
      Netlist Mutant = Right;
      const uint32_t Id =
          First + Random() % (Right.Gates.gates().size() - First);
      mutate(Mutant.Gates, Id, Random());
      const bool IsSeen =
          checkNetlist(*Top, Mutant, Case.Source.ArgumentBits).Result ==
          Verdict::Different;
      const NetlistVerdict Checked = Case.prove(Mutant, /*Seconds=*/2);
      if (Checked.Gaps.empty() &&
          (IsSeen || Checked.Outcome.Result != Verdict::Proved)) {
        errs() << Top->getName() << ": the mutant of gate " << Id
               << " got through\n";
        return 1;
      }
      ++(Checked.Gaps.empty() ? Equal : Caught);
      Rare += !IsSeen && Checked.Outcome.Result == Verdict::Different;
    }
  }
  outs() << Caught << " mutants caught, " << Rare
         << " of them on an input that simulation misses; " << Equal
         << " proved equal\n";
}
