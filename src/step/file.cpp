#include "step/file.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>
#include <limits>
#include <map>

#include "base/assert.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "base/text.h"
#include "ifcsdf/error.h"
#include "step/scanner.h"

namespace ifcsdf::step {
namespace {

constexpr std::size_t max_uint32 = std::numeric_limits<std::uint32_t>::max();

/// Numbers the distinct keywords. A small cache spares nearly every record the search.
class KeywordTable {
 public:
  explicit KeywordTable(std::vector<std::string_view>& keywords) : keywords_{keywords} {
    keywords_.emplace_back();
    numbers_[{}] = 0;
  }

  std::uint32_t number(std::string_view keyword) {
    std::uint32_t& recent = recent_[hash(keyword) % recent_.size()];
    if (keywords_[recent] != keyword) {
      const auto [entry, is_new] = numbers_.try_emplace(keyword, keywords_.size());
      if (is_new) keywords_.push_back(keyword);
      recent = entry->second;
    }
    return recent;
  }

 private:
  static std::size_t hash(std::string_view keyword) {
    std::uint64_t tail = 0;
    if (keyword.size() >= 8) std::memcpy(&tail, &keyword[keyword.size() - 8], 8);
    return (tail + keyword.size()) * 0x9E3779B97F4A7C15 >> 48;
  }

  std::vector<std::string_view>& keywords_;
  std::map<std::string_view, std::uint32_t> numbers_;
  std::array<std::uint32_t, 4096> recent_{};
};

Record read_record(std::string_view statement, KeywordTable& keywords, const Scanner& scanner) {
  IFCSDF_EXPECT(statement.starts_with('#') && statement.ends_with(';'));
  const char* end = statement.data() + statement.size();
  std::uint64_t id = 0;
  const auto [after_id, error] = std::from_chars(statement.data() + 1, end, id);
  if (error != std::errc{}) scanner.fail("an entity number is missing or does not fit in 64 bits");
  const std::string_view rest = trimmed({after_id, end});
  const std::size_t bracket = rest.find('(');
  if (rest[0] != '=' || bracket == rest.npos ||
      !trimmed(rest.substr(0, rest.size() - 1)).ends_with(')')) {
    scanner.fail("record #" + std::to_string(id) + " is not of the form #1=NAME(...);");
  }
  if (rest.size() > max_uint32) scanner.fail("a record is past the limit of 4 GiB");
  return {id, &rest[bracket], static_cast<std::uint32_t>(rest.size() - bracket),
          keywords.number(trimmed(rest.substr(1, bracket - 1)))};
}

/// Records that one thread has read ahead, from a line that looked like the start of one. That line
/// may lie in a string or a comment, so they count only if the scan from the top arrives there.
struct Run {
  std::size_t start = std::string_view::npos;
  std::size_t end = 0;
  std::vector<Record> records;
  std::vector<std::string_view> keywords;

