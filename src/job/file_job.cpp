#include "job/file_job.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/matrix.hpp>
#include <mutex>

#include <utility>
#include "base/length_units.h"
#include "base/words.h"
#include "ifcsdf/error.h"
#include "ifcsdf/rooms.h"
#include "inspect/analysis.h"
#include "job/frame.h"
#include "points/blocks.h"
#include "points/element_table.h"
#include "points/formats.h"
#include "points/pipeline.h"
#include "points/same_file.h"
#include "scene/usable_range.h"

namespace ifcsdf::job {
namespace {

using points::Chunk;

/// A share of a foot. The feet that maps are drawn in differ by less.
constexpr double foot_variation = 1e-4;

/// The character, or 0 if it is unset. Throws Error unless it is one of those allowed.
char checked_mark(std::optional<char> mark, std::string_view allowed, const char* message) {
  if (mark && allowed.find(*mark) == std::string_view::npos) throw Error{message};
  return mark.value_or('\0');
}

/// The rows of an output's table: the elements, then the spaces, and then the storeys.
std::vector<Element> table_with_rooms(const Model& model, const Model& rooms) {
  std::vector<Element> rows{model.scene.elements().begin(), model.scene.elements().end()};
  std::ranges::copy(rooms.scene.elements(), std::back_inserter(rows));
  for (const std::string& label : storey_labels(rooms.storeys))
    rows.push_back({.name = label, .ifc_class = "IfcBuildingStorey"});
  return rows;
}

/// As rows of that table.
void locate_chunk(const Model& model, const Model& rooms, std::span<const glm::dvec3> points,
                  double tolerance, Chunk& chunk) {
  const auto first_space = static_cast<std::int32_t>(model.scene.elements().size());
  const auto first_storey = first_space + static_cast<std::int32_t>(rooms.scene.elements().size());
  chunk.locations = locate(model.scene, rooms, points, tolerance);
  for (auto& [space, storey] : chunk.locations) {
    if (space >= 0) space += first_space;
    if (storey >= 0) storey += first_storey;
  }
}

/// A job's reader and writer.
class OpenFiles {
 public:
  OpenFiles(const Model& model, const FileJob& job, points::RowKind rows)
      : job_{job}, matrix_{to_model(job.options, model)} {  // Bad options fail before any reading.
    const FileOptions& options = job.options;
    const points::ReadOptions reading{
        .rows = rows,
        .columns = options.columns,
        .separator =
            checked_mark(options.separator, ",;\t |",
                         "separator must be a comma, a semicolon, a tab, a space or a bar"),
        .decimal = checked_mark(options.decimal, ".,", "decimal must be a point or a comma"),
        .chunk_rows = job.chunk_rows,
        .warn = [this](const std::string& line) { warn(line); }};
    reader_ =
        points::open_reader(points::open_input(job.input, options.codecs, reading.warn), reading);
    stated_units_ = reader_->layout().stated_units;
    check_units(model);
    check_output();
    matrix_ = to_model(options, model, stated_units());
    if (job.output.empty()) return;
    points::WriteOptions writing{job.output, reader_->layout(), model.scene.elements(),
                                 reading.warn};
    writing.fields = points::read_fields(model.scene, job.fields, reading.warn);
    if (job.rooms != nullptr) {
      writing.elements = table_ = table_with_rooms(model, *job.rooms);
      writing.has_locations = true;
    }
    writer_ = points::open_writer(points::create_sink(job.output, options.codecs), writing);
  }

  /// From the file's coordinates to the model's.
  [[nodiscard]] const glm::dmat4& matrix() const { return matrix_; }
  [[nodiscard]] const points::StatedUnits& stated_units() const { return stated_units_; }
  [[nodiscard]] const points::Layout& layout() const { return reader_->layout(); }
  [[nodiscard]] const std::string& name() const { return reader_->input().name(); }

  void run(const std::function<void(Chunk&)>& answer) {
    points::run_pipeline(*reader_, answer, writer_.get(), job_.options.progress);
  }

  /// Every stage of the pipeline may warn, but the caller hears one at a time.
  void warn(const std::string& line) {
    const std::scoped_lock lock{warn_mutex_};
    if (job_.options.warn) job_.options.warn(line);
  }

 private:
  /// On the map, a unit in a column's name wins over the map's own, which is only a default.
  void check_units(const Model& model) {
    if (job_.options.unit) return;
    const std::string& word = reader_->layout().unit;
    if (const std::optional<double> named = length_unit_named(word)) {
      // "ft" does not say which foot.
      const bool is_maps_foot =
          *named == international_foot && std::abs(model.map_unit / *named - 1) < foot_variation;
      if (job_.options.frame == CoordinateFrame::map) {
        stated_units_.horizontal = is_maps_foot ? model.map_unit : *named;
      } else if (*named != 1) {
        warn(
            fmt::format("{0}: its header says {1}, but coordinates are read as metres "
                        "unless --units {1} is given",
                        name(), word));
      }
    }
    for (const std::string& doubt : stated_units_.doubts)
      warn(fmt::format("{}: {} (see --units)", name(), doubt));
  }

