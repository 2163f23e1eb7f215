# The program with its desktop entry, manual and completion: the component that the .deb holds.
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
add_custom_command(TARGET stabscope POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E make_directory ${generated}
  COMMAND stabscope manual man > ${generated}/stabscope.1
  COMMAND gzip -9nf ${generated}/stabscope.1
  COMMAND stabscope manual bash > ${generated}/stabscope)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
set(resources ${PROJECT_SOURCE_DIR}/resources)
install(TARGETS stabscope)
install(FILES ${generated}/stabscope.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/stabscope DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${resources}/stabscope.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES ${resources}/stabscope.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${resources}/examples ${resources}/lessons TYPE DOC PATTERN draw EXCLUDE)

set(CPACK_PACKAGE_CONTACT "The stabscope maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};stabscope;program;/")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Shows which steps are safe for y' = -A y + B y(t - tau), and why.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded at run time, which dpkg-shlibdeps cannot see.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, qt6-qpa-plugins, qt6-wayland")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-cmu")
include(CPack)
