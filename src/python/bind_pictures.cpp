#include "cli/textures.h"
#include "cli/values.h"
#include "python/bindings.h"
#include "python/keyword.h"

namespace ifcsdf::python {
namespace {

Image to_image(const Pixels& pixels) {
  return {static_cast<int>(pixels.shape(1)),
          static_cast<int>(pixels.shape(0)),
          {pixels.data(), pixels.data() + pixels.size()}};
}

/// Reads keyword options, most of which are written as for the command.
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
    for_keyword(name, [&] { use(value); });
  }

  template <class Enum>
  void choose(const char* name, std::string_view choices, Enum& field) const {
    read<std::string>(name, [&](const std::string& word) {
      field = static_cast<Enum>(cli::parse_choice(word, choices));
    });
  }

 private:
  nb::dict options_;
};

Camera to_camera(const Keywords& keywords) {
  Camera camera;
  keywords.choose("view", cli::views, camera.view);
  keywords.read<Triple>("eye", [&](const Triple& eye) { camera.eye = to_vector(eye); });
  keywords.read<Triple>("target", [&](const Triple& target) { camera.target = to_vector(target); });
  keywords.read<Triple>("up", [&](const Triple& up) { camera.up = to_vector(up); });
  keywords.read<double>("fov_degrees", [&](double fov) { camera.fov = fov * degree; });
  keywords.read<double>("ortho", [&](double height) { camera.ortho = height; });
  return camera;
}

nb::tuple render_picture(const Model& model, int width, int height, const nb::dict& given) {
  const Keywords keywords{given};
  RenderOptions options{.width = width, .height = height, .camera = to_camera(keywords)};
  keywords.choose("shading", cli::shadings, options.shading);
  keywords.choose("method", cli::ray_methods, options.method);
  keywords.read<int>("samples", [&](int samples) { options.samples = samples; });
  keywords.read<bool>("outlines", [&](bool outlines) { options.outlines = outlines; });
  keywords.read<double>("texture_size", [&](double size) { options.texture_size = size; });
  keywords.read<std::string>(
      "background", [&](const std::string& text) { options.background = cli::parse_colour(text); });
  keywords.read<std::string>("section", [&](const std::string& text) {
    options.section = cli::parse_plane(text).in(model);
  });
  keywords.read<std::vector<std::string>>("textures", [&](const std::vector<std::string>& texts) {
    std::vector<cli::TextureChoice> choices;
    for (std::size_t i = 0; i + 1 < texts.size(); i += 2) {
      choices.push_back({texts[i], texts[i + 1]});
    }
    if (!choices.empty()) options.texture = cli::texture_chooser(choices);
  });
  Picture picture;
  interruptibly([&](const Checkpoint& checkpoint) {
    options.progress = [&](double) { checkpoint(); };
    picture = render(model.scene, options);
  });
  return nb::make_tuple(to_bytes(std::move(picture.colour.rgba)),
                        to_bytes(std::move(picture.depth)), to_bytes(std::move(picture.normal)),
                        to_bytes(std::move(picture.element)));
}

Bytes draw_slice(const Model& model, int width, int height, const nb::dict& given) {
  const Keywords keywords{given};
  SliceOptions options{width, height};
  Plane plane{without_gil([&] { return model.scene.bounds(); }).centre(), {0, 0, 1}};
  keywords.read<std::string>(
      "plane", [&](const std::string& text) { plane = cli::parse_plane(text).in(model); });
  keywords.read<double>("range", [&](double range) { options.range = range; });
  keywords.read<double>("spacing", [&](double spacing) { options.spacing = spacing; });
  return to_bytes(without_gil([&] { return slice(model.scene, plane, options).rgba; }));
}

}  // namespace

void bind_pictures(nb::module_& module) {
  module.def("render", render_picture);
  module.def("slice", draw_slice);
  module.def("write_png", [](const std::filesystem::path& path, const Pixels& pixels) {
    const Image image = to_image(pixels);
    without_gil([&] { image.write(path); });
  });
}

}  // namespace ifcsdf::python
