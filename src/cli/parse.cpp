#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "base/output_file.h"
#include "cli/options.h"
#include "cli/subcommands.h"

namespace ifcsdf::cli {
namespace {

constexpr const char* examples =
    "Examples:\n"
    "  ifcsdf render house.ifc -o house.png\n"
    "  ifcsdf classify house.ifc scan.las -o labelled.las --fuse\n"
    "  ifcsdf clash house.ifc pipes.ifc --report clashes.html\n"
    "  ifcsdf classify --help\n\n"
    "Lengths are metres. Exit status: 0 done, 1 bad input or a failed write, 2 wrong usage,\n"
    "3 clashes under --fail.";

void add_option(CLI::App& app, const std::string& group, const Option& option, Request& request) {
  const bool positional = !option.names.starts_with('-');
  const bool flag = option.value.empty() && !positional;
  const auto set = [&option, &request, flag](const std::vector<std::string>& values) {
    const std::string name =
        option.names.substr(option.names.starts_with("--") ? 0 : option.names.find(',') + 1);
    try {
      for (const std::string& value : values) {
        if (value.empty() && !flag) throw UsageError{"it needs a value"};
        option.set(request, value);
      }
    } catch (const std::runtime_error& error) {
      throw UsageError{name.substr(0, name.find(',')) + ": " + error.what()};
    }
    return true;
  };
  CLI::Option* added =
      flag ? app.add_flag_callback(
                 option.names, [set] { set({""}); }, option.help)
           : app.add_option(option.names, set, option.help)->type_name(option.value);
  added->group(group)->required(option.use == Option::Use::required ||
                                option.use == Option::Use::several);
  if (option.use == Option::Use::several) added->expected(1, -1)->allow_extra_args();
  if (!option.needs.empty()) added->needs(option.needs);
  if (option.use == Option::Use::repeated || option.use == Option::Use::several) {
    added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }
}

bool is_named_as_model(const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  return extension == ".ifc" || extension == ".ifczip" ||
         (extension == ".gz" && extension_of(path.stem()) == ".ifc");
}

bool is_named_as_points(const std::filesystem::path& path) {
  constexpr std::array extensions{".asc", ".csv", ".e57", ".las", ".laz", ".npy", ".pcd",
                                  ".ply", ".pts", ".ptx", ".tsv", ".txt", ".xyz"};
  return std::ranges::count(extensions, extension_of(path)) != 0;
}

/// The parser gives every positional argument to the models, so the input is taken back here.
void take_input(const Option& option, const std::string& subcommand, Request& request) {
  if (request.models.size() < 2 || is_named_as_model(request.models.back())) {
    const std::filesystem::path& first = request.models[0];
    const std::string cause =
        request.models.size() < 2 || is_named_as_model(first)
            ? option.names + " is required"
            : first.string() + " stands in the model's place: the model comes first, and " +
                  option.names + " after it";
    throw UsageError{cause + " (see `ifcsdf " + subcommand + " --help`)"};
  }
  option.set(request, request.models.back().string());
  request.models.pop_back();
  if (request.subcommand != run_inspect && request.subcommand != run_align) return;
  while (request.models.size() > 1 && is_named_as_points(request.models.back())) {
    request.more_inputs.insert(request.more_inputs.begin(), request.input);
    request.input = request.models.back();
    request.models.pop_back();
  }
}

void print(const std::string& text) {
  OutputFile out{"-"};
  out.write(text);
  out.commit();
}

}  // namespace

std::optional<Request> parse(const std::vector<std::string>& words) {
  Request request;
  const std::vector<Subcommand> grammar = subcommands();
  CLI::App app{"Exact distances, rays and pictures of IFC building models", "ifcsdf"};
  app.set_version_flag("--version", "ifcsdf " IFCSDF_VERSION);
  app.require_subcommand(0, 1)->footer(examples);
  for (const Subcommand& subcommand : grammar) {
    CLI::App* part = app.add_subcommand(subcommand.name, subcommand.summary);
    part->footer("Examples:\n" + subcommand.examples);
    part->callback([&] {
      request.subcommand = subcommand.run;
      for (const Option& option : subcommand.groups[0].options) {
        if (option.use == Option::Use::last) take_input(option, subcommand.name, request);
      }
    });
    for (const OptionGroup& group : subcommand.groups) {
      for (const Option& option : group.options) add_option(*part, group.title, option, request);
    }
  }
  try {
    app.parse(std::vector<std::string>{words.rbegin(), words.rend()});
  } catch (const CLI::CallForHelp&) {
    for (CLI::App* part : app.get_subcommands()) {
      for (CLI::Option* option : part->get_options()) {
        if (option->get_positional()) option->required();
      }
    }
    print(app.help());
    return {};
  } catch (const CLI::CallForVersion& version) {
    print(std::string{version.what()} + "\n");
    return {};
  } catch (const CLI::ParseError& error) {
    const std::string name =
        app.get_subcommands().empty() ? "" : app.get_subcommands()[0]->get_name() + " ";
    throw UsageError{std::string{error.what()} + " (see `ifcsdf " + name + "--help`)"};
  }
  if (request.subcommand == nullptr) {
    throw UsageError{
        "give a command: info, classify, align, inspect, clash, raycast, render, slice, scan, "
        "grid, mesh or section (see `ifcsdf --help`)"};
  }
  request.load.textures = request.subcommand == run_render;
  check(request);
  return request;
}

}  // namespace ifcsdf::cli
