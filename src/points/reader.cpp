#include "points/reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/assert.h"
#include "base/words.h"
#include "points/blocks.h"
#include "points/column_names.h"

namespace ifcsdf::points {

bool Reader::read(Chunk& chunk) {
  while (scan_ < scans_.size() && scans_[scan_].count == 0) ++scan_;
  const bool in_scan = scan_ < scans_.size();
  chunk.station = in_scan ? scans_[scan_].station : std::nullopt;
  chunk.intensity_limits = in_scan ? scans_[scan_].intensity_limits : std::nullopt;
  if (!read_rows(chunk)) return false;
  IFCSDF_ASSERT(chunk.size() <= most_rows());
  if (in_scan) scans_[scan_].count -= chunk.size();
  return true;
}

std::size_t Reader::most_rows() const {
  return std::min<std::uint64_t>(options_.chunk_rows,
                                 scan_ < scans_.size() ? scans_[scan_].count : UINT64_MAX);
}

void Reader::warn(std::string_view line) const {
  options_.warn(fmt::format("{}: {}", input_.name(), line));
}

std::size_t Reader::next_rows(std::uint64_t claimed) const {
  IFCSDF_EXPECT(layout_.record_size > 0 && rows_read_ <= claimed);
  const std::size_t fitting =
      std::max<std::size_t>(options_.chunk_bytes() / layout_.record_size, 1);
  return std::min<std::uint64_t>({claimed - rows_read_, most_rows(), fitting});
}

void Reader::fail_truncated(std::uint64_t claimed, std::uint64_t found) const {
  input_.fail(fmt::format("truncated: the header promises {} rows, but the file ends after {}",
                          claimed, found));
}

bool Reader::read_records(Chunk& chunk, std::uint64_t claimed) {
  const std::size_t rows = next_rows(claimed);
  chunk.records.clear();
  const std::size_t found =
      input_.append(chunk.records, rows * layout_.record_size) / layout_.record_size;
  if (found < rows) fail_truncated(claimed, rows_read_ + found);
  rows_read_ += rows;
  chunk.positions.resize(rows);
  return rows > 0;
}

std::vector<Attribute> Reader::take_coordinates() {
  std::vector<std::string> names;
  names.reserve(layout_.attributes.size());
  for (const Attribute& attribute : layout_.attributes) names.push_back(attribute.name);
  std::vector<Attribute> coordinates;
  for (const std::optional<std::size_t> column : find_coordinates(names, layout_.rows)) {
    if (!column) {
      input_.fail(fmt::format("the fields {} do not name each of {} once",
                              excerpt(joined(names, ", ")),
                              joined(coordinate_names(layout_.rows), ", ")));
    }
    coordinates.push_back(layout_.attributes[*column]);
  }
  for (const Attribute& coordinate : coordinates) {
    std::erase_if(layout_.attributes,
                  [&](const Attribute& other) { return other.offset == coordinate.offset; });
  }
  return coordinates;
}

void Reader::decode(Chunk& chunk, const std::vector<Attribute>& coordinates) const {
  IFCSDF_EXPECT(coordinates.size() == (layout_.rows == RowKind::rays ? 6 : 3));
  chunk.directions.resize(layout_.rows == RowKind::rays ? chunk.size() : 0);
  for_each_block(chunk.size(), [&](std::size_t first, std::size_t last) {
    for (std::size_t k = 0; k < coordinates.size(); ++k) {
      std::vector<glm::dvec3>& vectors = k < 3 ? chunk.positions : chunk.directions;
      const int axis = static_cast<int>(k % 3);
      visit_type(coordinates[k].type, [&](auto zero) {
        for (std::size_t row = first; row < last; ++row) {
          const char* at = chunk.record(layout_, row) + coordinates[k].offset;
          vectors[row][axis] = static_cast<double>(load<decltype(zero)>(at));
        }
      });
    }
  });
}

}  // namespace ifcsdf::points
