// Times one gather-and-scatter pass at width 48: weft's, from the store, beside
// two that have the whole graph in memory. Prints seconds as JSON.
//
//   pass_bench STORE [ROUNDS]

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <functional>
#include <map>
#include <vector>

#include "ones.h"

#include "engine/pass/pass.h"
#include "io/read/text.h"
#include "tools/cli/facts.h"

extern "C" {
#include "GraphBLAS.h"
}

namespace weft {
namespace {

constexpr size_t kWidth = 48;
constexpr size_t kPrefetchDistance = 64;

struct Csr {
  size_t rows;
  size_t columns;
  Buffer<uint64_t> starts;
  Buffer<uint32_t> indices;
  Buffer<float> weights;
};

absl::StatusOr<Csr> LoadCsr(const Store& store, MemoryLedger& ledger) {
  Csr csr = {store.vertices(store.row_side()),
             store.vertices(store.column_side())};
  const uint64_t edges = store.manifest().edges;
  WEFT_ASSIGN_OR_RETURN(csr.starts, Buffer<uint64_t>::Allocate(
                                        ledger, csr.rows + 2, "the peers"));
  WEFT_ASSIGN_OR_RETURN(
      csr.indices, Buffer<uint32_t>::Allocate(ledger, edges + kPrefetchDistance,
                                              "the peers"));
  WEFT_ASSIGN_OR_RETURN(csr.weights,
                        Buffer<float>::Allocate(ledger, edges, "the peers"));
  // Filling row r moves starts[r + 1] from the row's start to its end.
  RecordReader rows = store.Records(VerticesFile(store.row_side()));
  for (size_t row = 0; row < csr.rows; ++row) {
    VertexRecord record{};
    WEFT_RETURN_IF_ERROR(rows.Read(record));
    csr.starts[row + 2] = csr.starts[row + 1] + record.neighbours;
  }
  WEFT_ASSIGN_OR_RETURN(BlockReader reader, BlockReader::Create(store, ledger));
  for (const BlockRecord& block : store.blocks()) {
    WEFT_RETURN_IF_ERROR(reader.Read(
        block, {0, store.stripes().size()}, /*keep=*/false,
        [&](const Tile& tile) {
          tile.ForEachEdge([&](uint32_t row, uint32_t column, float weight) {
            const uint64_t edge = csr.starts[block.first_row + row + 1]++;
            csr.indices[edge] = tile.first_column + column;
            csr.weights[edge] = weight;
          });
        }));
  }
  return csr;
}

using Lanes = float __attribute__((vector_size(64)));

// One thread, no decoding, columns in degree order, huge pages and prefetch.
#ifdef __x86_64__
__attribute__((target_clones("avx512f", "fma", "default")))
#endif
void BareLoop(const Csr& csr, const Lanes* x, Lanes* y) {
  const uint32_t* const indices = csr.indices.data();
  const float* const weights = csr.weights.data();
  for (size_t row = 0; row < csr.rows; ++row) {
    const Range edges = {csr.starts[row], csr.starts[row + 1]};
    Lanes sums[3] = {};
    for (size_t e = edges.begin; e < edges.end; ++e) {
      for (size_t i = 0; i < 3; ++i) {
        __builtin_prefetch(&x[size_t{3} * indices[e + kPrefetchDistance] + i]);
        sums[i] += weights[e] * x[size_t{3} * indices[e] + i];
      }
    }
    for (size_t e = edges.begin; e < edges.end; ++e) {
      const float weight = weights[e];
      Lanes* const out = &y[size_t{3} * indices[e]];
      const Lanes* const ahead = &y[size_t{3} * indices[e + kPrefetchDistance]];
      for (size_t i = 0; i < 3; ++i) {
        __builtin_prefetch(ahead + i);
        out[i] += weight * sums[i];
      }
    }
  }
}

// Y = transpose(A) (A X), with the transpose made beforehand and Y and A X
// dense.
class GraphBlasPass {
 public:
  explicit GraphBlasPass(const Csr& csr)
      : rows_(csr.rows), columns_(csr.columns) {
    const uint64_t edges = csr.starts[csr.rows];
    const std::vector<GrB_Index> indices(csr.indices.begin(),
                                         csr.indices.begin() + edges);
    Check(GrB_init(GrB_BLOCKING));
    Check(GrB_Matrix_import_FP32(
        &a_, GrB_FP32, rows_, columns_, csr.starts.data(), indices.data(),
        csr.weights.data(), rows_ + 1, edges, edges, GrB_CSR_FORMAT));
    Check(GrB_Matrix_new(&transpose_, GrB_FP32, columns_, rows_));
    Check(GrB_transpose(transpose_, nullptr, nullptr, a_, nullptr));
    x_ = Dense(columns_);
    t_ = Dense(rows_);
    y_ = Dense(columns_);
  }

