#include "cli/command.h"

#include <oneapi/tbb/global_control.h>

#include <optional>

#include "cli/signals.h"
#include "cli/subcommands.h"
#include "points/text/transform_file.h"

namespace ifcsdf::cli {

int run(const std::vector<std::string>& words, const Codecs& codecs) {
  const SignalGuard signals;
  Console console;
  try {
    std::optional<Request> request = parse(words);
    if (!request) return 0;
    request->file.codecs = codecs;
    for (const auto& [model, matrix] : request->places)
      request->load.place[model] = points::read_transform(matrix);
    console.set_quiet(request->quiet);
    std::optional<tbb::global_control> threads;
    if (request->threads > 0) {
      threads.emplace(tbb::global_control::max_allowed_parallelism, request->threads);
    }
    request->subcommand(*request, console);
    return console.exit_status();
  } catch (const UsageError& error) {
    console.error(error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    console.error("out of memory");
  } catch (const std::exception& error) {
    console.error(error.what());
  }
  return 1;
}

}  // namespace ifcsdf::cli
