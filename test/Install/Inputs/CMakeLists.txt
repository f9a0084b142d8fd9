cmake_minimum_required(VERSION 3.20)
project(Consumer C CXX)

if(IGEF_URL)
  include(FetchContent)
  FetchContent_Declare(IGEF GIT_REPOSITORY ${IGEF_URL} GIT_TAG main)
  FetchContent_MakeAvailable(IGEF)
else()
  find_package(IGEF 0.1 REQUIRED)
endif()

add_executable(late late.c)
target_link_libraries(late PRIVATE IGEF::ClangFlags)
target_compile_options(late PRIVATE -O2 -Rpass=igef "SHELL:-mllvm -igef-algorithm=gef")

add_executable(schedule Schedule.cpp)
target_link_libraries(schedule PRIVATE IGEF::Network)

add_executable(released Released.cpp)
target_link_libraries(released PRIVATE IGEF::Circuit)

if(NOT IGEF_URL)
  # Each header of release 0.1 compiles on its own, and so does each later one.
  set(headers
    Analysis/Annotations.h Analysis/ArrivalAnalysis.h Analysis/ArrivalModel.h Analysis/Lanes.h
    Check/Check.h Circuit/Adder.h Circuit/AdderDesign.h Circuit/Arithmetic.h Circuit/Cells.h
    Circuit/Circuit.h Circuit/Datapath.h Circuit/Netlist.h Circuit/Realize.h LLVMVersion.h
    Network/Algorithms.h Network/Bounds.h Network/DelayModel.h Network/Drawing.h Network/Error.h
    Network/PrefixNetwork.h Network/ProfileFile.h Network/TextFile.h Network/Time.h
    Network/Timing.h Synth/Extract.h Synth/Report.h Synth/Source.h Transform/AddLike.h
    Transform/Apply.h Transform/IGEFPass.h Transform/Limbs.h Transform/Listing.h
    Transform/Lowering.h Transform/OptionFlags.h Transform/Options.h Transform/Pipeline.h
    Transform/Plan.h igef.h)
  file(GLOB_RECURSE installed RELATIVE ${CMAKE_PREFIX_PATH}/include/igef
       ${CMAKE_PREFIX_PATH}/include/igef/*.h)
  list(APPEND headers ${installed})
  list(REMOVE_DUPLICATES headers)
  add_library(headers OBJECT)
  target_link_libraries(headers PRIVATE IGEF::Network)
  foreach(header IN LISTS headers)
    file(CONFIGURE OUTPUT headers/${header}.cpp CONTENT "#include \"igef/${header}\"\n")
    target_sources(headers PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/headers/${header}.cpp)
  endforeach()

  add_executable(checker Checker.cpp)
  target_link_libraries(checker PRIVATE IGEF::Check)
endif()
