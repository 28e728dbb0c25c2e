// What a Store works out about its graph when it is first asked.

#include <algorithm>
#include <array>
#include <vector>

#include "io/parallel/own_lines.h"
#include "io/parallel/share_out.h"
#include "io/status.h"
#include "io/store/block_reader.h"
#include "io/store/store.h"
#include "io/store/vertex_runs.h"

namespace weft {

absl::StatusOr<const DegreeProfile*> Store::Degrees(Side side) const {
  if (degrees_[side]) return degrees_[side].get();
  struct alignas(kOwnLines) Part {
    std::array<uint32_t, 64> of_few;  // By their number of edges.
    std::vector<uint32_t> of_others;
    double squared_weights;
  };
  auto profile = std::make_shared<DegreeProfile>();
  VertexRuns runs(*workspace_, Records(VerticesFile(side)), vertices(side));
  std::vector<Part> parts(runs.slots());
  const auto count = [&](size_t slot, Range, std::span<VertexRecord> records) {
    Part& part = parts[slot] = {};
    for (const auto [degree, neighbours, component] : records) {
      if (neighbours < part.of_few.size()) {
        ++part.of_few[neighbours];
      } else {
        part.of_others.push_back(neighbours);
      }
      part.squared_weights += degree * degree / std::max(neighbours, 1U);
    }
    std::ranges::sort(part.of_others);
    return absl::OkStatus();
  };
  const auto merge = [&](size_t slot, Range, std::span<VertexRecord>) {
    const Part& part = parts[slot];
    for (uint32_t edges = 0; edges < part.of_few.size(); ++edges) {
      if (part.of_few[edges] > 0)
        profile->vertices[edges] += part.of_few[edges];
    }
    for (auto first = part.of_others.begin(); first != part.of_others.end();) {
      const auto end = std::upper_bound(first, part.of_others.end(), *first);
      profile->vertices[*first] += end - first;
      first = end;
    }
    profile->squared_weights += part.squared_weights;
    return absl::OkStatus();
  };
  WEFT_RETURN_IF_ERROR(runs.ForEach(count, merge));
  return (degrees_[side] = std::move(profile)).get();
}

absl::StatusOr<WeightProfile> Store::Weights() const {
  if (weights_) return *weights_;
  constexpr size_t kBlocks = 4;
  constexpr size_t kWeightsPerBlock = 16384;
  const size_t count = std::min(kBlocks, blocks().size());
  const size_t step =
      CeilDiv(std::ranges::max(blocks(), {}, &BlockRecord::edges).edges,
              kWeightsPerBlock);
  // Plans ask for this before they can say what budget a job needs, so one
  // reader is never refused.
  const uint64_t footprint = BlockReader::Footprint(*this);
  const size_t workers = std::min(
      count,
      workspace_->SlotsWithin(workspace_->ledger().available(), footprint));
  WEFT_RETURN_IF_ERROR(workspace_->ledger().Require(
      std::min(workers * footprint, workspace_->ledger().available()),
      "more threads"));
  MemoryLedger ledger((workers + 1) * footprint);

  std::vector<std::vector<float>> samples(count);
  WEFT_RETURN_IF_ERROR(
      ShareOut(*workspace_, workers, count, [&](size_t /*worker*/, size_t i) {
        WEFT_ASSIGN_OR_RETURN(BlockReader reader,
                              BlockReader::Create(*this, ledger));
        size_t edge = 0;
        return reader.Read(blocks()[i * blocks().size() / count],
                           {0, stripes().size()}, /*keep=*/false,
                           [&](const Tile& tile) {
                             for (; edge < tile.edges; edge += step)
                               samples[i].push_back(tile.weights[edge]);
                             edge -= tile.edges;
                           });
      }));
  std::vector<float> all;
  for (const std::vector<float>& sample : samples)
    all.insert(all.end(), sample.begin(), sample.end());
  WeightProfile& profile = weights_.emplace();
  if (all.empty()) return profile;
  for (const double weight : all)
    profile.mean_square += weight * weight / static_cast<double>(all.size());
  const auto middle = all.begin() + std::ssize(all) / 2;
  std::ranges::nth_element(all, middle);
  profile.median = *middle;
  return profile;
}

}  // namespace weft
