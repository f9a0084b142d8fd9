//===- Extract.cpp - A function as a datapath -----------------------------===//

#include "igef/Synth/Extract.h"
#include "Executor.h"
#include "Interface.h"
#include "igef/Support/Error.h"

using namespace llvm;

namespace igef {

std::vector<size_t> Extraction::inputStarts() const {
  std::vector<size_t> Starts = {0};
  for (unsigned Width : make_first_range(ArgumentBits))
    Starts.push_back(Starts.back() + Width);
  return Starts;
}

std::vector<size_t> Extraction::outputStarts() const {
  std::vector<size_t> Starts(ArgumentBits.size() + 1, Outputs.size());
  for (size_t Index = ArgumentBits.size(); Index-- > 0;)
    Starts[Index] = Starts[Index + 1] - ArgumentBits[Index].second;
  return Starts;
}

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
