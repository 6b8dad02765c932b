list(PREPEND CMAKE_PREFIX_PATH ${PROJECT_BINARY_DIR}/cmocka/usr) # where tests/run may have put it
find_path(CMOCKA_INCLUDE_DIR cmocka.h)
find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_INCLUDE_DIR OR NOT CMOCKA_LIBRARY)
  message(FATAL_ERROR "The tests need cmocka. tests/run gets it, and runs them.")
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_include_directories(test_support SYSTEM PUBLIC ${CMOCKA_INCLUDE_DIR})
target_compile_definitions(test_support PUBLIC VALIANT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC valiant_core ${CMOCKA_LIBRARY})

# Status 77 means that the test lacks something optional.
function(valiant_test label name)
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS ${label} SKIP_RETURN_CODE 77 TIMEOUT 600)
endfunction()

file(GLOB unit_sources CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  valiant_test(unit ${name} ${name})
endforeach()

file(GLOB example_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/examples/*.c)
foreach(source ${example_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE valiant::static)
  valiant_test(example example_${name} example_${name})
endforeach()

# A test with a pattern ignores the exit status, so the output has a test of its own.
function(expect_output name pattern)
  valiant_test(example example_${name}_output example_${name})
  set_tests_properties(example_${name}_output PROPERTIES PASS_REGULAR_EXPRESSION "${pattern}")
endfunction()
expect_output(matrix_chain "takes 15125 multiplications")
expect_output(own_tokens
              "2:3: item 'red apples', token 3.*2:1: unexpected TEXT 'red apples', expected 'INDENT'")
expect_output(parse_tree "2 trees.*-5.578031 at best, -5.067206 in all")
expect_output(shortest_paths "spring to ford: 9.*spring to sea: 15")

# Programs that know only a released header, against today's library.
file(GLOB release_sources CONFIGURE_DEPENDS release/release_*.c)
foreach(source ${release_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(test_${name} ${source})
  target_include_directories(test_${name} SYSTEM PRIVATE ${CMOCKA_INCLUDE_DIR})
  target_link_libraries(test_${name} PRIVATE valiant::static ${CMOCKA_LIBRARY})
  valiant_test(release test_${name} test_${name})
endforeach()

# A target replays its kept cases and the example grammars. With VALIANT_FUZZ it can also search.
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/fuzz_*.c)
file(GLOB_RECURSE cases CONFIGURE_DEPENDS fuzz/cases/* ${PROJECT_SOURCE_DIR}/grammars/*)
foreach(source ${fuzz_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  if(VALIANT_FUZZ)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(${name} PRIVATE fuzz/replay.c)
  endif()
  valiant_test(replay ${name} ${name} ${cases})
endforeach()

find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
set(python ${Python3_EXECUTABLE} -B)

string(JOIN " " emulator ${CMAKE_CROSSCOMPILING_EMULATOR})
set(run_transcripts ${python} tests/run_transcripts.py --emulator=${emulator})
if(VALIANT_SANITIZE OR CMAKE_CROSSCOMPILING) # both reserve vast ranges of addresses
  list(APPEND run_transcripts --without ulimit)
endif()
if(VALIANT_ISO_C)
  list(APPEND run_transcripts --without posix)
endif()

file(GLOB transcripts CONFIGURE_DEPENDS transcripts/*.t)
foreach(transcript ${transcripts})
  get_filename_component(name ${transcript} NAME)
  valiant_test(transcript ${name} ${run_transcripts} $<TARGET_FILE:valiant> ${transcript})
endforeach()

file(GLOB pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/README.md
     ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(page ${pages})
  file(STRINGS ${PROJECT_SOURCE_DIR}/${page} blocks REGEX "^```console")
  if(blocks)
    valiant_test(manual ${page} ${run_transcripts} $<TARGET_FILE:valiant> ${page})
  endif()
endforeach()

if(NOT CMAKE_CROSSCOMPILING)
  valiant_test(manual agreement ${python} tests/check_agreement.py $<TARGET_FILE:valiant>)
  valiant_test(public bison_precedence ${python} tests/check_precedence.py $<TARGET_FILE:valiant>)
  valiant_test(release release_files ${python} tests/release/check_files.py $<TARGET_FILE:valiant>)
  valiant_test(public public_suites ${python} tests/public_suites.py $<TARGET_FILE:valiant>)
  valiant_test(page page ${python} tests/page/check_page.py $<TARGET_FILE:valiant>)
  if(VALIANT_PLAYGROUND)
    valiant_test(page playground ${python} tests/page/check_playground.py $<TARGET_FILE:valiant>
                 ${playground_file})
  endif()
endif()
if(NOT CMAKE_CROSSCOMPILING AND NOT VALIANT_SANITIZE AND NOT VALIANT_COVERAGE) # it links the library
  valiant_test(bench bench ${python} tests/bench/run --small --valiant $<TARGET_FILE:valiant>
               --folder ${PROJECT_BINARY_DIR}/bench)
  set_tests_properties(bench PROPERTIES ENVIRONMENT VALIANT_DATA=) # its peers would be slow
endif()
