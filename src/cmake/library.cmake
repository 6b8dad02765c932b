# The sources are compiled once, and linked three ways:
#   valiant_core    every name visible, for the command and the tests; never installed
#   valiant_static  libvaliant.a, with only the public names
#   valiant_shared  libvaliant.so, likewise

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.c)
list(FILTER library_sources EXCLUDE REGEX "^src/cli/")
add_library(valiant_objects OBJECT ${library_sources})
target_include_directories(valiant_objects PRIVATE include src)
if(WIN32)
  target_compile_definitions(valiant_objects PRIVATE VALIANT_BUILDING_DLL)
endif()

add_library(valiant_core STATIC $<TARGET_OBJECTS:valiant_objects>)
target_include_directories(valiant_core INTERFACE include src)
target_link_libraries(valiant_core INTERFACE ${system_libraries})

# Internal names have no prefix. Joined into one object, they can be made local, and so cannot
# clash with the names of a program that links the archive.
set(static_objects $<TARGET_OBJECTS:valiant_objects>)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_OBJCOPY)
  set(static_objects ${PROJECT_BINARY_DIR}/libvaliant.o)
  add_custom_command(
    OUTPUT ${static_objects}
    COMMAND ${CMAKE_LINKER} -r -o ${static_objects} --whole-archive $<TARGET_FILE:valiant_core>
    COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${static_objects}
    DEPENDS valiant_core
    VERBATIM)
endif()
add_library(valiant_static STATIC ${static_objects})
target_link_libraries(valiant_static INTERFACE ${system_libraries})

add_library(valiant_shared SHARED $<TARGET_OBJECTS:valiant_objects>)
target_link_libraries(valiant_shared PRIVATE ${system_libraries})
set_target_properties(valiant_shared PROPERTIES VERSION ${PROJECT_VERSION}
                                                SOVERSION ${PROJECT_VERSION_MAJOR})

function(publish_library target name)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME valiant EXPORT_NAME ${name}
                                             LINKER_LANGUAGE C)
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  add_library(valiant::${name} ALIAS ${target})
endfunction()
publish_library(valiant_shared valiant)
publish_library(valiant_static static)

# With Microsoft's naming, the DLL's import library is valiant.lib already.
if(CMAKE_STATIC_LIBRARY_SUFFIX STREQUAL CMAKE_IMPORT_LIBRARY_SUFFIX)
  set_target_properties(valiant_static PROPERTIES OUTPUT_NAME valiant_static)
endif()
