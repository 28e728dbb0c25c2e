#include <filesystem>
#include <set>

#include "io/convert/store_builder.h"
#include "io/convert/tile_sort.h"
#include "io/file/output_directory.h"
#include "io/store/plane_cache.h"
#include "io/store/tile_codec.h"
#include "io/store/verify.h"
#include "tests/support/graphs.h"

namespace weft {
namespace {

std::vector<uint64_t> RandomTile(Random& random) {
  const size_t rows = 1 + random.Below(size_t{1} << random.Below(16));
  const size_t columns = 1 + random.Below(size_t{1} << random.Below(16));
  const size_t style = random.Below(4);
  std::map<std::pair<uint16_t, uint16_t>, float> cells;
  for (size_t i = random.Below(3000); i < 3000; ++i) {
    const double weights[] = {1, random.Below(20) == 0 ? 7.0 : 1.0,
                              1 + static_cast<double>(random.Below(255)),
                              1e-3 + random.Uniform()};
    cells[{random.Below(rows), random.Below(columns)}] =
        static_cast<float>(weights[style]);
  }
  std::vector<uint64_t> edges;
  edges.reserve(cells.size());
  for (const auto& [at, weight] : cells)
    edges.push_back(PackTileEdge(at.first, at.second, weight));
  return edges;
}

TEST(PlaneCodec, RoundTripsExceptionsAtEveryDistance) {
  PlaneEncoder encoder;
  PlaneDecoder decoder;
  for (size_t distance = 1; distance < 800; ++distance) {
    std::vector<uint8_t> plane(1021, distance % 2);
    for (size_t i = distance % 3; i < plane.size(); i += distance) plane[i] = 7;
    std::string encoded(plane.size() + kPlaneOverhead, 0);
    std::string_view input(encoded.data(),
                           encoder.Encode(plane, encoded.data()));
    EXPECT_LE(input.size(),
              16 + 2 * plane.size() / std::min<size_t>(distance, 128));
    std::vector<uint8_t> room(plane.size());
    const uint8_t* const decoded = decoder.Decode(input, room);
    ASSERT_NE(decoded, nullptr);
    ASSERT_TRUE(std::equal(plane.begin(), plane.end(), decoded)) << distance;
  }
}

TEST(PlaneCache, ServesThePlanesThatFitAndLeavesTheRestToZstd) {
  constexpr size_t kSize = 10000;
  Random random(1);
  std::vector planes(3, std::vector<uint8_t>(kSize));
  std::string encoded(planes.size() * (kSize + kPlaneOverhead), 0);
  char* end = encoded.data();
  for (std::vector<uint8_t>& plane : planes) {
    std::ranges::generate(plane, [&] { return random.Below(8); });
    end = PlaneEncoder().Encode(plane, end);
  }
  MemoryLedger ledger(kMiB);
  const auto cache = Must(PlaneCache::Create(ledger, 5 * kSize / 2));
  PlaneDecoder decoder;
  decoder.KeepIn(cache.get());
  std::vector<uint8_t> room(kSize);
  std::set<const uint8_t*> places;
  for (int pass = 0; pass < 2; ++pass) {
    std::string_view input(encoded.data(), end);
    for (size_t i = 0; i < planes.size(); ++i) {
      const uint8_t* const decoded = decoder.Decode(input, room);
      ASSERT_NE(decoded, nullptr);
      EXPECT_TRUE(std::equal(planes[i].begin(), planes[i].end(), decoded));
      EXPECT_EQ(decoded != room.data(), i < 2);
      places.insert(decoded);
    }
    EXPECT_TRUE(input.empty());
  }
  EXPECT_EQ(places.size(), planes.size());
}

TEST(SortTile, SortsShortAndLongRowsOnEverySimdTarget) {
  OnEverySimdTarget([] {
    Random random(7);
    const hwy::Sorter sort;
    for (int round = 0; round < 100; ++round) {
      const std::vector<uint64_t> sorted = RandomTile(random);
      std::vector<uint64_t> edges = sorted;
      ShuffleAll(std::span(edges), Random(round));
      std::ranges::stable_sort(edges, {},
                               [](uint64_t edge) { return edge >> 48; });
      uint16_t last_column = 0;
      for (const uint64_t edge : edges)
        last_column = std::max<uint16_t>(last_column, edge >> 32);
      SortTile(edges, last_column + 1U, sort);
      ASSERT_TRUE(edges == sorted) << round;
    }
  });
}

TEST(RecordFile, ReadsBackFramesThatTheCallerCompressed) {
  const auto workspace = Must(Workspace::Create({}));
  Directory directory(workspace->scratch());
  Random random(8);
  std::string middle(2 * kRecordFrameBytes + 5, 0);
  for (char& byte : middle) byte = static_cast<char>('a' + random.Below(4));
  std::string frames;
  Must(CompressRecords(middle, frames));
  RecordWriter writer(directory, "records");
  writer.Write("<");
  writer.WriteFrames(frames);
  writer.WriteFrames("");
  writer.Write(">");
  RecordReader reader(Must(directory.Open("records")), Must(writer.Finish()));
  std::string read(middle.size() + 2, 0);
  Must(reader.Read(read.data(), read.size()));
  EXPECT_TRUE(read == "<" + middle + ">");
  EXPECT_TRUE(reader.has_ended());
}

TEST(TileCodec, AWellFormedTileHasRisingRowsAndWeightsInRange) {
  const auto is_well_formed = [](uint16_t second_row, float second_weight) {
    uint16_t rows[] = {5, second_row};
    float weights[] = {1, second_weight};
    return IsWellFormed(
        {.segments = 2, .edges = 2, .rows = rows, .weights = weights});
  };
  EXPECT_TRUE(is_well_formed(6, kMinWeight));
  EXPECT_TRUE(is_well_formed(6, kMaxWeight));
  EXPECT_TRUE(is_well_formed(6, kMaxStoredWeight));
  for (const uint16_t row : {4, 5}) EXPECT_FALSE(is_well_formed(row, 1));
  for (const float weight : {0.0F, -0.5F, 1.000001e30F, INFINITY, NAN})
    EXPECT_FALSE(is_well_formed(6, weight));
}

TEST(TileCodec, RoundTripsOnEverySimdTarget) {
  MemoryLedger ledger(kGiB);
  TileEncoder encoder = Must(TileEncoder::Create(ledger, 3000));
  TileDecoder decoder = Must(TileDecoder::Create(ledger, 3000));
  OnEverySimdTarget([&] {
    for (uint64_t seed = 0; seed < 100; ++seed) {
      Random random(seed);
      const std::vector<uint64_t> edges = RandomTile(random);
      std::string bytes(edges.size() * kMaxTileBytesPerEdge + kMaxTileOverhead,
                        '\0');
      const auto [size, segments] = encoder.Encode(edges, bytes.data());
      bytes.resize(size);

      std::vector<uint16_t> rows(segments);
      std::vector<uint16_t> lengths(segments);
      std::vector<uint16_t> columns(edges.size());
      std::vector<float> weights(edges.size());
      Tile tile = {0,
                   0,
                   segments,
                   edges.size(),
                   rows.data(),
                   lengths.data(),
                   columns.data(),
                   weights.data()};
      ASSERT_TRUE(decoder.Decode(bytes, kMaxBlockRows, kMaxStripeColumns, tile))
          << seed;
      std::vector<uint64_t> decoded;
      tile.ForEachEdge([&](uint16_t row, uint16_t column, float weight) {
        decoded.push_back(PackTileEdge(row, column, weight));
      });
      ASSERT_EQ(decoded, edges) << seed;

      const size_t last_row = rows.back();
      const size_t last_column = std::ranges::max(columns);
      EXPECT_FALSE(decoder.Decode(bytes, last_row, kMaxStripeColumns, tile));
      EXPECT_FALSE(decoder.Decode(bytes, kMaxBlockRows, last_column, tile));
      EXPECT_FALSE(decoder.Decode(bytes.substr(0, size - 1), kMaxBlockRows,
                                  kMaxStripeColumns, tile));
    }
  });
}

class DamagedStore : public testing::Test {
 protected:
  DamagedStore() {
    Random random(3);
    Must(ConvertToStore(
        *workspace_,
        {{box_.Write("edges", ToTsv(RandomGraph(random, 30, 12, 100)))}},
        box_.Path("store"), false));
  }

