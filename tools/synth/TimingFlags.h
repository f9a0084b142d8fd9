//===- TimingFlags.h - The flags about time and cells -----------*- C++ -*-===//

#ifndef IGEF_TOOLS_SYNTH_TIMINGFLAGS_H
#define IGEF_TOOLS_SYNTH_TIMINGFLAGS_H

#include "Search.h"

#include "llvm/Support/CommandLine.h"

namespace igef {

class TimingFlags {
public:
  explicit TimingFlags(llvm::cl::OptionCategory &Category) : Own(Category) {}

  /// Exits if they do not go together, or with the kind of output. Needs no
  /// program, and so comes before the slow work.
  void validate(const Options &Opts, const NetlistFormat &Format,
                bool IsWordLevel) const;
  /// Gives \p Job its arrivals, its clock and its library.
  void complete(Task &Job) const;
  Choice choose(const Task &Job) const;
  /// When each output of the logic of \p Module is due; empty if none is.
  std::vector<Time> requiredOf(const Task &Job,
                               const ClockedNetlist &Module) const;
  bool sweeps() const { return Sweeps || Latency.getNumOccurrences(); }

private:
  template <typename T> using Flag = llvm::cl::opt<T>;
  using List = llvm::cl::list<std::string>;
  using Help = llvm::cl::desc;
  using Value = llvm::cl::value_desc;

  bool wantsClock() const;
  std::optional<Time> period(const DelayModel &Model) const;
  std::optional<Link> link(const DelayModel &Model) const;
  std::vector<Time> requiredOfMachine(const Task &Job) const;
  Mapper createMapper(const Options &Opts) const;

  llvm::cl::cat Own;
  List Arrival{"arrival", llvm::cl::CommaSeparated, Value("port[[bits]]=time"),
               Help("Make an input late"), Own};
  List Required{"required", llvm::cl::CommaSeparated,
                Value("[port[[bits]]=]time"),
                Help("Seek a small circuit whose outputs are ready then"), Own};
  Flag<bool> Sweeps{"sweep",
                    Help("Print the smallest size found for each time"), Own};
  Flag<std::string> Latency{
      "latency", Value("time"),
      Help("Sweep for the least time under GMW, with this delay one way"), Own};
  Flag<std::string> Bandwidth{"bandwidth", Value("rate"),
                              Help("Of that link each way, as 100Mbit"), Own};
  // An extended oblivious transfer of 128 bits, and two shares.
  Flag<unsigned> BitsPerAnd{"bits-per-and", llvm::cl::init(130), Value("count"),
                            Help("What each party sends for an AND [130]"),
                            Own};
  Flag<std::string> Clock{"clock", Value("period"),
                          Help("A pipeline with the fewest stages for it"),
                          Own};
  Flag<unsigned> Stages{"stages", Value("count"),
                        Help("A pipeline with the shortest period for them"),
                        Own};
  Flag<bool> Valid{"valid", Help("Add the ports valid_in and valid_out"), Own};
  Flag<bool> Enable{
      "enable", Help("Add the port en, without which all registers hold"), Own};
  Flag<bool> Reset{"reset", Help("Add the port rst, a synchronous reset"), Own};
  Flag<bool> RegistersOutputs{
      "register-outputs", Help("Put registers after the last stage too"), Own};
  List Barred{"dont-use", llvm::cl::CommaSeparated, Value("pattern"),
              Help("Leave out these cells of the library"), Own};
  Flag<std::string> Abc{"abc", Value("program"),
                        Help("Maps to cells [berkeley-abc or yosys-abc]"), Own};
};

} // namespace igef

#endif // IGEF_TOOLS_SYNTH_TIMINGFLAGS_H
