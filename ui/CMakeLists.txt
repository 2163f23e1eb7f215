foreach(package fmt tomlplusplus)
  find_package(${package} REQUIRED)
endforeach()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(stabscope_ui STATIC ${sources})
compile_by_folder(stabscope_ui)
set_target_properties(stabscope_ui PROPERTIES AUTOMOC ON)
target_link_libraries(stabscope_ui
  PUBLIC stabscope_core Qt6::Widgets fmt::fmt
  PRIVATE Qt6::Charts Qt6::Svg tomlplusplus::tomlplusplus)
target_precompile_headers(stabscope_ui PRIVATE <Eigen/Core> <Eigen/SparseCore> <fmt/format.h> <QPainter> <QWidget>)
# Widgets and figure descriptions are never the bottleneck, and build twice as fast like this. Painting is.
target_compile_options(stabscope_ui PRIVATE $<$<CONFIG:Release>:-O1>)
file(GLOB painting plot/*.cpp)
set_source_files_properties(${painting} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)

set(resources ${PROJECT_SOURCE_DIR}/resources)
file(GLOB bundled CONFIGURE_DEPENDS ${resources}/examples/*.toml ${resources}/lessons/*.toml ${resources}/*.svg)
qt_add_resources(stabscope_ui bundled PREFIX / BASE ${resources} FILES ${bundled})
