#include "tools/library/generate/shoppers.h"

#include "tools/library/generate/planted.h"

namespace weft {
namespace {

struct Aisle {
  const char* name;
  const char* products[12];
};

constexpr Aisle kAisles[] = {
    {"baking",
     {"flour", "yeast", "whisk", "cake tin", "vanilla", "rolling pin",
      "icing sugar", "sieve", "cocoa", "oven glove", "piping bag", "loaf tin"}},
    {"garden",
     {"compost", "trowel", "seeds", "hose", "secateurs", "plant pot", "twine",
      "rake", "bulbs", "mulch", "watering can", "trellis"}},
    {"cycling",
     {"inner tube", "helmet", "chain oil", "pump", "bike lock", "brake pads",
      "saddle", "pannier", "bell", "tyre lever", "mudguard", "pedals"}},
    {"baby",
     {"nappies", "wipes", "bib", "formula", "rattle", "pram", "cot sheet",
      "teether", "high chair", "sleepsuit", "beaker", "night light"}},
    {"painting",
     {"canvas", "brushes", "easel", "oil paint", "palette", "gesso", "charcoal",
      "sketchbook", "varnish", "pastels", "linseed oil", "ink"}},
    {"camping",
     {"tent", "stove", "head torch", "sleeping bag", "compass", "flask",
      "tent pegs", "rucksack", "map", "mess tin", "tarp", "hammock"}},
};
constexpr const char* kVariants[] = {"", "budget ", "premium ", "spare ",
                                     "mini "};
constexpr uint64_t kClasses = std::size(kAisles);
constexpr uint64_t kProducts = std::size(kAisles[0].products);

class ShoppersGraph final : public PlantedGraph {
 public:
  explicit ShoppersGraph(uint64_t seed)
      : PlantedGraph({{20000, kClasses * kProducts * std::size(kVariants)},
                      500000,
                      kClasses,
                      0.5},
                     seed) {}

  std::vector<std::string> Classes(Side side, uint32_t vertex) const override {
    return {kAisles[ClassOf(side, vertex)].name};
  }

  char* WriteName(Side side, uint32_t vertex, char* out) const override {
    if (side == Side::kLeft)
      return out + absl::SNPrintF(out, kMaxNameBytes, "shopper-%05d", vertex);
    const uint64_t item = vertex / kClasses;
    return out + absl::SNPrintF(
                     out, kMaxNameBytes, "%s%s", kVariants[item / kProducts],
                     kAisles[ClassOf(side, vertex)].products[item % kProducts]);
  }
};

}  // namespace

std::unique_ptr<SyntheticGraph> MakeShoppers(uint64_t seed) {
  return std::make_unique<ShoppersGraph>(seed);
}

}  // namespace weft
