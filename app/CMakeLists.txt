find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(stabscope ${sources})
compile_by_folder(stabscope)
set_target_properties(stabscope PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(stabscope PRIVATE stabscope_ui CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(stabscope PRIVATE STABSCOPE_VERSION="${PROJECT_VERSION}")
target_compile_options(stabscope PRIVATE $<$<CONFIG:Release>:-O1>)
target_precompile_headers(stabscope PRIVATE <Eigen/Core> <Eigen/SparseCore> <fmt/format.h> <nlohmann/json.hpp>)

include(install.cmake)
