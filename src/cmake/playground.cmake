# The target `playground`, which makes playground.html. Only VALIANT_PLAYGROUND puts it in `all`.

# Within another project, the target's name might be taken.
if(NOT VALIANT_PLAYGROUND AND NOT CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  return()
endif()

include(ExternalProject)
set(VALIANT_WASM_COMPILER clang CACHE STRING "The clang that compiles the playground")
set(playground_file ${PROJECT_BINARY_DIR}/playground.html)

ExternalProject_Add(
  playground
  DEPENDS valiant_page
  SOURCE_DIR ${PROJECT_SOURCE_DIR}/src/playground
  BINARY_DIR ${PROJECT_BINARY_DIR}/wasm
  CMAKE_ARGS -DCMAKE_TOOLCHAIN_FILE=${PROJECT_SOURCE_DIR}/src/playground/wasi.cmake
             -DCMAKE_C_COMPILER=${VALIANT_WASM_COMPILER}
             -DCMAKE_C_COMPILER_LAUNCHER=${CMAKE_C_COMPILER_LAUNCHER}
             -DCMAKE_BUILD_TYPE=MinSizeRel -DCMAKE_RULE_MESSAGES=OFF
             -DVALIANT_WERROR=${VALIANT_WERROR}
             -DVALIANT_GENERATED=${PROJECT_BINARY_DIR}/generated
             -DVALIANT_PLAYGROUND_FILE=${playground_file}
  BUILD_ALWAYS ON
  INSTALL_COMMAND "")
if(NOT VALIANT_PLAYGROUND)
  set_target_properties(playground PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
