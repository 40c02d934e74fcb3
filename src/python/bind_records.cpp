// The library answers in records, and Python's users get an array for each field. NumPy would copy
// those one at a time and on one thread, which takes longer than tracing a ray.
#include <oneapi/tbb/parallel_for.h>

#include <cstring>

#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

using ByteRows = nb::ndarray<std::uint8_t, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

/// Where a field begins in a record, and a row of bytes for each of its values.
using Field = std::pair<std::size_t, ByteRows>;

template <class Word>
void copy_field(const ByteRows& records, const Field& field, std::size_t first, std::size_t last) {
  const std::size_t stride = records.shape(1);
  const std::size_t size = field.second.shape(1);
  const std::uint8_t* const from = records.data() + field.first;
  std::uint8_t* const to = field.second.data();
  for (std::size_t at = 0; at < size; at += sizeof(Word)) {
    for (std::size_t row = first; row < last; ++row)
      std::memcpy(to + row * size + at, from + row * stride + at, sizeof(Word));
  }
}

void split_records(const ByteRows& records, const std::vector<Field>& fields) {
  for (const auto& [offset, values] : fields) {
    if (values.shape(0) != records.shape(0) || offset + values.shape(1) > records.shape(1))
      throw nb::value_error("a field does not fit the records");
  }
  constexpr std::size_t cached_rows = 512;
  const auto copy_rows = [&](const tbb::blocked_range<std::size_t>& rows) {
    for (const Field& field : fields) {
      const std::size_t size = field.second.shape(1);
      const auto copy = size % 8 == 0   ? copy_field<std::uint64_t>
                        : size % 4 == 0 ? copy_field<std::uint32_t>
                                        : copy_field<std::uint8_t>;
      copy(records, field, rows.begin(), rows.end());
    }
  };
  without_gil([&] {
    tbb::task_group_context context{tbb::task_group_context::isolated};
    tbb::parallel_for(tbb::blocked_range<std::size_t>{0, records.shape(0), cached_rows}, copy_rows,
                      tbb::simple_partitioner{}, context);
  });
}

}  // namespace

void bind_records(nb::module_& module) { module.def("split_records", split_records); }

}  // namespace ifcsdf::python
