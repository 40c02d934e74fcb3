// ifcsdf behind a C interface, so that the benchmark calls it and Embree in the same way.

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "ifcsdf/ifcsdf.h"

using ifcsdf::Label;
using ifcsdf::Scene;
using ifcsdf::Vectors;

extern "C" {

void set_threads(std::size_t count) {
  static std::optional<tbb::global_control> limit;
  limit.emplace(tbb::global_control::max_allowed_parallelism, count);
}

/// Each path ends in a zero byte.
Scene* ours_load(const char* paths, std::size_t count) {
  std::vector<std::filesystem::path> files;
  for (; files.size() < count; paths += std::strlen(paths) + 1) files.emplace_back(paths);
  try {
    return new Scene{ifcsdf::load(files).scene};
  } catch (const ifcsdf::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return nullptr;
  }
}

void ours_free(Scene* scene) { delete scene; }

/// Builds every boundary on the way.
void ours_bounds(const Scene* scene, ifcsdf::Box* box) { *box = scene->bounds(); }

std::size_t ours_element_count(const Scene* scene) { return scene->elements().size(); }

std::size_t ours_entity(const Scene* scene, std::size_t element) {
  return scene->elements()[element].entity;
}

const char* ours_file(const Scene* scene, std::size_t element) {
  return scene->elements()[element].file->c_str();
}

void ours_classify(const Scene* scene, const double* points, std::size_t count, std::size_t batch,
                   Label* labels) {
  for (std::size_t first = 0; first < count; first += batch) {
    const std::size_t size = std::min(batch, count - first);
    scene->classify(Vectors{points, count}.slice(first, size), {labels + first, size});
  }
}

void ours_contains(const Scene* scene, const double* points, std::size_t count,
                   std::uint8_t* inside) {
  std::ranges::copy(scene->contains({points, count}), inside);
}

/// Gives the first `kept` answers, and lets the rest go.
void ours_nearest(const Scene* scene, const double* points, std::size_t count, std::size_t kept,
                  ifcsdf::SurfacePoint* feet) {
  std::copy_n(scene->nearest({points, count}).begin(), kept, feet);
}

void ours_occluded(const Scene* scene, const double* rays, std::size_t count,
                   std::uint8_t* blocked) {
  std::ranges::copy(scene->occluded({rays, count, 6}, {rays + 3, count, 6}), blocked);
}

/// The default picture, or the same with flat shading.
void ours_render(const Scene* scene, std::size_t flat) {
  static_cast<void>(ifcsdf::render(
      *scene, {.shading = flat != 0 ? ifcsdf::Shading::flat : ifcsdf::Shading::lit}));
}

void ours_raycast(const Scene* scene, const double* rays, std::size_t count, std::size_t march,
                  ifcsdf::Hit* hits) {
  const ifcsdf::RayMethod method = march != 0 ? ifcsdf::RayMethod::march : ifcsdf::RayMethod::exact;
  scene->raycast({rays, count, 6}, {rays + 3, count, 6}, {hits, count}, {.method = method});
}

void ours_volumes(const Scene* scene, double* volumes) {
  tbb::parallel_for(0, static_cast<int>(scene->elements().size()),
                    [=](int i) { volumes[i] = scene->volume(i).value_or(0); });
}
}
