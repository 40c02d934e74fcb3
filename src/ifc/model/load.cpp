// `load`, the way into the reader. It reads each file, and makes one model of them.
#include <fmt/format.h>

#include <cmath>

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

using Sources = std::vector<std::shared_ptr<SourceFile>>;

/// For each file, its matrix in `LoadOptions::place` if it has one.
std::vector<std::optional<glm::dmat4>> matrices_for(const Sources& sources,
                                                    const LoadOptions& options) {
  std::vector<std::optional<glm::dmat4>> matrices(sources.size());
  for (const auto& [name, matrix] : options.place) {
    std::vector<std::size_t> named;
    for (const bool by_path : {true, false}) {
      for (std::size_t i = 0; i < sources.size(); ++i) {
        const std::filesystem::path& path = *sources[i]->path;
        if (by_path ? path.lexically_normal() == name.lexically_normal() : path.filename() == name)
          named.push_back(i);
      }
      if (!named.empty()) break;
    }
    if (named.size() != 1) {
      throw Error{fmt::format("{}: it is to be placed, but {} of the models has that name",
                              name.string(), named.empty() ? "none" : "more than one")};
    }
    if (matrices[named[0]]) throw Error{name.string() + ": it is placed twice"};
    matrices[named[0]] = matrix;
  }
  return matrices;
}

/// `here` is the folder of a path that has none.
Model read_files(const Sources& sources, const LoadOptions& options,
                 const std::filesystem::path& here) {
  check(options);
  if (sources.empty()) throw Error{"there is no model to load"};
  const std::vector<std::optional<glm::dmat4>> matrices = matrices_for(sources, options);
  ifc::Selector selector{options};
  std::vector<ifc::ModelFile> files;
  std::vector<std::string> names;
  for (const std::shared_ptr<SourceFile>& source : sources) {
    const std::filesystem::path& path = *source->path;
    for (std::size_t i = 0; i < files.size(); ++i) {
      if (*sources[i]->path == path) throw Error{path.string() + ": this model is given twice"};
    }
    LoadOptions own = options;
    own.progress = ifc::share_of(options.progress, files.size(), sources.size());
    try {
      files.push_back(ifc::read_model_file(source, own, selector,
                                           path.has_parent_path() ? path.parent_path() : here));
      if (const auto& matrix = matrices[names.size()]) ifc::place(files.back(), *matrix);
    } catch (const Error& error) {
      throw Error{path.string() + ": " + error.what()};
    }
    source->end_loading();
    names.push_back(path.string());
  }
  std::vector<std::string> warnings;
  try {
    warnings = selector.warnings();
  } catch (const Error& error) {
    throw Error{(names.size() == 1 ? names[0] + ": " : "") + error.what()};
  }
  return ifc::federate(std::move(files), names, options, std::move(warnings));
}

}  // namespace

Model load(std::span<const std::filesystem::path> paths, const LoadOptions& options) {
  Sources sources;
  for (const std::filesystem::path& path : paths)
    sources.push_back(std::make_shared<SourceFile>(path));
  return read_files(sources, options, ".");
}

Model load(std::initializer_list<std::filesystem::path> paths, const LoadOptions& options) {
  return load(std::span{paths}, options);
}

Model load(const std::filesystem::path& path, const LoadOptions& options) {
  return load(std::span{&path, 1}, options);
}

Model load_bytes(std::span<const ModelBytes> files, const LoadOptions& options) {
  Sources sources;
  for (const ModelBytes& file : files)
    sources.push_back(std::make_shared<SourceFile>(file, options.owner_of_bytes));
  return read_files(sources, options, {});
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

bool is_or_is_part_of(const Element& element, std::string_view ancestor) {
  const auto is_one = [&](const Provenance::Whole& whole) {
    return is_a(whole.ifc_class, ancestor);
  };
  return is_a(element.ifc_class, ancestor) ||
         (element.provenance && std::ranges::any_of(element.provenance->wholes, is_one));
}

}  // namespace ifcsdf
