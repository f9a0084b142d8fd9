# Each library uses only those above it.

igef_add_library(Support
  ChildProcess.cpp
  DelayModel.cpp
  Fields.cpp
  Liberty/CellLibrary.cpp
  Liberty/ReadCells.cpp
  Liberty/Syntax.cpp
  OutputFiles.cpp
  ProfileFile.cpp
  RustNames.cpp
  TextFile.cpp
  Time.cpp
  TimingReport.cpp)

# The plugin cannot know where it is installed, so it holds the shipped model.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Support/models/osu018.json)
file(READ Support/models/osu018.json osu018)
file(CONFIGURE OUTPUT ShippedModels.inc
     CONTENT "constexpr char Osu018Json[] = R\"json(@osu018@)json\";\n" @ONLY)
target_include_directories(IGEFSupport PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

igef_add_library(Network
  Algorithms.cpp
  Annealer.cpp
  Bounds.cpp
  DFP.cpp
  Drawing.cpp
  FixedNetworks.cpp
  GEF.cpp
  IGEF.cpp
  Improve.cpp
  IntervalTable.cpp
  LongFalls.cpp
  OnDemand.cpp
  Optimal.cpp
  PrefixNetwork.cpp
  TimedIGEF.cpp
  Timing.cpp
  USES IGEFSupport)

igef_add_library(Circuit
  Adder.cpp
  AdderDesign.cpp
  Aiger.cpp
  Bristol.cpp
  Circuit.cpp
  Design.cpp
  Netlist.cpp
  TimingView.cpp
  Verilog.cpp
  VerilogNames.cpp
  USES IGEFNetwork)

igef_add_library(Datapath
  Arithmetic.cpp
  BitHeap.cpp
  Carries.cpp
  Datapath.cpp
  Diagrams.cpp
  LimbChains.cpp
  MaskedChoice.cpp
  RowTotal.cpp
  SmallFunctions.cpp
  Float/Add.cpp
  Float/Compare.cpp
  Float/Convert.cpp
  Float/Multiply.cpp
  Float/Parts.cpp
  Float/Round.cpp
  USES IGEFCircuit)

igef_add_library(Optimize
  AndOrPath.cpp
  BuildGates.cpp
  Cost.cpp
  FinalAdder.cpp
  JoinExclusiveRows.cpp
  LogicBalancer.cpp
  MergeSums.cpp
  PlainGates.cpp
  RelaxSums.cpp
  ShareSlack.cpp
  ShrinkAdders.cpp
  SinkAnd.cpp
  SumForm.cpp
  SumPlan.cpp
  Synthesize.cpp
  Trees.cpp
  Gates/Cover.cpp
  Gates/Cut.cpp
  Gates/CutForms.cpp
  Gates/FindWays.cpp
  Gates/Patchwork.cpp
  Gates/Recipe.cpp
  Gates/RecoverSize.cpp
  Gates/RestructureGates.cpp
  Gates/SaveAnds.cpp
  Gates/SplitXors.cpp
  Tables/Inversion.cpp
  Tables/SearchProducts.cpp
  Tables/TabledCircuit.cpp
  Tables/Terms.cpp
  Words/Arms.cpp
  Words/BalanceExtremes.cpp
  Words/BuildPrefixes.cpp
  Words/BuildTables.cpp
  Words/ChooseAddends.cpp
  Words/Cone.cpp
  Words/DelaySelects.cpp
  Words/DistributeSums.cpp
  Words/DivideByMultiplying.cpp
  Words/DropSelects.cpp
  Words/FindQuadratics.cpp
  Words/FindRotates.cpp
  Words/FindTables.cpp
  Words/FoldCompares.cpp
  Words/JoinLimbs.cpp
  Words/KeepGivenAnds.cpp
  Words/MaskLogic.cpp
  Words/Notes.cpp
  Words/QuadraticForms.cpp
  Words/RewriteWords.cpp
  Words/ScheduleChain.cpp
  Words/SelectTrees.cpp
  Words/SharePairs.cpp
  Words/ShareSums.cpp
  Words/ShareTrees.cpp
  Words/Shifts.cpp
  Words/SplitCarryless.cpp
  Words/SplitProducts.cpp
  Words/Substitute.cpp
  Words/Tournaments.cpp
  Words/WordView.cpp
  USES IGEFDatapath)

# GCC 12 misreads the moves of a std::variant.
target_compile_options(IGEFOptimize PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

igef_add_library(Options
  OptionFlags.cpp
  Options.cpp
  USES IGEFCircuit)

igef_add_library(Analysis
  Annotations.cpp
  ArrivalAnalysis.cpp
  ArrivalModel.cpp
  ControlFlow.cpp
  FloatOperation.cpp
  Fold.cpp
  Lanes.cpp
  LocalArrays.cpp
  Pinned.cpp
  Profile.cpp
  Recurrences.cpp
  Transfer.cpp
  Unroll.cpp
  USES IGEFNetwork)

igef_add_library(Lowering
  AddLike.cpp
  FindChains.cpp
  LowerFloat.cpp
  LowerLanes.cpp
  LoweredBlock.cpp
  Lowering.cpp
  Paths.cpp
  ReadWideAdd.cpp
  Refusal.cpp
  TableLookup.cpp
  USES IGEFAnalysis IGEFDatapath IGEFOptions)

igef_add_library(Limbs
  ArrayAdd.cpp
  CarryCode.cpp
  CpuCode.cpp
  EmitArrayAdd.cpp
  EmitLimbLoop.cpp
  LimbEmitter.cpp
  LimbLoop.cpp
  LimbPlan.cpp
  Processor.cpp
  SeparateOperands.cpp
  StraightChain.cpp
  WebAdd.cpp
  USES IGEFLowering)

igef_add_library(Transform
  Apply.cpp
  Attribution.cpp
  BitLister.cpp
  BitwiseCode.cpp
  BranchRegions.cpp
  Branches.cpp
  Candidates.cpp
  DesignCode.cpp
  ExposeChains.cpp
  IGEFPass.cpp
  NetworkFunction.cpp
  Outliner.cpp
  Pieces.cpp
  Placement.cpp
  Plan.cpp
  PlanAdder.cpp
  PlanAdds.cpp
  PlanDatapath.cpp
  PlanSums.cpp
  Region.cpp
  RegionCircuit.cpp
  Remarks.cpp
  ShapeCache.cpp
  Speculate.cpp
  SplitWords.cpp
  WholeSums.cpp
  WordForm.cpp
  WordPacker.cpp
  USES IGEFLimbs IGEFOptimize)

add_library(IGEF MODULE Plugin/Plugin.cpp Plugin/VersionGuard.cpp)
igef_configure(IGEF)
set_target_properties(IGEF PROPERTIES PREFIX "")
target_link_libraries(IGEF PRIVATE IGEFTransform ${CMAKE_DL_LIBS})

# clang 19 sees a plugin's -mllvm flags only with -fplugin too.
add_library(IGEFClangFlags INTERFACE)
add_library(IGEF::ClangFlags ALIAS IGEFClangFlags)
add_dependencies(IGEFClangFlags IGEF)
set_target_properties(IGEF PROPERTIES EXPORT_NAME Plugin)
set_target_properties(IGEFClangFlags PROPERTIES EXPORT_NAME ClangFlags)
target_compile_options(IGEFClangFlags INTERFACE
  $<$<COMPILE_LANGUAGE:C,CXX>:-fplugin=$<TARGET_FILE:$<TARGET_NAME:IGEF>>>
  $<$<COMPILE_LANGUAGE:C,CXX>:-fpass-plugin=$<TARGET_FILE:$<TARGET_NAME:IGEF>>>)
target_include_directories(IGEFClangFlags INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

# Only the tools need the provers, so the plugin builds without them.
if(IGEF_BUILD_TOOLS)
  find_library(IGEF_CADICAL cadical)
  find_library(IGEF_BUDDY bdd)
  if(NOT IGEF_CADICAL OR NOT IGEF_BUDDY)
    message(FATAL_ERROR
      "The tools need CaDiCaL and BuDDy. On Debian, run tools/quickstart.sh or\n"
      "  apt-get install libcadical-dev libbdd-dev\n"
      "For the plugin alone, pass -DIGEF_BUILD_TOOLS=OFF.")
  endif()
  set(cadical $<BUILD_INTERFACE:${IGEF_CADICAL}> $<INSTALL_INTERFACE:cadical>)
  set(buddy $<BUILD_INTERFACE:${IGEF_BUDDY}> $<INSTALL_INTERFACE:bdd>)

  igef_add_library(Clock
    BuildStages.cpp
    CarrySave.cpp
    Closure.cpp
    Pipeliner.cpp
    PlaceRegisters.cpp
    PruneState.cpp
    SplitAddend.cpp
    StageGraph.cpp
    Testbench.cpp
    Trace.cpp
    USES IGEFCircuit)
  igef_add_library(Mapping
    AbcFiles.cpp
    CellNetlist.cpp
    CellTiming.cpp
    CellVerilog.cpp
    CheckCellVerilog.cpp
    Mapper.cpp
    USES IGEFCircuit)
  igef_add_library(Rtl
    EmitGates.cpp
    EstimateTimes.cpp
    LowerOperations.cpp
    NewPaths.cpp
    OrderOperations.cpp
    Orderings.cpp
    Rebuild.cpp
    USES IGEFOptimize IGEFOptions)
  igef_add_library(Synth
    Address.cpp
    CircuitMeaning.cpp
    DatapathVerilog.cpp
    Evaluator.cpp
    Executor.cpp
    Extract.cpp
    FunctionPointers.cpp
    GuardSolver.cpp
    Interface.cpp
    Library.cpp
    LineNotes.cpp
    LoopBounds.cpp
    Ports/Callers.cpp
    Ports/Constants.cpp
    Ports/Declaration.cpp
    Ports/Entry.cpp
    Ports/Fields.cpp
    Ports/GlobalNames.cpp
    Ports/Globals.cpp
    Ports/HlsNumbers.cpp
    Ports/MarkedLocals.cpp
    Ports/Placement.cpp
    Ports/PortMap.cpp
    Ports/RunAhead.cpp
    Ports/Startup.cpp
    Ports/WholeBytes.cpp
    Ports/Writes.cpp
    Progression.cpp
    Refusal.cpp
    Report/Pictures.cpp
    Report/Report.cpp
    Report/Sections.cpp
    Rotates.cpp
    Source.cpp
    SourceLine.cpp
    StepCost.cpp
    Storage.cpp
    WordText.cpp
    WordVerilog.cpp
    USES IGEFLowering IGEFOptimize ${cadical})
  igef_add_clang_plugin(igef-clang ClangPlugin/Caller.cpp ClangPlugin/SourceFacts.cpp)
  igef_add_library(Check
    BddEngine.cpp
    CallSequence.cpp
    ConstantBits.cpp
    Contract.cpp
    Coverage.cpp
    DeadWays.cpp
    Difference.cpp
    EncodeMemory.cpp
    Encoder.cpp
    Equivalence.cpp
    Execute.cpp
    ExecuteMemory.cpp
    ExecuteOutside.cpp
    Explorer.cpp
    FloatValue.cpp
    FloatVectors.cpp
    Formula.cpp
    Grants.cpp
    Interpreter.cpp
    Literals.cpp
    LoopOverruns.cpp
    Memory.cpp
    NetlistTester.cpp
    Overlaps.cpp
    PairAccess.cpp
    PairEncoder.cpp
    PairSearch.cpp
    Polynomial.cpp
    Prover.cpp
    ProvideMemory.cpp
    Reference.cpp
    SatEngine.cpp
    Scalar.cpp
    Semantics.cpp
    Signature.cpp
    Sweeper.cpp
    SymbolicMemory.cpp
    Symbols.cpp
    Tester.cpp
    UndefinedResult.cpp
    Unmodelled.cpp
    Vectors.cpp
    WayEncoder.cpp
    WordReader.cpp
    USES IGEFAnalysis IGEFCircuit ${cadical} ${buddy})
  igef_add_library(Proof
    AccumulatorProof.cpp
    CarryProof.cpp
    CellProof.cpp
    Comparer.cpp
    DivisionProof.cpp
    GateProof.cpp
    InstructionProof.cpp
    MonomialProof.cpp
    NetlistProof.cpp
    OrderProof.cpp
    PatchProof.cpp
    ReciprocalProof.cpp
    RtlProof.cpp
    RunProof.cpp
    SharedNodes.cpp
    StageProof.cpp
    StateProof.cpp
    SumAlgebra.cpp
    TextProof.cpp
    WordProof.cpp
    USES IGEFCheck IGEFClock IGEFRtl)
  igef_add_library(PassCheck
    BranchProof.cpp
    CpuCheck.cpp
    DatapathProof.cpp
    EmittedProof.cpp
    Excerpt.cpp
    HoldsInTime.cpp
    LoweringProof.cpp
    RewriteCheck.cpp
    ThroughPass.cpp
    USES IGEFProof IGEFTransform)
  # They build on the formulas and engines that Check keeps to itself.
  target_include_directories(IGEFProof PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_include_directories(IGEFPassCheck PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})

  igef_add_yosys_plugin(igef-yosys
    Yosys/CellFields.cpp
    Yosys/ExactCompares.cpp
    Yosys/Pass.cpp
    Yosys/ReadCell.cpp
    Yosys/ReadModule.cpp
    Yosys/Report.cpp
    Yosys/WriteGates.cpp
    USES IGEFProof IGEFSynth)
endif()
