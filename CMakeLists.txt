cmake_minimum_required(VERSION 3.16)
file(STRINGS include/valiant.h version REGEX "define VALIANT_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(valiant VERSION ${version} LANGUAGES C
        DESCRIPTION "General context-free parsing by Valiant's algorithm")

option(VALIANT_TESTS "Build the tests, which need cmocka and Python" OFF)
option(VALIANT_ISO_C "Use ISO C11 alone: no intrinsics, and no calls outside its library" OFF)
option(VALIANT_WERROR "Treat warnings as errors" OFF)
option(VALIANT_ASSERT "Check internal invariants, and abort if one fails; sanitizers imply it" OFF)
option(VALIANT_COVERAGE "Count the lines that run, for llvm-cov; needs clang" OFF)
option(VALIANT_FUZZ "Build the libFuzzer targets, which need clang" OFF)
option(VALIANT_STATIC_COMMAND "Link the command statically where that works: it starts sooner" ON)
set(VALIANT_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

include(src/cmake/compiler.cmake)
include(src/cmake/library.cmake)
include(src/cmake/command.cmake)
include(src/cmake/package.cmake)

if(VALIANT_TESTS OR VALIANT_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
