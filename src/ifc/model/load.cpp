// `load`, the way into the reader. It reads each file, and makes one model of them.
#include <cmath>
#include <deque>

#include "base/mapped_file.h"
#include "base/text.h"
#include "ifc/model/federation.h"
#include "ifcsdf/model.h"

namespace ifcsdf {
namespace {

/// In metres. The finest facet tolerance. Finer facets would be welded together at any precision.
constexpr double min_facet_tolerance = 1e-7;

void check(const LoadOptions& options) {
  if (!(options.facet_tolerance >= min_facet_tolerance && std::isfinite(options.facet_tolerance))) {
    throw Error{"the facet tolerance must be at least 1e-7 m"};
  }
  if (!(options.curve_radius >= 0 && std::isfinite(options.curve_radius))) {
    throw Error{"the curve radius must be zero or a positive length"};
  }
}

/// `here` is the folder of a path that has none.
Model read_files(std::span<const ModelBytes> given, const LoadOptions& options,
                 const std::filesystem::path& here) {
  check(options);
  if (given.empty()) throw Error{"there is no model to load"};
  std::vector<ifc::ModelFile> files;
  std::vector<std::string> names;
  for (const auto& [bytes, path] : given) {
    for (std::size_t i = 0; i < files.size(); ++i) {
      if (given[i].path == path) throw Error{path.string() + ": this model is given twice"};
    }
    LoadOptions own = options;
    own.progress = ifc::share_of(options.progress, files.size(), given.size());
    try {
      files.push_back(
          ifc::read_model_file(bytes, own, path.has_parent_path() ? path.parent_path() : here));
    } catch (const Error& error) {
      throw Error{path.string() + ": " + error.what()};
    }
    const auto file = std::make_shared<const std::filesystem::path>(path);
    for (Element& element : files.back().elements) element.file = file;
    names.push_back(path.string());
  }
  return ifc::federate(std::move(files), names, options);
}

}  // namespace

Model load(std::span<const std::filesystem::path> paths, const LoadOptions& options) {
  std::deque<MappedFile> mapped;
  std::vector<ModelBytes> files;
  for (const std::filesystem::path& path : paths)
    files.push_back({mapped.emplace_back(path).bytes(), path});
  return read_files(files, options, ".");
}

Model load(std::initializer_list<std::filesystem::path> paths, const LoadOptions& options) {
  return load(std::span{paths}, options);
}

Model load(const std::filesystem::path& path, const LoadOptions& options) {
  return load(std::span{&path, 1}, options);
}

Model load_bytes(std::span<const ModelBytes> files, const LoadOptions& options) {
  return read_files(files, options, {});
}

Model load_bytes(std::string_view bytes, const LoadOptions& options,
                 const std::filesystem::path& path) {
  return load_bytes(std::array{ModelBytes{bytes, path}}, options);
}

bool is_a(std::string_view ifc_class, std::string_view ancestor) {
  const ifc::Class type = ifc::class_named(ifc_class);
  if (type == ifc::unknown_class) return equal_ignoring_case(ifc_class, ancestor);
  return ifc::is_a(type, ifc::class_named(ancestor));
}

}  // namespace ifcsdf
