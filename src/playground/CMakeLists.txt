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

# There are two stacks. The browser's, for calls, is about 500 KiB in a worker and cannot be enlarged,
# so rules may nest less deeply. The other is for local variables: it is enlarged, and put at the
# bottom of memory, where an overflow is a trap and cannot overwrite data.
target_compile_definitions(valiant.wasm PRIVATE VALIANT_MAX_NESTING=200)
target_link_options(valiant.wasm PRIVATE LINKER:-z,stack-size=4194304,--stack-first,--strip-all)

find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
add_custom_target(bundle ALL VERBATIM COMMAND ${Python3_EXECUTABLE} ${PROJECT_SOURCE_DIR}/bundle.py
                  $<TARGET_FILE:valiant.wasm> ${VALIANT_PLAYGROUND_FILE})
