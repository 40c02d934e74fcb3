#include "points/writer.h"

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "points/blocks.h"

namespace ifcsdf::points {

std::vector<std::string> field_names(const WriteOptions& options) {
  std::vector<std::string> names;
  names.reserve(options.fields.size());
  for (const Field& field : options.fields)
    names.push_back(options.has_locations && field.key == "storey" ? "element_storey" : field.key);
  return names;
}

void Writer::write_rows(const Chunk& chunk,
                        const std::function<void(std::string&, std::size_t, std::size_t)>& encode) {
  IFCSDF_EXPECT(chunk.size() ==
                (options_.layout.rows == RowKind::rays ? chunk.hits.size() : chunk.labels.size()));
  // A part of the chunk at a time, so that its bytes are still in the cache when they are written.
  constexpr std::size_t blocks_at_once = 32;
  blocks_.resize(blocks_at_once);
  for (std::size_t start = 0; start < chunk.size(); start += blocks_at_once * rows_per_block) {
    for (std::string& block : blocks_) block.clear();
    const std::size_t rows = std::min(chunk.size() - start, blocks_at_once * rows_per_block);
    for_each_block(rows, [&](std::size_t first, std::size_t last) {
      encode(blocks_[first / rows_per_block], start + first, start + last);
    });
    for (const std::string& block : blocks_) {
      if (!block.empty()) sink_->write(block);
    }
  }
  rows_written_ += chunk.size();
}

std::array<double, 9> hit_values(const Hit& hit, glm::dvec3 point) {
  std::array measures{hit.distance, point.x,      point.y,  point.z, hit.normal.x,
                      hit.normal.y, hit.normal.z, hit.uv.x, hit.uv.y};
  if (hit.element == no_element) measures.fill(NAN);
  return measures;
}

}  // namespace ifcsdf::points
