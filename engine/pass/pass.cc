#include "engine/pass/pass.h"

#include <algorithm>
#include <vector>

#include "engine/kernels/sparse.h"
#include "engine/pass/sweep.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// Splits a pass into the sweeps that the plan has room for.
class Pass {
 public:
  // `x` is a matrix with so many `columns`, or else labels under that number.
  Pass(Engine& engine, const ScaledGraph& graph, const TallBytes& x,
       size_t columns, double share)
      : engine_(engine),
        x_(x),
        columns_(columns),
        graph_(graph),
        share_(share),
        row_scale_(graph.scale[engine.store().row_side()]),
        column_scale_(graph.scale[engine.store().column_side()]) {}

  absl::StatusOr<TallMatrix> Gather() {
    return Run(engine_.store().row_side(), &Pass::GatherSweep);
  }
  absl::StatusOr<TallMatrix> Scatter() {
    return Run(engine_.store().column_side(), &Pass::ScatterSweep);
  }
  absl::StatusOr<TallMatrix> ScatterLabels() {
    return Run(engine_.store().column_side(), &Pass::LabelSweep);
  }
  absl::StatusOr<TallMatrix> Fused() {
    return Run(engine_.store().column_side(), &Pass::FusedSweep);
  }

 private:
  using SweepKind = absl::Status (Pass::*)(Sweep, PanelShape, TallMatrix&);

  absl::StatusOr<TallMatrix> Run(Side to, SweepKind run_sweep) {
    WEFT_ASSIGN_OR_RETURN(
        TallMatrix y,
        TallMatrix::Create(engine_, engine_.vertices(to), columns_));
    const std::vector<PanelShape> panels = Panels();
    const std::vector<Range> groups =
        StripeGroups(engine_, engine_.plan().resident_columns);
    const double share =
        share_ / static_cast<double>(panels.size() * groups.size());
    for (const PanelShape& shape : panels) {
      for (const Range stripes : groups) {
        WEFT_RETURN_IF_ERROR((this->*run_sweep)({.stripes = stripes,
                                                 .width = shape.width,
                                                 .reweigh = graph_.reweigh,
                                                 .share_of_pass = share,
                                                 .within = graph_.within,
                                                 .row_factors = row_scale_},
                                                shape, y));
      }
    }
    return y;
  }

  // As few as fit, and of even width.
  std::vector<PanelShape> Panels() const {
    if (columns_ <= kHalfLanes) return {{{0, columns_}, kHalfLanes}};
    std::vector<PanelShape> panels;
    for (size_t first = 0; first < columns_; first += panels.back().width) {
      const size_t rest = columns_ - first;
      const size_t width = RoundUp(
          CeilDiv(rest, CeilDiv(rest, engine_.plan().panel_width)), kLanes);
      panels.push_back({Slice(first, width, columns_), width});
    }
    return panels;
  }

  static absl::Status Clear(const RowBlock& block, size_t width) {
    std::fill_n(block.values, block.rows.size() * width, 0.0F);
    return absl::OkStatus();
  }

  static absl::Status Load(const TallBytes& from, PanelShape shape,
                           const RowBlock& block) {
    if (shape.columns.size() < shape.width)
      WEFT_RETURN_IF_ERROR(Clear(block, shape.width));
    return from.Read(block.rows, shape.bytes(), block.values,
                     shape.width * sizeof(float));
  }

  // A row's sum runs on in `y` from one group of stripes to the next.
  absl::Status GatherSweep(Sweep sweep, PanelShape shape, TallMatrix& y) {
    WEFT_ASSIGN_OR_RETURN(
        const Panel in,
        Panel::Load(engine_, sweep.stripes, shape, x_, column_scale_));
    const bool first = sweep.stripes.begin == 0;
    const bool last = sweep.stripes.end == engine_.store().stripes().size();
    sweep.begin = [&](const RowBlock& block) {
      return first ? Clear(block, shape.width) : Load(y, shape, block);
    };
    sweep.gather = [&](const RowBlock& block, const Tile& tile) {
      in.Gather(tile, block.values);
    };
    sweep.end = [&](const RowBlock& block) {
      if (last)
        WEFT_RETURN_IF_ERROR(
            ScaleRows(row_scale_, block.rows, shape.width, block.values));
      return y.Write(block.rows, shape.bytes(), block.values,
                     shape.width * sizeof(float));
    };
    return RunSweep(engine_, sweep);
  }

  absl::Status ScatterSweep(Sweep sweep, PanelShape shape, TallMatrix& y) {
    sweep.end = [&](const RowBlock& block) {
      WEFT_RETURN_IF_ERROR(Load(x_, shape, block));
      return ScaleRows(row_scale_, block.rows, shape.width, block.values);
    };
    return ScatterInto<float>(sweep, shape, y, &Panel::Scatter);
  }

