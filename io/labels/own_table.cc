#include "io/labels/own_table.h"

#include "io/read/table/field_splitter.h"
#include "io/read/text.h"

namespace weft {
namespace {

class OwnTableReader final : public TextReader {
 public:
  // If `numbers` is set, it gets the third column.
  OwnTableReader(LineStream lines, const ReadOptions& options,
                 std::vector<float>* numbers = nullptr)
      : TextReader(std::move(lines), options), numbers_(numbers) {}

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
      if (numbers_ != nullptr) {
        const std::optional<double> value =
            ParseNumber(fields.size() > 2 ? fields[2] : "");
        if (!value) return InputError("the line lacks its third column");
        numbers_->push_back(static_cast<float>(*value));
      }
      return chunk.edges.Add(fields[0], fields[1], 1);
    });
  }

 private:
  size_t WholeRecords(std::string_view lines) const override {
    return WholeRecordsOf({}, lines);
  }

  std::vector<float>* const numbers_;
};

}  // namespace

bool IsOwnTable(const TextSample& sample) {
  return sample.text.starts_with(kLabelsHeader) ||
         sample.text.starts_with(kConfidenceHeader) ||
         sample.text.starts_with(kSharesHeader);
}

OpenedReader OpenOwnTable(LineStream lines, const ReadOptions& options) {
  return std::make_unique<OwnTableReader>(std::move(lines), options);
}

absl::StatusOr<std::vector<float>> ReadThirdColumn(Workspace& workspace,
                                                   const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(InputStream input, InputStream::Open(path, workspace));
  WEFT_ASSIGN_OR_RETURN(const std::string_view head,
                        input.Peek(kConfidenceHeader.size()));
  std::vector<float> numbers;
  if (!head.starts_with(kConfidenceHeader) && !head.starts_with(kSharesHeader))
    return numbers;
  OwnTableReader reader(LineStream(std::move(input)), {}, &numbers);
  for (Chunk chunk;; chunk.edges.Clear()) {
    WEFT_ASSIGN_OR_RETURN(const bool more, reader.Next(chunk));
    if (!more) return numbers;
    WEFT_RETURN_IF_ERROR(reader.Parse(chunk));
  }
}

}  // namespace weft
