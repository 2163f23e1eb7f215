#pragma once

#include "core/stability/stable_delays.h"

namespace stabscope {

/// The largest spectral radius of (i omega I + A)^-1 B over all real omega.
struct PeakGain {
    double value = 0;
    double doubt = 0;   ///< relative
    bool decays = true; ///< whether y' = -A y is stable
    bool known = true;  ///< false if the numbers overflow

    [[nodiscard]] bool isStableForEveryDelay() const { return known && decays && value * (1 + doubt) < 1; }
};

/// What holds for a system whatever its delay, each computed on first use. Several threads may ask at once.
class SystemFacts {
public:
    explicit SystemFacts(Blocks blocks) : blocks_(std::move(blocks)) {}

    [[nodiscard]] const Blocks& blocks() const { return blocks_; }
    [[nodiscard]] const PeakGain& peakGain() const;
    [[nodiscard]] const DelayRanges& delays() const;

private:
    Blocks blocks_;
    Once<PeakGain> peakGain_;
    Once<DelayRanges> delays_;
};

} // namespace stabscope
