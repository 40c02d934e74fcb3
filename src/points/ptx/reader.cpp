#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/matrix.hpp>
#include <utility>

#include "base/maths.h"
#include "base/words.h"
#include "points/blocks.h"
#include "points/ptx/ptx.h"
#include "points/text/csv.h"
#include "points/text/lines.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

/// In metres. A position and a translation that differ by less were only rounded.
constexpr double same_station_tolerance = 2e-3;

/// How many numbers each line of a scan's header has.
constexpr std::array<std::size_t, 10> ptx_header{1, 1, 3, 3, 3, 3, 4, 4, 4, 4};

/// Where a line of so many values has its intensity and its colour. 0 stands for none.
struct PtxColumns {
  explicit PtxColumns(std::size_t count)
      : intensity{count == 4 || count >= 7 ? 3U : 0U},
        colour{count == 6   ? 3U
               : count >= 7 ? 4U
                            : 0U} {}

  std::size_t intensity;
  std::size_t colour;
};

class PtxReader final : public Reader {
 public:
  PtxReader(Input input, const ReadOptions& options)
      : Reader{std::move(input), options},
        sample_{peek_lines(input_, sample_reach)},
        lines_{input_} {
    if (layout_.rows == RowKind::rays) input_.fail("PTX holds points, not rays");
    layout_.stated_units = {1, 1};  // PTX is always in metres.
    describe_layout(std::exchange(sample_, {}));
    if (!start_scan()) input_.fail("the file holds no scan");
  }

  bool read_rows(Chunk& chunk) override {
    do {
      while (rows_read_ == cells_) {
        if (start_scan()) continue;
        warn_of_losses();
        return false;
      }
      read_points(chunk);
    } while (chunk.size() == 0);
    chunk.station = station_;
    return true;
  }

 private:
  static constexpr std::size_t sample_reach = std::size_t{1} << 22;

  /// What became of a line.
  enum class Outcome : std::uint8_t { whole, missing, partly_kept };

  void add(std::string name, ScalarType type) {
    layout_.attributes.push_back({std::move(name), type, layout_.record_size});
    layout_.record_size += size_of(type);
  }

  /// The attributes are those that any point in the sample has.
  void describe_layout(std::string_view sample) {
    // The last line of a long sample may be cut short.
    if (sample.size() > sample_reach / 4) sample = sample.substr(0, sample.rfind('\n'));
    bool bytes = true;
    std::size_t header_left = 0;
    std::vector<std::string_view> cells;
    for (const std::string_view line : split(sample, "\n")) {
      if (!has_content(line)) continue;
      split_cells(line, blanks, cells);
      if (cells.size() == 1) header_left = ptx_header.size() - 1;
      if (header_left > 0) {
        --header_left;
        continue;
      }
      const PtxColumns columns{cells.size()};
      has_intensity_ |= columns.intensity != 0;
      has_colour_ |= columns.colour != 0;
      for (std::size_t i = 0; i < 3 && columns.colour != 0; ++i) {
        bytes &= parse_count(cells[columns.colour + i]).value_or(UINT64_MAX) <= UINT8_MAX;
      }
    }
    add("scan", ScalarType::u32);
    if (has_intensity_) add("intensity", ScalarType::f32);
    for (const char* name : {"red", "green", "blue"}) {
      if (has_colour_) add(name, bytes ? ScalarType::u8 : ScalarType::f32);
    }
  }

  [[nodiscard]] double number(const NumberedLine& line, std::string_view cell) const {
    std::optional<double> value = parse_number(cell);
    if (!value) {
      value = parse_number(normalised_number(cell, options_.decimal == '.' ? '.' : ','));
    }
    if (!value) lines_.fail(line, fmt::format("{} is not a number", excerpt(cell)));
    return *value;
  }

