// hMETIS hypergraphs: "hyperedges vertices [code]", then a line of vertices for
// each hyperedge. The hyperedges are left. Vertices' weights are not used.

#include <algorithm>
#include <set>

#include "io/read/formats/counted_rows.h"
#include "io/read/formats/formats.h"

namespace weft {
namespace {

// The code's last digit says that hyperedges have weights, and its first that
// vertices do.
std::optional<RowsHeader> HypergraphHeader(const std::vector<uint64_t>& sizes) {
  const uint64_t code = sizes.size() == 3 ? sizes[2] : 0;
  if (sizes.size() < 2 || sizes.size() > 3 || code % 10 > 1 || code / 10 > 1)
    return std::nullopt;
  return RowsHeader{.format = "hMETIS",
                    .shape = {sizes[0], sizes[1]},
                    .has_row_weights = code % 10 == 1,
                    .trailing_lines = code >= 10 ? sizes[1] : 0};
}

bool IsHmetis(const TextSample& text) {
  const CountedSample sample(text);
  const std::optional<RowsHeader> header = HypergraphHeader(sample.sizes);
  if (!header || sample.rows.size() < 2) return false;
  const uint64_t lines = header->shape.left + header->trailing_lines;
  // A file that is cut short has to be long enough to tell.
  const bool has_all = text.is_whole && sample.rows.size() == lines;
  if (!has_all && (sample.rows.size() >= lines || sample.rows.size() < 20))
    return false;
  std::set<size_t> lengths;
  size_t words_in_all = 0;
  for (size_t row = 0;
       row < std::min<uint64_t>(sample.rows.size(), header->shape.left);
       ++row) {
    const auto& words = sample.rows[row];
    std::set<uint64_t> seen;
    for (size_t i = header->has_row_weights ? 1 : 0; i < words.size(); ++i) {
      const uint64_t vertex = ParseCount(words[i]).value_or(0);
      if (vertex - 1 >= header->shape.right || !seen.insert(vertex).second)
        return false;
    }
    if (!words.empty()) lengths.insert(words.size());
    words_in_all += words.size();
  }
  // METIS has the same header for a graph whose neighbours and weights
  // alternate.
  if (lengths.empty() ||
      (header->has_row_weights && words_in_all == 4 * header->shape.right &&
       std::ranges::all_of(lengths,
                           [](size_t length) { return length % 2 == 0; })))
    return false;
  // Rows of one length may be edges, or a dense matrix.
  const size_t length = *lengths.begin();
  return lengths.size() > 1
             ? *lengths.rbegin() > 2
             : length > sample.sizes.size() && (has_all || length > 3) &&
                   length + 1 < header->shape.right;
}

OpenedReader OpenHmetis(Workspace& /*workspace*/, LineStream lines,
                        const ReadOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> sizes, ReadSizes(lines));
  const std::optional<RowsHeader> header = HypergraphHeader(sizes);
  if (!header)
    return lines.At(1,
                    InputError("expected the numbers of hyperedges and "
                               "vertices, and perhaps the code 1, 10 or 11"));
  return OpenCountedRows(std::move(lines), options, *header);
}

}  // namespace

const TextFormat kHmetisFormat = {
    .name = "hmetis", .recognises = IsHmetis, .open = OpenHmetis};

}  // namespace weft
