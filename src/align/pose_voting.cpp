#include "align/pose_voting.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "base/assert.h"
#include "base/parallel.h"
#include "geometry/affine.h"
#include "scan/trimmed_box.h"

namespace ifcsdf {
namespace {

// A larger model gets larger cells, so that time and memory are bounded.
constexpr double max_face_samples = 600'000;
constexpr double max_grid_cells = 16e6;
constexpr double max_cells_across = 700;
constexpr double finest_cell = 0.15;  ///< In metres.

/// With so many samples in a cell's area, 19 cells in 20 get one.
constexpr double samples_in_cell = 3;

/// In square metres. No element counts as larger, lest terrain take all the samples.
constexpr double max_element_area = 8000;

/// In metres. A face with a solid this near in front of it is hidden.
constexpr double face_clearance = 0.02;

/// A normal's class is the sign of each component, which counts as 0 below sin 22.5°. So there are
/// 27, of which 26 - c is the opposite of c. After them come those for normals of either sign.
constexpr double class_limit = 0.383;

/// A face is also in any class that it misses by less than this, since a scan's normals are noisy.
constexpr double class_overlap = 0.08;

constexpr int azimuth_bins = 360;  ///< Over half a turn.

int sign_class(double component) {
  return component < -class_limit ? 0 : component > class_limit ? 2 : 1;
}

int normal_class(glm::dvec3 n) {
  return sign_class(n.x) + 3 * sign_class(n.y) + 9 * sign_class(n.z);
}

int either_sign(int signed_class) { return 27 + std::min(signed_class, 26 - signed_class); }

std::uint32_t class_bits(glm::dvec3 normal) {
  const Box near = Box{normal, normal}.padded(class_overlap);
  if (normal_class(near.min) == normal_class(near.max)) return 1U << normal_class(normal);
  std::uint32_t bits = 0;
  for (int i = 0; i < 8; ++i) bits |= 1U << normal_class(corner(near, i));
  return bits;
}

bool is_steep(glm::dvec3 normal) { return std::abs(normal.z) < 0.95; }

void add_azimuth(std::vector<double>& histogram, glm::dvec3 normal) {
  if (!is_steep(normal)) return;
  const double at = (std::atan2(normal.y, normal.x) / pi + 2) * azimuth_bins;
  const auto bin = static_cast<int>(at);
  const double weight = 1 - square(normal.z);
  histogram[bin % azimuth_bins] += weight * (bin + 1 - at);
  histogram[(bin + 1) % azimuth_bins] += weight * (at - bin);
}

/// Blurred over about a degree. The root lets a small wing count beside a large one.
std::vector<double> softened(const std::vector<double>& histogram) {
  std::vector<double> result(azimuth_bins);
  for (int i = 0; i < azimuth_bins; ++i) {
    for (int k = -6; k <= 6; ++k)
      result[i] += std::exp(-square(k / 2.0)) * histogram[(i + k + azimuth_bins) % azimuth_bins];
    result[i] = std::sqrt(result[i]);
  }
  return result;
}

/// Samples of each side of a face that is open to the air. A sheet has two.
std::vector<SurfacePoint> sample_exposed(const Scene& scene, std::span<const double> areas,
                                         double density) {
  std::vector<std::vector<SurfacePoint>> samples(areas.size());
  for_each_index(0, areas.size(), [&](std::size_t i) {
    // Rounded up or down by the golden ratio's sequence, so that many small elements add up.
    const double count =
        areas[i] * density + glm::fract(static_cast<double>(i) * std::numbers::phi);
    samples[i] = scene.sample(static_cast<std::int32_t>(i), static_cast<std::size_t>(count));
  });
  std::vector<glm::dvec3> probes;
  for (const std::vector<SurfacePoint>& of_element : samples) {
    for (const SurfacePoint& sample : of_element) {
      probes.push_back(sample.point + face_clearance * sample.normal);
      probes.push_back(sample.point - face_clearance * sample.normal);
    }
  }
  const std::vector<std::uint8_t> buried = scene.contains(probes);
  std::vector<SurfacePoint> faces;
  faces.reserve(probes.size() / 2);
  std::size_t probe = 0;
  for (const std::vector<SurfacePoint>& of_element : samples) {
    for (SurfacePoint sample : of_element) {
      for (int side = 0; side < 2; ++side, sample.normal = -sample.normal) {
        if (buried[probe++] == 0) faces.push_back(sample);
      }
    }
  }
  return faces;
}

/// The box of the faces, less wide terrain and elements that have strayed far from the rest.
Box building_box(std::span<const SurfacePoint> faces) {
  std::vector<glm::dvec3> walls;
  Box box;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    box.add(faces[i].point);
    if (i % 16 == 0 && is_steep(faces[i].normal)) walls.push_back(faces[i].point);
  }
  if (walls.empty()) return box;
  const Box core = trimmed_box(std::move(walls), 0.02);
  return intersection(box, core.padded(glm::length(core.size()) / 2));
}

struct VotePeak {
  glm::ivec3 at;
  std::size_t votes;
};

/// The highest few, no two of which are within two cells.
std::vector<VotePeak> distinct_peaks(std::vector<VotePeak> peaks, std::size_t count) {
  std::ranges::stable_sort(peaks, std::greater{}, &VotePeak::votes);
  std::vector<VotePeak> kept;
  for (std::size_t i = 0; i < peaks.size() && kept.size() < count; ++i) {
    const auto near = [&](const VotePeak& other) {
      return max_component(glm::abs(other.at - peaks[i].at)) <= 2;
    };
    if (std::ranges::none_of(kept, near)) kept.push_back(peaks[i]);
  }
  return kept;
}

/// The local maxima of a layer of votes that come near its highest. A plateau gives its first cell.
std::vector<VotePeak> layer_peaks(std::span<const std::uint16_t> votes, int stride, int z) {
  std::vector<VotePeak> peaks;
  std::uint16_t most = 1;
  for (const std::uint16_t count : votes) most = std::max(most, count);
  const int least = most - most / 4;
  for (int i = stride + 1; i + stride + 1 < std::ssize(votes); ++i) {
    if (votes[i] < least) continue;
    const auto above = [&](int step) {
      return votes[i] > votes[i - step] && votes[i] >= votes[i + step];
    };
    if (above(1) && above(stride - 1) && above(stride) && above(stride + 1))
      peaks.push_back({{i % stride, i / stride, z}, votes[i]});
  }
  return peaks;
}

}  // namespace