  void check_output() {
    if (job_.output.empty()) return;
    const points::Layout& layout = reader_->layout();
    const std::string lost = layout.rows == points::RowKind::rays ? "the rays" : layout.left_out;
    if (!lost.empty() && points::same_file(job_.input, job_.output)) {
      throw Error{
          fmt::format("{}: writing over it would lose {}: name another output", name(), lost)};
    }
    if (points::same_file(job_.input, points::element_table_beside(job_.output)) ||
        (!job_.fields.empty() &&
         points::same_file(job_.input, points::legend_beside(job_.output)))) {
      throw Error{
          fmt::format("{}: the table of elements for {} would replace it: name another output",
                      name(), job_.output.string())};
    }
    if (!layout.left_out.empty()) {
      warn(fmt::format("{}: the output leaves out {}", name(), layout.left_out));
    }
  }

  const FileJob& job_;
  glm::dmat4 matrix_;
  points::StatedUnits stated_units_;
  std::mutex warn_mutex_;
  std::vector<Element> table_;
  std::unique_ptr<points::Reader> reader_;
  std::unique_ptr<points::Writer> writer_;
};

/// `vectors` themselves if the matrix changes nothing, and else `scratch`. `w` is 1 for points and
/// 0 for directions.
std::span<const glm::dvec3> transformed(const std::vector<glm::dvec3>& vectors,
                                        const glm::dmat4& matrix, double w,
                                        std::vector<glm::dvec3>& scratch) {
  if (matrix == glm::dmat4{1}) return vectors;
  scratch.resize(vectors.size());
  points::for_each_block(vectors.size(), [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) scratch[i] = matrix * glm::dvec4{vectors[i], w};
  });
  return scratch;
}

/// Gives each chunk to `take`, with its points in the model's frame. Returns the stations in it.
std::vector<glm::dvec3> for_each_chunk(
    OpenFiles& files, const FileJob& job,
    const std::function<void(std::span<const glm::dvec3>, Chunk&)>& take) {
  std::vector<glm::dvec3> stations = job.stations;
  std::vector<glm::dvec3> scratch;
  bool has_rows = false;
  bool has_points = false;
  files.run([&](Chunk& chunk) {
    if (chunk.station && std::ranges::count(stations, *chunk.station) == 0)
      stations.push_back(*chunk.station);
    std::span<const glm::dvec3> points = transformed(chunk.positions, files.matrix(), 1, scratch);
    if (!chunk.withheld.empty()) {
      if (points.data() != scratch.data()) scratch = chunk.positions;
      for (const std::size_t row : chunk.withheld) scratch[row] = glm::dvec3{NAN};
      points = scratch;
    }
    has_rows = has_rows || !points.empty();
    has_points = has_points || std::ranges::any_of(points, is_usable);
    take(points, chunk);
  });
  if (has_rows && !has_points) {
    files.warn(files.name() + ": no row holds a point: all are NaN, infinite or withheld");
  }
  for (glm::dvec3& station : stations) station = files.matrix() * glm::dvec4{station, 1};
  return stations;
}

/// A length for each ray, from a column of the input.
class LengthColumn {
 public:
  /// With an empty name it gives none. Throws Error if there is no such column.
  LengthColumn(const OpenFiles& files, const std::string& name, double least)
      : files_{files}, least_{least} {
    if (name.empty()) return;
    const std::vector<points::Attribute>& all = files.layout().attributes;
    const auto found = std::ranges::find(all, name, &points::Attribute::name);
    if (found == all.end())
      throw Error{
          fmt::format("{}: it has no column {} beside the rays", files.name(), excerpt(name))};
    column_ = &*found;
  }

  /// Takes the chunks in order.
  std::span<const double> of(const Chunk& chunk) {
    lengths_.clear();
    for (std::size_t row = 0; column_ != nullptr && row < chunk.size(); ++row) {
      ++rays_;
      lengths_.push_back(chunk.value(*column_, chunk.record(files_.layout(), row)));
      if (lengths_.back() >= least_) continue;
      throw Error{fmt::format("{}: ray {}: its {} is not a length of at least {:g}", files_.name(),
                              rays_, excerpt(column_->name), least_)};
    }
    return lengths_;
  }

