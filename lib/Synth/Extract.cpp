//===- Extract.cpp - A function as a datapath -----------------------------===//

#include "igef/Synth/Extract.h"
#include "Executor.h"
#include "Interface.h"
#include "igef/Support/Error.h"

using namespace llvm;

namespace igef {

Expected<Extraction> extract(const Function &Top, const DelayModel &Model,
                             uint64_t MaxGates,
                             function_ref<void(const Twine &)> Progress,
                             RunRecord *Hints) {
  Executor Paths(Top, Model, MaxGates, Progress, Hints);
  Interface Ports(Top, Paths.Result, Paths.Eval.Memory);
  if (Error E = Ports.createArguments())
    return Paths.locate(std::move(E));
  Expected<Path> End = Paths.run(Ports.Arguments);
  if (!End)
    return End.takeError();
  if (Error E = Ports.createPorts(*End))
    return E;
  if (Paths.Result.Outputs.empty())
    return Paths.locate(makeError(NoOutput));
  return std::move(Paths.Result);
}

} // namespace igef
