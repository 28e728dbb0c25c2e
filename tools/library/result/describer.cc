#include "tools/library/result/describer.h"

#include <cmath>

#include "algorithms/describe/description.h"

namespace weft {
namespace {

std::optional<double> NumberIn(const Summary& value) {
  return value.is_null() ? std::nullopt : std::optional(value.get<double>());
}

}  // namespace

absl::StatusOr<Describer> Describer::Create(Workspace& workspace,
                                            const SavedResult& result,
                                            const DescribeRequest& request) {
  Describer describer(result);
  result.summary()
      .at("cluster_sizes")
      .at(SideName(result.side()))
      .get_to(describer.sizes_);
  WEFT_ASSIGN_OR_RETURN(
      describer.names_,
      NamesFor(workspace, {request.left_names, request.right_names},
               result.side(), result.summary()));
  if (request.cluster_names.empty()) return describer;
  for (size_t c = 0;
       c < std::min(describer.sizes_.size(), kMostDescribedClusters); ++c)
    describer.cluster_names_[std::to_string(c)];
  WEFT_RETURN_IF_ERROR(
      ReadNames(workspace, request.cluster_names, describer.cluster_names_));
  return describer;
}

std::string Describer::NameOf(size_t cluster) const {
  constexpr size_t kVerticesInName = 3;
  if (const auto given = cluster_names_.find(std::to_string(cluster));
      given != cluster_names_.end() && !given->second.empty())
    return given->second;
  const Summary& ids = Entry("/characteristic", cluster);
  std::string name;
  for (size_t i = 0; i < std::min(ids.size(), kVerticesInName); ++i)
    name +=
        (i == 0 ? "" : ", ") + Named(Other(result_->side()), ids.at(i)).name;
  return name;
}

ClusterDescription Describer::Describe(size_t cluster) const {
  const Side side = result_->side();
  ClusterDescription about = {
      .cluster = static_cast<int32_t>(cluster),
      .name = NameOf(cluster),
      .size = sizes_[cluster],
      .share = static_cast<double>(sizes_[cluster]) /
               static_cast<double>(result_->vertices(side)),
      .other_size = result_->summary()
                        .at("cluster_sizes")
                        .at(SideName(Other(side)))
                        .at(cluster),
      .stability = NumberIn(Entry("/check/stability", cluster)),
      .held_out_lift = NumberIn(Entry("/check/lift", cluster))};
  const Summary& reach = Entry("/reach", cluster);
  for (const Summary& id : Entry("/characteristic", cluster)) {
    const size_t i = about.characteristic.size();
    CharacteristicVertex& trait = about.characteristic.emplace_back(
        CharacteristicVertex{Named(Other(side), id)});
    if (reach.is_null()) continue;
    trait.reach = reach.at(i);
    trait.lift = NumberIn(Entry("/lift", cluster).at(i)).value_or(INFINITY);
  }
  for (const Summary& id :
       Entry(result_->summary().contains("typical") ? "/typical" : "/heaviest",
             cluster))
    about.typical.push_back(Named(side, id));
  for (const Summary& tie : Entry("/nearest", cluster))
    about.nearest.push_back({tie.at("cluster"), tie.at("share")});
  if (const Summary& parent = Entry("/nesting/parents", cluster);
      !parent.is_null())
    about.parent = parent;
  return about;
}

const Summary& Describer::Entry(const char* list, size_t cluster) const {
  static const Summary kNone;
  const Summary::json_pointer place = Summary::json_pointer(list) / cluster;
  return result_->summary().contains(place) ? result_->summary().at(place)
                                            : kNone;
}

NamedVertex Describer::Named(Side side, const std::string& id) const {
  const auto name = names_[side].find(id);
  return {id, name == names_[side].end() ? id : name->second};
}

}  // namespace weft
