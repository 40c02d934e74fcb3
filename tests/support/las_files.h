// Builds small LAS files byte by byte, from the offsets in the specification.
#pragma once

#include <string>
#include <vector>

#include "support/point_files.h"

namespace ifcsdf::test {

struct LasRecord {
  std::string user;
  std::uint16_t id;
  std::string payload;
};

/// Point format 7, in steps of 0.001.
struct LasSketch {
  std::vector<glm::ivec3> points{{1000, 2000, 3000}};
  std::vector<LasRecord> records{};
  std::vector<LasRecord> extended{};
  std::string extra_bytes{};  ///< Of every point.
  std::vector<std::uint16_t> greys{};
  std::uint8_t minor_version = 4;
  std::uint16_t global_encoding = 0x10;

  [[nodiscard]] std::string bytes() const {
    const auto start_of = [](const LasRecord& record) {
      return (std::string(2, '\0') + record.user + std::string(16, '\0')).substr(0, 18) +
             raw(record.id);
    };
    std::string file = "LASF";
    file.resize(minor_version == 5 ? 393 : 375);
    const auto put = [&](std::size_t at, auto value) { points::store(&file[at], value); };
    put(6, global_encoding);
    put(24, std::array<std::uint8_t, 2>{1, minor_version});
    put(94, static_cast<std::uint16_t>(file.size()));
    put(100, static_cast<std::uint32_t>(records.size()));
    put(104, std::uint8_t{7});
    put(105, static_cast<std::uint16_t>(36 + extra_bytes.size()));
    put(131, glm::dvec3{0.001});
    put(243, static_cast<std::uint32_t>(extended.size()));
    put(247, std::uint64_t{points.size()});
    for (const LasRecord& record : records) {
      file += start_of(record) + raw<std::uint16_t>(record.payload.size()) + std::string(32, '\0') +
              record.payload;
    }
    put(96, static_cast<std::uint32_t>(file.size()));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::uint16_t grey = greys.empty() ? 0 : greys.at(i);
      file +=
          raw(points[i]) + std::string(18, '\0') + raw(std::array{grey, grey, grey}) + extra_bytes;
    }
    if (!extended.empty()) put(235, std::uint64_t{file.size()});
    for (const LasRecord& record : extended) {
      file += start_of(record) + raw<std::uint64_t>(record.payload.size()) + std::string(32, '\0') +
              record.payload;
    }
    return file;
  }
};

inline LasRecord wkt_record(const std::string& text) {
  return {"LASF_Projection", 2112, text + '\0'};
}

}  // namespace ifcsdf::test
