#pragma once

#include "core/roots/characteristic.h"
#include "core/roots/root.h"

namespace stabscope {

/// The roots of a large block crowd, and Newton's method reaches any one of a crowd. This goes on from that root to
/// neighbours that lie further right, also in the next chains of the delay. No count checks the result.
[[nodiscard]] Root rightmostNeighbour(const CharacteristicMatrix& f, Root root);

} // namespace stabscope
