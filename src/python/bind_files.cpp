#include <algorithm>

#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

/// Calls into Python from any thread. What it raises becomes the library's own kind of error.
template <class Call>
auto call_python(const std::filesystem::path& path, const Call& call) {
  const nb::gil_scoped_acquire acquired;
  try {
    return call();
  } catch (const nb::python_error& error) {
    const bool is_os_error = error.matches(PyExc_OSError) && !error.value().attr("errno").is_none();
    const nb::object reason =
        is_os_error ? nb::getattr(error.value(), "strerror") : nb::borrow(error.value());
    std::string cause = nb::str(reason).c_str();
    cause = cause.substr(0, cause.find('\n'));
    if (!cause.starts_with(path.string())) cause = path.string() + ": " + cause;
    if (is_os_error) throw FileError{cause, nb::cast<int>(error.value().attr("errno"))};
    throw Error{cause};
  }
}

/// An object of _codecs.py, for use on threads that do not hold the GIL.
class Codec {
 public:
  Codec(std::filesystem::path path, nb::object object)
      : path_{std::move(path)}, object_{std::move(object)} {}
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;

  ~Codec() {
    const nb::gil_scoped_acquire acquired;
    object_.reset();
  }

  template <class Call>
  auto with(const Call& call) const {
    return call_python(path_, [&] { return call(object_); });
  }

 private:
  std::filesystem::path path_;
  nb::object object_;
};

class DecodedSource final : public ByteSource {
 public:
  DecodedSource(const std::filesystem::path& path, const nb::object& decoded)
      : size_{nb::cast<std::uint64_t>(decoded.attr("size"))},
        unit_{nb::cast<std::optional<double>>(decoded.attr("unit"))},
        codec_{path, decoded} {
    for (const nb::handle scan : decoded.attr("scans")) {
      ScanRows& rows = scans_.emplace_back(ScanRows{nb::cast<std::uint64_t>(scan[0])});
      rows.intensity_limits = nb::cast<std::optional<std::array<double, 2>>>(scan[2]);
      if (scan[1].is_none()) continue;
      const auto [x, y, z] = nb::cast<std::array<double, 3>>(scan[1]);
      rows.station = glm::dvec3{x, y, z};
    }
  }

  std::size_t read(std::span<char> buffer) override {
    return codec_.with([&](const nb::object& decoded) {
      return copy_to(buffer, decoded.attr("read")(buffer.size()));
    });
  }

  std::size_t read_at(std::uint64_t offset, std::span<char> buffer) override {
    return codec_.with([&](const nb::object& decoded) {
      return copy_to(buffer, decoded.attr("read_at")(offset, buffer.size()));
    });
  }

  [[nodiscard]] std::uint64_t size() const override { return size_; }
  [[nodiscard]] std::vector<ScanRows> scans() const override { return scans_; }
  [[nodiscard]] std::optional<double> unit() const override { return unit_; }

 private:
  static std::size_t copy_to(std::span<char> buffer, const nb::object& bytes) {
    return view_of(nb::cast<nb::bytes>(bytes)).copy(buffer.data(), buffer.size());
  }

  std::uint64_t size_;
  std::optional<double> unit_;
  std::vector<ScanRows> scans_;
  Codec codec_;
};

class EncodingSink final : public ByteSink {
 public:
  EncodingSink(const std::filesystem::path& path, const nb::object& encoder)
      : codec_{path, encoder} {}

  void write(std::string_view bytes) override {
    codec_.with([&](const nb::object& encoder) {
      encoder.attr("write")(nb::bytes{bytes.data(), bytes.size()});
    });
  }

  void write_at(std::uint64_t offset, std::string_view bytes) override {
    codec_.with([&](const nb::object& encoder) {
      encoder.attr("write_at")(offset, nb::bytes{bytes.data(), bytes.size()});
    });
  }

  void end_rows() override { call("end_rows"); }
  void commit() override { call("commit"); }

 private:
  void call(const char* method) {
    codec_.with([&](const nb::object& encoder) { encoder.attr(method)(); });
  }

  Codec codec_;
};

/// What _laz.py writes its compressed bytes to.
struct EncodedFile {
  explicit EncodedFile(const std::filesystem::path& path) : sink{ByteSink::file(path)} {}
  std::shared_ptr<ByteSink> sink;
};

FileOptions to_file_options(const nb::dict& given) {
  const auto character = [&](const char* name) {
    const auto text = nb::cast<std::string>(given[name]);
    return text.empty() ? std::nullopt : std::optional{text[0]};
  };
  return {
      .unit = nb::cast<std::optional<double>>(given["unit"]),
      .transform = glm::make_mat4(nb::cast<Matrix>(given["transform"]).data()),
      .frame = nb::cast<bool>(given["on_map"]) ? CoordinateFrame::map : CoordinateFrame::project,
      .columns = nb::cast<std::vector<std::string>>(given["columns"]),
      .separator = character("separator"),
      .decimal = character("decimal"),
      .progress = to_progress(given["progress"]),
      .codecs = python_codecs()};
}

