#pragma once

#include <exception>
#include <functional>
#include <optional>

namespace stabscope {

/// Thrown out of a computation whose watcher asked it to stop.
class Cancelled : public std::exception {
public:
    [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

/// Told the finished fraction when that is known; returns false to cancel. May be called from several threads.
using Watcher = std::function<bool(std::optional<double> fraction)>;

/// While it lives, long computations on this thread report to `watcher`.
class Watch {
public:
    explicit Watch(Watcher watcher);
    ~Watch();
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;

    /// This thread's watcher, to hand on to a helper thread. It is empty when there is none.
    [[nodiscard]] static Watcher current();

private:
    Watcher outer_;
};

/// Reports to this thread's watcher, and throws Cancelled if it says to stop.
void checkpoint(std::optional<double> fraction = std::nullopt);

} // namespace stabscope
