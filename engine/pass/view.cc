#include "engine/pass/view.h"

#include "engine/pass/connect.h"
#include "engine/pass/sweep.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

using VertexRecords = TallVector<VertexRecord>;

constexpr Demand kDegreesDemand = {
    .width = sizeof(VertexRecord) / sizeof(float), .passes = 1};

// Each vertex's weights are summed in the order of its neighbours.
absl::StatusOr<PerSide<VertexRecords>> CountDegrees(Engine& engine) {
  const Store& store = engine.store();
  PerSide<VertexRecords> records;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(records[side],
                          VertexRecords::Create(engine, engine.vertices(side)));
  }
  VertexRecords& rows = records[store.row_side()];
  const auto of_rows = [](const RowBlock& block) {
    return std::span(reinterpret_cast<VertexRecord*>(block.values),
                     block.rows.size());
  };
  const auto add = [](VertexRecord& vertex, float weight) {
    vertex.degree += weight;
    ++vertex.neighbours;
  };
  for (const Range group :
       StripeGroups(engine, engine.plan().resident_columns)) {
    const Range columns = ColumnsOf(store, group);
    WEFT_ASSIGN_OR_RETURN(const auto resident, Buffer<VertexRecord>::Allocate(
                                                   engine.workspace().ledger(),
                                                   columns.size(), "a panel"));
    WEFT_RETURN_IF_ERROR(RunSweep(
        engine,
        {.stripes = group,
         .width = kDegreesDemand.width,
         .begin =
             [&](const RowBlock& block) {
               return rows.Get(block.rows.begin, of_rows(block));
             },
         .gather =
             [&](const RowBlock& block, const Tile& tile) {
               tile.ForEachEdge([&, all = of_rows(block)](
                                    uint32_t row, uint32_t, float weight) {
                 add(all[row], weight);
               });
             },
         .end =
             [&](const RowBlock& block) {
               return rows.Set(block.rows.begin, of_rows(block));
             },
         .lanes = CutLanes(engine, group),
         .scatter =
             [&](const RowBlock&, const Tile& tile) {
               tile.ForEachEdge(
                   [&, all = &resident[tile.first_column - columns.begin]](
                       uint32_t, uint32_t column, float weight) {
                     add(all[column], weight);
                   });
             }}));
    WEFT_RETURN_IF_ERROR(
        records[store.column_side()].Set(columns.begin, resident));
  }
  return records;
}

// A vertex without edges gets a number that no component has.
absl::Status WriteComponents(Engine& engine, PerSide<VertexRecords>& records,
                             Directory& directory, Manifest& manifest) {
  PerSide<Labels> parts;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(parts[side],
                          Labels::Create(engine, engine.vertices(side)));
  }
  WEFT_ASSIGN_OR_RETURN(const size_t count, SplitIntoConnected(engine, parts));
  struct Part {
    ComponentRecord component;
    uint64_t number;
  };
  WEFT_ASSIGN_OR_RETURN(auto all, NewPaged<Part>(engine, count));
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, VertexRecord vertex, int32_t part) {
          ComponentRecord& component = all.Mutable(part).component;
          component.edges += side == Side::kLeft ? vertex.neighbours : 0;
          ++component.vertices[side];
        },
        std::as_const(records[side]), std::as_const(parts[side])));
  }
  RecordWriter writer(directory, kComponentsFile);
  for (size_t i = 0; i < count; ++i) {
    Part& part = all.Mutable(i);
    part.number = part.component.edges > 0 ? manifest.components++ : UINT32_MAX;
    if (part.component.edges > 0) writer.Write(ObjectBytes(part.component));
  }
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, VertexRecord& vertex, int32_t part) {
          vertex.component = all.Get(part).number;
        },
        records[side], std::as_const(parts[side])));
  }
  WEFT_RETURN_IF_ERROR(all.status());
  return writer.Finish(manifest);
}

absl::Status KeepComponents(Engine& engine, PerSide<VertexRecords>& records,
                            Manifest& manifest) {
  manifest.components = engine.store().manifest().components;
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(ScanVertices(
        engine, side,
        [](size_t, const VertexRecord& before, VertexRecord& vertex) {
          vertex.component = before.component;
        },
        records[side]));
  }
  return absl::OkStatus();
}

absl::StatusOr<Store> Recount(Workspace& workspace, Store view,
                              bool has_same_edges) {
  Directory directory(workspace.scratch());
  Manifest manifest;
  {
    WEFT_ASSIGN_OR_RETURN(
        Engine engine,
        Engine::Create(workspace, view,
                       has_same_edges ? kDegreesDemand : RecountDemand(view)));
    WEFT_ASSIGN_OR_RETURN(auto records, CountDegrees(engine));
    WEFT_RETURN_IF_ERROR(
        has_same_edges ? KeepComponents(engine, records, manifest)
                       : WriteComponents(engine, records, directory, manifest));
    for (const Side side : kSides) {
      RecordWriter writer(directory, VerticesFile(side), &workspace);
      WEFT_RETURN_IF_ERROR(ScanRows(
          engine,
          [&](size_t, const VertexRecord& vertex) {
            writer.Write(ObjectBytes(vertex));
            if (side != view.row_side()) return;
            manifest.edges += vertex.neighbours;
            manifest.total_weight += vertex.degree;
          },
          std::as_const(records[side])));
      WEFT_RETURN_IF_ERROR(writer.Finish(manifest));
    }
  }
  WEFT_RETURN_IF_ERROR(view.TakeCounts(manifest, directory));
  return view;
}

}  // namespace

absl::StatusOr<DampedStore> DampedView(Workspace& workspace,
                                       const Store& store) {
  workspace.progress().Begin("damp", store.manifest().edges);
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(store));
  WEFT_ASSIGN_OR_RETURN(
      Store view,
      Recount(workspace, store.Through({.reweigh = ReweighBy(weighting)}),
              /*has_same_edges=*/true));
  return DampedStore{std::move(view), weighting};
}

absl::StatusOr<Store> Recounted(Workspace& workspace, Store view) {
  if (view.vertices() > INT32_MAX)
    return UsageError(
        "only a graph of up to %d vertices can be clustered in part",
        INT32_MAX);
  return Recount(workspace, std::move(view), /*has_same_edges=*/false);
}

Demand RecountDemand(const Store& store) {
  return Then(kDegreesDemand, {.tall_bytes = VertexVectorBytes(store, 7),
                               .passes = 1,
                               .reserved_bytes = ConnectBytes(store)});
}

}  // namespace weft
