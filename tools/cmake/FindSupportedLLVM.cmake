# Finds the newest LLVM from 19 to 22, whichever version llvm-config on PATH may be.

set(igef_llvm_versions 22 21 20 19)
if(IGEF_LLVM_VERSION)
  if(NOT IGEF_LLVM_VERSION IN_LIST igef_llvm_versions)
    message(FATAL_ERROR "IGEF_LLVM_VERSION is ${IGEF_LLVM_VERSION}; choose one from 19 to 22.")
  endif()
  set(igef_llvm_versions ${IGEF_LLVM_VERSION})
endif()

# Inside another project, the plugin is for that project's clang.
if(NOT IGEF_IS_TOP_LEVEL AND NOT IGEF_LLVM_VERSION AND CMAKE_C_COMPILER_ID STREQUAL Clang
   AND CMAKE_C_COMPILER_VERSION MATCHES "^(19|20|21|22)\\.")
  set(igef_llvm_versions ${CMAKE_MATCH_1})
endif()

# A search that fails forgets LLVM_DIR, which may be meant for the next version.
set(igef_llvm_hint ${LLVM_DIR})
if(EXISTS "${igef_llvm_hint}/LLVMConfigVersion.cmake" AND NOT IGEF_LLVM_VERSION)
  file(STRINGS "${igef_llvm_hint}/LLVMConfigVersion.cmake" igef_line
       REGEX "^set\\(PACKAGE_VERSION \"")
  if(igef_line MATCHES "\"(19|20|21|22)\\.")
    set(igef_llvm_versions ${CMAKE_MATCH_1})
  endif()
endif()

foreach(major IN LISTS igef_llvm_versions)
  find_package(LLVM ${major}.1 CONFIG QUIET HINTS ${igef_llvm_hint}
               PATH_SUFFIXES lib/llvm-${major}/lib/cmake/llvm)
  if(LLVM_FOUND)
    break()
  endif()
endforeach()

if(NOT LLVM_FOUND)
  list(GET igef_llvm_versions 0 major)
  list(JOIN igef_llvm_versions " or " wanted)
  message(FATAL_ERROR
    "IGEF needs LLVM ${wanted}. On Debian, run tools/quickstart.sh or\n"
    "  apt-get install llvm-${major}-dev llvm-${major}-tools clang-${major}\n"
    "Elsewhere, pass -DLLVM_DIR=<prefix>/lib/cmake/llvm.")
endif()
message(STATUS "IGEF uses LLVM ${LLVM_PACKAGE_VERSION} in ${LLVM_INSTALL_PREFIX}")
