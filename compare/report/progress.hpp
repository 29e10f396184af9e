#pragma once

#include <chrono>
#include <mutex>
#include <string>

namespace satdyn::compare {

/// A progress bar on standard error, drawn only if that is a terminal. Any thread may update it.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { update(1); }

  bool is_shown() const { return shown_; }
  /// A fraction of 1 erases the bar, and the next update begins a new stage.
  void update(double fraction);

 private:
  using Clock = std::chrono::steady_clock;
  std::string label_;
  bool shown_;
  bool drawn_ = false;
  int stage_ = 1;
  Clock::time_point begun_ = Clock::now();
  Clock::time_point last_drawn_ = begun_;
  std::mutex mutex_;
};

/// Such as "40 s", "12 min" or "3.5 days".
std::string readable_duration(double seconds);

}  // namespace satdyn::compare
