# The command, with the files of the HTML page inside it.

file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS src/cli/*.c)
file(GLOB page_files CONFIGURE_DEPENDS src/cli/page/*)
set(page_header ${PROJECT_BINARY_DIR}/generated/page_files.h)
add_custom_command(
  OUTPUT ${page_header}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/src/cli/page -DHEADER=${page_header}
          -P ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
  DEPENDS ${page_files} ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
  VERBATIM)
add_custom_target(valiant_page DEPENDS ${page_header})

add_executable(valiant ${command_sources})
add_dependencies(valiant valiant_page)
target_include_directories(valiant PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(valiant PRIVATE valiant_core)

# Loading the C library takes longer than most answers do.
if(VALIANT_STATIC_COMMAND AND NOT VALIANT_SANITIZE AND NOT VALIANT_FUZZ)
  include(CheckCSourceCompiles)
  set(CMAKE_REQUIRED_LINK_OPTIONS -static)
  set(CMAKE_REQUIRED_LIBRARIES ${system_libraries})
  check_c_source_compiles("int main(void) { return 0; }" VALIANT_LINKS_STATICALLY)
  unset(CMAKE_REQUIRED_LINK_OPTIONS)
  unset(CMAKE_REQUIRED_LIBRARIES)
  if(VALIANT_LINKS_STATICALLY)
    target_link_options(valiant PRIVATE -static)
  endif()
endif()
