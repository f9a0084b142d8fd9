find_package(Python3 COMPONENTS Interpreter)
find_package(GTest)
find_file(IGEF_LIT_${LLVM_VERSION_MAJOR} NAMES lit.py lit llvm-lit
          HINTS ${LLVM_TOOLS_BINARY_DIR} ${LLVM_INSTALL_PREFIX}/build/utils/lit)
set(lit ${IGEF_LIT_${LLVM_VERSION_MAJOR}})
if(NOT Python3_FOUND OR NOT GTest_FOUND OR NOT lit)
  set(advice "The tests need: apt-get install python3 libgtest-dev llvm-${LLVM_VERSION_MAJOR}-tools")
  message(WARNING ${advice})
  add_custom_target(check-igef COMMAND ${CMAKE_COMMAND} -E echo ${advice}
                               COMMAND ${CMAKE_COMMAND} -E false)
  return()
endif()

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
igef_add_executable(IGEFTests ${unit_sources} USES IGEFMapping IGEFPassCheck IGEFSynth
  GTest::gtest_main)
target_include_directories(IGEFTests PRIVATE ${PROJECT_SOURCE_DIR}/lib)
set_target_properties(IGEFTests PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/unit)

igef_add_executable(igef-mutants mutants/Mutants.cpp USES IGEFProof IGEFSynth)

if(IGEF_SANITIZE)
  igef_add_executable(igef-fuzz-parsers fuzz/Parsers.cpp USES IGEFOptions)
  target_link_options(igef-fuzz-parsers PRIVATE -fsanitize=fuzzer)
  # Without coverage of the parsers, libFuzzer could only guess.
  foreach(target igef-fuzz-parsers IGEFOptions IGEFSupport)
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
endif()

if(TARGET igef-yosys)
  get_target_property(yosys igef-yosys YOSYS_PROGRAM)
endif()
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
configure_file(unit/lit.site.cfg.py.in unit/lit.site.cfg.py @ONLY)
# Debian hides lit, in another place for each version.
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/bin/lit
     CONTENT "#!/bin/sh\nexec '${Python3_EXECUTABLE}' '${lit}' \"$@\"\n"
     FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE WORLD_READ WORLD_EXECUTE)

set(run_lit ${PROJECT_BINARY_DIR}/bin/lit -sv --show-unsupported
            -o ${CMAKE_CURRENT_BINARY_DIR}/results.json ${CMAKE_CURRENT_BINARY_DIR})
add_custom_target(check-igef COMMAND ${run_lit} USES_TERMINAL)
add_dependencies(check-igef igef-programs IGEFTests igef-mutants)
add_test(NAME igef COMMAND ${run_lit})
