#include "survey/file_job.h"

#include <fmt/format.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <glm/matrix.hpp>

#include "ifcsdf/error.h"
#include "points/blocks.h"

namespace ifcsdf::survey {
namespace {

using points::Chunk;

/// A job's reader and writer, and the pipeline between them.
class Stream {
 public:
  Stream(const Model& model, const FileJob& job, points::Rows rows) : job_{job} {
    points::ReadOptions reading = job.reading;
    reading.rows = rows;
    reader_ = points::open_reader({job.codecs.open(job.input, reading.warn),
                                   job.input == "-" ? "standard input" : job.input.string()},
                                  reading);
    check_layout();
    if (job.output.empty()) return;
    writer_ =
        points::open_writer(job.codecs.create(job.output),
                            {job.output, reader_->layout(), model.scene.elements(), reading.warn});
  }

  /// While one chunk is answered, the next is read and the last is written.
  void run(const std::function<void(Chunk&)>& answer) {
    struct Slot {
      Chunk chunk;
      double share = 0;
    };
    std::array<Slot, 3> slots;
    std::size_t next = 0;
    const auto read = [&](tbb::flow_control& flow) {
      Slot* slot = &slots.at(next++ % slots.size());
      if (!reader_->read(slot->chunk)) flow.stop();
      slot->share = reader_->input().share_read();
      return slot;
    };
    const auto solve = [&](Slot* slot) {
      // Isolated, so that its own parallel loops pick up no other stage while they wait.
      tbb::this_task_arena::isolate([&] { answer(slot->chunk); });
      return slot;
    };
    const auto write = [&](Slot* slot) {
      if (writer_) writer_->write(slot->chunk);
      job_.progress(slot->share);
    };
    constexpr auto in_order = tbb::filter_mode::serial_in_order;
    tbb::parallel_pipeline(slots.size(), tbb::make_filter<void, Slot*>(in_order, read) &
                                             tbb::make_filter<Slot*, Slot*>(in_order, solve) &
                                             tbb::make_filter<Slot*, void>(in_order, write));
    if (!writer_) return;
    writer_->finish(&reader_->input());
    writer_->commit();
  }

 private:
  void check_layout() const {
    const points::Layout& layout = reader_->layout();
    const std::string& name = reader_->input().name();
    if (!layout.unit.empty() && layout.unit != "m" && !job_.frame.unit) {
      job_.reading.warn(
          fmt::format("{0}: its header says {1}, but coordinates are read as metres "
                      "unless --units {1} is given",
                      name, layout.unit));
    }
    if (job_.output.empty()) return;
    const std::string lost = layout.rows == points::Rows::rays ? "the rays" : layout.left_out;
    if (!lost.empty() && same_file(job_.input, job_.output)) {
      throw Error{
          fmt::format("{}: writing over it would lose {}: name another output", name, lost)};
    }
    if (same_file(job_.input, points::element_table_beside(job_.output))) {
      throw Error{
          fmt::format("{}: the table of elements for {} would replace it: name another output",
                      name, job_.output.string())};
    }
    if (!layout.left_out.empty()) {
      job_.reading.warn(fmt::format("{}: the output leaves out {}", name, layout.left_out));
    }
  }

  const FileJob& job_;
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

}  // namespace

StateCounts classify_file(const Model& model, const FileJob& job, const ClassifyOptions& options,
                          const LabelObserver& observe) {
  const glm::dmat4 matrix = to_model(job.frame, model);
  StateCounts counts{};
  std::vector<glm::dvec3> scratch;
  Stream{model, job, points::Rows::points}.run([&](Chunk& chunk) {
    const std::span<const glm::dvec3> points = transformed(chunk.positions, matrix, 1, scratch);
    if (counts == StateCounts{}) {
      const std::string finding = misfit(points, job.frame, model);
      const bool whole = points.size() < job.reading.chunk_rows / 8;
      if (!finding.empty()) {
        job.reading.warn((whole ? "" : "judging by the file's first points, ") + finding);
      }
    }
    chunk.labels.resize(points.size());
    model.scene.classify(points, chunk.labels, options);
    for (const Label& label : chunk.labels) ++counts[static_cast<std::size_t>(label.state)];
    if (observe) observe(points, chunk.labels);
  });
  return counts;
}

RayCounts raycast_file(const Model& model, const FileJob& job, const RayOptions& options) {
  const glm::dmat4 matrix = to_model(job.frame, model);
  const glm::dmat3 linear{matrix};
  RayCounts counts;
  std::vector<glm::dvec3> origins;
  std::vector<glm::dvec3> directions;
  Stream{model, job, points::Rows::rays}.run([&](Chunk& chunk) {
    chunk.hits.resize(chunk.size());
    model.scene.raycast(transformed(chunk.positions, matrix, 1, origins),
                        transformed(chunk.directions, matrix, 0, directions), chunk.hits, options);
    for (std::size_t i = 0; i < chunk.size(); ++i) {
      Hit& hit = chunk.hits[i];
      if (hit.element == no_element) {
        ++(std::isnan(hit.distance) ? counts.invalid : counts.misses);
        continue;
      }
      ++counts.hits;
      const glm::dvec3 size = glm::abs(chunk.directions[i]);
      const glm::dvec3 direction = chunk.directions[i] / std::max({size.x, size.y, size.z});
      chunk.positions[i] += direction * (hit.distance / glm::length(linear * direction));
      hit.normal = glm::normalize(hit.normal * linear);
    }
  });
  return counts;
}

bool same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  namespace fs = std::filesystem;
  if (a.empty() || b.empty() || a == "-" || b == "-") return false;
  std::error_code error;
  if (fs::exists(a, error)) return fs::is_regular_file(a, error) && fs::equivalent(a, b, error);
  const fs::path full = fs::weakly_canonical(fs::absolute(a, error), error);
  return !error && full == fs::weakly_canonical(fs::absolute(b, error), error);
}

}  // namespace ifcsdf::survey
