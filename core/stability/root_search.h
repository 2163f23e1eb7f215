#pragma once

#include "core/method/delay.h"
#include "core/stability/transfer.h"

/// The rightmost roots x of det(onI(x) I + onA(x) A - onB(x) B) = 0, where onB carries a factor exp(-delay x).
/// For the equation x is s, and for a scheme it is ln(zeta).
namespace stabscope {

struct Pencil {
    Complex onI, onA, onB;
};

struct Characteristic {
    std::function<Pencil(Complex x)> value;
    std::function<Pencil(Complex x)> slope;
    double delay = 0;
    bool periodic = false;           ///< x and x + 2 pi i are the same root
    std::vector<double> frequencies; ///< not needed: the search resolves the poles itself
    std::vector<Complex> poles;      ///< the same
};

struct Root {
    Complex x;
    double error = 0;
};

/// Rightmost first; for a real pair only those with Im x >= 0. Empty if Newton's method found none.
///
/// Newton's method polishes the seeds, and counts of the roots beyond the best lead it on until there is none.
[[nodiscard]] std::vector<Root> rightmostRoots(const Transfer& transfer, const Characteristic& characteristic,
                                               const std::vector<Complex>& seeds);

/// sum_j (rho_j I + h sigma_j A) y_{n+j} = h B sum_j delayed_j y_{n+j-lag}
struct Recurrence {
    Polynomial rho, sigma, delayed;
    std::int64_t lag = 0;
    double h = 0;
};

/// Up to `count` estimates of ln(zeta) for the dominant roots, from Arnoldi's method on a whole delay interval of
/// steps. One step would leave the roots too close in modulus.
[[nodiscard]] std::vector<Complex> dominantSeeds(const Pair& pair, const Recurrence& recurrence, std::size_t count);

} // namespace stabscope
