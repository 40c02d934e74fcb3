#pragma once

#include "points/input.h"
#include "points/writer.h"

namespace ifcsdf::points {

/// How paths become bytes. The Python package puts in its own, which turn LAZ and E57 into formats
/// that are read here, and LAS into LAZ.
struct Codecs {
  std::function<std::unique_ptr<Source>(const std::filesystem::path&, const Warn&)> open =
      [](const std::filesystem::path& path, const Warn&) { return open_file(path); };
  std::function<std::unique_ptr<Sink>(const std::filesystem::path&)> create = create_file;
};

}  // namespace ifcsdf::points
