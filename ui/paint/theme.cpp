#include "ui/paint/theme.h"

#include <algorithm>
#include <array>
#include <span>

namespace stabscope::ui {
namespace {

using Inks = std::array<QRgb, 8>; // in the order of Ink
constexpr Inks lightInks{0x0072b2, 0xd55e00, 0x009e73, 0xb0569a, 0xe69f00, 0x56b4e9, 0x1c2024, 0x6b727b};
constexpr Inks darkInks{0x56b4e9, 0xff8c42, 0x2fcf9f, 0xe092c4, 0xf0d442, 0x9a9aff, 0xe8eaed, 0x9aa1aa};
constexpr Inks greyInks{0x000000, 0x303030, 0x787878, 0x505050, 0x202020, 0x909090, 0x000000, 0x606060};

constexpr float faintness = 0.22F;

/// Samples of viridis (Smith and van der Walt, CC0), whose lightness rises evenly.
constexpr std::array<QRgb, 9> sequential{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                         0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
/// Samples of magma, by the same authors.
constexpr std::array<QRgb, 9> magma{0x000004, 0x1c1044, 0x4f127b, 0x812581, 0xb5367a,
                                    0xe55064, 0xfb8761, 0xfec287, 0xfcfdbf};
constexpr std::array<QRgb, 5> diverging{0x0a4f86, 0x62a8d4, 0xf6f5f2, 0xf0a266, 0xa53a00};
/// Dark at 0, so that the dark theme's pale lines show on it.
constexpr std::array<QRgb, 5> darkDiverging{0x5aa7dd, 0x1f5c88, 0x26282c, 0x94481a, 0xf08a45};

constexpr std::array<QRgb, 5> growth{0x007a59, 0x7fcfb8, 0xf6f5f2, 0xf3c960, 0xc98400};
constexpr std::array<QRgb, 5> darkGrowth{0x2fcf9f, 0x1d6b55, 0x26282c, 0x857428, 0xf0d442};

QRgb blend(std::span<const QRgb> stops, double place) {
    const double position = std::clamp(place, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
    const std::size_t k = std::min(static_cast<std::size_t>(position), stops.size() - 2);
    const double t = position - static_cast<double>(k);
    const auto mix = [&](int (*channel)(QRgb)) {
        return static_cast<int>(0.5 + (1 - t) * channel(stops[k]) + t * channel(stops[k + 1]));
    };
    return qRgb(mix(qRed), mix(qGreen), mix(qBlue));
}

QRgb grey(double lightness) {
    const int level = static_cast<int>(255 * lightness);
    return qRgb(level, level, level);
}

/// In multiples of the line's width.
QList<qreal> dashesOf(const Pen& pen, bool greyscale) {
    switch (pen.dash) {
    case Dash::Dashed: return {4.5, 3};
    case Dash::Dotted: return {1.2, 2.2};
    case Dash::DashDot: return {7, 2.5, 1.2, 2.5};
    case Dash::Solid: break;
    }
    // Without hues, patterns have to tell the inks apart.
    static const std::array<QList<qreal>, 8> byInk{{{}, {7, 2}, {}, {4, 1.5, 1, 1.5}, {1, 1}, {3, 3}, {}, {}}};
    return greyscale && pen.fill == 0 ? byInk[static_cast<std::size_t>(pen.ink)] : QList<qreal>{};
}

} // namespace

double valueOn(const ColourBar& bar, double place) {
    if (!bar.isCentred())
        return std::lerp(bar.range.from, bar.range.to, place);
    return (2 * place - 1) * (place < 0.5 ? -bar.range.from : bar.range.to);
}

QColor Theme::ground() const {
    return colours == Colours::Dark ? 0x1b1d21 : 0xffffff;
}

QColor Theme::grid() const {
    return colours == Colours::Dark ? 0x2e3238 : 0xebebeb;
}

QColor Theme::colour(Ink ink) const {
    const Inks& inks = colours == Colours::Light ? lightInks : colours == Colours::Dark ? darkInks : greyInks;
    return inks[static_cast<std::size_t>(ink)];
}

QColor Theme::colour(const Pen& pen) const {
    if (pen.rgb)
        return colours == Colours::Greyscale ? grey(qGray(*pen.rgb) / 255.0) : *pen.rgb;
    if (!pen.ramp)
        return colour(pen.ink);
    // Leave out the end of the ramp that would vanish into the ground.
    if (colours == Colours::Greyscale)
        return grey(0.7 * *pen.ramp);
    return blend(sequential, colours == Colours::Dark ? 0.3 + 0.7 * *pen.ramp : 0.85 * *pen.ramp);
}

QRgb Theme::colour(const ColourBar& bar, double value) const {
    const double place = std::clamp(placeOn(bar, value), 0.0, 1.0);
    if (std::isnan(place))
        return 0;
    if (colours == Colours::Greyscale) // a jump at 0 stands in for the change of hue
        return grey(!bar.isCentred() ? 0.12 + 0.83 * place : place < 0.5 ? 0.98 - 0.5 * place : 0.95 - 0.8 * place);
    if (bar.palette == Palette::Growth)
        return blend(colours == Colours::Dark ? darkGrowth : growth, place);
    if (bar.palette == Palette::Diverging)
        return blend(colours == Colours::Dark ? darkDiverging : diverging, place);
    return blend(bar.palette == Palette::Magma ? magma : sequential, place);
}

QPen Theme::stroke(const Pen& pen) const {
    QColor ink = colour(pen);
    ink.setAlphaF(pen.faint ? faintness : 1);
    QPen result(ink, pen.width * lineScale, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    if (const QList<qreal> dashes = dashesOf(pen, colours == Colours::Greyscale); !dashes.empty())
        result.setDashPattern(dashes);
    return result;
}

QColor Theme::fill(const Pen& pen) const {
    QColor result = colour(pen);
    result.setAlphaF(
        static_cast<float>(pen.fill * (pen.faint ? faintness : 1) * (colours == Colours::Greyscale ? 0.7 : 1)));
    return result;
}

} // namespace stabscope::ui
