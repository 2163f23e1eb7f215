#pragma once

#include "core/linalg/types.h"

#include <algorithm>
#include <array>
#include <utility>

namespace stabscope {

/// Keeps, of each run of `stride` points, those that lie farthest left, right, down and up, in their order.
class PeakKeeper {
public:
    PeakKeeper(std::int64_t points, std::int64_t buckets) : stride_(1 + points / buckets) {}

    void add(Complex point) {
        const Entry entry{count_++, point};
        if (entry.first % stride_ == 0) {
            flush();
            extremes_.fill(entry);
            open_ = true;
        }
        const std::array beyond{point.real() < extremes_[0].second.real(), point.real() > extremes_[1].second.real(),
                                point.imag() < extremes_[2].second.imag(), point.imag() > extremes_[3].second.imag()};
        for (std::size_t k = 0; k < beyond.size(); ++k)
            if (beyond[k])
                extremes_[k] = entry;
    }

    Polyline take() {
        flush();
        return std::move(kept_);
    }

private:
    using Entry = std::pair<std::int64_t, Complex>;

    void flush() {
        if (!std::exchange(open_, false))
            return;
        std::sort(extremes_.begin(), extremes_.end(), [](const Entry& a, const Entry& b) { return a.first < b.first; });
        for (std::size_t k = 0; k < extremes_.size(); ++k)
            if (k == 0 || extremes_[k].first != extremes_[k - 1].first)
                kept_.push_back(extremes_[k].second);
    }

    std::int64_t stride_;
    std::int64_t count_ = 0;
    bool open_ = false;
    std::array<Entry, 4> extremes_{};
    Polyline kept_;
};

} // namespace stabscope
