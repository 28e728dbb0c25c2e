#include "tools/library/job/embed_job.h"

#include "algorithms/hope/hop_embedding.h"
#include "algorithms/run/methods.h"
#include "algorithms/spectral/components.h"
#include "engine/spectral/svd.h"
#include "io/file/output_directory.h"
#include "tools/library/result/embedding_directory.h"

namespace weft {

OptionList EmbeddingOptions() {
  OptionList options = HopOptions();
  options.push_back(&kPowerIterations);
  return options;
}

absl::Status RunEmbedJob(Workspace& workspace, EmbedJob job) {
  ClusterOptions options = job.options;
  if (options.k == 0) options.k = CeilDiv(options[kBeta].value_or(0), 5);
  if (options.k == 0)
    return UsageError("embed needs --beta, the number of dimensions, or -k");
  WEFT_RETURN_IF_ERROR(CheckHopOptions(options));
  WEFT_ASSIGN_OR_RETURN(
      const auto output,
      OutputDirectory::Begin(job.directory, job.force, IsEmbeddingDirectory));
  FoundColumns found;
  job.input.found_columns = &found;
  WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, job.input));
  options.k = std::min(options.k, store.vertices(options.side));
  WEFT_ASSIGN_OR_RETURN(
      const Plan plan,
      MakePlan(workspace, store, HopEmbeddingDemand(store, options)));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, store, plan));
  WEFT_ASSIGN_OR_RETURN(
      const Components components,
      SurveyComponents(engine, options.side, options.k, /*k_is_given=*/false));
  WEFT_ASSIGN_OR_RETURN(const TallMatrix embedding,
                        HopEmbedding(engine, options, components.labels));
  WarnIfUnconverged(engine);
  const Parameters parameters = ParametersOf(
      EmbeddingOptions(), options.settings, HopParameters(store, options));
  WEFT_RETURN_IF_ERROR(
      WriteEmbedding(engine, options, parameters, embedding, found, *output));
  return output->Publish();
}

}  // namespace weft
