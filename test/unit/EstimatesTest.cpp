//===- EstimatesTest.cpp - Estimates against the builders -----------------===//

#include "Operations.h"
#include "TestSupport.h"
#include "igef/Analysis/ArrivalAnalysis.h"
#include "igef/Optimize/Synthesize.h"
#include "igef/Synth/Extract.h"

#include "llvm/IR/Dominators.h"
#include "llvm/Support/Regex.h"

using namespace igef;
using namespace igef::test;
using namespace llvm;

/// Each operation on variables, then on constants, then on vectors.
static std::vector<std::string> estimatedBodies(unsigned Width) {
  std::vector<std::string> Bodies = everyOperation(Width);
  for (std::string Op : {"add", "sub", "mul", "udiv", "sdiv", "urem", "srem"})
    for (const char *Constant : {"1", "3", "8", "10", "-7", "113"})
      Bodies.push_back("%r = " + Op + " T %a, " + Constant);
  for (std::string Op : {"ushl", "sshl"})
    Bodies.push_back("%r = call T @llvm." + Op + ".sat.T(T %a, T %b)");
  const std::string Vector = "%1 = insertelement <3 x T> poison, T %a, i8 0\n"
                             "%2 = insertelement <3 x T> %1, T %b, i8 1\n"
                             "%v = insertelement <3 x T> %2, T %c, i8 2\n";
  for (std::string Op : {"add", "mul", "and", "or", "xor", "umin", "smax"})
    Bodies.push_back(Vector + "%r = call T @llvm.vector.reduce." + Op +
                     ".v3T(<3 x T> %v)");
  Bodies.push_back(Vector + "%r = extractelement <3 x T> %v, T %c");
  Bodies.push_back(Vector + "%w = shufflevector <3 x T> %v, <3 x T> %v, <3 x "
                            "i32> <i32 1, i32 5, i32 0>\n%s = add <3 x T> %v, "
                            "%w\n%r = extractelement <3 x T> %s, i8 1");
  return Bodies;
}

TEST(Estimates, FollowTheBuildersForEachOpcode) {
  for (const DelayModel &Model :
       {DelayModel::gate(), DelayModel::andDepth(), DelayModel::unit()})
    for (unsigned Width : {8, 32, 48})
      for (const std::string &Body : estimatedBodies(Width)) {
        LLVMContext Context;
        std::unique_ptr<Module> M = parse(functionOf(Body, Width), Context);
        Function &F = *M->getFunction("f");
        CalleeTimes Callees(Model);
        const ArrivalInfo Estimates(F, DominatorTree(F), Callees,
                                    GivenArrivals());
        const Time Estimated =
            std::max(latest(Estimates[F.back().getTerminator()->getOperand(0)]),
                     Time(0));

        Extraction Source =
            cantFail(extract(F, Model, 1 << 20, [](const Twine &) {}));
        SynthesisOptions Opts{
            {findAlgorithm("optimal"),
             Model.hasFreeXor() ? AdderCell::Xor : AdderCell::Cla2}};
        Opts.IsDraft = true;
        // Estimates are of operators as they are spelled, and of prefix
        // networks.
        Opts.Goal = Objective::Size;
        Opts.Style.MaxFanout = MaxNetworkWidth;
        NetworkCache Cache;
        const Time Built = synthesize(Source.Logic, Source.Outputs, Opts, Cache)
                               .timing()
                               .depth();
        // The parts of a division overlap in time, which estimates ignore.
        const bool Divides = Regex("div|rem|fsh").match(Body);
        EXPECT_NEAR(Estimated.toDouble(), Built.toDouble(),
                    std::max(2 * Model.mux().toDouble(),
                             Built.toDouble() / (Divides ? 2 : 4)))
            << Model.Name << ", i" << Width << ": " << Body;
      }
}
