#include "core/study/study.h"

#include "core/stability/sharp.h"
#include "core/support/error.h"

namespace stabscope {

/// What does not depend on the delay.
struct Study::Shared {
    Shared(const Matrix& a, const Matrix& b) : pair(a, b) {}

    Pair pair;
    Once<std::unique_ptr<Transfer>> transfer;
    Once<Answer<double>> criticalDelay;
    Memo<std::pair<Method, double>, Guarantees> guarantees{64};
    Memo<Method, StepLimit> sharpLimits{32};
};

Study::Study(Problem problem, const Study* earlier) : problem_(std::move(problem)) {
    const bool same = earlier != nullptr && earlier->problem_.a == problem_.a && earlier->problem_.b == problem_.b;
    shared_ = same ? earlier->shared_ : std::make_shared<const Shared>(problem_.a, problem_.b);
}

const Pair& Study::pair() const {
    return shared_->pair;
}

template <class Value, class Compute>
Answer<Value> Study::withTransfer(const Compute& compute) const {
    if (const std::optional<std::string> obstacle = Transfer::obstacle(pair()))
        return Answer<Value>::none(*obstacle);
    return compute(*shared_->transfer.get([&] { return std::make_unique<Transfer>(pair()); }));
}

Guarantees Study::guarantees(const Method& method, double p) const {
    return shared_->guarantees.get({method, p}, [&] { return stabscope::guarantees(pair(), method, p); });
}

StepLimit Study::sharpLimit(const Method& method) const {
    return shared_->sharpLimits.get(method, [&] {
        return withTransfer<double>([&](const Transfer& transfer) { return stabscope::sharpLimit(transfer, method); });
    });
}

Answer<double> Study::criticalDelay() const {
    return shared_->criticalDelay.get([&] { return withTransfer<double>(stabscope::criticalDelay); });
}

Answer<Root> Study::rightmostRoot() const {
    return rightmostRoot_.get([&] {
        return withTransfer<Root>(
            [&](const Transfer& transfer) { return stabscope::rightmostRoot(transfer, problem_.tau); });
    });
}

Answer<Roots> Study::roots(const Method& method, double h, std::size_t wanted) const {
    std::ignore = checkedDelay(method, problem_.tau, h);
    return roots_.get({method, h, wanted}, [&] { return rootsAt(method, h, problem_.tau, wanted); });
}

Answer<Roots> Study::rootsAt(const Method& method, double h, double tau, std::size_t wanted) const {
    try {
        const Delay delay = checkedDelay(method, tau, h);
        return withTransfer<Roots>(
            [&](const Transfer& transfer) { return schemeRoots(transfer, method, h, delay, wanted); });
    } catch (const InputError& error) {
        return Answer<Roots>::none(std::string(error.what()) + ".");
    }
}

std::shared_ptr<const Trajectory> Study::trajectory(const Settings& settings) const {
    Settings key = settings;
    key.p = 0;
    return trajectories_.get(key, [&] { return std::make_shared<const Trajectory>(record(problem_, key)); });
}

Convergence Study::convergence(const Settings& settings, const std::vector<double>& steps) const {
    return convergences_.get({settings, steps}, [&] { return stabscope::convergence(problem_, settings, steps); });
}

} // namespace stabscope
