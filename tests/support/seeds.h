#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace ifcsdf::test {

/// Saves a small file that a test made in the folder that IFCSDF_SEEDS names, if it is set.
/// The fuzzers start from these.
inline void offer_as_seed(const std::string& bytes) {
  static const char* const folder = std::getenv("IFCSDF_SEEDS");
  if (folder == nullptr || bytes.size() > 8192) return;
  const std::string name = std::to_string(std::hash<std::string>{}(bytes));
  std::ofstream{std::filesystem::path{folder} / name, std::ios::binary} << bytes;
}

}  // namespace ifcsdf::test
