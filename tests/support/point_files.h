// Reads and writes point files in memory, for the tests and the fuzzers.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "points/formats.h"
#include "support/seeds.h"

namespace ifcsdf::test {

class MemorySink final : public ByteSink {
 public:
  explicit MemorySink(std::string& bytes) : bytes_{bytes} {}
  void write(std::string_view bytes) override { bytes_ += bytes; }
  void write_at(std::uint64_t offset, std::string_view bytes) override {
    bytes_.replace(offset, bytes.size(), bytes);
  }
  void commit() override {}

 private:
  std::string& bytes_;
};

template <class T>
std::string raw(T value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

using Stations = std::vector<std::optional<glm::dvec3>>;

/// What a file's bytes hold, and the same written in another format.
struct Conversion {
  std::vector<glm::dvec3> positions;
  std::vector<glm::dvec3> directions;
  std::vector<std::string> names;
  std::vector<std::vector<double>> values;  ///< For each attribute.
  std::vector<std::string> warnings;
  std::string output;
  Stations stations;  ///< For each row.

  [[nodiscard]] std::vector<double> column(std::string_view name) const {
    return values.at(std::find(names.begin(), names.end(), name) - names.begin());
  }
};

/// Every point is labelled as 0.25 outside a wall, and every ray misses.
inline Conversion convert(std::string bytes, const std::string& name,
                          const std::string& output = "out.csv", points::ReadOptions options = {}) {
  offer_as_seed(bytes);
  Conversion result;
  options.warn = [&](const std::string& line) { result.warnings.push_back(line); };
  const auto reader = points::open_reader({points::open_bytes(std::move(bytes)), name}, options);
  const points::Layout& layout = reader->layout();
  const std::vector<Element> elements{{.id = "ID", .name = "Wall", .ifc_class = "IfcWall"}};
  std::string table;
  const auto writer =
      points::open_writer(std::make_unique<MemorySink>(result.output),
                          {output, layout, elements, options.warn,
                           [&](const auto&) { return std::make_unique<MemorySink>(table); }});
  for (const points::Attribute& attribute : layout.attributes) {
    result.names.push_back(attribute.name);
  }
  result.values.resize(result.names.size());
  for (points::Chunk chunk; reader->read(chunk);) {
    result.positions.insert(result.positions.end(), chunk.positions.begin(), chunk.positions.end());
    result.directions.insert(result.directions.end(), chunk.directions.begin(),
                             chunk.directions.end());
    result.stations.insert(result.stations.end(), chunk.size(), chunk.station);
    for (std::size_t k = 0; k < result.values.size(); ++k) {
      for (std::size_t row = 0; row < chunk.size(); ++row) {
        result.values[k].push_back(chunk.value(layout.attributes[k], chunk.record(layout, row)));
      }
    }
    chunk.labels.assign(chunk.size(), {0.25, 0, State::outside});
    chunk.hits.assign(chunk.size(), {infinity, {}, {}, no_element, false});
    writer->write(chunk);
  }
  writer->finish(&reader->input());
  return result;
}

}  // namespace ifcsdf::test
