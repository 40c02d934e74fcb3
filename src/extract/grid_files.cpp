// Writes a distance grid for NumPy or as NRRD, and an occupancy map for the map_server of ROS.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/bytes.h"
#include "base/interruption.h"
#include "base/npy_header.h"
#include "base/output_file.h"
#include "extract/extensions.h"
#include "ifcsdf/grid.h"

namespace ifcsdf {
namespace {

/// With x running fastest, as viewers of volumes expect.
void write_nrrd(const DistanceGrid& grid, OutputFile& file) {
  const auto [nx, ny, nz] = grid.shape;
  file.write(fmt::format(
      "NRRD0004\ncontent: signed distance in metres, negative inside\ntype: float\ndimension: 3\n"
      "space dimension: 3\nsizes: {0} {1} {2}\nkinds: domain domain domain\n"
      "space directions: ({3},0,0) (0,{3},0) (0,0,{3})\nspace origin: ({4},{5},{6})\n"
      "space units: \"m\" \"m\" \"m\"\nendian: little\nencoding: raw\n\n",
      nx, ny, nz, grid.spacing, grid.origin.x, grid.origin.y, grid.origin.z));
  // A cache line of the grid at a time, unless that would take much memory.
  const std::size_t depth = std::clamp<std::size_t>(nz / 8, 1, 16);
  std::vector<float> layers;
  for (std::size_t first = 0; first < nz; first += depth) {
    poll_interrupt();
    const std::size_t count = std::min(depth, nz - first);
    layers.resize(count * ny * nx);
    for (std::size_t j = 0; j < ny; ++j) {
      for (std::size_t i = 0; i < nx; ++i) {
        for (std::size_t k = 0; k < count; ++k)
          layers[(k * ny + j) * nx + i] = grid(i, j, first + k);
      }
    }
    file.write(bytes_of<float>(layers));
  }
}

}  // namespace

void write_grid(const DistanceGrid& grid, const std::filesystem::path& path) {
  const std::string extension = checked_extension(path, grid_extensions);
  const auto [nx, ny, nz] = grid.shape;
  if (grid.distance.size() != nx * ny * nz)
    throw Error{"the grid's distances do not fit its shape"};
  OutputFile file{path};
  if (extension == ".nrrd") {
    write_nrrd(grid, file);
  } else {
    file.write(npy_header("'<f4'", fmt::format("({}, {}, {})", nx, ny, nz)));
    file.write(bytes_of<float>(grid.distance));
  }
  file.commit();
}

void write_map(const OccupancyMap& map, const std::filesystem::path& path) {
  static_cast<void>(checked_extension(path, map_extensions));
  const auto [nx, ny] = map.shape;
  if (map.occupied.size() != nx * ny) throw Error{"the map's cells do not fit its shape"};
  OutputFile description{path};
  OutputFile image{image_beside(path)};
  constexpr char occupied = 0;
  constexpr auto vacant = static_cast<char>(254);
  image.write(fmt::format("P5\n{} {}\n255\n", nx, ny));
  std::string row(nx, vacant);
  for (std::size_t j = ny; j-- > 0;) {
    for (std::size_t i = 0; i < nx; ++i) row[i] = map(i, j) ? occupied : vacant;
    image.write(row);
  }
  // A string of JSON is one of YAML too. Numbers have a point and no exponent, for YAML 1.1.
  const std::string name = nlohmann::json(image_beside(path).filename().string())
                               .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  description.write(
      fmt::format("image: {}\nmode: trinary\nresolution: {:.9f}\norigin: [{:.9f}, {:.9f}, 0.0]\n"
                  "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n",
                  name, map.spacing, map.origin.x, map.origin.y));
  image.commit();
  description.commit();
}

}  // namespace ifcsdf
