# The whole command as WebAssembly, inside one HTML file. It is a project of its own because it has a
# compiler of its own; src/cmake/playground.cmake configures it.
cmake_minimum_required(VERSION 3.16)
project(valiant_wasm LANGUAGES C)

get_filename_component(root ../.. ABSOLUTE)
set(VALIANT_ISO_C ON)
include(${root}/src/cmake/compiler.cmake)
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/src/*.c)
add_executable(valiant.wasm ${sources})
target_include_directories(valiant.wasm PRIVATE ${root}/include ${root}/src ${VALIANT_GENERATED})

# The default stack of 64 KiB is too small for a deeply nested rule. With the stack at the bottom of
# memory, an overflow is a trap and cannot overwrite data.
target_link_options(valiant.wasm PRIVATE LINKER:-z,stack-size=8388608,--stack-first,--strip-all)

find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
add_custom_target(bundle ALL VERBATIM COMMAND ${Python3_EXECUTABLE} ${PROJECT_SOURCE_DIR}/bundle.py
                  $<TARGET_FILE:valiant.wasm> ${VALIANT_PLAYGROUND_FILE})
