#include <mutex>

#include "base/output_file.h"
#include "cli/command.h"
#include "cli/values.h"
#include "python/bindings.h"
#include "python/keyword.h"
#include "survey/file_job.h"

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

class DecodedSource final : public points::Source {
 public:
  DecodedSource(const std::filesystem::path& path, const nb::object& decoded)
      : size_{nb::cast<std::uint64_t>(decoded.attr("size"))}, codec_{path, decoded} {}

  std::size_t read(std::span<char> buffer) override {
    return codec_.with([&](const nb::object& decoded) {
      return view_of(nb::cast<nb::bytes>(decoded.attr("read")(buffer.size())))
          .copy(buffer.data(), buffer.size());
    });
  }

  [[nodiscard]] std::uint64_t size() const override { return size_; }

 private:
  std::uint64_t size_;
  Codec codec_;
};

class EncodingSink final : public points::Sink {
 public:
  EncodingSink(const std::filesystem::path& path, const nb::object& encoder)
      : codec_{path, encoder} {}

  void write(std::string_view bytes) override {
    codec_.with([&](const nb::object& encoder) {
      encoder.attr("write")(nb::bytes{bytes.data(), bytes.size()});
    });
  }

  void end_rows() override { call("end_rows"); }
  void rewrite_header(std::string_view /*bytes*/) override {}  // The encoder counts for itself.
  void commit() override { call("commit"); }

 private:
  void call(const char* method) {
    codec_.with([&](const nb::object& encoder) { encoder.attr(method)(); });
  }

  Codec codec_;
};

points::Codecs python_codecs() {
  const auto open = [](const std::filesystem::path& path, const points::Warn& warn) {
    std::unique_ptr<points::Source> source =
        call_python(path, [&]() -> std::unique_ptr<points::Source> {
          const nb::object decoded = nb::module_::import_("ifcsdf._codecs").attr("decode")(path);
          if (decoded.is_none()) return nullptr;
          for (const nb::handle note : decoded.attr("notes")) {
            warn(path.string() + ": " + nb::cast<std::string>(note));
          }
          return std::make_unique<DecodedSource>(path, decoded);
        });
    return source ? std::move(source) : points::open_file(path);
  };
  const auto create = [](const std::filesystem::path& path) {
    std::unique_ptr<points::Sink> sink = call_python(path, [&]() -> std::unique_ptr<points::Sink> {
      const nb::object encoder = nb::module_::import_("ifcsdf._codecs").attr("encode")(path);
      return encoder.is_none() ? nullptr : std::make_unique<EncodingSink>(path, encoder);
    });
    return sink ? std::move(sink) : points::create_file(path);
  };
  return {open, create};
}

int run_command(const nb::list& arguments) {
  std::vector<std::string> words;
  for (const nb::handle argument : arguments) {
    words.emplace_back(view_of(nb::cast<nb::bytes>(argument)));
  }
  return without_gil([&] { return cli::run(words, python_codecs()); });
}

survey::FileJob to_job(const nb::dict& given) {
  const auto text = [&](const char* name) { return nb::cast<std::string>(given[name]); };
  const auto mark = [&](const char* name, char (*parse)(std::string_view)) {
    return text(name).empty() ? '\0' : for_keyword(name, [&] { return parse(text(name)); });
  };
  survey::FileJob job{nb::cast<std::filesystem::path>(given["input"]),
                      nb::cast<std::filesystem::path>(given["output"])};
  if (!text("units").empty()) job.frame.unit = survey::parse_unit(text("units"));
  job.frame.transform = glm::make_mat4(nb::cast<Matrix>(given["transform"]).data());
  survey::check_transform(job.frame.transform);
  job.frame.on_map = text("frame") == "map";
  job.reading.columns = nb::cast<std::vector<std::string>>(given["columns"]);
  job.reading.separator = mark("separator", cli::parse_separator);
  job.reading.decimal = mark("decimal", cli::parse_decimal);
  job.codecs = python_codecs();
  return job;
}

nb::tuple classify_points_file(const Model& model, const nb::dict& given, double tolerance,
                               double max_distance, Report* report) {
  survey::FileJob job = to_job(given);
  std::mutex mutex;
  std::vector<std::string> warnings;
  job.reading.warn = [&](const std::string& line) {
    const std::scoped_lock lock{mutex};
    warnings.push_back(line);
  };
  survey::StateCounts counts{};
  interruptibly([&](const Checkpoint& checkpoint) {
    job.progress = [&](double) { checkpoint(); };
    counts = survey::classify_file(model, job, {tolerance, max_distance},
                                   [&](Vectors points, std::span<const Label> labels) {
                                     if (report != nullptr) report->add(points, labels);
                                   });
  });
  return nb::make_tuple(counts, to_texts(warnings));
}

}  // namespace

void bind_files(nb::module_& module) {
  module.def("run_command", run_command);
  module.def("classify_file", classify_points_file, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none());
  nb::class_<OutputFile>(module, "OutputFile")
      .def(nb::init<std::filesystem::path>())
      .def("write_at", [](OutputFile& file, std::uint64_t offset,
                          const nb::bytes& bytes) { file.write_at(offset, view_of(bytes)); })
      .def("commit", &OutputFile::commit);
}

}  // namespace ifcsdf::python
