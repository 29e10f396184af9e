#include "theory/closures/closure.hpp"
