#include "compare/study/work.hpp"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <map>

#include "compare/report/progress.hpp"
#include "compare/study/replay.hpp"
#include "solvers/support/error.hpp"
#include "solvers/support/parallel.hpp"

namespace satdyn::compare {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// While one exists, SIGTERM and SIGINT only ask the runs to stop.
class StopRequest {
 public:
  StopRequest() : term_(std::signal(SIGTERM, make)), interrupt_(std::signal(SIGINT, make)) {}
  StopRequest(const StopRequest&) = delete;
  StopRequest& operator=(const StopRequest&) = delete;
  ~StopRequest() {
    std::signal(SIGTERM, term_);
    std::signal(SIGINT, interrupt_);
    made = false;
  }

  static void make(int /*signal*/ = 0) { made = true; }
  static inline std::atomic<bool> made = false;

 private:
  void (*term_)(int);
  void (*interrupt_)(int);
};

struct Stopped {};

class Checkpointer : public RunControl {
 public:
  Checkpointer(const RunStore& store, RunId id, double interval)
      : store_(store), id_(id), interval_(interval) {}

  RunRecord execute(const Batch& batch) {
    try {
      return batch.execute(id_.run, *this);
    } catch (const solvers::InputError&) {
      // A checkpoint that no longer fits costs only the time to get there again.
      if (!resumed_ || polled_) throw;
      may_resume_ = false;
      return batch.execute(id_.run, *this);
    }
  }

  std::optional<std::string> resume() override {
    std::optional<std::string> state = may_resume_ ? store_.load_checkpoint(id_) : std::nullopt;
    resumed_ = resumed_ || state.has_value();
    return state;
  }

  void poll(double /*fraction_done*/, const std::function<std::string()>& snapshot) override {
    polled_ = true;
    const bool stop = StopRequest::made;
    if (snapshot && (stop || seconds_since(last_saved_) >= interval_)) {
      store_.save_checkpoint(id_, snapshot());
      last_saved_ = Clock::now();
      saved_ = true;
    }
    if (stop) throw Stopped{};
  }

  double seconds() const { return seconds_since(begun_); }
  bool left_a_file() const { return resumed_ || saved_; }

 private:
  const RunStore& store_;
  RunId id_;
  double interval_;
  Clock::time_point begun_ = Clock::now();
  Clock::time_point last_saved_ = begun_;
  bool may_resume_ = true;
  bool resumed_ = false;
  bool polled_ = false;
  bool saved_ = false;
};

/// All the runs that are known to be missing, longest first, in chunks that each take one ticket.
class Round {
 public:
  Round(const Study& study, const RunStore& store, Shard shard, int members) {
    std::size_t adaptive = 0;
    std::map<std::uint64_t, std::size_t> covered;  // analyses may share runs
    for (const Analysis& analysis : study.analyses) {
      const bool whole = analysis.job.adaptive_seconds.has_value();
      if (whole && adaptive++ % shard.count != shard.index) continue;
      for (MissingRuns& missing : find_missing(analysis, store).missing) {
        std::size_t& taken = covered[missing.id + (whole ? 1 : 0)];
        std::erase_if(missing.runs, [&](std::size_t run) {
          return run < taken || (!whole && (missing.id + run) % shard.count != shard.index);
        });
        taken = std::max(taken, missing.batch.runs);
        batches_.push_back(missing.batch);
        batches_.back().runs = 0;  // the records go to the store, and take no memory here
        missing_.push_back(std::move(missing));
      }
    }
    std::stable_sort(missing_.begin(), missing_.end(),
                     [](const MissingRuns& a, const MissingRuns& b) {
                       return a.batch.seconds > b.batch.seconds;
                     });
    for (const MissingRuns& missing : missing_) {
      const std::size_t length = std::clamp<std::size_t>(
          missing.runs.size() / (256 * static_cast<std::size_t>(members)), 1, 64);
      for (std::span<const std::size_t> rest = missing.runs; !rest.empty();
           rest = rest.subspan(chunks_.back().runs.size())) {
        chunks_.push_back({&missing, rest.first(std::min(length, rest.size()))});
      }
    }
  }

  bool empty() const { return chunks_.empty(); }

  void work(const RunStore& store, std::span<RunLog> logs, const WorkSettings& settings,
            const Team::NextTicket& next, ProgressBar* bar, WorkDone& total) const {
    const int threads = affordable_threads(batches_, settings.threads);
    std::mutex mutex;
    solvers::parallel_for(static_cast<std::size_t>(threads), threads, [&](std::size_t thread) {
      const Clock::time_point begun = Clock::now();
      WorkDone done;
      try {
        for (std::size_t ticket = next(); ticket < chunks_.size(); ticket = next()) {
          if (bar != nullptr)
            bar->update(static_cast<double>(ticket) / static_cast<double>(chunks_.size()));
          make_runs(chunks_[ticket], store, logs[thread], settings.checkpoint_seconds, done);
        }
      } catch (const Stopped&) {
        done.stopped = true;
      } catch (...) {
        StopRequest::make();
        throw;
      }
      logs[thread].flush();
      const std::scoped_lock lock(mutex);
      total.runs += done.runs;
      total.run_seconds += done.run_seconds;
      total.bookkeeping_seconds += seconds_since(begun) - done.run_seconds;
    });
    if (bar != nullptr) bar->update(1);
  }

 private:
  struct Chunk {
    const MissingRuns* from;
    std::span<const std::size_t> runs;
  };

  static void make_runs(const Chunk& chunk, const RunStore& store, RunLog& log,
                        double checkpoint_seconds, WorkDone& done) {
    for (const std::size_t run : chunk.runs) {
      if (StopRequest::made) throw Stopped{};
      const RunId id{chunk.from->id, run};
      Checkpointer control(store, id, checkpoint_seconds);
      const RunRecord record = control.execute(chunk.from->batch);
      const double seconds = control.seconds();
      log.add(store, id, record, seconds);
      if (control.left_a_file()) store.remove_checkpoint(id);
      ++done.runs;
      done.run_seconds += seconds;
    }
  }

  std::vector<MissingRuns> missing_;
  std::vector<Batch> batches_;
  std::vector<Chunk> chunks_;
};

}  // namespace

WorkDone do_work(const Study& study, RunStore& store, const WorkSettings& settings, Team& team) {
  const StopRequest stop;
  ProgressBar bar("study");
  std::vector<RunLog> logs(static_cast<std::size_t>(settings.threads));
  WorkDone done;
  // The leader decides when all is done, so a rank that sees the store late can only repeat a run.
  for (;;) {
    std::optional<Round> round;
    done.stopped = !team.all_succeed([&] {
      const Clock::time_point begun = Clock::now();
      store.refresh();
      round.emplace(study, store, settings.shard, team.size());
      done.bookkeeping_seconds += seconds_since(begun);
    });
    if (done.stopped || team.any(team.leads() && round.value().empty())) return done;

    std::exception_ptr failure;
    team.share([&](const Team::NextTicket& next) {
      try {
        round.value().work(store, logs, settings, next, team.leads() ? &bar : nullptr, done);
      } catch (...) {
        failure = std::current_exception();
      }
    });
    done.stopped = !team.all_succeed([&] {
      if (failure) std::rethrow_exception(failure);
    }) || team.any(StopRequest::made);
    if (done.stopped) return done;
  }
}

}  // namespace satdyn::compare
