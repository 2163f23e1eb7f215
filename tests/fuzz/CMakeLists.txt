# Each *_fuzz.cpp is one libFuzzer program. Its seeds are in seeds/<name>/.
file(GLOB sources CONFIGURE_DEPENDS *_fuzz.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE stabscope_core)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
