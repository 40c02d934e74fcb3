// The work of each subcommand, and the loading of the model that they share.
#pragma once

#include "cli/request.h"

namespace ifcsdf::cli {

void run_info(const Request& request, Console& console);
void run_classify(const Request& request, Console& console);
void run_raycast(const Request& request, Console& console);
void run_render(const Request& request, Console& console);
void run_slice(const Request& request, Console& console);
void run_scan(const Request& request, Console& console);

/// Loads the model, and tells of its warnings and of elements that are partial or skipped.
[[nodiscard]] Model load_model(const Request& request, Console& console);

/// Throws Error if --strict is given and any element is partial or skipped.
void enforce_strict(const Request& request, const Model& model);

}  // namespace ifcsdf::cli
