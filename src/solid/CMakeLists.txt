target_sources(ifcsdf PRIVATE
  boundary.cpp
  boundary_builder.cpp
  csg.cpp
  edges.cpp
  measure.cpp
  meeting.cpp
  node.cpp
  parts.cpp
  patch_writer.cpp
  solid.cpp
  survival.cpp
  swept_disk.cpp
  trace.cpp
  trimming.cpp)
