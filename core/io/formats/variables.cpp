#include "core/io/formats/variables.h"

#include "core/io/formats/scanning.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {

std::vector<std::string> matrixNames(const std::vector<Variable>& variables) {
    std::vector<std::string> names;
    for (const Variable& variable : variables)
        if (variable.obstacle.empty())
            names.push_back(variable.name);
    return names;
}

std::size_t chooseVariable(const std::vector<Variable>& variables, const std::string& name) {
    const std::vector<std::string> names = matrixNames(variables);
    const std::string choice =
        names.empty() ? "the file holds no numeric matrix" : fmt::format("its matrices are {}", fmt::join(names, ", "));
    if (name.empty() && names.size() > 1)
        throw InputError(fmt::format("the file holds several matrices: {}; name one, as in file.mat:{}",
                                     fmt::join(names, ", "), names[0]));
    if (name.empty() && variables.empty())
        throw InputError(choice);

    const std::string& wanted = !name.empty() ? name : names.empty() ? variables[0].name : names[0];
    const auto found =
        std::find_if(variables.begin(), variables.end(), [&](const Variable& each) { return each.name == wanted; });
    if (found == variables.end())
        throw InputError(fmt::format("the file has no variable {}; {}", inQuotes(wanted), choice));
    if (!found->obstacle.empty())
        throw InputError(fmt::format("the variable {} {}; {}", inQuotes(wanted), found->obstacle, choice));
    return found - variables.begin();
}

} // namespace stabscope
