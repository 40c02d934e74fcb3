// A report's state as bytes, in format 3. Numbers are little-endian, and a list is its length in 64
// bits followed by its items.
//
//   "ifcsdf report 3\n"   digest, clutter, invalid   histogram   list of StoredElement
//   whether it holds points of format 1   list of stations
//   search   digest of the elements' tolerances   GeometrySignature
//   list of bytes: the voxels
//
// Format 2 lacks the third line, and the stations of the options. Format 1 ends after the
// elements. A voxel is the rise of its key and then its ten moments, each
// in LEB128: seven bits to a byte, lowest first, and the eighth set if more follow.

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/fnv_hash.h"
#include "ifcsdf/error.h"
#include "inspect/geometry_signature.h"
#include "inspect/report_state.h"
#include "points/scalar.h"

namespace ifcsdf {
namespace {

/// States may be stored, so a change of layout needs a new number, and the old must stay readable.
constexpr std::string_view format_1 = "ifcsdf report 1\n";
constexpr std::string_view format_2 = "ifcsdf report 2\n";
constexpr std::string_view format_3 = "ifcsdf report 3\n";

class OutputArchive {
 public:
  template <class T>
  void operator()(const T& value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  }

  template <class T>
  void operator()(const std::vector<T>& values) {
    (*this)(std::uint64_t{values.size()});
    for (const T& value : values) (*this)(value);
  }

  std::string bytes;
};

class InputArchive {
 public:
  template <class T>
  void operator()(T& value) {
    require(bytes.size() >= sizeof value);
    value = points::load<T>(bytes.data());
    bytes.remove_prefix(sizeof value);
  }

  template <class T>
  void operator()(std::vector<T>& values) {
    std::uint64_t count = 0;
    (*this)(count);
    require(count <= bytes.size() / sizeof(T));
    values.resize(count);
    for (T& value : values) (*this)(value);
  }

  static void require(bool sound) {
    if (!sound) throw Error{"the report's state is damaged"};
  }

  std::string_view bytes;
};

/// What is stored of an element that has points.
struct StoredElement {
  std::uint64_t element = 0;
  std::uint64_t interior_points = 0;
  DistanceAccumulator distances;
  std::vector<CoverageGrid::Cell> cells;

  template <class Archive>
  void serialise(Archive& archive) {
    for (std::uint64_t* count : {&element, &interior_points, &distances.points,
                                 &distances.within_tolerance, &distances.largest}) {
      archive(*count);
    }
    archive(distances.sum);
    archive(distances.sum_of_squares);
    archive(distances.within_bands);
    archive(distances.bins);
    archive(cells);
  }
};

std::string packed(const VoxelGrid& grid) {
  std::string bytes;
  const auto put = [&](std::uint64_t number) {
    for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
    bytes += static_cast<char>(number);
  };
  std::uint64_t key = 0;
  for (const VoxelGrid::Entry& entry : grid.sorted()) {
    const Voxel voxel = grid[entry];
    put(voxel.key - std::exchange(key, voxel.key));
    for (const std::uint64_t moment : voxel.moments) put(moment);
  }
  return bytes;
}

template <class Visit>
void for_each_packed(std::string_view bytes, const Visit& visit) {
  const auto take = [&] {
    std::uint64_t number = 0;
    for (int shift = 0;; shift += 7) {
      InputArchive::require(!bytes.empty() && shift < 64);
      const auto byte = static_cast<std::uint8_t>(bytes[0]);
      bytes.remove_prefix(1);
      number |= std::uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return number;
    }
  };
  for (Voxel voxel; !bytes.empty();) {
    voxel.key += take();
    for (std::uint64_t& moment : voxel.moments) moment = take();
    const auto& [count, x, y, z] =
        std::tie(voxel.moments[0], voxel.moments[1], voxel.moments[2], voxel.moments[3]);
    InputArchive::require(voxel.key >> 63 == 0 && count > 0 && count >> 40 == 0 &&
                          std::max({x, y, z}) / count < Voxel::steps);
    visit(voxel);
  }
}

/// Of what two reports must share in every format.
std::uint64_t digest(const Scene& scene, const ReportOptions& options) {
  OutputArchive out;
  out(std::vector{options.tolerance, options.max_distance.value_or(infinity), options.cell});
  out(options.bands);
  out(options.min_points);
  for (const Element& element : scene.elements()) out.bytes += element.id + '\n';
  return fnv_1a(out.bytes);
}

/// Of what `class_tolerances` comes to, in whatever order or spelling it names the classes.
std::uint64_t digest_of_tolerances(const Scene& scene, const ReportOptions& options) {
  OutputArchive out;
  for (const Element& element : scene.elements()) out(tolerance_for(element, options));
  return fnv_1a(out.bytes);
}

/// What two reports must share besides, from format 3 on.
struct StoredPremises {
  double search = 0;
  std::uint64_t tolerances = 0;
  GeometrySignature geometry;

