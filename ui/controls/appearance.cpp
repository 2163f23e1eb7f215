#include "ui/controls/appearance.h"

#include <QApplication>
#include <QStyle>
#include <QToolTip>

namespace stabscope::ui {
namespace {

constexpr int usualFontSize = 12;
constexpr int presentationFontSize = 18;

} // namespace

void applyAppearance(bool dark, bool presentation) {
    // Fusion is the one style that obeys a palette on every desktop.
    if (QApplication::style()->name() != "fusion")
        QApplication::setStyle("fusion");
    const Theme theme{dark ? Theme::Colours::Dark : Theme::Colours::Light};
    QPalette palette(QColor(dark ? 0x343940 : 0xf6f7f8), theme.ground());
    palette.setColor(QPalette::Base, dark ? QColor(0x32373e) : theme.ground());
    palette.setColor(QPalette::AlternateBase, dark ? 0x24272c : 0xf1f3f5);
    palette.setColor(QPalette::ToolTipBase, palette.color(QPalette::AlternateBase));
    palette.setColor(QPalette::Highlight, dark ? 0x2b7fb8 : 0x0072b2);
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::PlaceholderText, theme.colour(Ink::Muted));
    for (const QPalette::ColorRole role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, theme.colour(Ink::Plain));
        palette.setColor(QPalette::Disabled, role, dark ? 0x6b727b : 0x9aa1aa);
    }
    QApplication::setPalette(palette);
    QToolTip::setPalette(palette);
    QFont font("DejaVu Sans");
    font.setPixelSize(presentation ? presentationFontSize : usualFontSize);
    QApplication::setFont(font);
    QToolTip::setFont(font);
    for (QWidget* widget : QApplication::allWidgets())
        if (auto* label = dynamic_cast<InkLabel*>(widget))
            label->restyle();
}

Theme themeOf(const QWidget& widget) {
    const double size = QFontInfo(widget.font()).pixelSize();
    const bool dark = QApplication::palette().color(QPalette::Window).lightness() < 128;
    return {dark ? Theme::Colours::Dark : Theme::Colours::Light, size, std::pow(size / usualFontSize, 1.4)};
}

InkLabel::InkLabel(Ink ink, double scale, bool bold) : ink_(ink), scale_(scale), bold_(bold) {
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    setMinimumWidth(1); // a long word must not widen the window
    restyle();
    hide();
}

void InkLabel::say(const std::string& text) {
    setText(qt(text));
    if (parentWidget() != nullptr || text.empty())
        setVisible(!text.empty());
    else // showing it now would open a window of its own, so leave that to its layout
        setAttribute(Qt::WA_WState_ExplicitShowHide, false);
}

void InkLabel::setInk(Ink ink) {
    if (std::exchange(ink_, ink) != ink)
        restyle();
}

void InkLabel::restyle() {
    QFont own = QApplication::font();
    own.setPixelSize(qRound(scale_ * QFontInfo(own).pixelSize()));
    own.setBold(bold_);
    setFont(own);
    QPalette inked;
    inked.setColor(QPalette::WindowText, themeOf(*this).colour(ink_));
    setPalette(inked);
}

QString plainTip(const std::string& text) {
    return text.empty() ? QString() : "<p>" + qt(text).toHtmlEscaped() + "</p>";
}

} // namespace stabscope::ui
