#include "weft/describe.h"

#include "tools/library/calls/call.h"
#include "tools/library/result/describer.h"

namespace weft {

absl::Status DescribeClusters(
    const DescribeRequest& request,
    const std::function<absl::Status(const ClusterDescription&)>& visit,
    const Resources& resources) {
  return Call(resources, [&](Workspace& workspace) -> absl::Status {
    WEFT_ASSIGN_OR_RETURN(const SavedResult saved,
                          SavedResult::Open(request.result, workspace.ledger(),
                                            SavedResult::Lists::kKept));
    return saved.Interpret(kSummaryFile, [&]() -> absl::Status {
      WEFT_ASSIGN_OR_RETURN(const Describer describer,
                            Describer::Create(workspace, saved, request));
      workspace.progress().End();
      for (size_t c = 0; c < describer.sizes().size(); ++c) {
        const ClusterDescription about = describer.Describe(c);
        if (about.size + about.other_size > 0)
          WEFT_RETURN_IF_ERROR(visit(about));
      }
      return absl::OkStatus();
    });
  });
}

}  // namespace weft
