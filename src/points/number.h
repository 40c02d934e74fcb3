#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace ifcsdf::points {

static_assert(std::endian::native == std::endian::little, "records are kept little-endian");

/// The types that a file can store, in the order of LAS's extra bytes.
enum class Number : std::uint8_t { u8, i8, u16, i16, u32, i32, u64, i64, f32, f64 };

/// Calls `action` with a zero of the C++ type.
template <class Action>
auto with_type(Number type, Action&& action) {
  switch (type) {
    // NOLINTBEGIN(bugprone-branch-clone): the types differ.
    case Number::u8:
      return action(std::uint8_t{});
    case Number::i8:
      return action(std::int8_t{});
    case Number::u16:
      return action(std::uint16_t{});
    case Number::i16:
      return action(std::int16_t{});
    case Number::u32:
      return action(std::uint32_t{});
    case Number::i32:
      return action(std::int32_t{});
    case Number::u64:
      return action(std::uint64_t{});
    case Number::i64:
      return action(std::int64_t{});
    case Number::f32:
      return action(float{});
    default:
      return action(double{});
      // NOLINTEND(bugprone-branch-clone)
  }
}

inline std::size_t size_of(Number type) {
  return with_type(type, [](auto zero) { return sizeof zero; });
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

inline double load_as(Number type, const char* at) {
  return with_type(type, [at](auto zero) { return static_cast<double>(load<decltype(zero)>(at)); });
}

/// Stores the nearest value that the type has. False if an integer type cannot hold it exactly.
bool store_as(Number type, char* at, double value);

}  // namespace ifcsdf::points
