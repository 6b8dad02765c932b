# cmake -DFOLDER=... -DHEADER=... -P embed.cmake
# Writes each file of FOLDER into HEADER as a string: chart.css becomes `page_chart_css`. They are
# arrays of characters, because ISO C promises only 4,095 in a string literal.

file(GLOB files ${FOLDER}/*)
set(text "/* Made by embed.cmake. */\n")
foreach(file ${files})
  get_filename_component(name ${file} NAME)
  string(MAKE_C_IDENTIFIER "page_${name}" name)
  file(READ ${file} bytes HEX)
  string(REGEX REPLACE "(................................)" "\\1\n" bytes "${bytes}")
  string(REGEX REPLACE "([0-9a-f][0-9a-f])" "'\\\\x\\1'," bytes "${bytes}")
  string(APPEND text "static const char ${name}[] = {\n${bytes}0};\n")
endforeach()
file(WRITE ${HEADER} "${text}")
