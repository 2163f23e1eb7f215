#include "ui/editor/problem_form.h"

#include "core/io/problem_edits.h"
#include "core/io/toml_editor.h"
#include "ui/editor/constants_form.h"
#include "ui/scene/lists.h"
#include "ui/scene/view.h"

#include <QFormLayout>
#include <fmt/format.h>

namespace stabscope::ui {
namespace {

/// A list as a person types it: its entries with semicolons between them.
std::string typedList(const std::string& text, const std::string& key) {
    const std::vector<std::string> items = tomlTypedItems(text, key);
    return items.empty() ? tomlTyped(text, key) : fmt::format("{}", fmt::join(items, "; "));
}

std::string listLiteral(const std::string& typed) {
    std::vector<std::string> items = splitList(typed, ';');
    std::erase(items, "");
    std::transform(items.begin(), items.end(), items.begin(), tomlFromTyped);
    return items.size() == 1 ? items.front() : fmt::format("[{}]", fmt::join(items, ", "));
}

} // namespace

ProblemForm::ProblemForm(ProblemSource draft, const Home& home)
    : draft_(std::move(draft)), form_(new QFormLayout(this)) {
    form_->setVerticalSpacing(3);
    form_->setContentsMargins(6, 6, 6, 6);
    const bool isPde = tomlLiteral(draft_.text, "pde").has_value();
    addLine("title", "title", "optional", Holds::Text);
    addConstants(home);
    isPde ? addPde() : addSystem();
}

void ProblemForm::write(const std::string& key, const std::string& literal) {
    try {
        draft_.text = literal.empty() ? withoutTomlValue(draft_.text, key) : withTomlValue(draft_.text, key, literal);
        emit edited();
    } catch (const InputError& error) {
        errors_.at(key)->say(error.cause());
    }
}

void ProblemForm::restructure(const std::function<std::string(const std::string&)>& rewrite) {
    try {
        draft_.text = rewrite(draft_.text);
        emit restructured();
    } catch (const InputError& error) {
        emit refused(error);
    }
}

void ProblemForm::addConstants(const Home& home) {
    auto* constants = new ConstantsForm(draft_.text, home);
    errors_.insert(constants->errors().begin(), constants->errors().end());
    form_->addRow(constants);
    connect(constants, &ConstantsForm::valueTyped, this, &ProblemForm::write);
    connect(constants, &ConstantsForm::additionRequested, this, [this](const std::string& name) {
        restructure([&](const std::string& text) { return withParameter(text, name); });
    });
    connect(constants, &ConstantsForm::removalRequested, this, [this](const std::string& name) {
        restructure([&](const std::string& text) {
            return withoutTomlValue(withoutTomlValue(text, keyOfConstant(name)), "view." + keyOfSlider(name));
        });
    });
}

void ProblemForm::addLine(const QString& label, const std::string& key, const QString& hint, Holds holds) {
    QLineEdit* box =
        lineEdit(qt(key), holds == Holds::List ? typedList(draft_.text, key) : tomlTyped(draft_.text, key), hint);
    InkLabel* errors = errors_[key] = new InkLabel(Ink::Field, 0.92);
    errors->setAccessibleName(qt("Error in " + key));
    auto* cell = new QVBoxLayout;
    cell->setSpacing(1);
    cell->addWidget(box);
    cell->addWidget(errors);
    form_->addRow(label, cell);
    connect(box, &QLineEdit::textEdited, this, [this, key, holds](const QString& text) {
        const std::string typed = text.trimmed().toStdString();
        write(key, typed.empty()          ? ""
                   : holds == Holds::Text ? tomlQuoted(typed)
                   : holds == Holds::List ? listLiteral(typed)
                                          : tomlFromTyped(typed));
    });
}

void ProblemForm::addMatrix(const std::string& name) {
    auto* field = new MatrixField(name);
    const std::string key = "system." + name;
    field->display(tomlTyped(draft_.text, key));
    errors_[key] = &field->errors();
    matrices_.push_back(field);
    form_->addRow(field);
    connect(field, &MatrixField::edited, this, [this, key, field] { write(key, field->literal()); });
}

void ProblemForm::addSystem() {
    addMatrix("A");
    addMatrix("B");
    addLine("history", "system.history", "1 by default; one formula in t for all, or one for each, with ; between",
            Holds::List);
    addLine("forcing", "system.forcing", "0 by default", Holds::List);
    addLine("exact solution", "system.exact", "optional, for errors", Holds::List);
    addLine("nonlinear term", "system.delayed", "optional, in place of B; y1, y2, … are the values at t − τ",
            Holds::List);
    addLine("linearize at", "system.linearize_at", "the history at −τ by default", Holds::List);
    addLine("equilibrium near", "system.equilibrium_near", "or a guess, to linearise at an equilibrium", Holds::List);
}

void ProblemForm::addPde() {
    addLine("domain", "pde.domain", "left; right", Holds::List);
    addLine("intervals", "pde.intervals", "a whole number, or a parameter");
    addLine("boundary", "pde.boundary", "dirichlet by default, neumann or periodic", Holds::Text);
    int count = 0;
    while (tomlLiteral(draft_.text, fmt::format("pde.field[{}]", count + 1)))
        ++count;
    auto* equation = new InkLabel(Ink::Muted);
    equation->say("∂u/∂t = (diffusion u′)′ − decay u + delayed + forcing");
    form_->addRow(equation);
    for (int number = 1; number <= count; ++number)
        addField(number, count > 1);
    form_->addRow(row({pushButton("Add a field", "Append another [[pde.field]]", [this, count] {
        restructure([=](const std::string& text) {
            int number = count + 1;
            while (text.find(fmt::format("\"v{}\"", number)) != std::string::npos)
                ++number;
            return text + fmt::format("\n[[pde.field]]\nname = \"v{}\"\ndiffusion = 1\n", number);
        });
    })}));
}

void ProblemForm::addField(int number, bool removable) {
    const std::string key = fmt::format("pde.field[{}]", number);
    const std::string prefix = key + ".";
    QList<QWidget*> header{heading(fmt::format("Field {}", number))};
    if (removable)
        header << glyphButton("✕", QString("Remove field %1").arg(number), [this, key] {
            restructure([&](const std::string& text) { return withoutTomlValue(text, key); });
        });
    form_->addRow(row(header, 0));
    addLine("name", prefix + "name", "such as u", Holds::Text);
    addLine("diffusion", prefix + "diffusion", "may depend on x");
    addLine("decay", prefix + "decay", "0 by default; may depend on x");
    addLine("delayed", prefix + "delayed", "in t, x, and the fields at t − τ, such as -u*u_x");
    addLine("history", prefix + "history", "1 by default; in t and x");
    addLine("forcing", prefix + "forcing", "0 by default; in t and x");
    addLine("exact solution", prefix + "exact", "optional, for errors");
    addLine("linearize at", prefix + "linearize_at", "the history at −τ by default");
    addLine("equilibrium near", prefix + "equilibrium_near", "or a guess, to linearise at an equilibrium");
    addLine("linearized", prefix + "linearized", "optional: a linear term to analyse in place of the Jacobian");
}

void ProblemForm::inspect() {
    for (const auto& field : errors_)
        field.second->say("");
    for (MatrixField* matrix : matrices_)
        matrix->inspect(draft_);
}

bool ProblemForm::blame(const InputError& error) {
    for (const auto& [key, label] : errors_) {
        const std::string& blamed = error.key();
        if (blamed == key || blamed.starts_with(key + "[") || blamed.starts_with(key + ".")) {
            label->say((blamed.starts_with(key + "[") ? "entry " + blamed.substr(key.size()) + ": " : "") +
                       error.cause());
            return true;
        }
    }
    return false;
}

MatrixField* ProblemForm::nextMatrix() const {
    return matrices_.empty() ? nullptr : matrices_[matrices_.front()->literal().empty() ? 0 : 1];
}

} // namespace stabscope::ui