  template <class Archive>
  void serialise(Archive& archive) {
    archive(search);
    archive(tolerances);
    archive(geometry.revision);
    archive(geometry.boxes);
    archive(geometry.moments);
  }

  void require_same(const Scene& scene, const ReportOptions& options,
                    std::span<const std::int32_t> scanned) const {
    InputArchive::require(geometry.boxes.size() == scene.elements().size() &&
                          geometry.moments.size() == scanned.size());
    if (search != options.search) throw Error{"the reports differ in their options: search"};
    if (tolerances != digest_of_tolerances(scene, options))
      throw Error{"the reports differ in their options: class_tolerances"};
    geometry.require_same(scene, scanned);
  }
};

}  // namespace

std::string ReportState::save(const Scene& scene, const ReportOptions& options) const {
  OutputArchive out{std::string{format_3}};
  out(std::array{digest(scene, options), clutter, invalid});
  out(histogram);
  std::vector<std::int32_t> scanned;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (elements[i].distances.points != 0) scanned.push_back(static_cast<std::int32_t>(i));
  }
  out(std::uint64_t{scanned.size()});
  for (const std::uint64_t i : scanned) {
    StoredElement{i, elements[i].interior_points, elements[i].distances, elements[i].grid.sorted()}
        .serialise(out);
  }
  out(std::uint64_t{has_unplaced_points ? 1U : 0U});
  out(all_stations(options));
  StoredPremises{options.search, digest_of_tolerances(scene, options),
                 GeometrySignature::of(scene, scanned)}
      .serialise(out);
  const std::string voxel_bytes = packed(voxels);
  out(std::uint64_t{voxel_bytes.size()});
  return std::move(out.bytes += voxel_bytes);
}

void ReportState::merge(const Scene& scene, const ReportOptions& options, std::string_view saved) {
  const std::string_view format = saved.substr(0, format_3.size());
  if (format != format_1 && format != format_2 && format != format_3) {
    throw Error{"not the state of a report, or that of a later version"};
  }
  InputArchive in{saved.substr(format.size())};
  std::array<std::uint64_t, 3> head{};
  Histogram bars{};
  std::uint64_t count = 0;
  in(head);
  in(bars);
  in(count);
  if (head[0] != digest(scene, options)) {
    throw Error{"the reports differ in their scenes or their options"};
  }
  InputArchive::require(count <= elements.size());
  std::vector<StoredElement> states(count);
  std::vector<std::int32_t> scanned;
  std::uint64_t points = 0;
  for (const ElementState& element : elements) points += element.distances.points;
  for (StoredElement& state : states) {
    state.serialise(in);
    InputArchive::require(state.element < elements.size() && state.distances.is_consistent());
    scanned.push_back(static_cast<std::int32_t>(state.element));
    points += state.distances.points;
    if (points > DistanceAccumulator::max_points)
      throw Error{"the reports together are past the limit of 10^12 points"};
  }
  std::uint64_t unplaced = count;
  std::vector<std::array<double, 3>> stored_stations;
  std::uint64_t voxel_bytes = 0;
  StoredPremises premises;
  if (format != format_1) {
    in(unplaced);
    in(stored_stations);
    if (format == format_3) premises.serialise(in);
    in(voxel_bytes);
  }
  for (const auto& [x, y, z] : stored_stations) InputArchive::require(std::isfinite(x + y + z));
  InputArchive::require(in.bytes.size() == voxel_bytes);
  for_each_packed(in.bytes, [](const Voxel&) {});
  if (format == format_3) premises.require_same(scene, options, scanned);

  analysis.reset();
  for_each_packed(in.bytes, [&](const Voxel& voxel) { voxels.add(voxel); });
  stations.insert(stored_stations.begin(), stored_stations.end());
  has_unplaced_points = has_unplaced_points || unplaced != 0;
  clutter += head[1];
  invalid += head[2];
  for (std::size_t i = 0; i < bars.size(); ++i) histogram.at(i) += bars.at(i);
  for (const StoredElement& state : states) {
    ElementState& element = elements[state.element];
    element.interior_points =
        std::min(element.interior_points + state.interior_points, options.min_points);
    element.distances.merge(state.distances);
    for (const CoverageGrid::Cell& cell : state.cells) element.grid.add(cell);
  }
}

}  // namespace ifcsdf
