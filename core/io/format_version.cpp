#include "core/io/format_version.h"

#include "core/io/toml_table.h"

namespace stabscope {

int formatNeededBy(const std::string& text) {
    const toml::table document = parseToml(text, "");
    const auto system = document["system"];
    bool second = system["equilibrium_near"] || system["A"]["entries"] || system["B"]["entries"];
    if (const toml::array* fields = document["pde"]["field"].as_array())
        for (const toml::node& field : *fields)
            second = second || field.at_path("equilibrium_near");
    return second ? 2 : 1;
}

} // namespace stabscope
