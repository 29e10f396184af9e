#include <cmath>

#include <satdyn/satdyn.hpp>

#include "tests/compare/program.hpp"

TEST_CASE_METHOD(Workspace, "the library gives the numbers of the command line") {
  const satdyn::Ensemble ensemble{.k = 3, .n = 500, .alpha = 3.5};
  const auto simulation = satdyn::simulate(ensemble, satdyn::Rule::named("fms", {{"eta", 0.5}}),
                                           {.times = {1, 2}, .seed = 4});
  CHECK(simulation.e[1].value ==
        json("simulate --algo fms --eta 0.5 --n 500 --alpha 3.5 --times 1,2 --seed 4")["curve"]["e"]
                                                                                      [1]);

  std::ostringstream dimacs;
  satdyn::Formula::generate(ensemble, 4).write(dimacs);
  CHECK(output("generate --n 500 --alpha 3.5 --seed 4").ends_with(dimacs.str()));
}

TEST_CASE("a user's rule that copies FMS has the theory of FMS") {
  const auto own = satdyn::Rule::accepting(
      "own", [](int make, int breaks) { return std::min(1.0, std::pow(0.5, breaks - make)); });
  CHECK(satdyn::predict_threshold("energy", {}, own) == Approx(3.584182).margin(1e-6));
  const satdyn::Formula formula(3, {{1, -2}, {2, 3}, {-1}});
  CHECK(satdyn::solve(formula, own, 1000, 1) == std::vector{false, false, true});
}

TEST_CASE("the library's faults are its own Error") {
  CHECK_THROWS_AS(satdyn::Rule::named("fms", {{"eta", 2}}), satdyn::Error);
  CHECK_THROWS_AS(satdyn::Formula(2, {{3}}), satdyn::Error);
  CHECK_THROWS_AS(satdyn::predict("energy", {.alpha = 3}, satdyn::Rule::named("frrt"), {1}),
                  satdyn::Error);
  CHECK_THROWS_AS(
      satdyn::simulate({.n = 9, .alpha = 3}, satdyn::Rule::named("rwsat"), {.times = {2, 1}}),
      satdyn::Error);
}

TEST_CASE_METHOD(Workspace, "an installed copy runs, and the example builds against it", "[slow]") {
  std::filesystem::create_directory_symlink(SATDYN_BUILD_DIR, folder() / "built");
  std::filesystem::copy(SATDYN_SOURCE_DIR "/docs/example", folder() / "example");
  const Result result =
      shell(R"(cmake --install built --prefix "$PWD/first" >/dev/null; mv first moved
    moved/bin/satdyn study aurell --dry-run
    test -s moved/share/man/man1/satdyn.1
    source moved/share/bash-completion/completions/satdyn
    COMP_WORDS=(satdyn plateau --fluc) COMP_CWORD=2; _satdyn satdyn --fluc plateau; echo "${COMPREPLY[@]}"
    cmake -S example -B example/build -G Ninja -DCMAKE_PREFIX_PATH="$PWD/moved"; cmake --build example/build
    example/build/heat_bath)");
  INFO(result.errors);
  CHECK(result.status == 0);
  CHECK_THAT(result.output,
             has_text("Beliefs") && has_text("--fluctuations\n") && has_text("alpha_dyn"));
}
