// The library's calls, with the resources that they run in.

#include <atomic>
#include <mutex>

#include "weft/weft.h"

#include "io/memory/byte_size.h"
#include "io/printable.h"
#include "io/process/machine.h"
#include "tools/cli/descriptions.h"
#include "tools/python/native/binding.h"
#include "tools/python/native/python_table.h"
#include "tools/python/native/requests.h"

namespace weft {
namespace {

// Python makes its calls on one thread. Another watches and cancels them, so
// the library's own threads need the GIL only to read a table.
class Job {
 public:
  Job(nb::handle memory, int threads, nb::handle scratch)
      : resources_{.threads = threads,
                   .scratch_directory = FromPath(scratch),
                   .on_progress = std::bind_front(&Job::NoteProgress, this),
                   .on_notice = std::bind_front(&Job::NoteMessage, this, false),
                   .is_cancelled = [this] { return is_cancelled_.load(); },
                   .on_warning = std::bind_front(&Job::NoteMessage, this, true),
                   .tables = ParquetSources()} {
    if (const std::string size = FromPath(memory); !size.empty())
      resources_.memory_bytes = ValueOrRaise(ParseByteSize(size));
  }

  void AddTable(nb::handle name, nb::object table) {
    resources_.tables.named[FromPath(name)] = ToTypedTable(std::move(table));
  }

  void Cancel() { is_cancelled_ = true; }

  std::tuple<std::string, uint64_t, uint64_t> Progress() {
    const std::scoped_lock lock(mutex_);
    return progress_;
  }

  // Those since the last call, each with whether it is a warning.
  nb::list TakeMessages() {
    std::unique_lock lock(mutex_);
    const auto messages = std::exchange(messages_, {});
    lock.unlock();
    nb::list taken;
    for (const auto& [is_warning, text] : messages)
      taken.append(nb::make_tuple(is_warning, PrintableMessage(text)));
    return taken;
  }

  void Cluster(nb::handle graph, const nb::dict& request,
               const std::vector<uint64_t>& ks, nb::handle directory) {
    const ClusterOutput output = {FromPath(directory)};
    if (!nb::cast<bool>(request["is_series"])) {
      Run(RunClustering, ToGraphInput(graph), ToClusterRequest(request),
          output);
    } else {
      Run(RunClusteringSeries, ToGraphInput(graph), ToClusterRequest(request),
          ks, output);
    }
  }

  nb::tuple Read(nb::handle result) {
    ResultInfo info = Run(ReadResult, FromPath(result));
    return nb::make_tuple(info.summary_json, FromLabels(std::move(info.left)),
                          FromLabels(std::move(info.right)),
                          FromLabels(std::move(info.left_top)),
                          FromLabels(std::move(info.right_top)));
  }

  void Copy(nb::handle result, nb::handle copy, bool force) {
    Run(CopyResult, FromPath(result), FromPath(copy), force);
  }

  nb::tuple Assign(nb::handle graph, nb::handle result, bool confidence,
                   uint64_t top) {
    return FromLabels(Run(
        AssignVertices, ToGraphInput(graph),
        AssignRequest{
            .result = FromPath(result), .confidence = confidence, .top = top}));
  }

  void Report(nb::handle result, nb::handle page, nb::handle names, bool force,
              nb::handle title, nb::handle sides) {
    const std::vector<std::string> paths = FromPaths(names);
    Run(WriteReport, ReportRequest{FromPath(result), paths.at(0), paths.at(1),
                                   force, FromPath(page), FromPath(title),
                                   FromPath(sides), paths.at(2)});
  }

  // A JSON object for each cluster.
  std::vector<std::string> Describe(nb::handle result, nb::handle names) {
    const std::vector<std::string> paths = FromPaths(names);
    std::vector<std::string> objects;
    Run(DescribeClusters,
        DescribeRequest{FromPath(result), paths.at(0), paths.at(1),
                        paths.at(2)},
        [&](const ClusterDescription& about) {
          objects.push_back(DescriptionJson(about));
          return absl::OkStatus();
        });
    return objects;
  }

  nb::tuple Convert(nb::handle graph, nb::handle store, bool force) {
    const GraphInput input = ToGraphInput(graph);
    const StoreInfo info =
        Run(ConvertGraph,
            ConvertRequest{input.paths, input.removals, force, input.edges,
                           input.reading, input.id_types},
            FromPath(store));
    return nb::make_tuple(info.left, info.right, info.edges, info.total_weight,
                          info.components, info.bytes, info.fingerprint,
                          std::pair(info.id_types.left, info.id_types.right));
  }

  std::string Fingerprint(nb::handle store) {
    return Run(InspectStore, FromPath(store)).fingerprint;
  }

  void Embed(nb::handle graph, nb::handle directory, uint64_t k,
             nb::handle side, uint64_t seed, nb::handle options, bool force) {
    Run(EmbedVertices, ToGraphInput(graph), FromPath(directory),
        EmbedRequest{k, ToGraphSide(side), seed, ToOptions(options), force});
  }

  nb::dict Evaluate(nb::handle labels, nb::handle truth, nb::handle graph,
                    const nb::str& side, nb::handle options) {
    EvaluateRequest request = {FromPath(labels), FromPath(truth),
                               ToGraphInput(graph), std::nullopt,
                               ToOptions(options)};
    if (nb::len(side) > 0) request.side = ToGraphSide(side);
    return FromEvaluation(Run(EvaluateLabels, request));
  }

 private:
  static void Unwrap(const absl::Status& status) { RaiseIfFailed(status); }
  template <typename T>
  static T Unwrap(absl::StatusOr<T> result) {
    return ValueOrRaise(std::move(result));
  }

  // Calls the library without the GIL.
  template <typename Answer, typename... Parameters, typename... Arguments>
  auto Run(Answer (*call)(Parameters...), const Arguments&... arguments)
      -> decltype(Unwrap(std::declval<Answer>())) {
    return Unwrap([&] {
      const nb::gil_scoped_release released;
      Answer answer = call(arguments..., resources_);
      ReturnFreedMemory();
      return answer;
    }());
  }

  void NoteProgress(std::string_view phase, uint64_t done, uint64_t total) {
    const std::scoped_lock lock(mutex_);
    progress_ = {std::string(phase), done, total};
  }

  void NoteMessage(bool is_warning, std::string_view text) {
    const std::scoped_lock lock(mutex_);
    messages_.emplace_back(is_warning, text);
  }

  Resources resources_;
  std::atomic<bool> is_cancelled_ = false;
  std::mutex mutex_;
  std::tuple<std::string, uint64_t, uint64_t> progress_;
  std::vector<std::pair<bool, std::string>> messages_;
};

}  // namespace

void BindJob(nb::module_& module) {
  nb::class_<Job>(module, "Job")
      .def(nb::init<nb::handle, int, nb::handle>())
      .def("add_table", &Job::AddTable)
      .def("cancel", &Job::Cancel)
      .def("progress", &Job::Progress)
      .def("take_messages", &Job::TakeMessages)
      .def("cluster", &Job::Cluster)
      .def("read", &Job::Read)
      .def("copy", &Job::Copy)
      .def("assign", &Job::Assign)
      .def("describe", &Job::Describe)
      .def("report", &Job::Report)
      .def("convert", &Job::Convert)
      .def("fingerprint", &Job::Fingerprint)
      .def("embed", &Job::Embed)
      .def("evaluate", &Job::Evaluate);
}

}  // namespace weft
