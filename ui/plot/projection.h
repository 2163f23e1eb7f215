#pragma once

#include "ui/plotdata/panels.h"

#include <QRectF>

namespace stabscope::ui {

/// One axis's range, and where values lie along it.
struct Span {
    Interval range{0, 1};
    Scale scale = Scale::Linear;

    /// 0 at the start and 1 at the end. NaN for a value that the scale has no place for.
    [[nodiscard]] double fraction(double value) const;
    [[nodiscard]] double value(double fraction) const;
    /// To about a thousandth of the axis.
    [[nodiscard]] double rounded(double value) const;
    /// The range between two fractions, or this one if that could not be drawn.
    [[nodiscard]] Interval part(double from, double to) const;
};

/// From data to the page.
struct Projection {
    QRectF area;
    Span x, y;

    [[nodiscard]] QPointF toPage(Complex point) const;
    [[nodiscard]] Complex toData(QPointF point) const;
};

/// The framing's ranges, or else the figure's, or else those of its visible data.
[[nodiscard]] std::pair<Span, Span> spansOf(const Figure& figure, const Framing& framing);

/// Throws InputError, with the option's name for its key, for a range that spansOf would pass over, and for
/// mathematics that cannot be set.
void requireDrawable(const Figure& figure, const Framing& framing);

/// The same for each panel, and for a label in a panel that is not there.
void requireDrawable(const Panels& panels);

/// Which ranges stay as they are.
enum class Keep {
    X,
    Y,
    Both,        ///< the area shrinks instead
    AtLeastBoth, ///< one of them is widened
};
/// Makes a unit equally long on both axes.
void equaliseAspect(Projection& projection, Keep keep);

} // namespace stabscope::ui
