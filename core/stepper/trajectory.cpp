#include "core/stepper/trajectory.h"

#include "core/problem/term_evaluator.h"
#include "core/stepper/peak_keeper.h"

#include <algorithm>

namespace stabscope {
namespace {

/// About a bucket for each pixel of a wide view.
constexpr std::int64_t curveBuckets = 1500;
constexpr std::int64_t phaseBuckets = 4000;
constexpr std::int64_t mostFrames = 640;
constexpr Index mostPlaces = 400;
constexpr Index mostComponents = 6;

/// Each cell of (time, place) keeps the value of largest size that falls in it.
class FieldKeeper {
public:
    FieldKeeper(std::string name, const Vector<double>& places, Index offset, std::int64_t steps)
        : offset_(offset), size_(places.size()), placeStride_(1 + (size_ - 1) / mostPlaces),
          timeStride_(1 + steps / mostFrames), field_{std::move(name)} {
        for (Index i = 0; i < size_; i += placeStride_)
            field_.places.push_back(places.segment(i, std::min(placeStride_, size_ - i)).mean());
    }

    void add(const Step& step) {
        // The start has a frame to itself.
        const std::int64_t position = std::max<std::int64_t>(step.n - 1, 0) % timeStride_;
        if (position == 0) {
            field_.times.push_back(step.t);
            field_.frames.emplace_back(field_.places.size(), 0.0);
        }
        field_.times.back() += (step.t - field_.times.back()) / static_cast<double>(position + 1);
        Index i = 0;
        for (double& cell : field_.frames.back()) {
            for (const Index end = std::min(i + placeStride_, size_); i < end; ++i)
                if (const double value = step.y[offset_ + i].real(); std::abs(value) > std::abs(cell))
                    cell = value;
        }
    }

    Trajectory::Field take() { return std::move(field_); }

private:
    Index offset_, size_, placeStride_;
    std::int64_t timeStride_;
    Trajectory::Field field_;
};

/// The middle of each field, the quarters too if there is only one, or a system's components evenly spread.
std::vector<Index> shownComponents(const Problem& problem) {
    std::vector<Index> shown;
    if (problem.grid) {
        const Index n = problem.grid->size();
        for (Index offset = 0; offset < std::min(problem.size(), mostComponents * n); offset += n)
            shown.push_back(offset + n / 2);
        if (shown.size() == 1 && n > 3)
            shown = {n / 4, n / 2, 3 * n / 4};
        return shown;
    }
    const Index count = std::min(problem.size(), mostComponents);
    for (const double place : linearGrid(0, static_cast<double>(problem.size() - 1), static_cast<int>(count)))
        shown.push_back(std::lround(place));
    return shown;
}

std::vector<FieldKeeper> fieldKeepers(const Problem& problem, std::int64_t steps) {
    if (!problem.grid)
        return {{"y", Vector<double>::LinSpaced(problem.size(), 1, static_cast<double>(problem.size())), 0, steps}};
    std::vector<FieldKeeper> keepers;
    for (const std::string& name : problem.grid->fields)
        keepers.emplace_back(name, problem.grid->points(), static_cast<Index>(keepers.size()) * problem.grid->size(),
                             steps);
    return keepers;
}

template <class Scalar>
Trajectory recordIn(const Problem& problem, const Settings& settings) {
    const std::int64_t steps = planRun(problem, settings).steps;
    const std::vector<Index> shown = shownComponents(problem);
    std::vector values(shown.size(), PeakKeeper(steps, curveBuckets));
    std::vector errors = values;
    PeakKeeper phase(steps, phaseBuckets);
    std::vector<FieldKeeper> fields = fieldKeepers(problem, steps);
    TermEvaluator<Scalar> exact(problem, problem.exact);
    // Each snapshot will cost a field of values.
    const std::int64_t snapshotStride =
        problem.isNonlinear() ? 1 + steps / std::clamp<Index>(6000 / problem.size(), 8, 800) : 0;

    Trajectory trajectory;
    trajectory.phaseIsDelayed = problem.grid ? problem.grid->fields.size() == 1 : problem.size() == 1;
    const Index middle = shown[shown.size() / 2];
    trajectory.solution = solve(problem, settings, [&](const Step& step) {
        const Vector<Scalar>& truth = exact(step.t);
        for (std::size_t k = 0; k < shown.size(); ++k) {
            values[k].add({step.t, step.y[shown[k]].real()});
            if (!problem.exact.empty())
                errors[k].add({step.t, std::abs(step.y[shown[k]] - truth[shown[k]])});
        }
        phase.add(trajectory.phaseIsDelayed ? Complex(step.delayed[middle].real(), step.y[middle].real())
                                            : Complex(step.y[shown[0]].real(), step.y[shown[1]].real()));
        for (FieldKeeper& field : fields)
            field.add(step);
        if (snapshotStride == 0 || step.n % snapshotStride != 0)
            return;
        trajectory.snapshots.push_back({step.t, step.delayed.copy()});
        for (const StateView& state : step.lagged)
            trajectory.snapshots.back().lagged.push_back(state.copy());
    });
    for (std::size_t k = 0; k < shown.size(); ++k)
        trajectory.components.push_back({shown[k], values[k].take(), errors[k].take()});
    trajectory.phase = phase.take();
    for (FieldKeeper& field : fields)
        trajectory.fields.push_back(field.take());
    return trajectory;
}

} // namespace

Trajectory record(const Problem& problem, const Settings& settings) {
    return problem.isReal() ? recordIn<double>(problem, settings) : recordIn<Complex>(problem, settings);
}

} // namespace stabscope
