// The command line as a table: each subcommand and option, its help, and what it sets in a Request.
// Only parse.cpp knows the library that does the parsing.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/request.h"

namespace ifcsdf::cli {

struct Option {
  enum class Use : std::uint8_t {
    optional,
    required,
    repeated,
    several,  ///< A positional argument that takes one value or more.
    last,     ///< One that takes the last of those values.
  };

  std::string names;  ///< "-o,--output", or a bare word for a positional argument.
  std::string value;  ///< What the help calls its value; empty for a flag or a positional argument.
  std::string help;
  std::function<void(Request&, std::string_view)> set;
  Use use = Use::optional;
  std::string needs{};  ///< An earlier option, without which this one would do nothing.
};

struct OptionGroup {
  std::string title;
  std::vector<Option> options;
};

struct Subcommand {
  std::string name;
  std::string summary;
  void (*run)(const Request&, Console&);
  std::vector<OptionGroup> groups;
  std::string examples;
};

/// The grammar of the command line, and its help.
[[nodiscard]] std::vector<Subcommand> subcommands();

}  // namespace ifcsdf::cli
