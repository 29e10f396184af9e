// Makes a study's missing runs.
#pragma once

#include "compare/study/store.hpp"
#include "compare/study/study.hpp"
#include "compare/study/team.hpp"

namespace satdyn::compare {

/// A shard takes every `count`-th run. An analysis that chooses its runs as it goes cannot wait for
/// other shards, and so belongs to one of them whole.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;
};

struct WorkSettings {
  Shard shard;
  int threads = 1;
  double checkpoint_seconds = 0;
};

/// Of this process. Times are summed over its threads.
struct WorkDone {
  bool stopped = false;  // by a signal, or by another rank's failure
  std::size_t runs = 0;
  double run_seconds = 0;
  double bookkeeping_seconds = 0;  // planning, storing and reading back
};

/// SIGTERM and SIGINT make the runs in progress checkpoint, and the work stop.
WorkDone do_work(const Study& study, RunStore& store, const WorkSettings& settings, Team& team);

}  // namespace satdyn::compare
