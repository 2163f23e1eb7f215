#include "core/analysis/charts/system_grid.h"

#include "core/stability/reduction/hierarchy.h"
#include "core/support/parallel.h"
#include "core/system/linear_system.h"

#include <deque>

namespace stabscope {
namespace {

/// From this many coupled unknowns on, a count takes tens of milliseconds.
constexpr Index smallestCostly = 64;

/// The kept systems have at most this many unknowns between them.
constexpr Index mostKeptUnknowns = 20'000;

struct GridMove {
    LatticePoint from, to;
};

std::optional<SystemAtPoint> systemBetween(const Continuation& continuation, const BranchPoint* a, const BranchPoint* b,
                                           ParameterPoint middle) {
    if (!continuation.start().state)
        return continuation.follow(continuation.start(), middle);
    if (a == nullptr)
        std::swap(a, b);
    return a == nullptr ? std::nullopt
                        : continuation.between(*a, b != nullptr ? std::optional(*b) : std::nullopt, middle);
}

} // namespace

SystemGrid::SystemGrid(const Continuation& continuation) : continuation_(continuation) {
    const std::vector<LatticePoint> coarse = points();
    for (const LatticePoint point : coarse)
        systems_[point.key()];
    if (continuation.start().state)
        continueOverCoarseGrid();
    else
        parallelFor(coarse.size(), [&](std::size_t k) {
            systems_.at(coarse[k].key()) = continuation.follow(continuation.start(), coarse[k].place());
        });
    if (std::ranges::none_of(systems_, [](const auto& entry) {
            return entry.second && entry.second->matrices && entry.second->matrices->a.rows() >= smallestCostly;
        }))
        halveCells();
}

SystemGrid::SystemGrid(const Continuation& continuation, const SystemGrid& atOtherStep)
    : continuation_(continuation), cellSize_(atOtherStep.cellSize_), finer_(atOtherStep.finer_) {
    for (const auto& [key, system] : atOtherStep.systems_)
        systems_[key] = withOwnStep(system);
}

bool SystemGrid::servesEveryStep(const Model& model) {
    return model.size() < smallestReduced;
}

std::optional<SystemAtPoint> SystemGrid::withOwnStep(std::optional<SystemAtPoint> system) const {
    if (system)
        system->h = continuation_.stepAt(system->branchPoint.place);
    return system;
}

std::vector<LatticePoint> SystemGrid::points() const {
    std::vector<LatticePoint> all;
    for (int y = 0; y <= latticeSize; y += cellSize_)
        for (int x = 0; x <= latticeSize; x += cellSize_)
            all.push_back({x, y});
    return all;
}

/// From the model's own parameter values, and then from grid point to grid point.
void SystemGrid::continueOverCoarseGrid() {
    const BranchPoint& start = continuation_.start();
    std::vector<LatticePoint> byDistance = points();
    std::ranges::sort(byDistance, {}, [&](LatticePoint point) { return std::norm(point.place() - start.place); });
    std::deque<GridMove> open;
    const auto reach = [&](const BranchPoint& from, LatticePoint to, const BranchPoint* behind) {
        std::optional<SystemAtPoint>& system = systems_.at(to.key());
        if (system || !(system = continuation_.follow(from, to.place(), behind)))
            return;
        for (const LatticePoint next : byDistance)
            if (std::abs(next.x - to.x) + std::abs(next.y - to.y) == coarseCell && !at(next))
                open.push_back({to, next});
    };
    const auto behindOf = [&](const GridMove& move) -> const BranchPoint* {
        const LatticePoint point{2 * move.from.x - move.to.x, 2 * move.from.y - move.to.y};
        const bool isInside = std::min(point.x, point.y) >= 0 && std::max(point.x, point.y) <= latticeSize;
        return isInside && at(point) ? &at(point)->branchPoint : nullptr;
    };
    for (std::size_t k = 0; k < 4; ++k)
        reach(start, byDistance[k], nullptr);
    // A move that goes straight on comes first: its secant predictor keeps to the branch where another crosses.
    while (!open.empty()) {
        const auto straight = std::find_if(open.begin(), open.end(), behindOf);
        std::iter_swap(open.begin(), straight == open.end() ? open.begin() : straight);
        const GridMove move = open.front();
        open.pop_front();
        reach(at(move.from)->branchPoint, move.to, behindOf(move));
    }
}

void SystemGrid::halveCells() {
    cellSize_ /= 2;
    std::vector<LatticePoint> added = points();
    std::erase_if(added, [&](LatticePoint point) { return !systems_.try_emplace(point.key()).second; });
    parallelFor(added.size(), [&](std::size_t k) {
        const LatticePoint middle = added[k];
        const auto end = [&](int x, int y) -> const BranchPoint* {
            const std::optional<SystemAtPoint>& system =
                at({middle.x + x * (middle.x % coarseCell), middle.y + y * (middle.y % coarseCell)});
            return system ? &system->branchPoint : nullptr;
        };
        const int slant = end(1, 1) != nullptr || end(-1, -1) != nullptr ? 1 : -1;
        systems_.at(middle.key()) = systemBetween(continuation_, end(-1, -slant), end(1, slant), middle.place());
    });
}

std::optional<SystemAtPoint> SystemGrid::between(const BranchPoint* a, const BranchPoint* b,
                                                 LatticePoint middle) const {
    std::unique_lock lock(finer_->mutex);
    if (const auto kept = finer_->byKey.find(middle.key()); kept != finer_->byKey.end())
        return withOwnStep(kept->second);
    lock.unlock();
    std::optional<SystemAtPoint> system = systemBetween(continuation_, a, b, middle.place());
    lock.lock();
    if (std::ssize(finer_->byKey) * (system && system->matrices ? system->matrices->a.rows() : 1) < mostKeptUnknowns)
        finer_->byKey.emplace(middle.key(), system);
    return system;
}

std::optional<Vector<Complex>> SystemGrid::stateNear(ParameterPoint place) const {
    Vector<Complex> state = Vector<Complex>::Zero(continuation_.start().state->size());
    for (const LatticePoint corner : cellAround(place, cellSize_).corners()) {
        if (!at(corner) || !at(corner)->branchPoint.state)
            return std::nullopt;
        const ParameterPoint offset = (place - corner.place()) * (static_cast<double>(latticeSize) / cellSize_);
        state += (1 - std::abs(offset.real())) * (1 - std::abs(offset.imag())) * *at(corner)->branchPoint.state;
    }
    return state;
}

std::optional<SystemAtPoint> SystemGrid::near(ParameterPoint place) const {
    if (!continuation_.start().state)
        return continuation_.follow(continuation_.start(), place);
    const std::optional<Vector<Complex>> predicted = stateNear(place);
    if (!predicted)
        return std::nullopt;
    const BranchPoint& nearest =
        at(std::ranges::min(cellAround(place, cellSize_).corners(), {}, [&](LatticePoint corner) {
            return std::norm(corner.place() - place);
        }))->branchPoint;
    const BranchPoint behind{2.0 * nearest.place - place, 2 * *nearest.state - *predicted};
    return continuation_.follow(nearest, place, &behind);
}

std::optional<SystemAtPoint> SystemGrid::matricesNear(ParameterPoint place, Vector<Complex>& offset) const {
    if (!continuation_.start().state)
        return continuation_.matricesAt(place, std::nullopt);
    const std::optional<Vector<Complex>> state = stateNear(place);
    if (!state)
        return std::nullopt;
    std::optional<SystemAtPoint> system =
        continuation_.matricesAt(place, offset.size() > 0 ? Vector<Complex>(*state + offset) : *state);
    if (system && system->branchPoint.state)
        offset = *system->branchPoint.state - *state;
    return system;
}

} // namespace stabscope
