#include "points/writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/output_file.h"
#include "base/words.h"
#include "ifcsdf/error.h"
#include "points/blocks.h"
#include "points/cells.h"

namespace ifcsdf::points {
namespace {

class FileSink final : public Sink {
 public:
  explicit FileSink(const std::filesystem::path& path) : file_{path} {}
  void write(std::string_view bytes) override { file_.write(bytes); }
  void rewrite_header(std::string_view bytes) override { file_.write_at(0, bytes); }
  void commit() override { file_.commit(); }

 private:
  OutputFile file_;
};

}  // namespace

std::unique_ptr<Sink> create_file(const std::filesystem::path& path) {
  if (extension_of(path) == ".laz") {
    throw Error{path.string() +
                ": LAZ needs the Python package's ifcsdf command: install it with the extra [laz]"};
  }
  return std::make_unique<FileSink>(path);
}

void Writer::write_rows(const Chunk& chunk,
                        const std::function<void(std::string&, std::size_t, std::size_t)>& encode) {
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

std::string unwritable_because(const std::filesystem::path& path, Rows rows) {
  const std::string extension = extension_of(path);
  const std::string_view known = rows == Rows::points
                                     ? ".csv .tsv .txt .xyz .asc .pts .ply .las .laz .npy"
                                     : ".csv .tsv .txt .npy";
  const std::vector<std::string_view> extensions = split(known, " ");
  if (extension.empty() || std::count(extensions.begin(), extensions.end(), extension) != 0) {
    return {};
  }
  return fmt::format("cannot write {} as {}: use one of {}",
                     rows == Rows::points ? "points" : "hits", extension, known);
}

std::unique_ptr<Writer> open_writer(std::unique_ptr<Sink> sink, WriteOptions options) {
  if (const std::string cause = unwritable_because(options.path, options.layout.rows);
      !cause.empty()) {
    throw Error{fmt::format("{}: {}", options.path.string(), cause)};
  }
  const std::string extension = extension_of(options.path);
  const bool is_las = extension == ".las" || extension == ".laz";
  const auto create = is_las                ? (options.layout.las ? create_las_copy : create_las)
                      : extension == ".ply" ? create_ply
                      : extension == ".npy" ? create_npy
                                            : create_text;
  return create(std::move(sink), std::move(options));
}

std::array<double, 9> hit_measures(const Hit& hit, glm::dvec3 point) {
  std::array measures{hit.distance, point.x,      point.y,  point.z, hit.normal.x,
                      hit.normal.y, hit.normal.z, hit.uv.x, hit.uv.y};
  if (hit.element == no_element) measures.fill(NAN);
  return measures;
}

std::string element_table(std::span<const Element> elements) {
  std::string table = "index,id,class,name\n";
  for (std::size_t i = 0; i < elements.size(); ++i) {
    table += fmt::format("{},{}\n", i, element_cells(elements[i]));
  }
  return table;
}

std::filesystem::path element_table_beside(std::filesystem::path path) {
  return extension_of(path) == ".npy" ? path.replace_extension(".elements.csv") : "";
}

}  // namespace ifcsdf::points
