# The plugin with which igef-synth runs clang. It takes clang's symbols from its host.

function(igef_add_clang_plugin name)
  find_path(IGEF_CLANG_INCLUDE_DIR clang/AST/Decl.h PATHS ${LLVM_INSTALL_PREFIX}/include NO_DEFAULT_PATH
            NO_CACHE)
  if(NOT IGEF_CLANG_INCLUDE_DIR)
    message(FATAL_ERROR
      "igef-synth needs clang's headers. On Debian, run tools/quickstart.sh or\n"
      "  apt-get install libclang-${LLVM_VERSION_MAJOR}-dev\n"
      "For the plugin alone, pass -DIGEF_BUILD_TOOLS=OFF.")
  endif()
  # The clang that loads it has no sanitizer's runtime.
  set(IGEF_SANITIZE OFF)
  add_library(${name} MODULE ${ARGN})
  igef_configure(${name})
  target_include_directories(${name} SYSTEM PRIVATE ${IGEF_CLANG_INCLUDE_DIR})
  # GCC 12 misreads the lazy pointers in clang's syntax tree.
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-nonnull>)
  set_target_properties(${name} PROPERTIES PREFIX "")
endfunction()
