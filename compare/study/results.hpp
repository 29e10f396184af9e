// Writes what a study has found so far.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "compare/report/report.hpp"
#include "compare/study/store.hpp"
#include "compare/study/study.hpp"

namespace satdyn::compare {

struct StudyResults {
  Json json = Json::object();
  std::string text;  // where the files are
  std::vector<std::string> warnings;
  int exit_status = 0;
};

/// results.csv, results.json, report.html, and each analysis's own files under analyses/.
StudyResults write_results(const Study& study, const RunStore& store,
                           const std::filesystem::path& folder, int threads, const Json& timing);

}  // namespace satdyn::compare
