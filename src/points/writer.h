#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>

#include "points/chunk.h"
#include "points/input.h"

namespace ifcsdf::points {

/// Where a file's bytes go. They count for nothing until `commit`.
class Sink {
 public:
  virtual ~Sink() = default;
  virtual void write(std::string_view bytes) = 0;

  /// Says that what follows is no longer rows. A LAS writer's first write is its whole header.
  virtual void end_rows() {}

  /// Replaces the file's first bytes, once the rows are written and counted.
  virtual void rewrite_header(std::string_view bytes) = 0;
  virtual void commit() = 0;
};

/// A file that appears whole or not at all, or standard output for "-". Throws FileError.
[[nodiscard]] std::unique_ptr<Sink> create_file(const std::filesystem::path& path);

struct WriteOptions {
  std::filesystem::path path;
  Layout layout{};  ///< Of the input.
  std::span<const Element> elements{};
  Warn warn = [](const std::string&) {};
  std::function<std::unique_ptr<Sink>(const std::filesystem::path&)> create_beside = create_file;
};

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
  Writer(std::unique_ptr<Sink> sink, WriteOptions options)
      : sink_{std::move(sink)}, options_{std::move(options)} {}

  /// Has `encode(bytes, first, last)` append each block of rows, in parallel, and writes them.
  void write_rows(const Chunk& chunk,
                  const std::function<void(std::string&, std::size_t, std::size_t)>& encode);

  std::unique_ptr<Sink> sink_;
  WriteOptions options_;
  std::uint64_t rows_written_ = 0;

 private:
  std::vector<std::string> blocks_;
};

/// Why rows cannot be written to a file of this name, or nothing if they can.
[[nodiscard]] std::string unwritable_because(const std::filesystem::path& path, Rows rows);

/// Picks the format by the path's extension; with none it is CSV.
[[nodiscard]] std::unique_ptr<Writer> open_writer(std::unique_ptr<Sink> sink, WriteOptions options);

[[nodiscard]] std::unique_ptr<Writer> create_text(std::unique_ptr<Sink> sink, WriteOptions options);
[[nodiscard]] std::unique_ptr<Writer> create_ply(std::unique_ptr<Sink> sink, WriteOptions options);
[[nodiscard]] std::unique_ptr<Writer> create_las(std::unique_ptr<Sink> sink, WriteOptions options);
[[nodiscard]] std::unique_ptr<Writer> create_las_copy(std::unique_ptr<Sink> sink,
                                                      WriteOptions options);
[[nodiscard]] std::unique_ptr<Writer> create_npy(std::unique_ptr<Sink> sink, WriteOptions options);

/// distance, x, y, z, nx, ny, nz, s, t: all NaN for a miss.
[[nodiscard]] std::array<double, 9> hit_measures(const Hit& hit, glm::dvec3 point);

/// CSV with the columns index, id, class and name.
[[nodiscard]] std::string element_table(std::span<const Element> elements);

/// Where that table goes for a file that cannot hold it: scan.elements.csv for scan.npy. Empty for
/// other formats.
[[nodiscard]] std::filesystem::path element_table_beside(std::filesystem::path path);

}  // namespace ifcsdf::points
