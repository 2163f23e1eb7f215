# The core as a CMake package: find_package(stabscope) gives stabscope::core.
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/stabscope)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/stabscope)

# Whatever is listed here is promised to users for good. Every other header is private.
set(public
  fov/field_of_values.h
  io/matrix_input.h io/problem_file.h
  linalg/krylov.h linalg/matrix.h linalg/solver.h linalg/types.h
  method/delay.h method/method.h method/polynomial.h
  pair/modes.h pair/pair.h pair/spectrum.h
  problem/expression.h problem/grid.h problem/operations.h problem/problem.h
  region/curve.h region/disc.h region/region.h region/roots.h
  stability/equation.h stability/guarantees.h stability/root_search.h stability/sharp.h stability/spectral_radius.h
  stability/transfer.h
  stepper/convergence.h stepper/stepper.h stepper/trajectory.h
  study/analysis.h study/study.h study/sweeps.h study/verdict.h
  support/answer.h support/error.h support/memo.h support/numbers.h support/progress.h support/search.h)
install(FILES stabscope.h DESTINATION ${headers})
foreach(header IN LISTS public)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${headers}/core/${folder})
endforeach()

set_target_properties(stabscope_core PROPERTIES EXPORT_NAME core)
install(TARGETS stabscope_core EXPORT stabscope INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${headers})
install(EXPORT stabscope NAMESPACE stabscope:: FILE targets.cmake DESTINATION ${package})
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/stabscope-config.cmake [[
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/targets.cmake)
]])
write_basic_package_version_file(stabscope-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES dependencies.cmake ${CMAKE_CURRENT_BINARY_DIR}/stabscope-config.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/stabscope-config-version.cmake DESTINATION ${package})
