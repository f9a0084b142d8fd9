//===- WayEncoder.h - When each way through a function is taken -----------===//

#ifndef IGEF_LIB_CHECK_WAYENCODER_H
#define IGEF_LIB_CHECK_WAYENCODER_H

#include "Encoder.h"
#include "Engines.h"
#include "Interpreter.h"
#include "llvm/ADT/MapVector.h"

namespace igef {

constexpr int ConflictsPerQuestion = 4000;

/// Encodes as many rounds of each loop as inputs can be found for.
class WayEncoder : public Encoder {
public:
  WayEncoder(Formula &F, bool IsRefined, const Deadline &Limit)
      : Encoder(F, IsRefined, Limit), Solver(F, /*IgnoresHard=*/false, Limit) {}

  /// Then each round and each call is encoded, unless it is shown impossible.
  void goAllTheWay() { IsForCircuit = true; }

  /// All questions together have a bound on their work.
  Answer ask(Lit Goal);
  /// Calls \p Visit with up to \p Count solutions of \p Goal that vary in
  /// \p Inputs. False once \p Visit is.
  bool
  visitModels(Lit Goal, unsigned Count, llvm::ArrayRef<Symbols> Inputs,
              std::mt19937_64 &Random,
              llvm::function_ref<bool(llvm::function_ref<bool(Lit)>)> Visit);

  int Conflicts = ConflictsPerQuestion;
  SatEngine Solver;
  /// When each way is taken at least once.
  llvm::MapVector<Way, Lit> Ways;

protected:
  bool enter(const llvm::Instruction &I) override;
  void noteAccess(const llvm::Instruction &, const llvm::Use &, uint64_t Size,
                  bool) override {
    Steps += Size / 4;
  }
  bool entersLoop() override;
  void noteBranch(const llvm::Instruction &I, unsigned Index,
                  Lit Condition) override;
  std::optional<Symbols> compute(const llvm::Instruction &I,
                                 llvm::MutableArrayRef<Symbols> Operands,
                                 Lit &Undefined) override;

private:
  uint64_t Steps = 0;
  int64_t Work = 0;
};

/// When \p Whole has a doubt, or \p Otherwise holds.
Lit anyDoubt(Formula &F, const Behaviour &Whole, Lit Otherwise = False);

} // namespace igef

#endif // IGEF_LIB_CHECK_WAYENCODER_H