  /// It stops at anything but a plain record, and leaves that to the scan from the top.
  void read(std::string_view text, std::size_t from, std::size_t to) {
    const std::size_t line = text.substr(0, to).find("\n#", from);
    if (line == text.npos) return;
    start = end = line + 1;
    // It may look a little past its own text, to finish the last record.
    const std::string_view window = text.substr(start, to - start + (to - from) / 4);
    std::deque<std::string> copies;
    Scanner scanner{window, copies};
    KeywordTable table{keywords};
    records.reserve((to - from) / 48);
    try {
      while (scanner.rest().starts_with('#') && scanner.rest().data() <= text.data() + to) {
        const std::string_view statement = scanner.next();
        if (!copies.empty() || scanner.saw_line_comment()) break;
        const Record record = read_record(statement, table, scanner);
        if (record.keyword == 0) break;
        records.push_back(record);
        end = statement.data() + statement.size() - text.data();
      }
    } catch (const Error&) {
      return;  // The scan from the top meets it too, and knows the line.
    }
  }
};

std::vector<Run> read_runs(std::string_view text) {
  std::vector<Run> runs(text.size() / File::run_size);
  for_each_index(0, runs.size(), [&](std::size_t i) {
    runs[i].read(text, i * File::run_size,
                 i + 1 < runs.size() ? (i + 1) * File::run_size : text.size());
  });
  std::erase_if(runs, [](const Run& run) { return run.records.empty(); });
  return runs;
}

void append(Run run, KeywordTable& keywords, std::vector<Record>& records) {
  std::vector<std::uint32_t> numbers;
  for (const std::string_view keyword : run.keywords) numbers.push_back(keywords.number(keyword));
  for (Record& record : run.records) record.keyword = numbers[record.keyword];
  records.insert(records.end(), run.records.begin(), run.records.end());
}

std::string schema_name(Value parameters) {
  while (parameters.is_list()) parameters = parameters.first();
  return upper_case(trimmed(parameters.text().value_or(Text{}).utf8));
}

std::string time_stamp_in(Value parameters) {
  if (!parameters.is_list() || parameters.first().at_end()) return {};
  return parameters.first().next().text().value_or(Text{}).utf8;
}

bool is_next(Scanner& scanner, std::string_view word) {
  return equal_ignoring_case(scanner.rest().substr(0, word.size()), word);
}

/// Anything else after the end, such as padding or a signature, does no harm.
void refuse_second_file(Scanner& scanner) {
  const std::string tail = upper_case(scanner.rest().substr(0, 256));
  if (tail.find("ISO-10303-21;", tail.starts_with("END-") ? 5 : 0) != tail.npos) {
    scanner.fail("a second file is joined to the end of the first: save each by itself");
  }
}

}  // namespace

File::File(std::string_view text, ClassDepth depth_of) {
  Scanner scanner{text, copies_};
  if (!is_next(scanner, "ISO-10303-21")) {
    stray_bytes_ = upper_case(text.substr(0, 256)).find("ISO-10303-21;");
    if (stray_bytes_ == text.npos) {
      throw Error{"not an IFC file: it does not begin with ISO-10303-21"};
    }
    scanner.skip_to(stray_bytes_);
  }
  KeywordTable keywords{keywords_};
  records_.reserve(text.size() / 48);
  prefer_huge_pages(records_.data(), records_.capacity() * sizeof(Record));
  std::vector<Run> runs = read_runs(text);
  auto run = runs.begin();
  bool in_data = false;
  while (in_data || !is_next(scanner, "END-ISO-10303-21")) {
    const std::size_t at = text.size() - scanner.rest().size();
    while (run != runs.end() && run->start < at) ++run;
    if (run != runs.end() && run->start == at) {
      scanner.skip_to(run->end);
      append(std::move(*run++), keywords, records_);
      continue;
    }
    const std::string_view statement = scanner.next();
    if (statement[0] == '#') {
      Record& record = records_.emplace_back(read_record(statement, keywords, scanner));
      if (!keywords_[record.keyword].empty() || depth_of == nullptr) continue;
      if (const auto simple = simple_instance({record.text, record.size}, depth_of)) {
        copies_.push_back('#' + std::to_string(record.id) + '=' + *simple + ';');
        record = read_record(copies_.back(), keywords, scanner);
      }
      continue;
    }
    const std::size_t word_end = statement.find_first_of("(;");
    const std::string word = upper_case(trimmed(statement.substr(0, word_end)));
    if (word == "END-ISO-10303-21") break;
    if (word == "FILE_SCHEMA") {
      schema_ = schema_name(Value{statement.substr(word_end)});
    } else if (word == "FILE_NAME") {
      time_stamp_ = time_stamp_in(Value{statement.substr(word_end)});
    } else if (word == "DATA" || word == "ENDSEC") {
      in_data = word == "DATA";
    } else if (in_data && statement.size() > 1) {
      scanner.fail("expected a record, found \"" + abridged(statement, 40) + '"');
    }
  }
  has_line_comments_ = scanner.saw_line_comment();
  refuse_second_file(scanner);
  if (records_.size() >= max_uint32) throw Error{"the file is past the limit of 2^32 records"};
  sort_records();
  tabulate_ids();
}

void File::sort_records() {
  if (std::ranges::adjacent_find(records_, std::greater_equal{}, &Record::id) == records_.end()) {
    return;
  }
  std::ranges::stable_sort(records_, {}, &Record::id);
  std::size_t count = 0;
  for (const Record& record : records_) {
    if (count > 0 && records_[count - 1].id == record.id) {
      const Record& earlier = records_[--count];
      const bool same = earlier.keyword == record.keyword && earlier.size == record.size &&
                        std::memcmp(earlier.text, record.text, record.size) == 0;
      if (!same) repeated_ids_.push_back(record.id);
    }
    records_[count++] = record;
  }
  records_.resize(count);
}

// Numbers are usually dense, so that a bucket holds one record and a look-up needs no search.
void File::tabulate_ids() {
  IFCSDF_EXPECT(std::ranges::is_sorted(records_, {}, &Record::id));
  if (records_.empty()) return;
  const std::uint64_t lowest = records_.front().id;
  const std::uint64_t range = records_.back().id - lowest;
  while (range >> bucket_shift_ > 4 * records_.size()) ++bucket_shift_;
  first_in_bucket_.resize((range >> bucket_shift_) + 2, records_.size());
  std::size_t bucket = 0;
  for (std::uint32_t i = 0; i < records_.size(); ++i) {
    while (bucket <= (records_[i].id - lowest) >> bucket_shift_) first_in_bucket_[bucket++] = i;
  }
}

const Record* File::find(std::uint64_t id) const {
  if (records_.empty() || id < records_.front().id || id > records_.back().id) return nullptr;
  const std::size_t bucket = (id - records_.front().id) >> bucket_shift_;
  const Record* found = &records_[first_in_bucket_[bucket]];
  if (found->id == id) return found;
  const Record* end = records_.data() + first_in_bucket_[bucket + 1];
  found = std::ranges::lower_bound(found, end, id, {}, &Record::id);
  return found != end && found->id == id ? found : nullptr;
}

}  // namespace ifcsdf::step
