#include "cli/command.h"
#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

int run_command(const nb::list& arguments) {
  std::vector<std::string> words;
  for (const nb::handle argument : arguments) {
    words.emplace_back(view_of(nb::cast<nb::bytes>(argument)));
  }
  return without_gil([&] { return cli::run(words, python_codecs()); });
}

}  // namespace

void bind_command(nb::module_& module) { module.def("run_command", run_command); }

}  // namespace ifcsdf::python
