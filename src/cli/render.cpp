#include <fmt/format.h>

#include <deque>

#include "base/output_file.h"
#include "base/words.h"
#include "cli/groups.h"
#include "cli/picture_files.h"
#include "cli/subcommands.h"

namespace ifcsdf::cli {
namespace {

void warn_of_unused_textures(const Request& request, const Model& model, Console& console) {
  for (const TextureChoice& choice : request.textures) {
    bool used = choice.ifc_class.empty();
    for (const Element& element : model.scene.elements()) {
      used = used || is_or_is_part_of(element, choice.ifc_class);
    }
    if (!used) console.warn(fmt::format("--texture: no element is an {}", choice.ifc_class));
  }
}

/// Only an option can be at fault here. The library names some without their dashes.
Picture render_or_blame_option(const Scene& scene, const RenderOptions& options) {
  try {
    return render(scene, options);
  } catch (const Error& error) {
    const std::string message = error.what();
    for (const char* name : {"eye:", "target:", "up:", "fov:", "ortho:", "focus:", "offset:"}) {
      if (message.starts_with(name)) throw UsageError{"--" + message};
    }
    throw UsageError{message};
  }
}

Model load_drawable(const Request& request, Console& console) {
  return load_nonempty_model(request, console, "there is nothing to draw");
}

}  // namespace

void run_render(const Request& request, Console& console) {
  RenderOptions options = request.render;
  if (!request.textures.empty()) options.texture = texture_chooser(request.textures);

  options.count_steps = !request.steps.empty();

  // Files are opened first, so that a bad path fails before the work.
  Model model;
  Picture picture;
  std::deque<OutputFile> files;
  std::vector<std::function<std::string()>> contents;
  const auto add_output = [&](const std::filesystem::path& path,
                              std::function<std::string()> content) {
    if (path.empty()) return;
    files.emplace_back(path);
    contents.push_back(std::move(content));
  };
  add_output(request.output, [&] { return png_of(picture.colour); });
  add_output(request.depth, [&] {
    return extension_of(request.depth) == ".pfm" ? depth_as_pfm(picture) : depth_as_npy(picture);
  });
  add_output(request.normals, [&] { return png_of(normal_image(picture)); });
  add_output(request.ids, [&] { return png_of(id_image(picture)); });
  add_output(request.steps, [&] { return png_of(step_image(picture)); });
  add_output(request.legend(), [&] { return id_legend(picture, model.scene.elements()); });

  model = load_drawable(request, console);
  warn_of_unused_textures(request, model, console);
  if (request.plane) options.section = plane_of(request, model, "--section");
  options.focus = elements_of(Group::focus, request, model).value_or(options.focus);
  if (!request.colour_key.empty())
    options.colour_by = Colouring::by_key(model.scene, request.colour_key, console.warner());
  if (!request.colour_table.empty()) {
    options.colour_by =
        Colouring::read(request.colour_table, model.scene, console.warner(), request.colour_column);
  }
  options.progress = [&](double share) { console.progress("Rendering", share); };
  picture = render_or_blame_option(model.scene, options);
  for (std::size_t i = 0; i < files.size(); ++i) files[i].write(contents[i]());
  for (OutputFile& file : files) file.commit();
  warn_of_late_problems(model, console);
}

void run_slice(const Request& request, Console& console) {
  OutputFile file{request.output};
  const Model model = load_drawable(request, console);
  const Plane plane = plane_of(request, model, "--plane");
  file.write(png_of(as_usage([&] { return slice(model.scene, plane, request.slice); })));
  file.commit();
  warn_of_late_problems(model, console);
}

}  // namespace ifcsdf::cli
