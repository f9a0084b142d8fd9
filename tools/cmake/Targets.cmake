# How every target of this project is compiled. Nothing here is global.

function(igef_configure target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} SYSTEM PUBLIC
    "$<BUILD_INTERFACE:${LLVM_INCLUDE_DIRS}>")
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_definitions(${target} PRIVATE IGEF_VERSION="${PROJECT_VERSION}")
  target_compile_options(${target} PRIVATE -Wall -Wextra
    $<$<BOOL:${IGEF_WERROR}>:-Werror>
    # GCC 12 misreads the union in APInt's destructor.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-free-nonheap-object>
    # Its std::stable_sort uses a function that it has deprecated.
    $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>
    $<$<NOT:$<BOOL:${LLVM_ENABLE_RTTI}>>:-fno-rtti>
    -fno-exceptions -fno-semantic-interposition)
  if(IGEF_SANITIZE)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize=vptr,function
                   # These double the time to build, and ASan finds most of what they would.
                   -fno-sanitize=null,alignment,object-size,pointer-overflow
                   -fno-sanitize-recover=all)
    target_compile_options(${target} PRIVATE ${sanitizers})
    target_link_options(${target} PRIVATE ${sanitizers})
  endif()
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF
    INSTALL_RPATH_USE_LINK_PATH ON
    POSITION_INDEPENDENT_CODE ON
    VISIBILITY_INLINES_HIDDEN ON
    ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endfunction()

# IGEFName leaves LLVM's symbols open, since a plugin takes them from its host.
# IGEF::Name, for other programs, brings LLVM with it.
function(igef_add_library name)
  cmake_parse_arguments(ARG "" "" "USES" ${ARGN})
  list(TRANSFORM ARG_UNPARSED_ARGUMENTS PREPEND ${name}/)
  add_library(IGEF${name} STATIC ${ARG_UNPARSED_ARGUMENTS})
  igef_configure(IGEF${name})
  target_link_libraries(IGEF${name} PUBLIC ${ARG_USES})
  set_target_properties(IGEF${name} PROPERTIES EXPORT_NAME ${name}Archive)

  add_library(IGEF${name}WithLLVM INTERFACE)
  add_library(IGEF::${name} ALIAS IGEF${name}WithLLVM)
  target_link_libraries(IGEF${name}WithLLVM INTERFACE IGEF${name}
    $<BUILD_INTERFACE:$<TARGET_FILE:LLVM>> $<INSTALL_INTERFACE:IGEF::LLVM>)
  set_target_properties(IGEF${name}WithLLVM PROPERTIES EXPORT_NAME ${name})
  set_property(GLOBAL APPEND PROPERTY IGEF_LIBRARIES IGEF${name} IGEF${name}WithLLVM)
endfunction()

function(igef_add_executable name)
  cmake_parse_arguments(ARG "" "" "USES" ${ARGN})
  add_executable(${name} ${ARG_UNPARSED_ARGUMENTS})
  igef_configure(${name})
  target_link_libraries(${name} PRIVATE ${ARG_USES} LLVM)
endfunction()
