#include "io/labels/own_table.h"

#include "io/read/table/field_splitter.h"

namespace weft {
namespace {

class OwnTableReader final : public TextReader {
 public:
  OwnTableReader(LineStream lines, const ReadOptions& options)
      : TextReader(std::move(lines), options) {}

  std::string Describe() const override { return "table of labels"; }

  absl::Status Parse(Chunk& chunk) const override {
    FieldSplitter splitter{Dialect()};
    return ForEachRecord(chunk, [&](std::string_view& rest) {
      const bool is_comment = rest.starts_with('#');
      const bool is_whole =
          splitter.Split(rest) == FieldSplitter::Outcome::kWhole;
      const std::vector<std::string_view>& fields = splitter.fields();
      if (fields.empty() || (is_comment && fields.size() == 1))
        return absl::OkStatus();
      if (!is_whole || fields.size() < 2)
        return InputError("the line is not an id, a tab and a cluster");
      if (fields[0] == "id" && fields[1] == "cluster") return absl::OkStatus();
      return chunk.edges.Add(fields[0], fields[1], 1);
    });
  }

 private:
  size_t WholeRecords(std::string_view lines) const override {
    return WholeRecordsOf({}, lines);
  }
};

}  // namespace

bool IsOwnTable(const TextSample& sample) {
  return sample.text.starts_with(kLabelsHeader) ||
         sample.text.starts_with(kConfidenceHeader);
}

OpenedReader OpenOwnTable(LineStream lines, const ReadOptions& options) {
  return std::make_unique<OwnTableReader>(std::move(lines), options);
}

}  // namespace weft
