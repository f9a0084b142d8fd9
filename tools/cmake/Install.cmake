# cmake --install, the CMake package, and CPack.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

get_property(libraries GLOBAL PROPERTY IGEF_LIBRARIES)
install(TARGETS IGEF IGEFClangFlags ${libraries} EXPORT IGEFTargets
        LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
if(IGEF_BUILD_TOOLS)
  install(TARGETS igef-adder igef-check igef-synth)
  # igef-synth looks for it in ../lib, whatever folder the libraries are in.
  install(TARGETS igef-clang LIBRARY DESTINATION lib)
endif()
if(TARGET igef-yosys)
  install(TARGETS igef-yosys LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
endif()
foreach(header IN LISTS igef_public_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES include/igef/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/igef/${folder})
endforeach()
install(DIRECTORY ${igef_forwarders}/igef TYPE INCLUDE)
install(DIRECTORY lib/Support/models DESTINATION ${CMAKE_INSTALL_DATADIR}/igef)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/igef)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/igef)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/IGEF)
configure_package_config_file(tools/cmake/IGEFConfig.cmake.in package/IGEFConfig.cmake
                              INSTALL_DESTINATION ${package})
write_basic_package_version_file(package/IGEFConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT IGEFTargets NAMESPACE IGEF:: DESTINATION ${package})
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package})

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PACKAGE_NAME igef)
set(CPACK_PACKAGE_CONTACT "The IGEF project")
set(CPACK_PACKAGE_DESCRIPTION "An LLVM pass and tools that turn arithmetic into shallow circuits.")
set(CPACK_PACKAGE_FILE_NAME
    igef-${PROJECT_VERSION}-llvm${LLVM_VERSION_MAJOR}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libllvm${LLVM_VERSION_MAJOR}, libbdd0c2, libstdc++6")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "clang-${LLVM_VERSION_MAJOR}, llvm-${LLVM_VERSION_MAJOR}")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "llvm-${LLVM_VERSION_MAJOR}-dev, yosys")
include(CPack)
