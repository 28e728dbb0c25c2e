#include "weft/nightly.h"

#include "tools/library/calls/call.h"
#include "tools/library/job/checked_options.h"
#include "tools/library/nightly/nightly_job.h"

namespace weft {

absl::StatusOr<NightlyInfo> RunNightly(const NightlyRequest& request,
                                       const Resources& resources) {
  if (!request.clustering.previous.empty())
    return UsageError(
        "a nightly job goes on from its own published result, and takes no "
        "other");
  NightlyJob job = {.folders = {request.directory},
                    .reading = TextsOf(request.reading),
                    .clustering = request.clustering,
                    .window = request.window,
                    .keep = request.keep,
                    .dropped_batches = request.drop_batches};
  return Call(
      resources, [&](Workspace& workspace) -> absl::StatusOr<NightlyInfo> {
        WEFT_ASSIGN_OR_RETURN(const NightlyOutcome night,
                              RunNightlyJob(workspace, job));
        const Intake& intake = night.intake;
        return NightlyInfo{intake.batch,    intake.taken,    intake.repeated,
                           intake.rejected, night.held_back, night.result,
                           night.summary,   night.is_stale};
      });
}

}  // namespace weft
