#include <bit>

#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

std::optional<std::array<Triple, 2>> to_corners(const Box& box) {
  if (box.empty()) return {};
  return std::array{to_triple(box.min), to_triple(box.max)};
}

Model build_model(const nb::list& descriptions, double precision) {
  std::vector<Element> elements;
  for (const nb::handle description : descriptions) {
    const auto text = [&](int i) { return nb::cast<std::string>(description[i]); };
    Element& element =
        elements.emplace_back(Element{nb::cast<Solid>(description[0]), text(1), text(2), text(3)});
    if (!description[4].is_none()) {
      element.style.colour = to_vector(nb::cast<Triple>(description[4]));
    }
  }
  Model model;
  model.scene = without_gil([&] { return Scene{std::move(elements), precision}; });
  return model;
}

Model load_model(const nb::list& given, std::vector<std::string> include,
                 std::vector<std::string> exclude, bool pyramid_corner, double facet_tolerance,
                 double curve_radius, bool textures,
                 const std::vector<std::pair<std::filesystem::path, Matrix>>& place,
                 nb::handle progress) {
  LoadOptions options{std::move(include),
                      std::move(exclude),
                      pyramid_corner ? PyramidOrigin::corner : PyramidOrigin::centre,
                      facet_tolerance,
                      curve_radius,
                      textures,
                      to_progress(progress)};
  for (const auto& [path, matrix] : place) options.place[path] = glm::make_mat4(matrix.data());
  // The last element may go on any thread.
  options.owner_of_bytes = {nb::tuple{given}.release().ptr(), [](PyObject* files) {
                              if (!nb::is_alive()) return;
                              const nb::gil_scoped_acquire acquired;
                              Py_DECREF(files);
                            }};
  std::vector<ModelBytes> files;
  for (const nb::handle file : given)
    files.push_back(
        {view_of(nb::cast<nb::bytes>(file[0])), nb::cast<std::filesystem::path>(file[1])});
  return interruptibly([&] { return load_bytes(files, options); });
}

/// The same model with the scene that `make` gives.
template <class Make>
Model with_scene(Model model, const Make& make) {
  model.scene = without_gil(make);
  return model;
}

Model move_elements(const Model& model, const std::vector<std::int32_t>& elements,
                    const std::vector<Matrix>& columns) {
  std::vector<glm::dmat4> matrices;
  matrices.reserve(columns.size());
  for (const Matrix& matrix : columns) matrices.push_back(glm::make_mat4(matrix.data()));
  return with_scene(model, [&] { return model.scene.moved(elements, matrices); });
}

nb::list describe_elements(const Model& model) {
  nb::list list;
  const Scene scene = model.scene.updated();
  for (const Element& element : scene.elements()) {
    list.append(nb::make_tuple(
        to_text(element.id), to_text(element.name), to_text(element.ifc_class), element.entity,
        to_text(to_string(element.status)), to_texts(element.problems), to_text(element.storey),
        to_text(element.file ? element.file->string() : "")));
  }
  return list;
}

/// The elements to which building has added a problem.
std::vector<std::size_t> unfinished_elements(const Model& model) {
  const Scene scene = model.scene.updated();
  const std::span<const Element> before = model.scene.elements();
  const std::span<const Element> now = scene.elements();
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; now.data() != before.data() && i < now.size(); ++i) {
    if (now[i].problems != before[i].problems) indices.push_back(i);
  }
  return indices;
}

nb::dict describe_file(const Model& model) {
  nb::list storeys;
  for (const Storey& storey : model.storeys) {
    storeys.append(nb::make_tuple(to_text(storey.name), storey.elevation));
  }
  nb::dict facts;
  facts["schema"] = to_text(model.schema);
  facts["length_unit"] = model.length_unit;
  facts["storeys"] = storeys;
  facts["storey_labels"] = to_texts(storey_labels(model.storeys));
  nb::dict left_out;
  for (const auto& [name, count] : model.left_out) left_out[to_text(name)] = count;
  facts["left_out"] = left_out;
  facts["warnings"] = to_texts(model.warnings);
  facts["to_map"] = model.to_map ? nb::cast(std::bit_cast<Matrix>(*model.to_map)) : nb::none();
  return facts;
}

template <class Query>
Bytes query_points(const Rows& points, const Query& query) {
  const Vectors vectors = view_of(points);
  return to_bytes(without_gil([&] { return query(vectors); }));
}

/// For a query that fills a span, whose memory then need not be cleared first.
template <class Answer, class Query>
Bytes fill_answers(const Rows& points, const Query& query) {
  const Vectors vectors = view_of(points);
  Answer* const answers = std::make_unique_for_overwrite<Answer[]>(vectors.size()).release();
  const nb::capsule owner{answers, [](void* p) noexcept { delete[] static_cast<Answer*>(p); }};
  without_gil([&] { query(vectors, std::span{answers, vectors.size()}); });
  return Bytes{answers, {vectors.size() * sizeof(Answer)}, owner};
}

/// One for all rays, or one for each.
using Lengths = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

