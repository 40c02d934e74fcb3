// The types of number that binary files store, chosen at run time, and unaligned access to them.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace ifcsdf::points {

static_assert(std::endian::native == std::endian::little, "records are kept little-endian");

/// The types that a file can store, in the order of LAS's extra bytes.
enum class ScalarType : std::uint8_t { u8, i8, u16, i16, u32, i32, u64, i64, f32, f64 };

/// Calls `action` with a zero of the C++ type.
template <class Action>
auto visit_type(ScalarType type, Action&& action) {
  switch (type) {
    // NOLINTBEGIN(bugprone-branch-clone): the types differ.
    case ScalarType::u8:
      return action(std::uint8_t{});
    case ScalarType::i8:
      return action(std::int8_t{});
    case ScalarType::u16:
      return action(std::uint16_t{});
    case ScalarType::i16:
      return action(std::int16_t{});
    case ScalarType::u32:
      return action(std::uint32_t{});
    case ScalarType::i32:
      return action(std::int32_t{});
    case ScalarType::u64:
      return action(std::uint64_t{});
    case ScalarType::i64:
      return action(std::int64_t{});
    case ScalarType::f32:
      return action(float{});
    default:
      return action(double{});
      // NOLINTEND(bugprone-branch-clone)
  }
}

inline std::size_t size_of(ScalarType type) {
  return visit_type(type, [](auto zero) { return sizeof zero; });
}

template <class T>
T load(const char* at) {
  T value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

template <class T>
void store(char* at, T value) {
  std::memcpy(at, &value, sizeof value);
}

inline double load_as(ScalarType type, const char* at) {
  return visit_type(type,
                    [at](auto zero) { return static_cast<double>(load<decltype(zero)>(at)); });
}

/// Stores the nearest value that the type has. False if an integer type cannot hold it exactly.
bool store_as(ScalarType type, char* at, double value);

}  // namespace ifcsdf::points
