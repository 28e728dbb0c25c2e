// Compression, archives and folders.

#include "tests/support/graphs.h"

namespace weft {
namespace {

TEST(Containers, ReadsEachCompressionAndRefusesEveryTruncation) {
  const Sandbox box;
  Random random(2);
  const Graph graph = RandomGraph(random, 40, 30, 150);
  box.Write("edges", ToTsv(graph));
  for (const char* pack :
       {"gzip <edges", "zstd <edges", "bzip2 <edges", "xz <edges",
        "zip -q e.zip edges; cat e.zip", "tar cz edges"}) {
    SCOPED_TRACE(pack);
    std::string packed = box.Output(pack);
    ASSERT_EQ(Must(ReadText(packed)), graph);
    EXPECT_EQ(
        box.Output(absl::StrFormat(
            "(%s) | weft convert - -o s --force; weft export s | wc -l", pack)),
        absl::StrFormat("%d\n", graph.size() + 1));
    for (size_t size = 16; size + 20 < packed.size(); size += 23)
      ASSERT_THAT(ReadText(packed.substr(0, size)), IsInputError("input"))
          << size;
    packed[packed.size() / 2] ^= 4;
    EXPECT_THAT(ReadText(packed), IsInputError("input"));
  }
}

TEST(Containers, ReadsConcatenatedStreams) {
  for (const std::string tool : {"gzip", "zstd", "bzip2", "xz"}) {
    EXPECT_EQ(Must(ReadText(Sandbox().Output("echo a b | " + tool +
                                             "; echo c d | " + tool)))
                  .size(),
              2)
        << tool;
  }
}

TEST(Containers, ReadsASparkFolderAsOneTable) {
  const Sandbox box;
  box.Write("out/_SUCCESS", "");
  box.Write("out/.part-00000.csv.crc", "crc\1\2");
  box.Write("out/part-00000.csv", "wer,was,wann\n1,2,1700000000\n");
  box.Write("out/part-00001.csv", "wer,was,wann\n");
  box.Write("out/part-00002.csv", "");
  box.Write("out/part-00003.csv", "wer,was,wann\nx,y,5\n");
  EXPECT_EQ(Stored(ConvertOptions{{box.Path("out")}}).Edges(),
            (Graph{{{"1", "2"}, 1}, {{"x", "y"}, 1}}));
}

TEST(Containers, RefusesToChooseAmongMembers) {
  EXPECT_THAT(ReadText(Sandbox().Output(
                  "echo a b >one; echo c d >two; zip -q z one two; cat z.zip")),
              IsInputError("\"one\" and \"two\""));
}

TEST(Containers, TellsHowToPipeInForeignFormats) {
  EXPECT_THAT(ReadText("PAR1\x15\4\x15"), IsInputError("read_parquet"));

  EXPECT_THAT(
      ReadText(Sandbox().Output(
          "mkdir xl; echo x >xl/workbook.xml; zip -qr z xl; cat z.zip")),
      IsInputError("read_excel"));
  EXPECT_EQ(Must(ReadText("PAR1\tcell\t1\n")).size(), 1);
}

TEST(Containers, ReadsWarehouseFoldersAndNumbersTheirRowsOn) {
  const Sandbox box;
  box.Write("hive/day=1/000000_0", "a\x01x\n");
  box.Write("hive/day=2/000000_0_copy_1", "b\x01x\n");
  box.Write("hive/_temporary/0/000001_0", "c\x01x\n");
  EXPECT_EQ(Stored(ConvertOptions{{box.Path("hive")}}).Edges(),
            (Graph{{{"a", "x"}, 1}, {{"b", "x"}, 1}}));
  box.Write("svm/part-2", "1 7:1\n0 8:1");
  box.Write("svm/part-10", "1 9:1\n");
  EXPECT_EQ(Stored(ConvertOptions{{box.Path("svm")}}).Edges(),
            (Graph{{{"1", "7"}, 1}, {{"2", "8"}, 1}, {{"3", "9"}, 1}}));
  box.Write("keyed/user_id=4/part-0", "fig,5\n");
  box.Write("tables/users/part-0", "a,31\n");
  box.Write("tables/visits/part-0", "a,x\n");
  EXPECT_THAT(box.Shell("weft convert keyed -o s").err,
              testing::HasSubstr("partitioned by \"user_id\""));
  EXPECT_EQ(box.Shell("weft convert tables -o s").status, 3);
}

TEST(Containers, CountsEachMemberOfAnArchiveOnce) {
  const Graph both = {{{"a", "x"}, 1}, {{"b", "y"}, 1}};
  const std::pair<const char*, Graph> cases[] = {
      {"tar c part-0; tar c part-1", both},
      {"zip -q a part-0; zip -q b part-1; cat a.zip b.zip", both},
      {"cp part-0 new; echo c z >part-0; tar cf t part-?; cp new part-0; tar "
       "rf t part-0; cat t",
       both},
      {"ln part-0 part-2; ln -s part-1 part-3; tar c part-?",
       {{{"a", "x"}, 2}, {{"b", "y"}, 2}}},
      {"cat part-? >license_plates.tsv; ln -s license_plates.tsv latest; echo "
       "Hi >README; tar c l* README",
       both},
      {"mkdir é; mv part-? é; zip -qr z é; cat z.zip", both},
      {"cat part-? >$(printf %0100d 0); tar c --format ustar 0*", both},
      {R"(printf '\x5b\x2a\x4d\x18\1\0\0\0!'; cat part-? | zstd)", both}};
  for (const auto& [pack, graph] : cases) {
    EXPECT_EQ(Must(ReadText(Sandbox().Output(
                  std::string("echo a x >part-0; echo b y >part-1; ") + pack))),
              graph)
        << pack;
  }
  EXPECT_THAT(Sandbox().Output("echo a x >e; echo Hi >README; tar c e README | "
                               "weft convert - -o s 2>&1"),
              testing::HasSubstr("passed over \"README\""));
}

TEST(Containers, ACutBetweenMembersIsAnError) {
  EXPECT_THAT(ReadText(Sandbox().Output("echo a x >part-0; echo b y >part-1; "
                                        "tar cf t part-?; head -c 1024 t")),
              IsInputError("truncated"));
  // A block of BGZF is a gzip stream with an extra field, BC.
  const auto block = [](const std::string& text) {
    return Sandbox()
        .Output("printf '" + text + "' | gzip -n")
        .replace(
            0, 10,
            std::string("\x1F\x8B\x08\x04\0\0\0\0\0\xFF\6\0BC\2\0\0\0", 18));
  };
  EXPECT_EQ(Must(ReadText(block("a x\\n") + block(""))).size(), 1);
  EXPECT_THAT(ReadText(block("a x\\n")), IsInputError("truncated"));
}

TEST(Containers, ALargeMemberIsReadWithoutBeingUnpacked) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  const Sandbox box;
  box.Output(
      "(echo a x; head -c 70000000 /dev/zero | tr '\\0' '\\n'; echo b y) >big; "
      "echo c z >small");
  // No file of a megabyte can be written.
  EXPECT_EQ(box.Output("tar c big | (ulimit -f 1024; weft convert - -o s); "
                       "weft export s | wc -l"),
            "3\n");
  EXPECT_THAT(box.Shell("tar c big small | weft convert - -o t").err,
              testing::HasSubstr("holds \"big\" and \"small\""));
}

TEST(Containers, SkipsTheNamesThatSparkSkips) {
  const Sandbox box;
  box.Write("t/_day=1/part-0", "a x\n");
  for (const char* name : {".staging/part-0", "_old/part-0", "_day=1/_part-1",
                           "_day=1/part-2._COPYING_"})
    box.Write(std::string("t/") + name, "b y\n");
  box.Output("tar cf t.tar t");
  for (const char* input : {"t", "t.tar"}) {
    EXPECT_EQ(Stored(ConvertOptions{{box.Path(input)}}).Edges(),
              (Graph{{{"a", "x"}, 1}}));
  }
}

TEST(Containers, ReadsOnlyThePartsThatDatabricksCommitted) {
  const Sandbox box;
  box.Write("t/part-0-tid-1-u.csv", "old,x\n");
  box.Write("t/part-0-tid-2-u.csv", "a,x\n");
  box.Write("t/part-1-tid-2-u.csv", "retried,x\n");
  box.Write("t/part-0-tid-3-u.csv", "unfinished,x\n");
  box.Write("t/_committed_2", R"({"added": ["part-0-tid-2-u.csv"],
                                  "removed": ["part-0-tid-1-u.csv"]})");
  box.Write("t/_started_3", "");
  EXPECT_EQ(Stored(ConvertOptions{{box.Path("t")}}).Edges(),
            (Graph{{{"a", "x"}, 1}}));
}