RayOptions ray_options(bool march, double min_distance, const Lengths& max_distance,
                       const Lengths& radius) {
  const auto each = [](const Lengths& lengths) {
    return std::span{lengths.data(), lengths.size() == 1 ? 0 : lengths.size()};
  };
  return {.method = march ? RayMethod::march : RayMethod::exact,
          .min_distance = min_distance,
          .max_distance = max_distance.size() == 1 ? max_distance(0) : infinity,
          .radius = radius.size() == 1 ? radius(0) : 0,
          .max_distances = each(max_distance),
          .radii = each(radius)};
}

Bytes cast_rays(const Model& model, const Rows& origins, const Rows& directions, bool march,
                double min_distance, const Lengths& max_distance, const Lengths& radius) {
  const RayOptions options = ray_options(march, min_distance, max_distance, radius);
  const Vectors along = view_of(directions);
  return fill_answers<Hit>(origins, [&](Vectors from, std::span<Hit> hits) {
    model.scene.raycast(from, along, hits, options);
  });
}

Bytes find_occluded(const Model& model, const Rows& origins, const Rows& directions, bool march,
                    double min_distance, const Lengths& max_distance, const Lengths& radius) {
  const RayOptions options = ray_options(march, min_distance, max_distance, radius);
  const Vectors along = view_of(directions);
  return query_points(origins,
                      [&](Vectors from) { return model.scene.occluded(from, along, options); });
}

/// Every ray's hits in one array, and how many each ray has.
nb::tuple find_crossings(const Model& model, const Rows& origins, const Rows& directions,
                         bool march, double min_distance, const Lengths& max_distance,
                         const Lengths& radius) {
  const RayOptions options = ray_options(march, min_distance, max_distance, radius);
  const Vectors from = view_of(origins);
  const Vectors along = view_of(directions);
  std::vector<Hit> hits;
  std::vector<std::int64_t> counts;
  counts.reserve(from.size());
  without_gil([&] {
    for (const std::vector<Hit>& of_ray : model.scene.crossings(from, along, options)) {
      hits.insert(hits.end(), of_ray.begin(), of_ray.end());
      counts.push_back(std::ssize(of_ray));
    }
  });
  return nb::make_tuple(to_bytes(std::move(hits)), to_bytes(std::move(counts)));
}

}  // namespace

void bind_scene(nb::module_& module) {
  nb::class_<Model>(module, "Model")
      .def_static("build", build_model)
      .def_static("load", load_model, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
                  nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def(
          "fused",
          [](const Model& model) { return with_scene(model, [&] { return model.scene.fused(); }); })
      .def("subset",
           [](const Model& model, const std::vector<std::int32_t>& elements) {
             return with_scene(model, [&] { return model.scene.subset(elements); });
           })
      .def("extended",
           [](const Model& model, const Model& more) {
             return with_scene(model, [&] { return model.scene.extended(more.scene); });
           })
      .def("moved", move_elements)
      .def("precision", [](const Model& model) { return model.scene.precision(); })
      .def("size", [](const Model& model) { return model.scene.elements().size(); })
      .def("elements", describe_elements)
      .def("unfinished_elements", unfinished_elements)
      .def("build_solids", [](const Model& model) { interruptibly([&] { model.scene.build(); }); })
      .def("facts", describe_file)
      .def("bounds",
           [](const Model& model) {
             return to_corners(without_gil([&] { return model.scene.bounds(); }));
           })
      .def("element_bounds",
           [](const Model& model, std::int32_t element) {
             return to_corners(without_gil([&] { return model.scene.bounds(element); }));
           })
      .def("area",
           [](const Model& model, std::int32_t element) {
             return without_gil([&] { return model.scene.area(element); });
           })
      .def("volume",
           [](const Model& model, std::int32_t element) {
             return without_gil([&] { return model.scene.volume(element); });
           })
      .def("centroid",
           [](const Model& model, std::int32_t element) {
             const auto centroid = without_gil([&] { return model.scene.centroid(element); });
             return centroid ? std::optional{to_triple(*centroid)} : std::nullopt;
           })
      .def("locate",
           [](const Model& model, const Model& rooms, const Rows& points, double tolerance) {
             return query_points(
                 points, [&](Vectors v) { return locate(model.scene, rooms, v, tolerance); });
           })
      .def("union_volume",
           [](const Model& model) { return interruptibly([&] { return model.scene.volume(); }); })
      .def("crossings", find_crossings)
      .def("classify",
           [](const Model& model, const Rows& points, double tolerance, double max_distance) {
             return fill_answers<Label>(points, [&](Vectors v, std::span<Label> labels) {
               model.scene.classify(v, labels, {tolerance, max_distance});
             });
           })
      .def("signed_distance",
           [](const Model& model, const Rows& points) {
             return query_points(points, [&](Vectors v) { return model.scene.signed_distance(v); });
           })
      .def("contains",
           [](const Model& model, const Rows& points) {
             return query_points(points, [&](Vectors v) { return model.scene.contains(v); });
           })
      .def("nearest",
           [](const Model& model, const Rows& points, double max_distance) {
             return query_points(points,
                                 [&](Vectors v) { return model.scene.nearest(v, max_distance); });
           })
      .def("raycast", cast_rays)
      .def("occluded", find_occluded);
}

}  // namespace ifcsdf::python
