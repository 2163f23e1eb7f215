#include "core/support/parallel.h"

#include "core/support/progress.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>

namespace stabscope {
namespace {

/// Starting a thread costs tens of microseconds, so a loop gets helper threads only once it has run this long.
constexpr std::chrono::microseconds serialTime{200};
/// Each thread of a BLAS call reserves a large buffer of address space.
constexpr unsigned mostThreads = 8;

thread_local bool insideLoop = false;

class SharedLoop {
public:
    SharedLoop(std::size_t count, const std::function<void(std::size_t)>& body) : count_(count), body_(body) {}

    /// Runs one index. False when none is left.
    bool advance() {
        const std::size_t index = next_++;
        if (index >= count_)
            return false;
        try {
            checkpoint();
            body_(index);
        } catch (...) {
            next_ = count_;
            std::call_once(failed_, [this] { failure_ = std::current_exception(); });
        }
        return true;
    }

    void finish() {
        insideLoop = true;
        while (advance()) {
        }
        insideLoop = false;
    }

    [[nodiscard]] std::size_t remaining() const { return count_ - std::min<std::size_t>(next_, count_); }

    void rethrow() const {
        if (failure_)
            std::rethrow_exception(failure_);
    }

private:
    std::size_t count_;
    const std::function<void(std::size_t)>& body_;
    std::atomic<std::size_t> next_ = 0;
    std::once_flag failed_;
    std::exception_ptr failure_;
};

} // namespace

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body) {
    static const unsigned cores = std::clamp(std::thread::hardware_concurrency(), 1U, mostThreads);
    // Remembered for each thread: successive loops tend to cost alike, and a costly one should start in parallel.
    thread_local bool lastWasCostly = true;
    SharedLoop loop(count, body);
    const auto start = std::chrono::steady_clock::now();
    const auto costly = [&] { return std::chrono::steady_clock::now() - start > serialTime; };
    const bool nested = insideLoop;
    while ((nested || count < 2 || !(lastWasCostly || costly())) && loop.advance()) {
    }
    if (loop.remaining() > 0) {
        std::vector<std::jthread> helpers;
        for (std::size_t i = 1; i < std::min<std::size_t>(cores, loop.remaining()); ++i) {
            helpers.emplace_back([&loop, watcher = Watch::current()] {
                const Watch watch(watcher);
                loop.finish();
            });
        }
        loop.finish();
    }
    lastWasCostly = costly();
    loop.rethrow();
}

std::optional<std::size_t> firstWhere(std::size_t count, const std::function<bool(std::size_t)>& holds) {
    std::atomic<std::size_t> first = count;
    std::exception_ptr failure; // of that index
    std::mutex mutex;
    parallelFor(count, [&](std::size_t k) {
        std::exception_ptr thrown;
        try {
            if (k > first || !holds(k))
                return;
        } catch (...) {
            thrown = std::current_exception();
        }
        if (const std::lock_guard lock(mutex); k < first)
            std::tie(first, failure) = std::pair(k, thrown);
    });
    if (failure)
        std::rethrow_exception(failure);
    return first < count ? std::optional(first.load()) : std::nullopt;
}

void parallelForWithProgress(std::size_t count, const std::function<void(std::size_t)>& body) {
    std::atomic<std::size_t> done = 0;
    parallelFor(count, [&](std::size_t i) {
        {
            // Progress reported by one iteration would overwrite that of the whole loop.
            const Watch quiet([outer = Watch::current()](auto) { return !outer || outer(std::nullopt); });
            body(i);
        }
        checkpoint(static_cast<double>(++done) / static_cast<double>(count));
    });
}

} // namespace stabscope