TEST(Containers, RefusesATableWhoseLogItDoesNotRead) {
  for (const std::string log :
       {"_spark_metadata/0", "_delta_log/0.json", ".hoodie/1.commit",
        "base_0000005/000000_0", "metadata/v1.metadata.json"}) {
    const Sandbox box;
    box.Write("t/data/part-0", "a x\n");
    box.Write("t/" + log, "{}");
    for (const std::string input :
         {"t", "<(tar c t)", log.starts_with("base") ? "t/*" : "t/data"}) {
      const Outcome outcome = box.Shell("weft convert -o s " + input);
      EXPECT_EQ(outcome.status, 3) << log << input;
      EXPECT_THAT(outcome.err, testing::HasSubstr("as an Arrow stream"));
    }
  }
}

TEST(Containers, ReadsZip64) {
  const Sandbox box;
  box.Output(R"(echo a x | zip -q -fz piped.zip -
      /usr/bin/python3 -c 'import sys, zipfile
with zipfile.ZipFile(sys.stdout.buffer, "w", 8) as z, z.open("e", "w", force_zip64=True) as f: f.write(b"a x\n")' | cat > streamed.zip)");
  for (const char* input : {"piped.zip", "streamed.zip"}) {
    EXPECT_EQ(Stored(ConvertOptions{{box.Path(input)}}).Edges(),
              (Graph{{{"a", "x"}, 1}}));
  }
}

TEST(Containers, AnArchiveIsRefusedBeforeItFillsTheDisk) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  const Sandbox box;
  box.Output(
      R"(truncate -s 40M part-{0..9}; tar c part-? | zstd > zeros; rm part-?
      { yes 'a x' || true; } | head -c 40M > part-0
      for i in {1..9}; do ln part-0 part-$i; done
      tar c --hard-dereference part-? | zstd > lines)");
  EXPECT_EQ(box.Shell("ulimit -f 1024; weft convert zeros -o s").status, 3);
  EXPECT_THAT(box.Shell("ulimit -f 200000; weft convert lines -o s").err,
              testing::HasSubstr("over 200 times its size"));
}

}  // namespace
}  // namespace weft
