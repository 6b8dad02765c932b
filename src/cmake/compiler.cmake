# The flags of every target. None names a processor: kernels are chosen at run time.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND
   CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
                      -Wmissing-prototypes -Wvla)
  if(MINGW) # its own isnan and isfinite set this one off
    add_compile_options(-Wno-float-conversion)
  endif()
  if(VALIANT_WERROR)
    add_compile_options(-Werror)
  endif()
endif()

if(VALIANT_ISO_C)
  add_compile_definitions(VALIANT_ISO_C)
endif()
# The build type has no say: a library that users link must never abort.
if(VALIANT_ASSERT OR VALIANT_SANITIZE)
  add_compile_options(-UNDEBUG)
else()
  add_compile_definitions(NDEBUG)
endif()
if(VALIANT_SANITIZE)
  add_compile_options(-fsanitize=${VALIANT_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${VALIANT_SANITIZE})
endif()
if(VALIANT_COVERAGE)
  add_compile_options(-fprofile-instr-generate -fcoverage-mapping)
  add_link_options(-fprofile-instr-generate)
endif()
if(VALIANT_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()

set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads)
set(system_libraries ${CMAKE_THREAD_LIBS_INIT})
if(UNIX)
  list(APPEND system_libraries -lm)
endif()