 private:
  const OpenFiles& files_;
  double least_;
  const points::Attribute* column_ = nullptr;
  std::uint64_t rays_ = 0;
  std::vector<double> lengths_;
};

void count_states(std::span<const Label> labels, StateCounts& counts) {
  const std::array by_state{&counts.outside, &counts.on, &counts.inside, &counts.far,
                            &counts.invalid};
  for (const Label& label : labels) ++*by_state[static_cast<std::size_t>(label.state)];
}

}  // namespace

StateCounts classify_job(const Model& model, const FileJob& job, const ClassifyOptions& options,
                         Report* report) {
  StateCounts counts;
  bool is_first_chunk = true;
  OpenFiles files{model, job, points::RowKind::points};
  const auto classify = [&](std::span<const glm::dvec3> points, Chunk& chunk) {
    if (std::exchange(is_first_chunk, false)) {
      const std::string mismatch =
          diagnose_mismatch(points, job.options, files.stated_units(), model);
      const bool whole = points.size() < job.chunk_rows / 8 && !chunk.station;
      if (!mismatch.empty()) {
        files.warn((whole ? "" : "judging by the file's first points, ") + mismatch);
      }
    }
    chunk.labels.resize(points.size());
    model.scene.classify(points, chunk.labels, options);
    count_states(chunk.labels, counts);
    if (job.watch) job.watch(points, chunk.labels);
    if (job.rooms != nullptr) locate_chunk(model, *job.rooms, points, options.tolerance, chunk);
    if (report != nullptr) report->add(points, chunk.labels);
  };
  for (const glm::dvec3& station : for_each_chunk(files, job, classify)) {
    if (report != nullptr) report->add_station(station);
  }
  return counts;
}

StateCounts explain_job(const Model& model, const FileJob& job, const Report& report) {
  // On this thread, which may be stopped, and not in the pipeline.
  static_cast<void>(Analysis::of(report));
  StateCounts counts;
  OpenFiles files{model, job, points::RowKind::points};
  for_each_chunk(files, job, [&](std::span<const glm::dvec3> points, Chunk& chunk) {
    chunk.labels = report.explain(points);
    count_states(chunk.labels, counts);
  });
  return counts;
}

std::vector<glm::dvec3> read_job(const Model& model, const FileJob& job,
                                 const std::function<void(std::span<const glm::dvec3>)>& take) {
  OpenFiles files{model, job, points::RowKind::points};
  return for_each_chunk(files, job,
                        [&](std::span<const glm::dvec3> points, Chunk&) { take(points); });
}

RayCounts raycast_job(const Model& model, const FileJob& job, const RayOptions& given,
                      const RayColumns& columns) {
  OpenFiles files{model, job, points::RowKind::rays};
  RayOptions options = given;
  LengthColumn max_distances{files, columns.max_distance, options.min_distance};
  LengthColumn radii{files, columns.radius, 0};
  const glm::dmat4& matrix = files.matrix();
  const glm::dmat3 linear{matrix};
  RayCounts counts;
  std::vector<glm::dvec3> origins;
  std::vector<glm::dvec3> directions;
  files.run([&](Chunk& chunk) {
    chunk.hits.resize(chunk.size());
    options.max_distances = max_distances.of(chunk);
    options.radii = radii.of(chunk);
    model.scene.raycast(transformed(chunk.positions, matrix, 1, origins),
                        transformed(chunk.directions, matrix, 0, directions), chunk.hits, options);
    for (std::size_t i = 0; i < chunk.size(); ++i) {
      Hit& hit = chunk.hits[i];
      if (hit.element == no_element) {
        ++(std::isnan(hit.distance) ? counts.invalid : counts.misses);
        continue;
      }
      ++counts.hits;
      // Back to the file's frame. The direction is scaled first, lest its length overflow, and a
      // normal goes back by the transpose.
      const glm::dvec3 size = glm::abs(chunk.directions[i]);
      const glm::dvec3 direction = chunk.directions[i] / std::max({size.x, size.y, size.z});
      chunk.positions[i] += direction * (hit.distance / glm::length(linear * direction));
      if (const double radius = options.radii.empty() ? options.radius : options.radii[i];
          radius > 0) {
        // From the ball's centre to its point of contact. One that starts in contact is nearer.
        const double clearance = hit.distance > options.min_distance
                                     ? radius
                                     : model.scene.signed_distance(
                                           glm::dvec3{matrix * glm::dvec4{chunk.positions[i], 1}});
        chunk.positions[i] -= glm::inverse(linear) * (clearance * hit.normal);
      }
      hit.normal = glm::normalize(hit.normal * linear);
    }
  });
  return counts;
}

}  // namespace ifcsdf::job
