#pragma once

#include <array>
#include <filesystem>
#include <functional>

#include "ifcsdf/model.h"
#include "points/codecs.h"
#include "points/reader.h"
#include "survey/frame.h"

namespace ifcsdf::survey {

/// A file of points or rays to answer, a chunk at a time. Its callbacks may come on any thread.
struct FileJob {
  std::filesystem::path input;
  std::filesystem::path output{};  ///< If empty, nothing is written.
  Frame frame{};
  points::ReadOptions reading{};
  points::Codecs codecs{};

  /// Hears the share that is done after each chunk. It may throw, to stop the job.
  std::function<void(double)> progress = [](double) {};
};

/// How many points are in each State.
using StateCounts = std::array<std::uint64_t, 5>;

/// Sees each chunk's points, in the model's frame, with their labels.
using LabelObserver = std::function<void(Vectors, std::span<const Label>)>;

StateCounts classify_file(const Model& model, const FileJob& job, const ClassifyOptions& options,
                          const LabelObserver& observe = {});

struct RayCounts {
  std::uint64_t hits = 0;
  std::uint64_t misses = 0;
  std::uint64_t invalid = 0;
};

RayCounts raycast_file(const Model& model, const FileJob& job, const RayOptions& options);

/// Whether two paths lead to one regular file, or will once it is written.
[[nodiscard]] bool same_file(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace ifcsdf::survey
