#include "core/roots/climb.h"

#include "core/linalg/krylov.h"
#include "core/roots/rightmost.h"

#include <algorithm>

namespace stabscope {
namespace {

/// A smaller block has few roots in a crowd, and its counts are cheap.
constexpr Index smallestCrowded = 25;
constexpr Index neighbourDimension = 20;
constexpr int mostClimbs = 24;
/// In units of 1 / delay: how far right of a root F is linearised, and how far from there its estimates are tried. The
/// delay bends a long way, so a short one is tried as well.
constexpr double besideRoot = 1e-3;
constexpr std::array neighbourReaches{0.5, 0.06};
/// A crowd that is narrower than the distance from it is approached by this factor.
constexpr double approach = 30;

/// Estimates of the roots of F(x) + delta F'(x). They are x - 1 / theta for the eigenvalues theta of F^-1 F', and
/// Arnoldi's method finds the ends of a crowd first.
std::vector<Complex> linearisedRoots(const CharacteristicMatrix& f, Complex x) {
    const MatrixSum& sum = f.block().whole();
    const Jet jet = f.at(x);
    Vector<Complex> entries = sum.entriesAt(jet.value);
    const Vector<Complex> slope = sum.entriesAt(jet.slope, sum.symmetrise(entries));
    const Lu<Complex> lu = sum.factorise(jet.value, entries);
    if (!lu.solveInPlace)
        return {};
    const auto quotient = [&](const Vector<Complex>& v) {
        Vector<Complex> image = sum.times(slope, v);
        lu.solveInPlace(image);
        return image;
    };
    KrylovSpace<Complex> space(quotient, sum.size(), neighbourDimension);
    space.extend(neighbourDimension);
    std::vector<Complex> roots;
    for (const RitzPair& pair : space.isFinite() ? space.ritzValues() : std::vector<RitzPair>{})
        roots.push_back(x - 1.0 / pair.value);
    return roots;
}

/// The rightmost within each reach of x.
std::vector<Complex> rightmostAmong(const std::vector<Complex>& estimates, Complex x, double radian) {
    std::vector<Complex> chosen;
    for (const double reach : neighbourReaches) {
        Complex best = -infinity;
        for (const Complex estimate : estimates)
            if (std::abs(estimate - x) < reach * radian && estimate.real() > best.real())
                best = estimate;
        if (std::isfinite(best.real()) && std::ranges::count(chosen, best) == 0)
            chosen.push_back(best);
    }
    return chosen;
}

bool isBeyond(const Root& root, const Root& other) {
    return root.x.real() - root.error > other.x.real() + other.error;
}

/// The rightmost root of the crowd around this one.
Root endOfCrowd(const CharacteristicMatrix& f, Root best, double radian) {
    double offset = besideRoot * radian;
    for (int climb = 0; climb < mostClimbs; ++climb) {
        const std::vector<Complex> estimates = linearisedRoots(f, best.x + offset);
        const std::vector<Root> roots = polishedRoots(f, rightmostAmong(estimates, best.x, radian));
        const auto isInCrowd = [&](Complex estimate) { return std::abs(estimate - best.x) < offset; };
        if (!roots.empty() && isBeyond(roots.front(), best))
            best = roots.front();
        else if (std::ranges::count_if(estimates, isInCrowd) < 2 || (offset /= approach) < best.error)
            break;
    }
    return best;
}

} // namespace

Root rightmostNeighbour(const CharacteristicMatrix& f, Root root) {
    if (f.block().size() < smallestCrowded || f.block().whole().isTriangular() || f.delay() == 0)
        return root;
    const double radian = 1 / (f.delay() + f.steps().value_or(0));
    root = endOfCrowd(f, root, radian);
    // The delay repeats each crowd about every 2 pi i / delay.
    for (const double turn : {-2 * pi / f.delay(), 2 * pi / f.delay()})
        for (int chain = 0; chain < mostClimbs; ++chain) {
            const std::vector<Root> next = polishedRoots(f, {root.x + Complex(0, turn)});
            const bool isNew = !next.empty() && std::abs(next.front().x - root.x) > radian;
            const Root end = isNew ? endOfCrowd(f, next.front(), radian) : root;
            if (!isBeyond(end, root))
                break;
            root = end;
        }
    return root;
}

} // namespace stabscope
