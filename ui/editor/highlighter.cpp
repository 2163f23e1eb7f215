#include "ui/editor/highlighter.h"

#include "ui/controls/appearance.h"

#include <QPlainTextEdit>
#include <QRegularExpression>

#include <array>

namespace stabscope::ui {
namespace {

/// A longer line is pasted data, and colouring it would only slow the typing.
constexpr qsizetype longestColoured = 4000;

/// A block's state is the index of the long string that is open at its end, or -1.
constexpr std::array longQuotes{R"(""")", "'''"};

struct Token {
    const char* pattern;
    Ink ink;
    bool bold = false;
};
/// The first that matches wins. The first of all opens a long string.
constexpr std::array<Token, 6> tokens{{{R"("""|''')", Ink::Disc},
                                       {R"(#.*)", Ink::Muted},
                                       {R"(^\s*\[\[?\s*[A-Za-z][\w.-]*\s*\]\]?(?=\s*(?:#|$)))", Ink::Plain, true},
                                       {R"("(?:[^"\\]|\\.)*"?|'[^']*'?)", Ink::Disc},
                                       {R"([\w.-]+(?=\s*=))", Ink::Region},
                                       {R"(\b\d[\d_.]*(?:[eE][-+]?\d+)?)", Ink::Second}}};

QRegularExpression anyToken() {
    QStringList groups;
    for (const Token& token : tokens)
        groups << QString("(%1)").arg(token.pattern);
    return QRegularExpression(groups.join('|'));
}

} // namespace

Highlighter::Highlighter(QPlainTextEdit& editor) : QSyntaxHighlighter(editor.document()), editor_(editor) {}

void Highlighter::highlightBlock(const QString& line) {
    static const QRegularExpression pattern = anyToken();
    const Theme theme = themeOf(editor_);
    const auto colour = [&](qsizetype from, qsizetype to, const Token& token) {
        QTextCharFormat format;
        format.setForeground(theme.colour(token.ink));
        format.setFontWeight(token.bold ? QFont::Bold : QFont::Normal);
        setFormat(static_cast<int>(from), static_cast<int>(to - from), format);
    };
    int open = previousBlockState();
    for (qsizetype at = 0; at < line.size();) {
        if (open >= 0) {
            const qsizetype close = line.indexOf(longQuotes[open], at);
            const qsizetype end = close < 0 ? line.size() : close + 3;
            colour(std::exchange(at, end), end, tokens.front());
            open = close < 0 ? open : -1;
            continue;
        }
        const QRegularExpressionMatch match = pattern.match(line.size() > longestColoured ? QString() : line, at);
        if (!match.hasMatch())
            break;
        at = match.capturedEnd();
        colour(match.capturedStart(), at, tokens[match.lastCapturedIndex() - 1]);
        if (match.lastCapturedIndex() == 1)
            open = match.captured() == longQuotes[0] ? 0 : 1;
    }
    setCurrentBlockState(open);
}

} // namespace stabscope::ui