FaceGrid::FaceGrid(const Scene& scene) : azimuths_(azimuth_bins) {
  scene.build();
  std::vector<double> areas(scene.elements().size());
  for_each_index(0, areas.size(), [&](std::size_t i) {
    areas[i] = std::min(scene.area(static_cast<std::int32_t>(i)), max_element_area);
  });
  const double area = std::accumulate(areas.begin(), areas.end(), 0.0);
  if (!(area > 0)) return;
  // Where there are samples to spare, they fill the cells of thin members.
  const double density =
      std::min(max_face_samples / area, 2 * samples_in_cell / square(finest_cell));
  const std::vector<SurfacePoint> faces = sample_exposed(scene, areas, density);
  if (faces.empty()) return;
  for (const SurfacePoint& face : faces) add_azimuth(azimuths_, face.normal);
  azimuths_ = softened(azimuths_);

  box_ = building_box(faces);
  const glm::dvec3 extent = box_.size();
  cell_ = std::max({finest_cell, std::sqrt(samples_in_cell / density),
                    std::cbrt(extent.x * extent.y * extent.z / max_grid_cells),
                    max_component(extent) / max_cells_across});
  box_ = box_.padded(cell_);
  size_ = glm::ivec3{box_.size() / cell_} + 1;
  reach_ = static_cast<int>(0.7 * glm::length(box_.size()) / cell_) + 1;
  stride_ = size_.x + 2 * reach_;
  fill_layers(faces);
}

void FaceGrid::fill_layers(std::span<const SurfacePoint> faces) {
  std::vector<std::uint32_t> classes(static_cast<std::size_t>(size_.x) * size_.y * size_.z);
  const auto index = [&](glm::ivec3 at) { return at.x + size_.x * (at.y + size_.y * at.z); };
  for (const SurfacePoint& face : faces) {
    const std::uint32_t bits = class_bits(face.normal);
    // Two cells thick, since a translation is rounded by up to half a cell.
    for (const double side : {-0.5, 0.5}) {
      const glm::dvec3 point = face.point + side * cell_ * face.normal;
      if (box_.contains(point)) classes[index((point - box_.min) / cell_)] |= bits;
    }
  }
  layers_.resize(size_.z);
  for_each_index(0, layers_.size(), [&](std::size_t z) {
    for (int y = 0; y < size_.y; ++y) {
      for (int x = 0; x < size_.x; ++x) {
        const std::uint32_t cell = x + y * stride_;
        for (std::uint32_t bits = classes[index({x, y, z})]; bits != 0; bits &= bits - 1) {
          const int own = std::countr_zero(bits);
          layers_[z][own].push_back(cell);
          std::vector<std::uint32_t>& both = layers_[z].at(either_sign(own));
          if (both.empty() || both.back() != cell) both.push_back(cell);
        }
      }
    }
  });
}

