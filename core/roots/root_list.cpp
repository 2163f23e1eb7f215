#include "core/roots/root_list.h"

#include "core/roots/count.h"
#include "core/roots/probe.h"
#include "core/roots/rightmost.h"
#include "core/support/parallel.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Roots that agree to this, relatively, are one multiple root.
constexpr double multipleRoot = 1e-6;
/// For a scheme, exp(-30) is 0 beside the round-off of the larger roots.
constexpr double leftmostLogarithm = -30;
constexpr std::size_t mostPolishedHints = 48;
constexpr int mostStripHalvings = 48;
/// Rounds beyond one for each root, for lines that move left and find nothing.
constexpr std::size_t spareRounds = 60;

struct KnownRoot {
    Complex x;
    double radius = 0; ///< within which all are this one
    int multiplicity = 1;
    bool followed = false; ///< its neighbours in the chain have been tried
};

/// What is known of one block's roots. For a real block, only those with Im x >= 0 are kept.
class BlockRoots {
public:
    BlockRoots(const Block& block, const Weighting& weighting) : f_(block, weighting) {}

    [[nodiscard]] const std::vector<KnownRoot>& known() const { return known_; }
    /// No root beyond this line is missing.
    [[nodiscard]] double completeTo() const { return completeTo_; }
    [[nodiscard]] double delay() const { return f_.delay(); }

    /// True if one of them is new.
    bool add(const std::vector<Root>& roots) {
        const std::size_t before = known_.size();
        for (const Root& root : roots)
            add(root);
        return known_.size() > before;
    }

    /// The roots of a delay come in chains, one turn of it apart.
    bool followChains(double line) {
        std::vector<Complex> starts;
        for (KnownRoot& root : known_)
            if (root.x.real() >= line && f_.delay() > 0 && !std::exchange(root.followed, true))
                for (const double side : {-1, 1})
                    starts.push_back(root.x + Complex(0, side * 2 * pi / f_.delay()));
        return add(polishedRoots(f_, starts));
    }

    /// Looks for the rightmost root beyond the line that is not known. False if there is one and it was not found.
    bool completeOrExtend(double line) {
        if (line >= completeTo_)
            return true;
        Interval strip{line, completeTo_};
        for (int halving = 0; halving < mostStripHalvings; ++halving) {
            const double middle = halving == 0           ? line
                                  : std::isinf(strip.to) ? strip.from + std::exp2(halving) * unit()
                                                         : (strip.from + strip.to) / 2;
            Count count = countRoots(f_, middle, Effort::Glance, Hints::UnlessClear);
            count.hints.resize(std::min(count.hints.size(), mostPolishedHints));
            const bool found = !accountsFor(count, middle) && add(polishedRoots(f_, count.hints));
            if (!count.beyond && !found && halving == 0)
                count = countRoots(f_, middle);
            if (accountsFor(count, middle))
                strip.to = completeTo_ = middle;
            else
                strip.from = middle;
            if (found || completeTo_ <= line)
                return true;
        }
        return false;
    }

    /// Without a delay there are finitely many.
    [[nodiscard]] bool isExhausted() const {
        if (f_.isPeriodic() && completeTo_ <= leftmostLogarithm)
            return true;
        return f_.delay() == 0 && weightBeyond(-infinity) >= f_.block().size() * f_.steps().value_or(1);
    }

    [[nodiscard]] bool isOwnConjugate(Complex x) const { return x.imag() == 0 || (f_.isPeriodic() && x.imag() == pi); }

private:
    [[nodiscard]] double unit() const {
        return f_.isPeriodic() || f_.delay() > 0 ? 1 / (f_.delay() + f_.steps().value_or(0))
                                                 : 1 + f_.block().undelayedNorm() + f_.block().delayedNorm();
    }

    void add(const Root& root) {
        if (!std::isfinite(root.x.real()) || (f_.isPeriodic() && root.x.real() < leftmostLogarithm))
            return;
        KnownRoot fresh{root.x, std::max(multipleRoot * std::min(std::abs(root.x), f_.isPeriodic() ? 1 : infinity),
                                         4 * root.error)};
        if (2 * std::abs(root.x.imag()) <= fresh.radius)
            fresh.x.imag(0);
        if (f_.isPeriodic() && 2 * (pi - std::abs(root.x.imag())) <= fresh.radius)
            fresh.x.imag(pi);
        const auto isSame = [&](const KnownRoot& other) {
            return std::abs(other.x - fresh.x) <= std::max(other.radius, fresh.radius);
        };
        if (std::any_of(known_.begin(), known_.end(), isSame))
            return;
        // Around k roots, |det F| grows like the k-th power of the distance. Two opposite points cancel its slope.
        Prober prober = wholeProber(f_);
        const auto level = [&](double r) {
            return (prober(fresh.x + r).logDeterminant + prober(fresh.x - r).logDeterminant).real() / 2;
        };
        const double growth = (level(2 * fresh.radius) - level(fresh.radius)) / std::numbers::ln2;
        fresh.multiplicity = std::isfinite(growth) ? std::max(1, static_cast<int>(std::lround(growth))) : 1;
        known_.push_back(fresh);
    }