  /// Reads a header. False at the end of the file.
  bool start_scan() {
    std::array<glm::dvec4, ptx_header.size()> values{};
    std::vector<std::string_view> cells;
    NumberedLine line{};
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::span<const NumberedLine> next = lines_.take(1, options_.chunk_bytes());
      if (next.empty() && i == 0) return false;
      if (next.empty()) input_.fail("truncated: the file ends inside the header of a scan");
      line = next[0];
      split_cells(line.text, blanks, cells);
      const bool is_count =
          cells.size() == 1 && parse_count(cells[0]).value_or(UINT64_MAX) <= UINT32_MAX;
      if (i < 2 ? !is_count : cells.size() != ptx_header.at(i)) {
        const std::string expected = i == 0   ? "its number of columns, up to 4294967295"
                                     : i == 1 ? "its number of rows, up to 4294967295"
                                              : fmt::format("{} numbers", ptx_header.at(i));
        lines_.fail(line, fmt::format("{} stands where the header of scan {} should have {}",
                                      excerpt(line.text), scans_started_ + 1, expected));
      }
      for (std::size_t k = 0; k < cells.size(); ++k) {
        values.at(i)[static_cast<int>(k)] = number(line, cells[k]);
      }
    }
    ++scans_started_;
    rows_read_ = 0;
    cells_ = static_cast<std::uint64_t>(values[0].x) * static_cast<std::uint64_t>(values[1].x);
    set_pose({values[6], values[7], values[8], values[9]}, glm::dvec3{values[2]}, line);
    return true;
  }

  void set_pose(const glm::dmat4& matrix, glm::dvec3 registered, const NumberedLine& line) {
    constexpr glm::dvec4 affine{0, 0, 0, 1};
    pose_ = matrix;
    if (glm::transpose(pose_)[3] != affine && pose_[3] == affine) {
      warn(
          fmt::format("the matrix of scan {} has its translation in the last column, and is read "
                      "as transposed",
                      scans_started_));
      pose_ = glm::transpose(pose_);
    }
    if (glm::transpose(pose_)[3] != affine || !std::isnormal(glm::determinant(glm::dmat3{pose_})) ||
        !std::isfinite(glm::length(pose_[3]))) {
      lines_.fail(line,
                  "the matrix must be finite and invertible, with 0 0 0 1 as its last column");
    }
    // Points that were moved into place before they were saved have no translation in their matrix.
    const glm::dvec3 translation{pose_[3]};
    station_ = translation == glm::dvec3{0} ? registered : translation;
    if (!is_finite(registered)) lines_.fail(line, "the scanner's position must be finite");
    const double gap = glm::distance(registered, *station_);
    if (registered != glm::dvec3{0} && gap > same_station_tolerance) {
      warn(
          fmt::format("the position and the matrix of scan {} are {:.3f} m apart, and the matrix "
                      "is used",
                      scans_started_, gap));
    }
  }

  void read_points(Chunk& chunk) {
    const std::span<const NumberedLine> lines =
        lines_.take(next_rows(cells_), options_.chunk_bytes());
    if (lines.empty()) fail_truncated(cells_, rows_read_);
    rows_read_ += lines.size();
    const std::size_t size = layout_.record_size;
    chunk.positions.resize(lines.size());
    chunk.records.assign(lines.size() * size, '\0');
    outcomes_.resize(lines.size());
    for_each_block(lines.size(), [&](std::size_t first, std::size_t last) {
      std::vector<std::string_view> cells;
      for (std::size_t row = first; row < last; ++row) {
        split_cells(lines[row].text, blanks, cells);
        outcomes_[row] = parse(lines[row], cells, chunk.positions[row], &chunk.records[row * size]);
      }
    });
    std::size_t kept = 0;
    for (std::size_t row = 0; row < lines.size(); ++row) {
      partly_kept_ += outcomes_[row] == Outcome::partly_kept ? 1 : 0;
      if (outcomes_[row] == Outcome::missing) continue;
      chunk.positions[kept] = chunk.positions[row];
      std::memmove(&chunk.records[kept++ * size], &chunk.records[row * size], size);
    }
    missing_ += lines.size() - kept;
    chunk.positions.resize(kept);
    chunk.records.resize(kept * size);
  }

  Outcome parse(const NumberedLine& line, const std::vector<std::string_view>& cells,
                glm::dvec3& position, char* record) const {
    if (cells.size() < 3 || cells.size() == 5) {
      lines_.fail(line, fmt::format("{} is no point, but the header of scan {} promises {} of them",
                                    excerpt(line.text), scans_started_, cells_));
    }
    const glm::dvec3 local{number(line, cells[0]), number(line, cells[1]), number(line, cells[2])};
    if (local == glm::dvec3{0}) return Outcome::missing;
    position = pose_ * glm::dvec4{local, 1};

    const PtxColumns columns{cells.size()};
    store(record, scans_started_ - 1);
    if (has_intensity_) {
      const double value = columns.intensity != 0 ? number(line, cells[columns.intensity]) : NAN;
      store(record + layout_.attributes[1].offset, static_cast<float>(value));
    }
    for (std::size_t i = 0; i < 3 && has_colour_ && columns.colour != 0; ++i) {
      const Attribute& colour = layout_.attributes[layout_.attributes.size() - 3 + i];
      const std::string_view cell = cells[columns.colour + i];
      if (!store_as(colour.type, record + colour.offset, number(line, cell))) {
        lines_.fail(line, fmt::format("{} is {}, but the first colours are whole numbers up to 255",
                                      colour.name, excerpt(cell)));
      }
    }
    const bool whole = cells.size() <= 7 && (has_intensity_ || columns.intensity == 0) &&
                       (has_colour_ || columns.colour == 0);
    return whole ? Outcome::whole : Outcome::partly_kept;
  }

  void warn_of_losses() {
    if (const std::uint64_t count = std::exchange(missing_, 0); count != 0) {
      warn(fmt::format("skipped {} points at 0 0 0, which marks a beam with no return", count));
    }
    if (const std::uint64_t count = std::exchange(partly_kept_, 0); count != 0) {
      warn(
          fmt::format("{} points have values that are left out: more than seven, or a kind that "
                      "the file's first points lack",
                      count));
    }
  }

  std::string sample_;  ///< Taken before `lines_` skips a byte-order mark.
  LineReader lines_;
  bool has_intensity_ = false;
  bool has_colour_ = false;
  std::uint32_t scans_started_ = 0;
  std::uint64_t cells_ = 0;  ///< In this scan's grid, of which `rows_read_` are done.
  glm::dmat4 pose_{1};
  std::optional<glm::dvec3> station_;
  std::vector<Outcome> outcomes_;
  std::uint64_t missing_ = 0;
  std::uint64_t partly_kept_ = 0;
};

}  // namespace

bool starts_as_ptx(std::string_view text) {
  std::size_t matched = 0;
  std::vector<std::string_view> cells;
  for (const std::string_view line : split(text, "\n")) {
    if (!has_content(line)) continue;
    split_cells(line, blanks, cells);
    if (cells.size() != ptx_header.at(matched) || (matched < 2 && !parse_count(cells[0]))) break;
    if (++matched == ptx_header.size()) return true;
  }
  return false;
}

std::unique_ptr<Reader> open_ptx(Input input, const ReadOptions& options) {
  return std::make_unique<PtxReader>(std::move(input), options);
}

}  // namespace ifcsdf::points
