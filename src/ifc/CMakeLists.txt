ifcsdf_add_sources(axes.cpp context.cpp diagnostics.cpp document.cpp inverse_attribute.cpp
                   materials.cpp relationships.cpp schema.cpp styles.cpp textures.cpp units.cpp)
foreach(folder curves solids facts model places)
  add_subdirectory(${folder})
endforeach()
