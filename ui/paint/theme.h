#pragma once

#include "ui/paint/fonts.h"
#include "ui/plotdata/figure.h"

#include <QColor>
#include <QPen>

namespace stabscope::ui {

/// What the inks and pens of a figure look like. The hues are Okabe and Ito's, which colour-blind eyes tell apart.
struct Theme {
    enum class Colours { Light, Dark, Greyscale };

    Colours colours = Colours::Light;
    double fontSize = 12; ///< in units of 1/96 inch, as are all lengths in paint/ and plot/
    double lineScale = 1;
    QString font = usualFont; ///< an installed family

    [[nodiscard]] QColor ground() const;
    [[nodiscard]] QColor grid() const;
    [[nodiscard]] QColor colour(Ink ink) const;
    [[nodiscard]] QColor colour(const Pen& pen) const;
    /// The colour of a value; transparent for NaN.
    [[nodiscard]] QRgb colour(const ColourBar& bar, double value) const;
    [[nodiscard]] QPen stroke(const Pen& pen) const;
    [[nodiscard]] QColor fill(const Pen& pen) const;

    bool operator==(const Theme&) const = default;
};

/// Where a value lies along a colour bar, from 0 to 1, and back.
[[nodiscard]] inline double placeOn(const ColourBar& bar, double value) {
    if (!bar.isCentred())
        return (value - bar.range.from) / bar.range.length();
    return 0.5 + 0.5 * value / (value < 0 ? -bar.range.from : bar.range.to);
}
[[nodiscard]] double valueOn(const ColourBar& bar, double place);

} // namespace stabscope::ui
