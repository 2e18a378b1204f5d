# Each unit/NAME_test.c is one cmocka program. The other files in unit/ are helpers that they share.
file(GLOB UNIT_TESTS CONFIGURE_DEPENDS unit/*_test.c)
file(GLOB UNIT_HELPERS CONFIGURE_DEPENDS unit/*.c)
list(FILTER UNIT_HELPERS EXCLUDE REGEX "_test\\.c$")

add_library(unit_helpers STATIC ${UNIT_HELPERS})
target_include_directories(unit_helpers PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(unit_helpers PUBLIC summa_analysis cmocka)

foreach(source ${UNIT_TESTS})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} unit_helpers)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit)
endforeach()

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

# Each FOLDER/NAME_test.py is one test. It finds the binary in the environment variable SUMMA.
function(add_script_tests folder label)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/*_test.py)
  foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME ${folder}/${name} COMMAND Python3::Interpreter -B ${script})
    set_tests_properties(${folder}/${name} PROPERTIES LABELS ${label}
                         ENVIRONMENT SUMMA=${PROJECT_BINARY_DIR}/summa)
  endforeach()
endfunction()

add_script_tests(lsp lsp)
add_script_tests(editors neovim)
add_script_tests(bench tools)
add_script_tests(native tools)
add_script_tests(cases tools)
add_script_tests(unit tools)

file(GLOB CASES CONFIGURE_DEPENDS cases/*.c)
foreach(case ${CASES})
  get_filename_component(name ${case} NAME_WE)
  add_test(NAME cases/${name} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/cases/run.py
                                      ${PROJECT_BINARY_DIR}/summa ${case})
  set_tests_properties(cases/${name} PROPERTIES LABELS cases)
endforeach()

add_executable(interpret fuzz/interpret.c)
target_link_libraries(interpret unit_helpers)
add_script_tests(fuzz unit)

add_executable(count_steps bench/count_steps.c)
target_link_libraries(count_steps unit_helpers)

# Without SUMMA_FUZZ the libFuzzer targets are only compiled.
file(GLOB FUZZ_TARGETS CONFIGURE_DEPENDS fuzz/readers/*.c)
foreach(source ${FUZZ_TARGETS})
  get_filename_component(name ${source} NAME_WE)
  if(SUMMA_FUZZ)
    add_executable(fuzz_${name} ${source})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT ${source})
  endif()
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(fuzz_${name} summa_server)
  list(APPEND FUZZ_NAMES fuzz_${name})
endforeach()
add_custom_target(fuzzers DEPENDS ${FUZZ_NAMES})