std::vector<double> FaceGrid::headings(SurfelSpan surfels, const glm::dmat3& levelling) const {
  std::vector<double> own(azimuth_bins);
  for (const Surfel& surfel : surfels) add_azimuth(own, levelling * glm::dvec3{surfel.normal});
  own = softened(own);
  std::vector<double> match(azimuth_bins);
  for (int turn = 0; turn < azimuth_bins; ++turn) {
    for (int i = 0; i < azimuth_bins; ++i)
      match[turn] += own[i] * azimuths_[(i + turn) % azimuth_bins];
  }
  const auto [lowest, highest] = std::ranges::minmax(match);
  std::vector<std::pair<double, double>> peaks;  // A height, and a turn in bins.
  for (int turn = 0; turn < azimuth_bins; ++turn) {
    const double before = match[(turn + azimuth_bins - 1) % azimuth_bins];
    const double after = match[(turn + 1) % azimuth_bins];
    const double here = match[turn];
    // The top of the parabola through the three.
    if (here > before && here >= after && here - lowest > 0.3 * (highest - lowest))
      peaks.emplace_back(here, turn + (after - before) / (4 * here - 2 * before - 2 * after));
  }
  std::ranges::sort(peaks, std::greater{});
  peaks.resize(std::min<std::size_t>(peaks.size(), 6));
  // A round building has no clear peak, so all headings are tried, 5° apart.
  if (highest > 0 && highest < 1.25 * lowest) {
    for (int turn = 0; turn < azimuth_bins; turn += 10) peaks.emplace_back(0, turn);
  }
  if (peaks.empty()) peaks.emplace_back(0, 0);
  std::vector<double> angles;
  for (const auto& [height, turn] : peaks)
    angles.insert(angles.end(), {turn * pi / azimuth_bins, turn * pi / azimuth_bins + pi});
  return angles;
}

std::vector<FaceGrid::Candidate> FaceGrid::vote(SurfelSpan surfels, const glm::dmat3& rotation,
                                                std::size_t count) const {
  IFCSDF_EXPECT(surfels.size() <= UINT16_MAX);
  struct Voter {
    int normal_class;
    int z;
    int offset;  ///< From a cell of a layer to its vote.
  };
  std::vector<Voter> voters;
  for (const Surfel& surfel : surfels) {
    if (glm::length(surfel.centre) >= (reach_ - 1) * cell_) continue;
    const glm::ivec3 at{glm::floor(rotation * surfel.centre / cell_)};
    const int own = normal_class(rotation * glm::dvec3{surfel.normal});
    const bool has_side = std::exp(surfel.side) > surface_odds;
    voters.push_back(
        {has_side ? own : either_sign(own), at.z, reach_ - at.x + (reach_ - at.y) * stride_});
  }

  // One height at a time, whose votes fit a core's cache.
  std::vector<std::vector<VotePeak>> peaks(size_.z + 2 * reach_);
  for_each_index(0, peaks.size(), [&](std::size_t layer) {
    const int z = static_cast<int>(layer) - reach_;
    const auto cells_of = [&](const Voter& voter) {
      const int at = z + voter.z;
      return at >= 0 && at < size_.z ? std::span{layers_[at].at(voter.normal_class)}
                                     : std::span<const std::uint32_t>{};
    };
    const auto has_cells = [&](const Voter& voter) { return !cells_of(voter).empty(); };
    if (3 * std::ranges::count_if(voters, has_cells) <= std::ssize(voters)) return;
    std::vector<std::uint16_t> votes(static_cast<std::size_t>(stride_) * (size_.y + 2 * reach_));
    for (const Voter& voter : voters) {
      std::uint16_t* const shifted = votes.data() + voter.offset;
      for (const std::uint32_t cell : cells_of(voter)) ++shifted[cell];
    }
    peaks[layer] = distinct_peaks(layer_peaks(votes, stride_, z), count);
  });

  std::vector<VotePeak> all;
  for (const std::vector<VotePeak>& some : peaks) all.insert(all.end(), some.begin(), some.end());
  std::vector<Candidate> candidates;
  for (const VotePeak& peak : distinct_peaks(std::move(all), count)) {
    const glm::dvec3 cells = peak.at - glm::ivec3{reach_, reach_, 0};
    candidates.push_back({{box_.min + cell_ * cells, rotation}, peak.votes});
  }
  return candidates;
}

}  // namespace ifcsdf
