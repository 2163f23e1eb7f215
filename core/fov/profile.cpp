#include "core/fov/profile.h"

#include "core/fov/term_bounds.h"
#include "core/support/progress.h"

#include <algorithm>
#include <numeric>

namespace stabscope {
namespace {

/// The first cells have a ratio of about 3 in nu.
constexpr double firstCellsPerDecade = 2;
/// A round probes for the cells whose excess is at least this share of the worst, since its points may lower the
/// ceiling.
constexpr double contendingExcess = 0.25;
constexpr std::size_t mostProbesInARound = 8;
/// A probe may spend this share of the room between the lower bound and the ceiling on its own error.
constexpr double probeErrorShare = 0.25;
/// Nor need it be more accurate than this share of the gap that it is to narrow.
constexpr double leastGapShare = 1e-3;
/// Enough for a picture of a field that is a disc at every nu. The bounds hold wherever the search stops.
constexpr std::size_t mostJointProbes = 4000;
constexpr std::size_t mostProfileCells = 5000;

/// A range of nu, with the directions in which each term is bounded there.
struct ProfileCell {
    Interval nus;
    std::vector<Angles> angles;
    bool isStuck = false;

    /// At its start, middle and end, summed over the terms.
    std::array<double, 3> lower{}, upper{};
    std::size_t loosestTerm = 0;
    double excess = 0; ///< of the upper bound over the ceiling

    [[nodiscard]] double middle() const { return (nus.from + nus.to) / 2; }
};

class ProfileSearch {
public:
    ProfileSearch(const JointField& field, const ProfileAllowances& allowances)
        : field_(field), allowances_(allowances) {
        std::vector<Angles> angles;
        for (std::size_t k = 0; k < field.terms.size(); ++k)
            angles.push_back(terms_.emplace_back(field, k, allowances).firstAngles());
        const double decades = std::log10(field.nus.to / field.nus.from);
        std::vector<double> ends =
            logGrid(field.nus.from, field.nus.to, 2 + static_cast<int>(firstCellsPerDecade * decades));
        std::tie(ends.front(), ends.back()) = std::pair(field.nus.from, field.nus.to);
        for (std::size_t k = 1; k < ends.size(); ++k)
            bound(cells_.emplace_back(ProfileCell{{ends[k - 1], ends[k]}, angles}));
    }

    Profile run(const ProfileGoal& goal) {
        for (bool goesOn = true; goesOn && probeCount_ < mostJointProbes && cells_.size() < mostProfileCells;) {
            checkpoint();
            ceiling_ = goal.ceiling(lowerBound());
            for (ProfileCell& cell : cells_)
                cell.excess = excessOf(cell);
            goesOn = splitCells() || narrowGaps();
        }
        Profile profile{lowerBound(), {}, true};
        for (const ProfileCell& cell : cells_) {
            profile.upper.insert(profile.upper.end(), {{cell.nus.from, cell.upper[0]}, {cell.nus.to, cell.upper[2]}});
            profile.meetsGoal = profile.meetsGoal && excessOf(cell) <= 0;
        }
        for (std::size_t k = 0; k < terms_.size(); ++k)
            for (const JointProbe& plane : terms_[k].planesAt(cells_.front().angles[k], cells_.front().middle()))
                profile.stiffPlanes.push_back(plane);
        return profile;
    }

private:
    void bound(ProfileCell& cell) {
        const std::array nus{cell.nus.from, cell.middle(), cell.nus.to};
        cell.lower = cell.upper = {allowances_.absoluteError, allowances_.absoluteError, allowances_.absoluteError};
        double widestGap = -infinity;
        for (std::size_t k = 0; k < terms_.size(); ++k) {
            const std::array<double, 3> upper = terms_[k].upperOn(cell.angles[k], cell.nus);
            for (std::size_t i = 0; i < nus.size(); ++i) {
                const double lower = terms_[k].lowerAt(cell.angles[k], nus[i]);
                cell.lower[i] += (1 + allowances_.relativeError) * lower;
                cell.upper[i] += (1 + allowances_.relativeError) * upper[i];
                if (i == 1 && upper[i] - lower > widestGap)
                    std::tie(widestGap, cell.loosestTerm) = std::pair(upper[i] - lower, k);
            }
        }
    }

    [[nodiscard]] Polyline lowerBound() const {
        Polyline points{{field_.nus.from, 0}};
        for (const ProfileCell& cell : cells_) {
            points.back().imag(std::max(points.back().imag(), cell.lower[0]));
            points.insert(points.end(), {{cell.middle(), cell.lower[1]}, {cell.nus.to, cell.lower[2]}});
        }
        return points;
    }

