// The interface of all writers of labelled points and of hits, and the parallel encoding that they
// share.
#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>

#include "points/chunk.h"
#include "points/fields.h"
#include "points/input.h"

namespace ifcsdf::points {

struct WriteOptions {
  std::filesystem::path path;
  Layout layout{};  ///< Of the input.
  std::span<const Element> elements{};
  Warn warn = [](const std::string&) {};
  std::function<std::unique_ptr<ByteSink>(const std::filesystem::path&)> create_beside =
      ByteSink::file;
  bool has_locations = false;  ///< Whether the chunks have them.
  std::vector<Field> fields{};
};

/// The column of each field: its key, or element_storey beside the storey of a location.
[[nodiscard]] std::vector<std::string> field_names(const WriteOptions& options);

/// A file of rows with their answers and their attributes. Throws Error.
class Writer {
 public:
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  virtual ~Writer() = default;

  virtual void write(const Chunk& chunk) = 0;

  /// Completes the file. `rest`, if given, is what followed the input's rows.
  virtual void finish(Input* rest) = 0;

  /// Makes the finished file appear.
  virtual void commit() { sink_->commit(); }

 protected:
  Writer(std::unique_ptr<ByteSink> sink, WriteOptions options)
      : sink_{std::move(sink)}, options_{std::move(options)} {}

  /// Has `encode(bytes, first, last)` append each block of rows, in parallel, and writes them.
  void write_rows(const Chunk& chunk,
                  const std::function<void(std::string&, std::size_t, std::size_t)>& encode);

  std::unique_ptr<ByteSink> sink_;
  WriteOptions options_;
  std::uint64_t rows_written_ = 0;

 private:
  std::vector<std::string> blocks_;
};

/// distance, x, y, z, nx, ny, nz, s, t: all NaN for a miss.
[[nodiscard]] std::array<double, 9> hit_values(const Hit& hit, glm::dvec3 point);

}  // namespace ifcsdf::points
