#include "ui/paint/fonts.h"

#include "core/support/error.h"
#include "core/support/spelling.h"

#include <QFontDatabase>
#include <QRegularExpression>
#include <fmt/format.h>

namespace stabscope::ui {
namespace {

/// Computer Modern, LaTeX's own, and then what is most like it.
QStringList serifFonts() {
    return {"CMU Serif", "Latin Modern Roman", "STIX Two Text", "DejaVu Serif"};
}

} // namespace

QString installedFont(const std::string& name) {
    const QString wanted = QString::fromStdString(name).trimmed().toLower();
    if (wanted.isEmpty() || wanted == "sans" || wanted == "sans-serif")
        return usualFont;
    // Qt appends the foundry to a family that two of them supply.
    QStringList installed = QFontDatabase::families();
    for (QString& family : installed)
        family = family.section(" [", 0, 0);
    for (const QString& candidate : wanted == "serif" ? serifFonts() : QStringList{wanted})
        for (const QString& family : installed)
            if (family.compare(candidate, Qt::CaseInsensitive) == 0 && !family.contains(QRegularExpression("[<>&\"']")))
                return family;
    std::vector<std::string> known{"serif"};
    for (const QString& family : installed)
        known.push_back(family.toStdString());
    throw InputError(fmt::format("the font '{}' is not installed; {}", name, suggestion(name, known)));
}

QString withFallbacks(const QString& family) {
    if (const qsizetype place = serifFonts().indexOf(family); place >= 0)
        return serifFonts().mid(place).join(", ") + ", serif";
    return family == usualFont ? family + ", Verdana, sans-serif" : "'" + family + "'";
}

} // namespace stabscope::ui
