#pragma once

#include "core/pair/pair.h"
#include "core/system/linear_system.h"
#include "core/system/loop.h"

namespace stabscope {

/// A part of a system that does not split further, in the units and the order that suit it. Its roots are found on
/// its own, so no tolerance ever weighs it against another part.
class Block {
public:
    /// From A and the B_k.
    explicit Block(const std::vector<Matrix>& matrices);
    explicit Block(const Mode& mode);

    [[nodiscard]] Index size() const { return whole_.size(); }
    [[nodiscard]] bool isReal() const { return real_; }
    /// For a single equation with one delay.
    [[nodiscard]] const std::optional<Mode>& mode() const { return mode_; }

    /// Of I, A and the B_k.
    [[nodiscard]] const MatrixSum& whole() const { return whole_; }
    /// Upper bounds of their norms.
    [[nodiscard]] const WeightSizes& norms() const { return norms_; }
    /// A lower bound of the real parts in the field of values of A.
    [[nodiscard]] double leastDecay() const { return leastDecay_; }
    [[nodiscard]] const Loop& loop() const { return loop_; }

private:
    struct Prepared;
    explicit Block(const Prepared& prepared);

    MatrixSum whole_;
    Loop loop_;
    WeightSizes norms_;
    double leastDecay_ = 0;
    bool real_ = true;
    std::optional<Mode> mode_;
};

/// A system as blocks whose roots together are its own, for any delays.
struct Blocks {
    std::vector<Block> parts; ///< the one likeliest to hold the rightmost root first
    bool isReal = true;       ///< a real system may still have complex modes
};

[[nodiscard]] Blocks blocksOf(const LinearSystem& system);
/// With one delay, a common eigenbasis splits the system further.
[[nodiscard]] Blocks blocksOf(const Pair& pair);

/// Whether every block is small or sparse enough for thousands of factorisations.
[[nodiscard]] bool isWithinReach(const Pair& pair);

} // namespace stabscope
