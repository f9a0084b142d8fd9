add_library(IGEFTool STATIC common/Compile.cpp common/ReadModule.cpp common/Tool.cpp)
igef_configure(IGEFTool)
target_link_libraries(IGEFTool PUBLIC IGEFSupport)
target_compile_definitions(IGEFTool PRIVATE IGEF_LLVM_TOOLS_DIR="${LLVM_TOOLS_BINARY_DIR}")

igef_add_executable(igef-adder igef-adder.cpp USES IGEFTool IGEFOptions)
igef_add_executable(igef-check igef-check.cpp USES IGEFTool IGEFPassCheck)
igef_add_executable(igef-synth igef-synth.cpp
  synth/Bounds.cpp
  synth/Candidate.cpp
  synth/Extracted.cpp
  synth/Files.cpp
  synth/Link.cpp
  synth/Machines.cpp
  synth/MeetClock.cpp
  synth/MeetTimes.cpp
  synth/PortOrder.cpp
  synth/PortTimes.cpp
  synth/Program.cpp
  synth/ProgramCheck.cpp
  synth/Summary.cpp
  synth/TimingFlags.cpp
  synth/Undefined.cpp
  synth/Verify.cpp
  synth/Words.cpp
  USES IGEFTool IGEFMapping IGEFProof IGEFSynth)

add_dependencies(igef-synth igef-clang)

# igef-synth looks for the header beside its own folder.
configure_file(../include/igef/igef.h ${PROJECT_BINARY_DIR}/include/igef/igef.h COPYONLY)

add_custom_target(igef-programs DEPENDS IGEF igef-adder igef-check igef-synth)
if(TARGET igef-yosys)
  add_dependencies(igef-programs igef-yosys)
endif()
