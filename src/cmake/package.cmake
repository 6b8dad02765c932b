# What `cmake --install` and the `package` target carry. An installed tree may be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS valiant)
install(TARGETS valiant_shared valiant_static EXPORT valiant
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ TYPE INCLUDE)
install(DIRECTORY grammars DESTINATION ${CMAKE_INSTALL_DATADIR}/valiant)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN valiant.1 EXCLUDE)
install(FILES docs/valiant.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES src/package/completion.bash RENAME valiant
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
# zsh looks in the first under /usr/local, and on Debian in the second under /usr.
foreach(folder site-functions vendor-completions)
  install(FILES src/package/completion.zsh RENAME _valiant
          DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/valiant)
install(EXPORT valiant NAMESPACE valiant:: FILE valiant-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(valiant-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/valiant-config-version.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH pc_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
string(JOIN " " pc_private_libraries ${system_libraries})
configure_file(src/package/valiant.pc.in valiant.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/valiant.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CPACK_GENERATOR TGZ)
  find_program(VALIANT_DPKG dpkg)
  if(VALIANT_DPKG AND NOT CMAKE_CROSSCOMPILING)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_FILE_NAME
      valiant-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
  set(CPACK_PACKAGE_CONTACT "The valiant contributors")
  set(CPACK_PACKAGE_DESCRIPTION
      "A command and a C library that tell whether an input fits a grammar, and how or why not.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libc6)
  set(CPACK_DEBIAN_PACKAGE_SECTION devel)
  include(CPack)
endif()
