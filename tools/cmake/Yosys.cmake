# A plugin for the Yosys that yosys-config belongs to. Without one there is no
# such target, and the build goes on.

find_program(IGEF_YOSYS_CONFIG yosys-config DOC "Of the Yosys to build for; OFF for none")

function(igef_add_yosys_plugin name)
  cmake_parse_arguments(ARG "" "" "USES" ${ARGN})
  if(NOT IGEF_YOSYS_CONFIG)
    message(STATUS "Without yosys-config, from the package yosys-dev, there is no ${name}.so")
    return()
  endif()
  execute_process(COMMAND ${IGEF_YOSYS_CONFIG} --datdir
                  OUTPUT_VARIABLE data OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT EXISTS "${data}/include/kernel/yosys.h")
    message(WARNING "${IGEF_YOSYS_CONFIG} leads to no kernel/yosys.h, so there is no ${name}.so. "
                    "Install yosys-dev, or set IGEF_YOSYS_CONFIG to another yosys-config.")
    return()
  endif()

  add_library(${name} MODULE ${ARG_UNPARSED_ARGUMENTS})
  igef_configure(${name})
  set_target_properties(${name} PROPERTIES PREFIX "")
  target_link_libraries(${name} PRIVATE ${ARG_USES} LLVM)
  # Yosys throws on a bad command, and may hold a SAT solver of its own.
  target_compile_options(${name} PRIVATE -fexceptions -frtti)
  target_link_options(${name} PRIVATE LINKER:--exclude-libs,ALL)

  # The other flags are those of the machine that has built Yosys.
  execute_process(COMMAND ${IGEF_YOSYS_CONFIG} --cxxflags OUTPUT_VARIABLE flags)
  separate_arguments(flags UNIX_COMMAND "${flags}")
  foreach(flag IN LISTS flags)
    if(flag MATCHES "^-I(.+)")
      target_include_directories(${name} SYSTEM PRIVATE ${CMAKE_MATCH_1})
    elseif(flag MATCHES "^-D(_?YOSYS.*)")
      target_compile_definitions(${name} PRIVATE ${CMAKE_MATCH_1})
    elseif(flag MATCHES "^-std=[a-z]+\\+\\+(2[0-9])")
      target_compile_features(${name} PRIVATE cxx_std_${CMAKE_MATCH_1})
    endif()
  endforeach()
  execute_process(COMMAND ${IGEF_YOSYS_CONFIG} --bindir
                  OUTPUT_VARIABLE programs OUTPUT_STRIP_TRAILING_WHITESPACE)
  set_target_properties(${name} PROPERTIES YOSYS_PROGRAM ${programs}/yosys)
endfunction()
