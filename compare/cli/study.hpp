#pragma once

#include <string>
#include <vector>

namespace satdyn::compare {

/// The words of `satdyn study`, as typed. Empty means absent.
struct StudyRequest {
  std::vector<std::string> words;
  std::string folder;
  std::string size;
  std::string shard;
  std::string checkpoint_seconds = "300";
  std::string threads;
  bool dry_run = false;
  bool json = false;
};

/// Returns the exit status.
int run_study_command(const StudyRequest& request);

}  // namespace satdyn::compare
