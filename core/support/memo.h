#pragma once

#include "core/support/progress.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <list>
#include <memory>
#include <mutex>

namespace stabscope {

/// A value that is computed on first use. Threads that ask meanwhile wait for it, and can be cancelled while they
/// wait. If the computation throws, the next caller tries again.
template <class Value>
class Once {
public:
    template <class Compute>
    const Value& get(const Compute& compute) const {
        std::unique_lock lock(mutex_);
        while (busy_) {
            changed_.wait_for(lock, std::chrono::milliseconds(5));
            checkpoint();
        }
        if (!value_) {
            const Turn turn(*this, lock);
            value_ = std::make_unique<const Value>(compute());
        }
        return *value_;
    }

private:
    /// The right to compute, held with the lock released.
    class Turn {
    public:
        Turn(const Once& once, std::unique_lock<std::mutex>& lock) : once_(once), lock_(lock) {
            once_.busy_ = true;
            lock_.unlock();
        }
        ~Turn() {
            lock_.lock();
            once_.busy_ = false;
            once_.changed_.notify_all();
        }

    private:
        const Once& once_;
        std::unique_lock<std::mutex>& lock_;
    };

    mutable std::mutex mutex_;
    mutable std::condition_variable changed_;
    mutable bool busy_ = false;
    mutable std::unique_ptr<const Value> value_;
};

/// A Once for each of the most recently used keys.
template <class Key, class Value>
class Memo {
public:
    explicit Memo(std::size_t capacity) : capacity_(capacity) {}

    template <class Compute>
    Value get(const Key& key, const Compute& compute) const {
        return slot(key)->get(compute);
    }

private:
    std::shared_ptr<Once<Value>> slot(const Key& key) const {
        const std::lock_guard lock(mutex_);
        const auto found = std::find_if(slots_.begin(), slots_.end(), [&](const auto& s) { return s.first == key; });
        if (found != slots_.end())
            slots_.splice(slots_.begin(), slots_, found);
        else
            slots_.emplace_front(key, std::make_shared<Once<Value>>());
        if (slots_.size() > capacity_)
            slots_.pop_back();
        return slots_.front().second;
    }

    std::size_t capacity_;
    mutable std::mutex mutex_;
    mutable std::list<std::pair<Key, std::shared_ptr<Once<Value>>>> slots_;
};

} // namespace stabscope
