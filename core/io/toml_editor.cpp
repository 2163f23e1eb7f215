#include "core/io/toml_editor.h"

#include "core/io/toml_table.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

struct Span {
    std::size_t begin = 0;
    std::size_t end = 0;
};

class Document {
public:
    explicit Document(const std::string& source)
        : text(source.empty() || source.ends_with('\n') ? source : source + '\n'), root_(parseToml(text, "")) {}

    /// Ends in a line break, so that every value has a character after it.
    const std::string text;

    [[nodiscard]] const toml::node* find(std::string_view key) const {
        const toml::node* node = &root_;
        while (node != nullptr && !key.empty()) {
            const std::size_t end = key.find_first_of(".[", 1);
            const std::string_view part = key.substr(0, end);
            if (part.starts_with('['))
                node = node->is_array() ? node->as_array()->get(std::stoul(std::string(part.substr(1))) - 1) : nullptr;
            else
                node = node->is_table() ? node->as_table()->get(part.substr(part.starts_with('.') ? 1 : 0)) : nullptr;
            key.remove_prefix(part.size());
        }
        return node;
    }

    [[nodiscard]] Span span(const toml::node& node) const {
        return {offset(node.source().begin), offset(node.source().end)};
    }
    [[nodiscard]] std::size_t lineStart(std::size_t at) const { return at == 0 ? 0 : text.rfind('\n', at - 1) + 1; }
    [[nodiscard]] std::size_t nextLine(std::size_t at) const {
        return std::min(text.find('\n', at), text.size() - 1) + 1;
    }

    [[nodiscard]] std::string literal(const toml::node& node) const {
        const Span part = span(node);
        return text.substr(part.begin, part.end - part.begin);
    }
    [[nodiscard]] std::string typed(const toml::node& node) const {
        return node.is_string() ? node.as_string()->get() : literal(node);
    }

    [[nodiscard]] std::string replaced(Span part, const std::string& with) const {
        return text.substr(0, part.begin) + with + text.substr(part.end);
    }

    /// The table's last value that is written as key = value.
    [[nodiscard]] const toml::node* lastValue(const toml::table& table) const {
        const toml::node* last = nullptr;
        for (const auto& entry : table) {
            const toml::node& node = entry.second;
            const toml::node* first = node.is_array_of_tables() ? node.as_array()->get(0) : &node;
            const bool isValue = !first->is_table() || first->as_table()->is_inline();
            if (isValue && (last == nullptr || last->source().begin < node.source().begin))
                last = &node;
        }
        return last;
    }

private:
    /// toml++ counts lines and code points from 1.
    [[nodiscard]] std::size_t offset(toml::source_position position) const {
        std::size_t at = 0;
        for (toml::source_index line = 1; line < position.line; ++line)
            at = nextLine(at);
        for (toml::source_index column = 1; column < position.column && at < text.size(); ++column)
            for (++at; at < text.size() && (text[at] & 0xC0) == 0x80;)
                ++at;
        return at;
    }

    toml::table root_;
};

std::string added(const Document& document, const std::string& key, const std::string& literal) {
    const std::size_t dot = key.rfind('.');
    const std::string tableKey = dot == std::string::npos ? "" : key.substr(0, dot);
    const std::string entry = key.substr(dot + 1) + " = " + literal;
    const toml::node* node = document.find(tableKey);
    const auto insertAt = [&](std::size_t at, const std::string& what) { return document.replaced({at, at}, what); };
    std::string newTable = fmt::format("{}\n[{}]\n{}\n", document.text, tableKey, entry);
    if (node == nullptr || !node->is_table())
        return newTable;

    const toml::node* last = document.lastValue(*node->as_table());
    const std::size_t start = document.span(*node).begin;
    if (node->as_table()->is_inline())
        return last != nullptr ? insertAt(document.span(*last).end, ", " + entry)
                               : insertAt(start + 1, " " + entry + " ");
    if (last == nullptr && tableKey.empty())
        return insertAt(0, entry + "\n");
    if (last == nullptr)
        return node->as_table()->empty() ? insertAt(document.nextLine(start), entry + "\n") : newTable;
    // The neighbour's indentation, and the "run." of a table that is written with dotted keys.
    const Span neighbour = document.span(*last);
    const std::size_t line = document.lineStart(neighbour.begin);
    std::string prefix = document.text.substr(line, neighbour.begin - line);
    const std::size_t dotted = prefix.rfind('.');
    prefix.resize(dotted != std::string::npos ? dotted + 1 : prefix.find_first_not_of(" \t"));
    return insertAt(document.nextLine(neighbour.end), prefix + entry + "\n");
}

} // namespace

std::optional<std::string> tomlLiteral(const std::string& text, const std::string& key) {
    const Document document(text);
    const toml::node* node = document.find(key);
    return node != nullptr ? std::optional(document.literal(*node)) : std::nullopt;
}

std::string tomlTyped(const std::string& text, const std::string& key) {
    const Document document(text);
    const toml::node* node = document.find(key);
    return node != nullptr ? document.typed(*node) : "";
}

std::vector<std::string> tomlTypedItems(const std::string& text, const std::string& key) {
    const Document document(text);
    std::vector<std::string> items;
    if (const toml::node* node = document.find(key); node != nullptr && node->is_array())
        for (const toml::node& item : *node->as_array())
            items.push_back(document.typed(item));
    return items;
}

std::string withTomlValue(const std::string& text, const std::string& key, const std::string& literal) {
    const Document document(text);
    const toml::node* node = document.find(key);
    std::string changed =
        node != nullptr ? document.replaced(document.span(*node), literal) : added(document, key, literal);
    if (Document(changed).find(key) == nullptr)
        throw InputError("", key, "cannot be written into this file's layout");
    return changed;
}

std::string withoutTomlValue(const std::string& text, const std::string& key) {
    const Document document(text);
    const toml::node* node = document.find(key);
    if (node == nullptr)
        return text;
    Span span = document.span(*node);
    const std::size_t dot = key.rfind('.');
    const toml::table& table = *document.find(dot == std::string::npos ? "" : key.substr(0, dot))->as_table();
    const std::string& all = document.text;
    const std::size_t after = all.find_first_not_of(" \t", span.end);
    if (table.is_inline()) {
        span.begin = all.find_last_of("{,", all.rfind('=', span.begin));
        if (all[span.begin] == '{')
            span = {span.begin + 1, all[after] == ',' ? after + 1 : span.end};
    } else {
        span = {document.lineStart(span.begin), all[after] == '#' ? after : document.nextLine(span.end)};
    }
    return Document(document.replaced(span, "")).text;
}

std::string tomlQuoted(const std::string& content) {
    const bool multiline = content.find('\n') != std::string::npos;
    std::string quoted = multiline ? "\"\"\"\n" : "\"";
    for (const char c : content) {
        if (c == '"' || c == '\\')
            quoted += {'\\', c};
        else if ((c >= 0 && c < ' ' && c != '\n' && c != '\t') || c == 127)
            quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
        else
            quoted += c;
    }
    return quoted + (multiline ? "\"\"\"" : "\"");
}

std::string tomlFromTyped(const std::string& typed) {
    try {
        const std::optional<std::string> literal = tomlLiteral("v = " + typed, "v");
        const toml::table table = parseToml("v = " + typed, "");
        const toml::node& value = *table.get("v");
        if (literal == typed && (value.is_number() || value.is_array() || value.is_table()))
            return typed;
    } catch (const InputError&) {
        return tomlQuoted(typed);
    }
    return tomlQuoted(typed);
}

} // namespace stabscope