    [[nodiscard]] std::int64_t weightBeyond(double line) const {
        std::int64_t weight = 0;
        for (const KnownRoot& root : known_)
            if (root.x.real() > line)
                weight += root.multiplicity * (f_.block().isReal() && !isOwnConjugate(root.x) ? 2 : 1);
        return weight;
    }

    [[nodiscard]] bool accountsFor(const Count& count, double line) const {
        return count.beyond && weightBeyond(line + count.doubt) <= *count.beyond && *count.beyond <= weightBeyond(line);
    }

    CharacteristicMatrix f_;
    std::vector<KnownRoot> known_;
    double completeTo_ = infinity;
};

std::vector<Complex> merged(const std::vector<BlockRoots>& parts, bool isReal) {
    std::vector<Complex> roots;
    for (const BlockRoots& part : parts)
        for (const KnownRoot& root : part.known())
            if (!isReal || root.x.imag() >= 0)
                roots.insert(roots.end(), root.multiplicity, root.x);
    std::sort(roots.begin(), roots.end(),
              [](Complex a, Complex b) { return std::pair(-a.real(), a.imag()) < std::pair(-b.real(), b.imag()); });
    return roots;
}

/// In the gap after the last root that is wanted, or else a stride beyond all that are known.
double lineAfter(const std::vector<Complex>& roots, std::size_t wanted, double stride) {
    const double last = roots[std::min(wanted, roots.size()) - 1].real();
    const auto next = std::find_if(roots.begin(), roots.end(),
                                   [&](Complex x) { return x.real() < last - 100 * epsilon * std::abs(last); });
    return next != roots.end() ? std::max((last + next->real()) / 2, last - stride) : last - stride;
}

} // namespace

RootList listRoots(const Blocks& blocks, const Weighting& weighting, std::size_t wanted) {
    const FoundRoots top = findRightmost(blocks, weighting);
    if (!top.counted || std::isinf(top.roots.front().x.real()))
        return {{}, top.counted && top.roots.front().x.real() < 0 ? RootList::End::NoMore : RootList::End::Unconfirmed};
    std::vector<BlockRoots> parts;
    double delay = 0;
    for (const Block& block : blocks.parts)
        delay = std::max(delay, parts.emplace_back(block, weighting).delay());
    const double first = top.roots.front().x.real();
    const double unit =
        delay + weighting.steps.value_or(0) > 0 ? 0.5 / (delay + weighting.steps.value_or(0)) : 1 + std::abs(first);
    RootList list{{top.roots.front().x}, RootList::End::Unconfirmed};
    double stride = unit;
    double complete = infinity;
    for (std::size_t round = 0; round < wanted + spareRounds; ++round) {
        const double line =
            std::max(lineAfter(list.roots, wanted, stride), weighting.steps ? leftmostLogarithm : -infinity);
        std::vector<char> settled(parts.size());
        parallelFor(parts.size(), [&](std::size_t k) {
            settled[k] =
                parts[k].isExhausted() || parts[k].followChains(line) || parts[k].completeOrExtend(line) ? 1 : 0;
        });
        const std::size_t before = list.roots.size();
        if (std::vector<Complex> roots = merged(parts, blocks.isReal); !roots.empty())
            list.roots = std::move(roots);
        complete = -infinity;
        for (const BlockRoots& part : parts)
            complete = std::max(complete, part.isExhausted() ? -infinity : part.completeTo());
        const bool isLongEnough = list.roots.size() >= wanted && list.roots[wanted - 1].real() > complete;
        if (isLongEnough || complete == -infinity) {
            list.end = isLongEnough ? RootList::End::Wanted : RootList::End::NoMore;
            break;
        }
        if (list.roots.size() == before && std::count(settled.begin(), settled.end(), 0) > 0)
            break;
        stride = list.roots.size() > before ? unit : complete <= line ? 2 * stride : stride;
    }
    const auto confirmed =
        std::count_if(list.roots.begin(), list.roots.end(), [&](Complex x) { return x.real() > complete; });
    if (confirmed == 0)
        list.roots = {top.roots.front().x};
    list.roots.resize(std::min<std::size_t>(wanted, std::max<std::ptrdiff_t>(confirmed, 1)));
    return list;
}

} // namespace stabscope
