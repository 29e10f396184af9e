#pragma once

#include <stdexcept>

namespace satdyn::solvers {

/// A file, value or request that cannot be served. The message is shown to the user as it stands,
/// so it names the cause and, where there is one, the fix.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A request that is malformed whatever its values: an unknown name, a missing or misplaced option.
class UsageError : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace satdyn::solvers
