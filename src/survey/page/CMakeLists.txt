ifcsdf_add_sources(bcf.cpp close_up.cpp face_map.cpp heat_map.cpp markup.cpp page.cpp plan.cpp
                   topics.cpp wording.cpp)

# The page's frame and body go into the library as strings.
foreach(name frame.html page.html)
  file(READ ${name} text)
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "R\"html(@text@)html\"\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${name})
endforeach()