/// Runs `label(input, output, file options)`, and gives its counts and the warnings.
template <class Label>
nb::tuple label_file(const nb::dict& given, const Label& label) {
  const auto input = nb::cast<std::filesystem::path>(given["input"]);
  const auto output = nb::cast<std::filesystem::path>(given["output"]);
  FileOptions file = to_file_options(given);
  Notes notes;
  file.warn = notes.sink();
  const StateCounts counts = interruptibly([&] { return label(input, output, file); });
  return nb::make_tuple(
      std::array{counts.outside, counts.on, counts.inside, counts.far, counts.invalid},
      to_texts(notes.lines));
}

nb::tuple classify_points_file(const Model& model, const nb::dict& given, double tolerance,
                               double max_distance, Report* report,
                               const std::vector<Triple>& stations, const Model* rooms,
                               const std::vector<std::string>& fields) {
  return label_file(given, [&](const auto& input, const auto& output, const FileOptions& file) {
    return classify_file(
        model, input, output,
        {tolerance, max_distance, report, file, to_vectors(stations), rooms, fields});
  });
}

nb::tuple explain_points_file(const Model& model, const nb::dict& given, const Report& report) {
  return label_file(given, [&](const auto& input, const auto& output, const FileOptions& file) {
    return explain_file(model, report, input, output, file);
  });
}

AlignOptions to_align_options(const std::vector<Triple>& stations, int dof,
                              const std::optional<Matrix>& start) {
  AlignOptions options{to_vectors(stations), dof};
  if (start) options.start = glm::make_mat4(start->data());
  return options;
}

nb::tuple alignment_tuple(const Alignment& found) {
  Matrix matrix;
  std::copy_n(glm::value_ptr(found.matrix), matrix.size(), matrix.begin());
  std::vector<Triple> loose(found.loose.size());
  std::ranges::transform(found.loose, loose.begin(), to_triple);
  return nb::make_tuple(matrix,
                        std::array{found.fit, found.rms, found.start_fit, found.next_best_fit,
                                   found.next_best_distance},
                        loose, to_texts(found.warnings));
}

nb::tuple align_points(const Model& model, const Rows& points, const std::vector<Triple>& stations,
                       int dof, const std::optional<Matrix>& start) {
  const Vectors vectors = view_of(points);
  const AlignOptions options = to_align_options(stations, dof, start);
  return alignment_tuple(interruptibly([&] { return align(model.scene, vectors, options); }));
}

nb::tuple align_points_file(const Model& model, const nb::dict& given,
                            const std::vector<std::filesystem::path>& inputs,
                            const std::vector<Triple>& stations, int dof,
                            const std::optional<Matrix>& start) {
  FileOptions file = to_file_options(given);
  Notes notes;
  file.warn = notes.sink();
  Alignment found = interruptibly(
      [&] { return align_files(model, inputs, to_align_options(stations, dof, start), file); });
  found.warnings.insert(found.warnings.begin(), notes.lines.begin(), notes.lines.end());
  return alignment_tuple(found);
}

}  // namespace

Codecs python_codecs() {
  const auto decode = [](const std::filesystem::path& path, const auto& warn) {
    return call_python(path, [&]() -> std::unique_ptr<ByteSource> {
      const nb::object decoded = nb::module_::import_("ifcsdf._codecs").attr("decode")(path);
      if (decoded.is_none()) return nullptr;
      for (const nb::handle note : decoded.attr("notes")) {
        warn(path.string() + ": " + nb::cast<std::string>(note));
      }
      return std::make_unique<DecodedSource>(path, decoded);
    });
  };
  const auto encode = [](const std::filesystem::path& path) {
    return call_python(path, [&]() -> std::unique_ptr<ByteSink> {
      const nb::object encoder = nb::module_::import_("ifcsdf._codecs").attr("encode")(path);
      return encoder.is_none() ? nullptr : std::make_unique<EncodingSink>(path, encoder);
    });
  };
  return {decode, encode};
}

void bind_files(nb::module_& module) {
  module.def("classify_file", classify_points_file, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("explain_file", explain_points_file);
  module.def("align", align_points, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("align_file", align_points_file, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none());
  nb::class_<EncodedFile>(module, "OutputFile")
      .def(nb::init<std::filesystem::path>())
      .def("write_at", [](const EncodedFile& file, std::uint64_t offset,
                          const nb::bytes& bytes) { file.sink->write_at(offset, view_of(bytes)); })
      .def("commit", [](const EncodedFile& file) { file.sink->commit(); });
}

}  // namespace ifcsdf::python