    [[nodiscard]] double excessOf(const ProfileCell& cell) const {
        const Polyline chord{{cell.nus.from, cell.upper[0]}, {cell.nus.to, cell.upper[2]}};
        double excess = std::max(cell.upper[0] - heightAt(ceiling_, cell.nus.from),
                                 cell.upper[2] - heightAt(ceiling_, cell.nus.to));
        const auto isBefore = [&](Complex corner) { return corner.real() <= cell.nus.from; };
        for (auto corner = std::partition_point(ceiling_.begin(), ceiling_.end(), isBefore);
             corner != ceiling_.end() && corner->real() < cell.nus.to; ++corner)
            excess = std::max(excess, heightAt(chord, corner->real()) - corner->imag());
        return excess;
    }

    /// Halves the cells whose excess comes more from their width than from the gap in their middle. That takes no
    /// probe.
    bool splitCells() {
        const std::size_t count = cells_.size();
        for (std::size_t k = count; k-- > 0;) {
            ProfileCell& cell = cells_[k];
            const double fromWidth = cell.excess - (cell.upper[1] - heightAt(ceiling_, cell.middle()));
            if (cell.excess <= 0 || cell.isStuck || fromWidth <= cell.upper[1] - cell.lower[1] ||
                cell.nus.length() < sameEigenvalue * cell.nus.to)
                continue;
            ProfileCell second = cell;
            cell.nus.to = second.nus.from = cell.middle();
            bound(cell);
            bound(second);
            cells_.insert(cells_.begin() + static_cast<std::ptrdiff_t>(k) + 1, std::move(second));
        }
        return cells_.size() > count;
    }

    /// Adds angles and planes for the worst cells. False if no cell is left that they could help.
    bool narrowGaps() {
        std::vector<ProfileCell*> open;
        for (ProfileCell& cell : cells_)
            if (cell.excess > 0 && !cell.isStuck)
                open.push_back(&cell);
        std::stable_sort(open.begin(), open.end(), [](auto* a, auto* b) { return a->excess > b->excess; });
        std::vector<JointProbe> probes;
        for (ProfileCell* cell : open) {
            if (probes.size() == mostProbesInARound || cell->excess < contendingExcess * open.front()->excess)
                break;
            const double room = heightAt(ceiling_, cell->middle()) - cell->lower[1];
            const double accuracy =
                std::max(probeErrorShare * room, leastGapShare * (cell->upper[1] - cell->lower[1])) /
                static_cast<double>(terms_.size());
            cell->isStuck =
                !terms_[cell->loosestTerm].narrow(cell->angles[cell->loosestTerm], cell->middle(), accuracy, probes);
        }
        const std::vector<Support> supports = field_.supports(probes);
        for (std::size_t k = 0; k < probes.size(); ++k)
            terms_[probes[k].term].add(probes[k], supports[k]);
        probeCount_ += probes.size();
        for (ProfileCell& cell : cells_)
            bound(cell);
        return !open.empty();
    }

    const JointField& field_;
    const ProfileAllowances& allowances_;
    std::vector<TermBounds> terms_;
    std::vector<ProfileCell> cells_; ///< they tile the spectrum of N
    Polyline ceiling_;
    std::size_t probeCount_ = 0;
};

} // namespace

Profile profileOf(const JointField& field, const ProfileAllowances& allowances, const ProfileGoal& goal) {
    if (field.nus.length() > sameEigenvalue * field.nus.to)
        return ProfileSearch(field, allowances).run(goal);
    const double sum = std::accumulate(allowances.radii.begin(), allowances.radii.end(), 0.0);
    const double r = (1 + allowances.relativeError) * sum + allowances.absoluteError;
    const Polyline constant{{field.nus.from, r}, {field.nus.to, r}};
    return {constant, constant, true};
}

double heightAt(const Polyline& polyline, double abscissa) {
    const auto next =
        std::partition_point(polyline.begin(), polyline.end(), [&](Complex point) { return point.real() <= abscissa; });
    if (next == polyline.begin() || next == polyline.end())
        return (next == polyline.begin() ? polyline.front() : polyline.back()).imag();
    const Complex before = *(next - 1);
    return before.imag() + (next->imag() - before.imag()) * (abscissa - before.real()) / (next->real() - before.real());
}

} // namespace stabscope
