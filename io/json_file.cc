#include "io/json_file.h"

#include <istream>
#include <optional>
#include <stdexcept>
#include <vector>

#include "absl/strings/str_join.h"

#include "io/file/buffered_file.h"
#include "io/store/checksum.h"

namespace weft {

namespace {

using OrderedJson = nlohmann::ordered_json;

class FileStreamBuffer final : public std::streambuf {
 public:
  explicit FileStreamBuffer(File file) : file_(std::move(file)) {}

  const absl::Status& status() const { return status_; }

 private:
  int_type underflow() override {
    const absl::StatusOr<size_t> size = file_.Read(room_.data(), room_.size());
    status_.Update(size.status());
    if (size.value_or(0) == 0) return traits_type::eof();
    setg(room_.data(), room_.data(), room_.data() + *size);
    return traits_type::to_int_type(room_[0]);
  }

  File file_;
  std::string room_ = std::string(kFileBufferBytes, '\0');
  absl::Status status_;
};

// Follows the parser, and counts the memory of what it keeps. Past `most_bytes`
// it keeps no more items, but counts on.
class JsonWatcher {
 public:
  JsonWatcher(const JsonScreen& screen, uint64_t most_bytes)
      : screen_(screen), most_bytes_(most_bytes) {}

  uint64_t bytes() const { return bytes_ + item_bytes_; }

  bool operator()(int depth, OrderedJson::parse_event_t event,
                  const OrderedJson& value) {
    using Event = OrderedJson::parse_event_t;
    // Copying and printing a document recurse.
    constexpr int kMostDepth = 2000;
    // With the slack of the vector that holds it.
    constexpr uint64_t kValueBytes = 24;
    constexpr uint64_t kAllocationBytes = 64;

    if (depth > kMostDepth) throw std::length_error("too deep");
    const bool ends = event == Event::array_end || event == Event::object_end;
    if (!ends) {
      item_bytes_ += kValueBytes + (value.is_number() ? 0 : kAllocationBytes);
      if (value.is_string())
        item_bytes_ += value.get_ref<const std::string&>().size();
    }
    if (list_depth_ && depth > *list_depth_) {
      const bool ends_item =
          depth == *list_depth_ + 1 && (ends || event == Event::value);
      return !ends_item || Keeps(value);
    }
    bytes_ += std::exchange(item_bytes_, 0);
    list_depth_.reset();
    if (event == Event::key) {
      keys_.resize(depth - 1);
      keys_.push_back(value);
    } else if (event == Event::array_start) {
      list_depth_ = depth;
      list_ = "/" + absl::StrJoin(keys_, "/");
    }
    return true;
  }

 private:
  bool Keeps(const OrderedJson& item) {
    const uint64_t bytes = std::exchange(item_bytes_, 0);
    if (screen_ && !screen_(list_, item)) return false;
    return (bytes_ += bytes) <= most_bytes_;
  }

  const JsonScreen& screen_;
  const uint64_t most_bytes_;
  uint64_t bytes_ = 0;
  uint64_t item_bytes_ = 0;
  std::vector<std::string> keys_;
  // Of the outermost list that the parser is in.
  std::optional<int> list_depth_;
  std::string list_;
};

constexpr std::string_view kChecksumKey = ",\n  \"checksum\": \"";

std::string WithSeal(std::string_view body) {
  return absl::StrFormat("%s%s%s\"\n}\n", body, kChecksumKey,
                         FingerprintText(Checksum(body)));
}

}  // namespace

absl::StatusOr<JsonDocument> ReadJson(const File& file, MemoryLedger& ledger,
                                      const JsonScreen& screen) {
  FileStreamBuffer buffer(file);
  std::istream stream(&buffer);
  JsonWatcher watcher(screen, ledger.available());
  JsonDocument document;
  try {
    document.json = OrderedJson::parse(stream, std::ref(watcher),
                                       /*allow_exceptions=*/false);
  } catch (const std::length_error&) {
    return InputError("%s: the file is damaged: it is nested too deeply",
                      file.name());
  }
  WEFT_RETURN_IF_ERROR(buffer.status());
  if (!document.json.is_object())
    return InputError("%s: the file is damaged: it is not JSON", file.name());
  WEFT_ASSIGN_OR_RETURN(document.memory,
                        ledger.Reserve(watcher.bytes(), file.name()));
  return document;
}

std::string SealedJson(const OrderedJson& object) {
  const std::string text = object.dump(2, ' ', /*ensure_ascii=*/false,
                                       OrderedJson::error_handler_t::replace);
  return WithSeal(std::string_view(text).substr(0, text.rfind('\n')));
}

bool HasIntactSeal(std::string_view text) {
  return text == WithSeal(text.substr(0, text.rfind(kChecksumKey)));
}

}  // namespace weft