  absl::Status Verify() {
    WEFT_ASSIGN_OR_RETURN(const Store store,
                          Store::Open(box_.Path("store"), *workspace_));
    return VerifyStore(*workspace_, store);
  }

  Sandbox box_;
  std::unique_ptr<Workspace> workspace_ = Must(Workspace::Create({}));
};

TEST_F(DamagedStore, AFlippedBitInAnyByteNamesItsFile) {
  for (const auto& [name, bytes] : box_.Snapshot("store")) {
    for (size_t i = 0; i < bytes.size(); ++i) {
      std::string damaged = bytes;
      damaged[i] = static_cast<char>(damaged[i] ^ 1 << i % 8);
      box_.Write("store/" + name, damaged);
      ASSERT_THAT(Verify(), IsInputError(name)) << "byte " << i;
    }
    box_.Write("store/" + name, bytes);
  }
  Must(Verify());
}

TEST_F(DamagedStore, ATruncatedOrMissingFileIsNamed) {
  for (const auto& [name, bytes] : box_.Snapshot("store")) {
    std::filesystem::remove(box_.Write("store/" + name, ""));
    EXPECT_THAT(Verify(), IsInputError(name));
    box_.Write("store/" + name, bytes.substr(0, bytes.size() - 1));
    EXPECT_THAT(Verify(), IsInputError(name));
    box_.Write("store/" + name, bytes);
  }
}

TEST_F(DamagedStore, AShardTruncatedWhileOpenIsAnErrorAndNoSignal) {
  const Store store = Must(Store::Open(box_.Path("store"), *workspace_));
  box_.Write("store/shard-00000", "");
  EXPECT_THAT(VerifyStore(*workspace_, store), IsInputError("shard-00000"));
}

TEST_F(DamagedStore, ANewerFormatAsksForAnUpgrade) {
  box_.Output(
      R"(sed -i 's/"format_version": 1/"format_version": 99/' store/manifest.json)");
  EXPECT_THAT(Verify(), IsInputError("format version 99"));
}

TEST(Store, AReaderIsUnharmedWhileItIsReplaced) {
  const Sandbox box;
  box.Output("printf 'a\\tb\\n' | weft convert - -o store");
  const Stored reader(ConvertOptions{{box.Path("store")}});
  box.Output("printf 'c\\td\\n' | weft convert - -o store --force");
  EXPECT_EQ(reader.Edges(), (Graph{{{"a", "b"}, 1}}));
}

TEST(Store, TheHeaviestSumOfRepeatsSurvivesAnExport) {
  const Sandbox box;
  EXPECT_EQ(
      box.Output(
          R"(printf 'a x 1e30\na x 7e22\nb x 1\n' | weft convert - -o store
                          weft export store | weft convert - -o again
                          weft verify again >&2
                          diff -r store again
                          weft export again | grep ^a)"),
      "a\tx\t1.0000001e+30\n");
}

TEST(Store, AWeightOutOfRangeIsDamageEvenUnderValidChecksums) {
  const Sandbox box;
  const Stored any(Graph{{{"a", "x"}, 1}});
  // Only the readers check a single weight, so a source can forge this store.
  const EdgeSource source = [](const EdgeSink& sink) {
    EdgeBatch batch;
    Must(batch.Add("a", "x", 2e30F));
    Must(batch.Add("b", "x", 1));
    return sink(batch);
  };
  const auto directory =
      Must(OutputDirectory::Begin(box.Path("store"), /*force=*/false, nullptr));
  Must(BuildStore(*any.workspace, source, Duplicates::kSum, *directory));
  Must(directory->Publish());
  for (const std::string command :
       {"weft verify store", "weft export store",
        "echo c x 1 | weft convert store - -o updated"}) {
    EXPECT_THAT(box.Output(command + " 2>&1 || echo exit $?"),
                testing::EndsWith("is damaged\nexit 3\n"))
        << command;
  }
}

// Never regenerate a fixture: it stands for the stores that users have.
TEST(Store, FormatVersion1StillOpens) {
  const Stored old(
      ConvertOptions{{WEFT_SOURCE_DIR "/tests/fixtures/store-v1"}});
  Must(VerifyStore(*old.workspace, old.store));
  EXPECT_EQ(old.Edges(),
            Stored(ConvertOptions{
                       {WEFT_SOURCE_DIR "/tests/fixtures/store-v1.tsv.gz"}})
                .Edges());
}

}  // namespace
}  // namespace weft
