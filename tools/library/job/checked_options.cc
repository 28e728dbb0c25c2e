#include "tools/library/job/checked_options.h"

#include <filesystem>

#include "algorithms/run/methods.h"

namespace weft {
namespace {

bool IsInside(const std::string& file, const std::string& directory) {
  std::error_code error;
  const std::filesystem::path way = std::filesystem::relative(
      std::filesystem::absolute(file, error),
      std::filesystem::absolute(directory, error), error);
  return !way.empty() && *way.begin() != "..";
}

absl::StatusOr<Settings> ParseSettings(const ClusterRequest& request) {
  const auto parse_as_with = [&](size_t k) {
    return ParseMethodOptions(MethodMeant(request.method, k),
                              TextsOf(request.options));
  };
  absl::StatusOr<Settings> settings = parse_as_with(request.k);
  // The options may be right, and only -k missing or too much.
  if (!settings.ok() && parse_as_with(request.k == 0 ? 1 : 0).ok())
    return UsageError(
        "%s (the default method is leiden without -k, and auto with it)",
        settings.status().message());
  return settings;
}

absl::Status CheckRequest(const ClusterJob& job) {
  const ClusterRequest& request = job.request;
  const auto& [directory, arrays, table] = job.output;
  if (job.is_series() && !table.empty())
    return UsageError(
        "several %s make a result each, so they need a directory (-o)",
        job.ks.empty() ? "resolutions" : "k");
  if (job.is_series() && !request.previous.empty())
    return UsageError("--previous takes a single %s",
                      job.ks.empty() ? kResolutionName : "k");
  if (!(request.checkpoint_seconds >= 0))
    return UsageError("--checkpoint-every must be at least 0");
  if (!directory.empty() && !table.empty() && table != "-" &&
      IsInside(table, directory))
    return UsageError("the table cannot be inside the result's directory");
  if (request.previous.empty() && (request.max_moved || request.max_lost))
    return UsageError(
        "--max-moved and --max-lost need --previous, the result to compare "
        "with");
  for (const auto& [flag, limit] : {std::pair("--max-moved", request.max_moved),
                                    {"--max-lost", request.max_lost}}) {
    if (limit && !(*limit >= 0 && *limit <= 1))
      return UsageError("%s is a share, from 0 to 1", flag);
  }
  return absl::OkStatus();
}

absl::StatusOr<ClusterOptions> CheckOne(const ClusterJob& job,
                                        ClusterRequest request) {
  if (request.choose_k) {
    if (request.k > 0)
      return UsageError("-k auto cannot be given with a number");
    WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(request.method));
    if (method->use_of_k == UseOfK::kRefused ||
        method->use_of_k == UseOfK::kKeepsBest)
      return UsageError(
          "%s finds the number of clusters itself, and takes no -k auto",
          method->name);
    request.k = 1;
  }
  ClusterOptions options = {
      .method = MethodMeant(request.method, request.k),
      .k = request.k,
      .side = ToSide(request.side),
      .seed = request.seed,
      .profile = !job.output.directory.empty() || job.output.arrays,
      .confidence = request.confidence,
      .top = request.top};
  WEFT_ASSIGN_OR_RETURN(options.settings, ParseSettings(request));
  for (const size_t k : KsOf(job, options)) {
    WEFT_ASSIGN_OR_RETURN(const Method* method, ChooseMethod(options.WithK(k)));
    if (request.check == true)
      WEFT_RETURN_IF_ERROR(RequirePartition(*method, "--check"));
  }
  if (options[kNested] && job.ks.size() < 2)
    return UsageError("--nested needs several k, such as -k 12,100");
  if (!options.profile && (request.top > 0 || !request.left_names.empty() ||
                           !request.right_names.empty()))
    return UsageError(
        "--top, --left-names and --right-names go into a result, so they need "
        "-o");
  WEFT_RETURN_IF_ERROR(CheckTop(request.top));
  return options;
}

}  // namespace

std::map<std::string, std::string> TextsOf(const NamedOptions& options) {
  std::map<std::string, std::string> texts;
  for (const auto& [name, value] : options) texts[name] = value.text();
  return texts;
}

absl::StatusOr<std::vector<ClusterOptions>> CheckedOptions(
    const ClusterJob& job) {
  std::vector<ClusterOptions> all(std::max<size_t>(job.resolutions.size(), 1));
  for (size_t i = 0; i < all.size(); ++i) {
    ClusterRequest request = job.request;
    if (!job.resolutions.empty())
      request.options[kResolutionName] = job.resolutions[i];
    WEFT_ASSIGN_OR_RETURN(all[i], CheckOne(job, std::move(request)));
  }
  WEFT_RETURN_IF_ERROR(CheckRequest(job));
  return all;
}

std::vector<size_t> KsOf(const ClusterJob& job, const ClusterOptions& options) {
  return job.ks.empty() ? std::vector<size_t>{options.k} : job.ks;
}

absl::Status CheckTop(uint64_t top) {
  constexpr uint64_t kMostTop = 100;
  return top <= kMostTop ? absl::OkStatus()
                         : UsageError("--top must be at most %d", kMostTop);
}

}  // namespace weft
