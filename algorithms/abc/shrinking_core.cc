#include "algorithms/abc/shrinking_core.h"

namespace weft {

ShrinkingCore::ShrinkingCore(const Adjacency& similar, size_t mu,
                             PerSide<Range> constrained)
    : similar_(similar),
      mu_(mu),
      is_in_(similar.size(), true),
      degrees_(similar.size()),
      trials_(similar.size()),
      trial_degrees_(similar.size()) {
  std::vector<uint32_t> weak;
  for (const Side side : kSides) {
    for (uint32_t vertex = constrained[side].begin;
         vertex < constrained[side].end; ++vertex) {
      if ((degrees_[vertex] = similar[vertex].size()) < mu)
        weak.push_back(vertex);
    }
  }
  Remove(std::move(weak));
}

std::vector<uint32_t> ShrinkingCore::Around(uint32_t seed) {
  std::vector<uint32_t> tried = {seed};
  trials_[seed] = Trial::kFell;
  // The first to fall has a neighbour that is not yet tried, so each round adds
  // some.
  for (std::vector<uint32_t> fallen = tried; trials_[seed] == Trial::kFell;
       fallen = PeelAmong(tried)) {
    for (const uint32_t vertex : fallen) {
      for (const uint32_t other : similar_[vertex]) {
        if (!is_in_[other] || trials_[other] != Trial::kOutside) continue;
        trials_[other] = Trial::kStays;
        tried.push_back(other);
      }
    }
  }
  std::vector<uint32_t> core = {seed};
  trials_[seed] = Trial::kReached;
  for (size_t i = 0; i < core.size(); ++i) {
    for (const uint32_t other : similar_[core[i]]) {
      if (trials_[other] != Trial::kStays) continue;
      trials_[other] = Trial::kReached;
      core.push_back(other);
    }
  }
  for (const uint32_t vertex : tried) trials_[vertex] = Trial::kOutside;
  return core;
}

void ShrinkingCore::Remove(std::vector<uint32_t> vertices) {
  for (const uint32_t vertex : vertices) is_in_[vertex] = false;
  for (size_t i = 0; i < vertices.size(); ++i) {
    for (const uint32_t other : similar_[vertices[i]]) {
      if (!is_in_[other] || --degrees_[other] >= mu_) continue;
      is_in_[other] = false;
      vertices.push_back(other);
    }
  }
}

std::vector<uint32_t> ShrinkingCore::PeelAmong(
    const std::vector<uint32_t>& tried) {
  std::vector<uint32_t> fallen;
  for (const uint32_t vertex : tried) {
    trial_degrees_[vertex] = std::ranges::count_if(
        similar_[vertex],
        [&](uint32_t other) { return trials_[other] != Trial::kOutside; });
    trials_[vertex] =
        trial_degrees_[vertex] < mu_ ? Trial::kFell : Trial::kStays;
    if (trials_[vertex] == Trial::kFell) fallen.push_back(vertex);
  }
  for (size_t i = 0; i < fallen.size(); ++i) {
    for (const uint32_t other : similar_[fallen[i]]) {
      if (trials_[other] != Trial::kStays || --trial_degrees_[other] >= mu_)
        continue;
      trials_[other] = Trial::kFell;
      fallen.push_back(other);
    }
  }
  return fallen;
}

}  // namespace weft
