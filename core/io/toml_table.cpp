#include "core/io/toml_table.h"

#include "core/support/limits.h"
#include "core/support/spelling.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

std::string placeOf(const std::string& file, std::size_t line) {
    return file.empty() || line == 0 ? file : fmt::format("{}:{}", file, line);
}

/// The position after the string that starts at `at`, or the end of its line if it is not closed.
std::size_t skipString(std::string_view text, std::size_t at) {
    const char quote = text[at];
    const std::string triple(3, quote);
    const bool multiline = text.substr(at, 3) == triple;
    for (at += multiline ? 3 : 1; at < text.size(); ++at) {
        if (text[at] == '\\' && quote == '"')
            ++at;
        else if (multiline && text.substr(at, 3) == triple)
            return text.find_first_not_of(quote, at);
        else if (!multiline && (text[at] == quote || text[at] == '\n'))
            return at + 1;
    }
    return text.size();
}

/// toml++ recurses once for each part of a dotted key, without a limit.
void requireShallow(std::string_view text, const std::string& file) {
    int brackets = 0;
    int dots = 0;
    for (std::size_t at = 0; at < text.size();) {
        const char c = text[at];
        brackets = std::max(0, brackets + (c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0));
        dots = std::string_view("=,[]{}\n").find(c) != std::string_view::npos ? 0 : dots + (c == '.' ? 1 : 0);
        if (std::max(brackets, dots) > limits::nesting)
            throw InputError(placeOf(file, 1 + std::count(text.begin(), text.begin() + at, '\n')), "",
                             fmt::format("keys or brackets nest past the limit of {}", limits::nesting));
        at = c == '#' ? text.find('\n', at) : c == '"' || c == '\'' ? skipString(text, at) : at + 1;
    }
}

/// The usual slips in a typed line.
std::string hintFor(std::string_view text, std::size_t line) {
    for (; line > 1 && text.find('\n') != std::string_view::npos; --line)
        text.remove_prefix(text.find('\n') + 1);
    text = text.substr(0, text.find_first_of("\n#"));
    const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
    if (has("“") || has("”") || has("‘") || has("’"))
        return "; use straight quotes";
    if (has("\u00a0"))
        return "; replace the no-break space with a plain one";
    if (has("\\"))
        return "; write a path with forward slashes, or in single quotes";
    if (has("=") && !has("\""))
        return has(",") && !has("[") ? "; write decimals with a point"
                                     : "; words, expressions and pasted matrices go in quotes";
    return "";
}

} // namespace

toml::table parseToml(const std::string& text, const std::string& file) {
    requireShallow(text, file);
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& error) {
        const std::size_t line = error.source().begin.line;
        throw InputError(file.empty() ? fmt::format("line {}", line) : placeOf(file, line), "",
                         std::string(error.description()) + hintFor(text, line));
    }
}

std::string TomlValue::place() const {
    return placeOf(file_, key_.empty() ? 0 : node_->source().begin.line);
}

void TomlValue::refuse(const std::string& cause) const {
    throw InputError(place(), key_, cause);
}

std::string TomlValue::text() const {
    if (!node_->is_string())
        refuse("must be text in quotes");
    return node_->as_string()->get();
}

std::string TomlValue::spelled() const {
    if (node_->is_integer())
        return fmt::format("{}", node_->as_integer()->get());
    if (node_->is_floating_point())
        return fmt::format("{}", node_->as_floating_point()->get());
    if (node_->is_boolean())
        return node_->as_boolean()->get() ? "true" : "false";
    if (!node_->is_string())
        refuse("must be a number, or an expression in quotes");
    return text();
}

std::vector<TomlValue> TomlValue::items() const {
    if (!node_->is_array())
        refuse("must be a list in brackets");
    std::vector<TomlValue> items;
    for (const toml::node& item : *node_->as_array())
        items.emplace_back(item, file_, fmt::format("{}[{}]", key_, items.size() + 1));
    return items;
}

std::vector<std::string> TomlValue::keys() const {
    if (!node_->is_table())
        refuse(fmt::format("must be a table, as in [{}]", key_));
    std::vector<std::pair<toml::source_position, std::string>> placed;
    for (const auto& [key, value] : *node_->as_table())
        placed.emplace_back(value.source().begin, key.str());
    std::sort(placed.begin(), placed.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<std::string> keys;
    keys.reserve(placed.size());
    for (auto& entry : placed)
        keys.push_back(std::move(entry.second));
    return keys;
}

std::optional<TomlValue> TomlValue::find(const std::string& key) const {
    const toml::node* child = node_->is_table() ? node_->as_table()->get(key) : nullptr;
    return child != nullptr ? std::optional(TomlValue(*child, file_, childKey(key))) : std::nullopt;
}

TomlValue TomlValue::require(const std::string& key) const {
    if (const std::optional<TomlValue> child = find(key))
        return *child;
    throw InputError(place(), childKey(key), "is missing");
}

void TomlValue::allowOnly(const std::vector<std::string>& known) const {
    for (const std::string& key : keys())
        if (std::find(known.begin(), known.end(), key) == known.end())
            require(key).refuse(key == "tau" ? "belongs at the top of the file, before the first [table]"
                                             : "unknown key; " + suggestion(key, known));
}

} // namespace stabscope
