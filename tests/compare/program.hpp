// Runs the built program as a user would, in a folder of its own.
#pragma once

#include <filesystem>
#include <random>
#include <sstream>
#include <string>

#include <nlohmann/json.hpp>

#include "compare/report/files.hpp"
#include "compare/report/process.hpp"
#include "tests/support/catch.hpp"

class Workspace {
 public:
  using Result = satdyn::compare::ProcessResult;

  Workspace() { std::filesystem::create_directory(folder_); }
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  const std::filesystem::path& folder() const { return folder_; }
  void write(const std::string& name, const std::string& text) const {
    satdyn::compare::write_file(folder_ / name, text);
  }
  std::string read(const std::string& name) const {
    return satdyn::compare::read_file(folder_ / name).value();
  }
  bool has(const std::string& name) const { return std::filesystem::exists(folder_ / name); }

  /// The words of `line`, and then `more` as they stand.
  Result run(const std::string& line, const std::vector<std::string>& more = {}) const {
    std::vector<std::string> words = {SATDYN_PROGRAM};
    std::istringstream in(line);
    for (std::string word; in >> word;) words.push_back(word);
    words.insert(words.end(), more.begin(), more.end());
    return satdyn::compare::run_process(words, "", folder_).value();
  }

  /// The output of a run that must succeed.
  std::string output(const std::string& line, const std::vector<std::string>& more = {}) const {
    const Result result = run(line, more);
    INFO(line << ": " << result.errors);
    REQUIRE(result.status == 0);
    return result.output;
  }

  nlohmann::json json(const std::string& line, const std::vector<std::string>& more = {}) const {
    auto parsed = nlohmann::json::parse(output(line + " --json", more));
    parsed.erase("timing");
    return parsed;
  }

  /// A bash script, with the program on its PATH.
  Result shell(const std::string& script) const {
    const std::string programs = std::filesystem::path(SATDYN_PROGRAM).parent_path().string();
    return satdyn::compare::run_process({"bash", "-ec", "PATH=$0:$PATH\n" + script, programs}, "",
                                        folder_)
        .value();
  }

 private:
  std::filesystem::path folder_ = std::filesystem::temp_directory_path() /
                                  ("satdyn-test-" + std::to_string(std::random_device()()));
};

inline bool has_gnuplot() {
  return satdyn::compare::run_process({"gnuplot", "--version"}).has_value();
}
