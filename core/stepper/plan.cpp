#include "core/stepper/stepper.h"
#include "core/support/error.h"
#include "core/support/limits.h"

#include <fmt/format.h>

namespace stabscope {

Plan planRun(const Problem& problem, const Settings& settings) {
    if (!(settings.tEnd >= 0) || !std::isfinite(settings.tEnd))
        throw InputError(fmt::format("t_end must be finite and not negative, and is {}", settings.tEnd));
    if (settings.h > 0)
        limits::require(std::ceil(settings.tEnd / settings.h), limits::steps, "steps");
    Plan plan{checkedDelay(settings.method, problem.tau, settings.h), splitDelay(settings.tEnd, settings.h).m};
    const std::int64_t kept = std::min(plan.delay.m, plan.steps - plan.delay.m);
    limits::require(static_cast<double>(kept) * static_cast<double>(problem.size()), limits::storedHistory,
                    "numbers of stored history");

    const int s = settings.method.steps();
    if (settings.start == Start::History || s == 1)
        return plan;
    if (plan.delay.m < s) {
        plan.notes.push_back(fmt::format("With m = {} below the method's {} steps there is no room to restart, so the "
                                         "run starts from the history. The order may drop to 1.",
                                         plan.delay.m, s));
    } else if (plan.delay.u != 0) {
        plan.restarts = 1;
        plan.notes.emplace_back("h does not divide the delay, so the run restarts at t = 0 only. If the history has "
                                "a kink there, the order is at most 2.");
    } else {
        plan.restarts = s - 1;
    }
    return plan;
}

} // namespace stabscope
