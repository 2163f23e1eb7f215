#pragma once

#include <QSyntaxHighlighter>

class QPlainTextEdit;

namespace stabscope::ui {

/// Colours TOML's tables, keys, strings, numbers and comments in the theme's inks.
class Highlighter : public QSyntaxHighlighter {
public:
    explicit Highlighter(QPlainTextEdit& editor);

protected:
    void highlightBlock(const QString& line) override;

private:
    QPlainTextEdit& editor_;
};

} // namespace stabscope::ui