  absl::Status LabelSweep(Sweep sweep, PanelShape shape, TallMatrix& y) {
    sweep.width = 1;
    sweep.end = [&](const RowBlock& block) {
      return x_.Read(block.rows, {0, sizeof(int32_t)}, block.values,
                     sizeof(int32_t));
    };
    return ScatterInto<int32_t>(sweep, shape, y, &Panel::ScatterByLabel);
  }

  absl::Status FusedSweep(Sweep sweep, PanelShape shape, TallMatrix& y) {
    WEFT_ASSIGN_OR_RETURN(
        const Panel in,
        Panel::Load(engine_, sweep.stripes, shape, x_, column_scale_));
    sweep.begin = [&](const RowBlock& block) {
      return Clear(block, shape.width);
    };
    sweep.gather = [&](const RowBlock& block, const Tile& tile) {
      in.Gather(tile, block.values);
    };
    sweep.end = [&](const RowBlock& block) {
      // Twice and not by the square, to round as the two separate sweeps do.
      WEFT_RETURN_IF_ERROR(
          ScaleRows(row_scale_, block.rows, shape.width, block.values));
      return ScaleRows(row_scale_, block.rows, shape.width, block.values);
    };
    return ScatterInto<float>(sweep, shape, y, &Panel::Scatter);
  }

  // A block's values are of the type T.
  template <typename T>
  absl::Status ScatterInto(Sweep& sweep, PanelShape shape, TallMatrix& y,
                           void (Panel::*scatter)(const Tile&, const T*,
                                                  size_t)) {
    WEFT_ASSIGN_OR_RETURN(Panel out,
                          Panel::Zeros(engine_, sweep.stripes, shape));
    sweep.scatter =
        sweep.scatter_apart = [&](const RowBlock& block, const Tile& tile) {
          (out.*scatter)(tile, reinterpret_cast<const T*>(block.values),
                         block.slot);
        };
    const size_t hot = sweep.stripes_apart = engine_.plan().hot_stripes;
    sweep.lanes = CutLanes(
        engine_, {std::max(hot, sweep.stripes.begin), sweep.stripes.end});
    // Merging the hot stripes' sums is at most about an eighth of the work.
    const size_t parts = sweep.merge_lanes =
        sweep.stripes.begin < hot ? CeilDiv(engine_.workspace().threads(), 4)
                                  : 0;
    sweep.merge = [&](const RowBlock& block, size_t part) {
      out.TakeHotSums(block.slot, part, parts);
    };
    WEFT_RETURN_IF_ERROR(RunSweep(engine_, sweep));
    return out.Store(engine_, column_scale_, y);
  }

  Engine& engine_;
  const TallBytes& x_;
  const size_t columns_;
  const ScaledGraph& graph_;
  const double share_;
  const Scale row_scale_;
  const Scale column_scale_;
};

}  // namespace

absl::StatusOr<TallMatrix> Multiply(Engine& engine, const ScaledGraph& graph,
                                    Side to, const TallMatrix& x) {
  engine.CountPass();
  Pass pass(engine, graph, x, x.columns(), 1);
  return to == engine.store().row_side() ? pass.Gather() : pass.Scatter();
}

absl::StatusOr<TallMatrix> WeightsByCluster(Engine& engine, Side side,
                                            const Labels& labels, size_t k,
                                            const ScaledGraph& graph) {
  // The rows can be many, so their labels are not spelled out as a matrix.
  if (side == engine.store().row_side() && graph.scale[side] == nullptr) {
    engine.CountPass();
    return Pass(engine, graph, labels, k, 1).ScatterLabels();
  }
  WEFT_ASSIGN_OR_RETURN(TallMatrix indicator,
                        TallMatrix::Create(engine, labels.rows(), k));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [](size_t, std::span<float> row, int32_t label) {
        if (label != kNoCluster) row[label] = 1;
      },
      indicator, labels));
  return Multiply(engine, graph, Other(side), indicator);
}

absl::StatusOr<TallMatrix> MultiplyThereAndBack(Engine& engine,
                                                const ScaledGraph& graph,
                                                const TallMatrix& x) {
  engine.CountPass();
  if (engine.plan().fused)
    return Pass(engine, graph, x, x.columns(), 1).Fused();
  WEFT_ASSIGN_OR_RETURN(const TallMatrix there,
                        Pass(engine, graph, x, x.columns(), 0.5).Gather());
  return Pass(engine, graph, there, x.columns(), 0.5).Scatter();
}

}  // namespace weft