  absl::Status Run(int threads) {
    Check(GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, threads));
    Check(GrB_mxm(t_, nullptr, GrB_PLUS_FP32, GrB_PLUS_TIMES_SEMIRING_FP32, a_,
                  x_, nullptr));
    Check(GrB_mxm(y_, nullptr, GrB_PLUS_FP32, GrB_PLUS_TIMES_SEMIRING_FP32,
                  transpose_, t_, nullptr));
    return status_;
  }

 private:
  void Check(GrB_Info info) {
    if (info != GrB_SUCCESS)
      status_.Update(absl::InternalError(
          absl::StrFormat("GraphBLAS failed with %d", static_cast<int>(info))));
  }

  GrB_Matrix Dense(size_t rows) {
    GrB_Matrix matrix = nullptr;
    Check(GrB_Matrix_new(&matrix, GrB_FP32, rows, kWidth));
    Check(GrB_Matrix_assign_FP32(matrix, nullptr, nullptr, 1, GrB_ALL, rows,
                                 GrB_ALL, kWidth, nullptr));
    Check(GrB_Matrix_setElement_FP32(matrix, 2, 0,
                                     0));  // Or it stores one value for all.
    return matrix;
  }

  size_t rows_;
  size_t columns_;
  GrB_Matrix a_ = nullptr;
  GrB_Matrix transpose_ = nullptr;
  GrB_Matrix x_ = nullptr;
  GrB_Matrix t_ = nullptr;
  GrB_Matrix y_ = nullptr;
  absl::Status status_;
};

using Seconds = std::map<std::string, std::vector<double>>;

absl::Status Time(std::vector<double>& seconds,
                  const std::function<absl::Status()>& run) {
  const auto start = std::chrono::steady_clock::now();
  WEFT_RETURN_IF_ERROR(run());
  seconds.push_back(
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
          .count());
  return absl::OkStatus();
}

absl::Status TimeWeft(const Store& store, int threads,
                      std::vector<double>& seconds) {
  WEFT_ASSIGN_OR_RETURN(const auto workspace,
                        Workspace::Create({.threads = threads}));
  WEFT_ASSIGN_OR_RETURN(const Plan plan,
                        MakePlan(*workspace, store, {.width = kWidth}));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(*workspace, store, plan));
  WEFT_ASSIGN_OR_RETURN(const TallMatrix x, OnesForColumns(engine, kWidth));
  const auto pass = [&] {
    return MultiplyThereAndBack(engine, {}, x).status();
  };
  WEFT_RETURN_IF_ERROR(
      pass());  // Like the peers, it has touched its memory before.
  return Time(seconds, pass);
}

absl::Status Run(const std::string& path, size_t rounds) {
  WEFT_ASSIGN_OR_RETURN(const auto workspace,
                        Workspace::Create({.threads = 1}));
  MemoryLedger& ledger = workspace->ledger();
  WEFT_ASSIGN_OR_RETURN(const Store store, Store::Open(path, *workspace));
  WEFT_ASSIGN_OR_RETURN(const Csr csr, LoadCsr(store, ledger));
  WEFT_ASSIGN_OR_RETURN(
      const auto dense,
      Buffer<float>::Allocate(ledger, 2 * csr.columns * kWidth, "the peers"));
  std::ranges::fill(dense, 1);
  auto* const x = reinterpret_cast<Lanes*>(dense.data());
  GraphBlasPass graphblas(csr);

  // In turns, so that a busy moment of the machine hits all alike.
  Seconds seconds;
  for (size_t round = 0; round < rounds; ++round) {
    WEFT_RETURN_IF_ERROR(Time(seconds["bare_1"], [&] {
      BareLoop(csr, x, x + 3 * csr.columns);
      return absl::OkStatus();
    }));
    for (const int threads : {1, 2})
      WEFT_RETURN_IF_ERROR(TimeWeft(
          store, threads, seconds[absl::StrFormat("weft_%d", threads)]));
    WEFT_RETURN_IF_ERROR(
        Time(seconds["graphblas_2"], [&] { return graphblas.Run(2); }));
  }
  Facts medians;
  for (auto& [name, times] : seconds) {
    std::ranges::sort(times);
    medians.emplace_back(name, times[times.size() / 2]);
  }
  return PrintFacts(medians, /*as_json=*/true);
}

}  // namespace
}  // namespace weft

int main(int argc, char** argv) {
  const uint64_t rounds = argc > 2 ? weft::ParseCount(argv[2]).value_or(0) : 7;
  const absl::Status status =
      argc > 1 && rounds > 0
          ? weft::Run(argv[1], rounds)
          : weft::UsageError("usage: pass_bench STORE [ROUNDS]");
  if (!status.ok()) std::fprintf(stderr, "%s\n", status.ToString().c_str());
  return status.ok() ? 0 : 1;
}
