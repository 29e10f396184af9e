#include "compare/report/table.hpp"
#include "tests/compare/program.hpp"

TEST_CASE("CSV keeps text as text") {
  using satdyn::compare::Table;
  CHECK(to_csv(Table{"", {"a", "b", "c"}, {{"=1+1", "x,\"y\"", -1.5}, {"plain", {}, 0.1}}}) ==
        "a,b,c\n'=1+1,\"x,\"\"y\"\"\",-1.5\nplain,,0.1\n");
}

TEST_CASE("a value is shown to the digits that its error supports") {
  CHECK(readable(satdyn::compare::Estimate{2.66612, 0.00314}) == "2.6661 ± 0.0031");
  CHECK(readable(satdyn::compare::Estimate{1234.5, 56}) == "1234 ± 56");
}

TEST_CASE_METHOD(Workspace, "names with special characters are harmless and shown as typed") {
  if (!has_gnuplot()) {
    WARN("skipped: gnuplot is not installed");
    return;
  }
  const std::string name = "=a_b^c 'q' \"`touch hit`\" $(touch hit) @x <script>&amp; \\n #;{x}";
  write(name, "t e\n0 0.375\n1 0.1\n");
  for (const std::string figure : {"|touch hit.svg", "<touch hit;'`touch hit`.svg"}) {
    output("compare --alpha 3 --closure energy", {"--data", name, "--plot", figure});
    const std::string svg = read(figure);
    CHECK_THAT(
        svg, has_text("=a_b^c 'q' \"`touch hit`\" $(touch hit) @x &lt;script>&amp;amp; \\n #;{x}"));
    CHECK_THAT(svg, !has_text("<script"));
    // The script that is kept draws the same figure.
    std::filesystem::remove(folder() / figure);
    CHECK(satdyn::compare::run_process({"gnuplot"},
                                       read(figure.substr(0, figure.size() - 3) + "gp"), folder())
              .value()
              .status == 0);
    CHECK(read(figure) == svg);
  }
  CHECK(!has("hit"));
  CHECK(!has("hit.svg"));
}

TEST_CASE_METHOD(Workspace, "--out holds every form, and without gnuplot the script") {
  const std::string line = "compare --alpha 3 --n 1000 --runs 3 --closure energy --out ";
  const Result bare = shell("program=$(command -v satdyn); PATH=/absent $program " + line + "bare");
  CHECK(bare.status == 0);
  CHECK_THAT(bare.errors, has_text("gnuplot is not installed"));
  for (const std::string ending : {"txt", "json", "csv", "gp", "gp.dat"})
    CHECK(has("bare/compare." + ending));
  if (!has_gnuplot()) return;
  output(line + "full");
  CHECK(read("full/compare.png").starts_with("\x89PNG"));
  CHECK(read("full/compare.pdf").starts_with("%PDF"));
  CHECK_THAT(read("full/compare.svg"), has_text("steps per variable"));
}

TEST_CASE_METHOD(Workspace, "a failed write leaves the old file, and an input is never replaced") {
  std::filesystem::create_directory(folder() / "out");
  write("out/theory.json", "old");
  const Result result =
      shell("ulimit -f 2; satdyn theory --alpha 3 --closure energy --out out >/dev/null");
  CHECK(result.status == 1);
  CHECK(read("out/theory.json") == "old");
  CHECK(std::distance(std::filesystem::directory_iterator(folder() / "out"), {}) == 1);
  CHECK(shell("satdyn generate --n 1000 --alpha 3 >/dev/full").status == 1);

  write("out/compare.csv", "0 0.375\n1 0.1\n");
  CHECK_THAT(run("compare --alpha 3 --data out/compare.csv --out out").errors,
             has_text("is an input"));
  CHECK(read("out/compare.csv") == "0 0.375\n1 0.1\n");
}
