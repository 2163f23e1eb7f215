#pragma once

#include <optional>
#include <string>
#include <utility>

namespace stabscope {

/// A result that may not exist. Without a value, the note says why; with one, it holds any caveat.
template <class Value>
struct Answer {
    std::optional<Value> value;
    std::string note;

    [[nodiscard]] static Answer none(std::string why) { return {std::nullopt, std::move(why)}; }

    explicit operator bool() const { return value.has_value(); }
    const Value& operator*() const { return value.value(); }
    const Value* operator->() const { return &value.value(); }
};

} // namespace stabscope
