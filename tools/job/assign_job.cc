#include "tools/job/assign_job.h"

#include "io/system/output_file.h"
#include "tools/result/model_file.h"

namespace weft {

absl::Status RunAssignJob(Workspace& workspace, const AssignJob& job) {
  WEFT_ASSIGN_OR_RETURN(const SavedResult result,
                        SavedResult::Open(job.result));
  WEFT_ASSIGN_OR_RETURN(ModelReader reader,
                        ModelReader::Open(result, workspace.ledger()));
  std::unique_ptr<OutputFile> table;
  if (!job.table.empty()) {
    WEFT_ASSIGN_OR_RETURN(table, OutputFile::Begin(job.table, job.force));
  }
  ConvertOptions input = job.input;
  input.is_fragment = true;
  WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, input));
  WEFT_ASSIGN_OR_RETURN(
      const Plan plan,
      MakePlan(workspace, store, ModelDemand(store, reader.scoring())));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, store, plan));
  WEFT_ASSIGN_OR_RETURN(const Model model, reader.Load(engine));
  WEFT_ASSIGN_OR_RETURN(const Labels labels,
                        ApplyModel(engine, model, reader.side()));
  const SideLabels assigned = {reader.side(), &labels};
  return table ? PublishLabels(engine, assigned, *table)
               : ForEachLabel(engine, assigned, job.visitor);
}

}  // namespace weft
