#pragma once

#include "ui/editor/matrix_field.h"

class QFormLayout;

namespace stabscope::ui {

/// A field for each key of a problem file's equation. It edits the file's text, so comments and layout survive.
class ProblemForm : public QWidget {
    Q_OBJECT

public:
    /// Throws InputError if the text is not TOML.
    ProblemForm(ProblemSource draft, const Home& home);

    [[nodiscard]] const ProblemSource& draft() const { return draft_; }
    /// Shows the error at the field of its key. False if there is no such field.
    bool blame(const InputError& error);
    /// Clears the errors, and reads the matrices again.
    void inspect();
    /// A if it is empty, and otherwise B. Null for a PDE.
    [[nodiscard]] MatrixField* nextMatrix() const;

signals:
    void edited();
    /// The fields themselves have changed, so the form has to be made anew.
    void restructured();
    void refused(const InputError& error);

private:
    enum class Holds { Value, Text, List };

    void addLine(const QString& label, const std::string& key, const QString& hint, Holds holds = Holds::Value);
    void addMatrix(const std::string& name);
    void addConstants(const Home& home);
    void addSystem();
    void addPde();
    void addField(int number, bool removable);
    /// Takes the text that `rewrite` makes, or shows why it cannot.
    void restructure(const std::function<std::string(const std::string&)>& rewrite);
    void write(const std::string& key, const std::string& literal);

    ProblemSource draft_;
    QFormLayout* form_;
    std::map<std::string, InkLabel*> errors_;
    std::vector<MatrixField*> matrices_;
};

} // namespace stabscope::ui
