#include "core/support/progress.h"

#include <utility>

namespace stabscope {
namespace {

thread_local Watcher threadWatcher;

} // namespace

Watch::Watch(Watcher watcher) : outer_(std::exchange(threadWatcher, std::move(watcher))) {}

Watch::~Watch() {
    threadWatcher = std::move(outer_);
}

Watcher Watch::current() {
    return threadWatcher;
}

void checkpoint(std::optional<double> fraction) {
    if (threadWatcher && !threadWatcher(fraction))
        throw Cancelled();
}

} // namespace stabscope
