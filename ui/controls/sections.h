#pragma once

#include "ui/document/analyst.h"

#include <QWidget>

/// The panels around the figures. Each keeps itself up to date.
namespace stabscope::ui {

class Files;

/// The verdict in two sentences, over the ruler for h.
[[nodiscard]] QWidget* verdictSection(Document& document, Analyst& analyst);
/// The choice of problem, its delay and its parameters.
[[nodiscard]] QWidget* problemSection(Document& document, Analyst& analyst, Files& files,
                                      const std::function<void()>& edit);
[[nodiscard]] QWidget* methodSection(Document& document);
/// p, its radius, and the choice of a mode.
[[nodiscard]] QWidget* fieldSection(Document& document, Analyst& analyst);
/// The step limits, and the equation's own stability.
[[nodiscard]] QWidget* limitsSection(Document& document, Analyst& analyst);
/// z, m, u, the probe and the families.
[[nodiscard]] QWidget* scalarSection(Document& document);

/// The catalogue, the problem's own method, and the chosen one, which may be any member of the delta family.
[[nodiscard]] std::vector<Method> methodsOnOffer(const Scene& scene, const std::optional<Method>& chosen);
/// Every method's limits for this problem.
[[nodiscard]] QWidget* methodsTable(Document& document);
/// The list of steps, and the errors and orders for it.
[[nodiscard]] QWidget* convergenceTable(Document& document);

} // namespace stabscope::ui
