#include "tools/job/earlier_labels.h"

#include "engine/random.h"
#include "engine/rows.h"
#include "io/labels/store_labels.h"
#include "io/read/text.h"

namespace weft {

absl::StatusOr<EarlierLabels> ReadEarlierLabels(Engine& engine,
                                                const SavedResult& saved,
                                                const ClusterOptions& options) {
  engine.BeginPhase("read previous");
  const std::string path = saved.PathOf(LabelsFile(options.side));
  ClusterNumbers names;
  WEFT_ASSIGN_OR_RETURN(StoreLabels read,
                        ReadStoreLabels(engine.workspace(), engine.store(),
                                        options.side, path, names));
  std::vector<int32_t> numbers(names.size());
  for (const auto& [name, index] : names) {
    const std::optional<uint64_t> number = ParseCount(name);
    if (!number || *number >= saved.numbers())
      return InputError("%s: %s is not one of the result's clusters", path,
                        Quoted(name));
    numbers[index] = static_cast<int32_t>(*number);
  }
  if (read.listed != saved.vertices(options.side))
    return InputError("%s: the table has %s, and the result had %d", path,
                      Counted(read.listed, "id"), saved.vertices(options.side));
  if (read.matched == 0) engine.Notice(path + " shares no id with this graph");

  EarlierLabels earlier = {{.k = saved.numbers(),
                            .vertices = read.listed,
                            .is_like = saved.method() == options.method &&
                                       saved.side() == options.side,
                            .most_clusters = saved.max_k()}};
  earlier.fingerprint = 2 * saved.max_k() + (earlier.previous.is_like ? 2 : 1);
  size_t vertex = 0;
  WEFT_ASSIGN_OR_RETURN(
      earlier.previous.labels,
      FromPaged(engine, read.labels, [&](int32_t index) {
        const int32_t label = index >= 0 ? numbers[index] : index;
        earlier.fingerprint = Mix(earlier.fingerprint + label + vertex++);
        return label;
      }));
  return earlier;
}

}  // namespace weft
