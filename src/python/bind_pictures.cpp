#include <nanobind/stl/tuple.h>

#include <algorithm>

#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

Image to_image(const Pixels& pixels) {
  return {static_cast<int>(pixels.shape(1)),
          static_cast<int>(pixels.shape(0)),
          {pixels.data(), pixels.data() + pixels.size()}};
}

/// Reads keyword options. Those that a user writes as words, _parse.py has made into numbers.
class Keywords {
 public:
  explicit Keywords(nb::dict options) : options_{std::move(options)} {}

  template <class T, class Use>
  void read(const char* name, const Use& use) const {
    if (!options_.contains(name) || options_[name].is_none()) return;
    T value{};
    if (!nb::try_cast(options_[name], value)) {
      throw nb::type_error(
          (std::string{name} + " cannot be " + nb::repr(options_[name]).c_str()).c_str());
    }
    use(value);
  }

  template <class Enum>
  void choose(const char* name, Enum& field) const {
    read<int>(name, [&](int value) { field = static_cast<Enum>(value); });
  }

 private:
  nb::dict options_;
};

using PointAndNormal = std::array<Triple, 2>;

Plane to_plane(const PointAndNormal& plane) {
  return {to_vector(plane[0]), glm::normalize(to_vector(plane[1]))};
}

/// From a class and the path of an image, in turn. The last class that fits an element wins, and
/// the empty one fits all.
decltype(RenderOptions::texture) texture_by_class(const std::vector<std::string>& texts) {
  std::vector<std::pair<std::string, std::shared_ptr<const Texture>>> textures;
  for (std::size_t i = 0; i + 1 < texts.size(); i += 2) {
    textures.emplace_back(texts[i], std::make_shared<Texture>(Texture{Image::read(texts[i + 1])}));
  }
  return [textures](const Element& element) {
    const auto found = std::find_if(textures.rbegin(), textures.rend(), [&](const auto& choice) {
      return choice.first.empty() || is_or_is_part_of(element, choice.first);
    });
    return found == textures.rend() ? nullptr : found->second;
  };
}

Camera to_camera(const Keywords& keywords) {
  Camera camera;
  keywords.choose("view", camera.view);
  keywords.read<Triple>("eye", [&](const Triple& eye) { camera.eye = to_vector(eye); });
  keywords.read<Triple>("target", [&](const Triple& target) { camera.target = to_vector(target); });
  keywords.read<Triple>("up", [&](const Triple& up) { camera.up = to_vector(up); });
  keywords.read<double>("fov_degrees", [&](double fov) { camera.fov = fov * degree; });
  keywords.read<double>("ortho", [&](double height) { camera.ortho = height; });
  return camera;
}

using ColouringFields = std::tuple<std::string, std::vector<double>, std::vector<std::string>>;

nb::tuple to_fields(const Colouring& colouring) {
  return nb::make_tuple(to_text(colouring.title), colouring.values, to_texts(colouring.categories));
}

nb::tuple colour_by_key(const Model& model, const std::string& key) {
  Notes notes;
  const Colouring colouring =
      without_gil([&] { return Colouring::by_key(model.scene, key, notes.sink()); });
  return nb::make_tuple(to_fields(colouring), to_texts(notes.lines));
}

nb::tuple colour_by_text(const std::vector<std::optional<std::string>>& texts) {
  return to_fields(Colouring::by_text(texts));
}

nb::tuple read_colouring(const Model& model, const std::filesystem::path& path,
                         const std::string& column, const nb::callable& warn) {
  return to_fields(Colouring::read(
      path, model.scene, [&](const std::string& line) { warn(to_text(line)); }, column));
}

nb::tuple render_picture(const Model& model, int width, int height, const nb::dict& given) {
  const Keywords keywords{given};
  RenderOptions options{.width = width, .height = height, .camera = to_camera(keywords)};
  keywords.choose("shading", options.shading);
  keywords.choose("method", options.method);
  keywords.read<int>("samples", [&](int samples) { options.samples = samples; });
  keywords.read<bool>("outlines", [&](bool outlines) { options.outlines = outlines; });
  keywords.read<double>("offset", [&](double offset) { options.offset = offset; });
  keywords.read<bool>("count_steps", [&](bool count) { options.count_steps = count; });
  keywords.read<double>("texture_size", [&](double size) { options.texture_size = size; });
  keywords.read<std::array<double, 4>>("background", [&](const std::array<double, 4>& rgba) {
    options.background = glm::make_vec4(rgba.data());
  });
  keywords.read<PointAndNormal>(
      "section", [&](const PointAndNormal& plane) { options.section = to_plane(plane); });
  keywords.read<std::vector<std::string>>("textures", [&](const std::vector<std::string>& texts) {
    options.texture = texture_by_class(texts);
  });
  keywords.read<std::array<double, 2>>("sun_degrees", [&](const std::array<double, 2>& angles) {
    options.sun = Sun{angles[0] * degree, angles[1] * degree};
  });
  keywords.read<std::vector<std::int32_t>>(
      "focus", [&](const std::vector<std::int32_t>& elements) { options.focus = elements; });
  keywords.read<ColouringFields>("colour_by", [&](const ColouringFields& fields) {
    options.colour_by = Colouring{std::get<0>(fields), std::get<1>(fields), std::get<2>(fields)};
  });
  options.progress = to_progress(given["progress"]);
  Picture picture = interruptibly([&] { return render(model.scene, options); });
  return nb::make_tuple(to_bytes(std::move(picture.colour.rgba)),
                        to_bytes(std::move(picture.depth)), to_bytes(std::move(picture.normal)),
                        to_bytes(std::move(picture.element)), to_bytes(std::move(picture.steps)));
}

Bytes draw_slice(const Model& model, int width, int height, const nb::dict& given) {
  const Keywords keywords{given};
  SliceOptions options{width, height};
  Plane plane{without_gil([&] { return model.scene.bounds(); }).centre(), {0, 0, 1}};
  keywords.read<PointAndNormal>("plane",
                                [&](const PointAndNormal& chosen) { plane = to_plane(chosen); });
  keywords.read<double>("range", [&](double range) { options.range = range; });
  keywords.read<double>("spacing", [&](double spacing) { options.spacing = spacing; });
  return to_bytes(without_gil([&] { return slice(model.scene, plane, options).rgba; }));
}

}  // namespace

void bind_pictures(nb::module_& module) {
  module.def("render", render_picture);
  module.def("colour_by_key", colour_by_key);
  module.def("colour_by_text", colour_by_text);
  module.def("read_colouring", read_colouring);
  module.def("slice", draw_slice);
  module.def("png", [](const Pixels& pixels) {
    const Image image = to_image(pixels);
    const std::vector<std::uint8_t> bytes = without_gil([&] { return image.png(); });
    return nb::bytes{bytes.data(), bytes.size()};
  });
  module.def("write_png", [](const std::filesystem::path& path, const Pixels& pixels) {
    const Image image = to_image(pixels);
    without_gil([&] { image.write(path); });
  });
}

}  // namespace ifcsdf::python
