// A way to add formats of point files by converting their bytes. The Python package reads LAZ and
// E57, and writes LAZ, through it. The built-in formats need none of this.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <glm/vec3.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ifcsdf {

/// The consecutive rows of a file that one scan gave.
struct ScanRows {
  std::uint64_t count = 0;
  std::optional<glm::dvec3> station{};  ///< Where the scanner stood, in the rows' frame and unit.

  /// The least and the greatest intensity that the scanner can give, if the file says.
  std::optional<std::array<double, 2>> intensity_limits{};
};

/// Bytes that are read from first to last. Calls come one at a time, but on any thread.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Fills some of the buffer and says how much: 0 only at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;

  /// How many bytes there will be in all, or 0 if that is unknown. Only for showing progress.
  [[nodiscard]] virtual std::uint64_t size() const = 0;

  /// As `read`, but from `offset` bytes after the first, and without moving on. A source that has
  /// no such access, as a pipe has none, gives 0.
  virtual std::size_t read_at(std::uint64_t /*offset*/, std::span<char> /*buffer*/) { return 0; }

  /// The scans that the rows come from, in order, if the converted file told them apart.
  [[nodiscard]] virtual std::vector<ScanRows> scans() const { return {}; }

  /// Metres in one unit of the coordinates, if the converted file's format lays that down.
  [[nodiscard]] virtual std::optional<double> unit() const { return {}; }
};

/// Where a file's bytes go. They count for nothing until `commit`, which is never called if the
/// work fails. Calls come one at a time, but on any thread.
class ByteSink {
 public:
  /// A file that appears whole or not at all, or standard output for "-". Throws FileError.
  [[nodiscard]] static std::unique_ptr<ByteSink> file(const std::filesystem::path& path);

  virtual ~ByteSink() = default;

  /// Appends bytes. For LAS, the first call brings all that comes before the points.
  virtual void write(std::string_view bytes) = 0;

  /// Writes at an offset from the start, as for a header whose count is known only at the end.
  virtual void write_at(std::uint64_t offset, std::string_view bytes) = 0;

  /// For LAS, says that the points have ended, so that any further bytes are extended records.
  virtual void end_rows() {}

  virtual void commit() = 0;
};

/// Converters for point files. Each may be unset, or return null, to leave a file to the library.
struct Codecs {
  /// The file as the bytes of text, PLY, LAS or npy. `warn` takes a line for the user.
  std::function<std::unique_ptr<ByteSource>(const std::filesystem::path& path,
                                            const std::function<void(const std::string&)>& warn)>
      decode{};

  /// What makes the file from the bytes of the format that its extension names: LAS for ".laz".
  std::function<std::unique_ptr<ByteSink>(const std::filesystem::path& path)> encode{};
};

}  // namespace ifcsdf
