// Tries the laws of a distance field on each element of IFC files. scripts/check-fields runs it.

#include <charconv>
#include <filesystem>

#include "base/parallel.h"
#include "base/text.h"
#include "ifcsdf/error.h"
#include "ifcsdf/model.h"
#include "support/union_laws.h"

namespace ifcsdf::test {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view usage =
    "usage: check-fields [--fuse] [--points N] [--seed N] [--include FILTER]... "
    "FOLDER_OR_FILE...\n";

struct Request {
  std::size_t points = 60;
  std::size_t seed = 0;
  bool fuses = false;
  LoadOptions load{.textures = false};
  std::vector<fs::path> files;
};

struct Tally {
  std::size_t elements = 0;
  std::size_t broken_exact = 0;
  std::size_t broken_other = 0;
  std::size_t unread_files = 0;
  std::size_t beside_gaps = 0;
};

void add_files(const fs::path& path, std::vector<fs::path>& files) {
  if (!fs::is_directory(path)) {
    if (!fs::exists(path)) throw Error{path.string() + " does not exist"};
    return files.push_back(path);
  }
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator{path}) {
    const std::string extension = lower_case(entry.path().extension().string());
    if (extension == ".ifc" || extension == ".ifczip") files.push_back(entry.path());
  }
}

Request parse(std::span<char* const> arguments) {
  Request request;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string option = arguments[i];
    if (!option.starts_with("--")) {
      add_files(option, request.files);
      continue;
    }
    if (option == "--fuse") {
      request.fuses = true;
      continue;
    }
    if (option != "--points" && option != "--seed" && option != "--include")
      throw Error{"there is no option " + option};
    if (++i == arguments.size()) throw Error{option + " needs a value"};
    const std::string_view value = arguments[i];
    if (option == "--include") {
      request.load.include.emplace_back(value);
      continue;
    }
    const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(),
                                              option == "--seed" ? request.seed : request.points);
    if (error != std::errc{} || *end != '\0' || request.points == 0)
      throw Error{option + " needs a whole number, and there must be points"};
  }
  if (request.files.empty()) throw Error{"there are no IFC files to check"};
  std::ranges::sort(request.files);
  return request;
}

void check_fused(const fs::path& file, const Request& request, Tally& tally) {
  const Model model = load(file, request.load);
  const UnionLaws laws{model.scene};
  const std::span<const Element> elements = model.scene.elements();
  std::vector<UnionLaws::Findings> all(elements.size());
  for_each_index(0, all.size(), [&](std::size_t i) {
    all[i] =
        laws.check(static_cast<std::int32_t>(i), request.points, request.seed + elements[i].entity);
  });
  for (std::size_t i = 0; i < all.size(); ++i) {
    tally.elements += elements[i].status != Status::skipped ? 1 : 0;
    tally.beside_gaps += all[i].beside_gaps;
    const bool is_exact = !all[i].of_exact.empty();
    const std::vector<Violation>& found = is_exact ? all[i].of_exact : all[i].of_others;
    if (found.empty()) continue;
    ++(is_exact ? tally.broken_exact : tally.broken_other);
    fmt::print("{}: about {} ({}, {} found): {}\n", file.string(), printable(elements[i].id),
               is_exact ? "exact" : "beside one that is not exact", found.size(), found[0].text());
  }
}

void check_file(const fs::path& file, const Request& request, Tally& tally) {
  const Model model = load(file, request.load);
  for (const Element& element : model.scene.elements()) {
    if (element.status == Status::skipped) continue;
    ++tally.elements;
    const Scene alone{{element}, model.scene.precision()};
    const std::vector<Violation> found =
        FieldLaws{alone, !has_sheets(alone), request.seed + element.entity}.check(request.points);
    if (found.empty()) continue;
    ++(element.status == Status::exact ? tally.broken_exact : tally.broken_other);
    fmt::print("{}: {} ({}, {} found): {}\n", file.string(), printable(element.id),
               to_string(element.status), found.size(), found[0].text());
  }
}

int run(std::span<char* const> arguments) {
  Request request;
  try {
    request = parse(arguments);
  } catch (const std::runtime_error& error) {
    fmt::print(stderr, "{}\n{}", error.what(), usage);
    return 2;
  }
  Tally tally;
  for (const fs::path& file : request.files) {
    try {
      (request.fuses ? check_fused : check_file)(file, request, tally);
    } catch (const Error& error) {
      ++tally.unread_files;
      fmt::print("not read: {}\n", error.what());
    }
    std::fflush(stdout);
  }
  fmt::print(
      "{} elements in {} files: {} exact ones and {} others break a law; {} files were not read\n",
      tally.elements, request.files.size(), tally.broken_exact, tally.broken_other,
      tally.unread_files);
  if (request.fuses) {
    fmt::print(
        "{} answers beside filled gaps are right only to the 0.5 mm that is promised there\n",
        tally.beside_gaps);
  }
  return tally.broken_exact > 0 || tally.elements == 0 ? 1 : 0;
}

}  // namespace
}  // namespace ifcsdf::test

// NOLINTNEXTLINE(bugprone-exception-escape): a failed assertion should end the run with its text.
int main(int count, char** arguments) {
  return ifcsdf::test::run(std::span{arguments, static_cast<std::size_t>(count)}.subspan(1));
}
