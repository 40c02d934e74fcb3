// The work of each subcommand, and the loading of the model that they share.
#pragma once

#include "cli/request.h"

namespace ifcsdf::cli {

void run_info(const Request& request, Console& console);
void run_classify(const Request& request, Console& console);
void run_align(const Request& request, Console& console);
void run_inspect(const Request& request, Console& console);
void run_clash(const Request& request, Console& console);
void run_raycast(const Request& request, Console& console);
void run_render(const Request& request, Console& console);
void run_slice(const Request& request, Console& console);
void run_scan(const Request& request, Console& console);
void run_grid(const Request& request, Console& console);
void run_mesh(const Request& request, Console& console);
void run_section(const Request& request, Console& console);

/// The request's, or else a level one at half height. Throws UsageError, which names the option.
[[nodiscard]] Plane plane_of(const Request& request, const Model& model, const std::string& option);

/// The request's, with --transform read, and with warnings and progress going to the console.
[[nodiscard]] FileOptions file_options(const Request& request, Console& console,
                                       std::string_view task);

/// Loads the models, and tells of their warnings and of elements that are partial or skipped. For
/// `info` and --strict it builds every solid first, so that every status is final.
[[nodiscard]] Model load_model(const Request& request, Console& console);

/// The same, but throws Error with this cause if the model has no solid.
[[nodiscard]] Model load_nonempty_model(const Request& request, Console& console,
                                        const std::string& cause);

/// Tells of the elements that building has given a problem since then, if there are any.
void warn_of_late_problems(const Model& model, Console& console);

/// Throws Error if --strict is given and any element is partial or skipped.
void enforce_strict(const Request& request, const Model& model);

}  // namespace ifcsdf::cli
