#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <type_traits>
#include <vector>

namespace stabscope {

/// Calls body(0) ... body(count - 1) on all cores, with a checkpoint before each. The first exception is rethrown.
/// Inside another parallel loop it runs on the calling thread.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body);

/// As parallelFor, and reports the finished fraction to the watcher.
void parallelForWithProgress(std::size_t count, const std::function<void(std::size_t)>& body);

/// The first index at which `holds` is true. It tries a few at a time on all cores, so it may try some beyond that.
[[nodiscard]] std::optional<std::size_t> firstWhere(std::size_t count, const std::function<bool(std::size_t)>& holds);

template <class Input, class Function>
[[nodiscard]] auto parallelMap(const std::vector<Input>& inputs, const Function& function) {
    std::vector<std::invoke_result_t<Function, Input>> outputs(inputs.size());
    parallelFor(inputs.size(), [&](std::size_t i) { outputs[i] = function(inputs[i]); });
    return outputs;
}

} // namespace stabscope
