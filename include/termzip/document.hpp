// Part of termzip.hpp: the rules, settings and queries of a parsed text.

#ifndef TERMZIP_DOCUMENT_HPP
#define TERMZIP_DOCUMENT_HPP

#include "rewriting.hpp"
#include "search.hpp"
#include "template.hpp"

namespace termzip {

/// A term or context under a name, which has no `@`.
struct Named {
    std::string name;
    Expr expr;
};

struct Query {
    termzip_query_kind kind;
    /// Where it starts, from 1.
    std::size_t line;
    /// Pairs of terms, but TERMZIP_QUERY_EQUAL may also have pairs of contexts.
    std::vector<std::pair<Expr, Expr>> sides;
    /// Whether it has constraints or a mark. Then it has no sides: see Document::search().
    bool is_search = false;

    /// The sides as the solvers take them. It throws if one is a context, or if it is a search.
    std::vector<Equation> equations() const {
        if (is_search)
            throw Error(TERMZIP_INVALID_ARGUMENT, "the query has constraints or a mark");
        std::vector<Equation> all;
        for (const auto &[left, right] : sides) all.push_back({left.as<Term>(), right.as<Term>()});
        return all;
    }
};

/// A `rewrite` setting: `left -> right`, or `left = right`.
struct Rewrite {
    Term left, right;
    bool is_equation = false;
};

class Document : public detail::Object<termzip_document, termzip_document_free> {
public:
    Document() = default;

    /// The term or context of this name, which may be given with or without its `@`.
    std::optional<Expr> find(std::string_view name) const {
        auto found =
            home_.ask<termzip_expr>(termzip_document_find, get(), name.data(), name.size());
        return detail::wrap_if_found<Expr>(home_, found);
    }

    /// Those without parameters, in the order of the text.
    std::vector<Named> rules() const {
        std::vector<Named> all(home_.ask<std::size_t>(termzip_document_rule_count, get()));
        for (std::size_t index = 0; index < all.size(); index++)
            all[index] = {home_.string(termzip_document_rule_name, get(), index),
                          detail::make<Expr>(home_, termzip_document_rule, get(), index)};
        return all;
    }

    /// The rule with parameters of this name. It may outlive the document.
    std::optional<Template> find_template(std::string_view name) const {
        Template found(home_, termzip_document_find_template, get(), name.data(), name.size());
        return found.get() ? std::optional(std::move(found)) : std::nullopt;
    }
    /// The names of the rules with parameters, in the order of the text.
    std::vector<std::string> template_names() const {
        std::vector<std::string> all(home_.ask<std::size_t>(termzip_document_template_count, get()));
        for (std::size_t index = 0; index < all.size(); index++)
            all[index] = home_.string(termzip_document_template_name, get(), index);
        return all;
    }

    /// A new order with the text's `precedence` and `weight` settings.
    Order order(termzip_order_kind kind) const {
        return Order(home_, termzip_document_order, get(), kind);
    }

    /// A new system with the text's `rewrite` settings. Their words are their indices in rewrites().
    RewriteSystem rewrite_system() const {
        return RewriteSystem(home_, termzip_document_system, get());
    }

    /// In the order of the text.
    std::vector<Rewrite> rewrites() const {
        std::size_t count = 0;
        home_.fits(termzip_document_rewrites(home_.get(), get(), nullptr, nullptr, nullptr, 0, &count));
        std::vector<termzip_term> lefts(count), rights(count);
        std::unique_ptr<bool[]> are_equations(new bool[count]);
        home_.call(termzip_document_rewrites, get(), lefts.data(), rights.data(),
                   are_equations.get(), count, &count);
        std::vector<Rewrite> all;
        for (std::size_t i = 0; i < count; i++)
            all.push_back({detail::wrap<Term>(home_, lefts[i]), detail::wrap<Term>(home_, rights[i]),
                           are_equations[i]});
        return all;
    }

    /// In the order of the text.
    std::vector<Query> queries() const {
        std::vector<Query> all(home_.ask<std::size_t>(termzip_document_query_count, get()));
        for (std::size_t index = 0; index < all.size(); index++) read(index, all[index]);
        return all;
    }

    /// The `match`, `count` or `find` at `index` of queries(), with its constraints and its mark.
    Search search(std::size_t index) const {
        return Search(home_, termzip_document_search, get(), index);
    }

    /// Whether the text writes this variable as a lone `_`.
    bool is_anonymous(const Head &variable) const {
        return home_.ask<bool>(termzip_document_is_anonymous, get(), variable.handle());
    }

private:
    friend Grammar;
    Document(const detail::Home &home, std::string_view text)
        : Object(home, termzip_parse, text.data(), text.size()) {}

    void read(std::size_t index, Query &query) const {
        home_.call(termzip_document_query, get(), index, &query.kind, &query.line);
        std::size_t count = 0;
        termzip_status status =
            termzip_document_equations(home_.get(), get(), index, nullptr, nullptr, 0, &count);
        query.is_search = status == TERMZIP_INVALID_ARGUMENT;
        if (query.is_search) return;
        home_.fits(status);
        std::vector<termzip_expr> lefts(count), rights(count);
        home_.call(termzip_document_equations, get(), index, lefts.data(), rights.data(), count,
                   &count);
        for (std::size_t i = 0; i < count; i++)
            query.sides.emplace_back(detail::wrap<Expr>(home_, lefts[i]),
                                     detail::wrap<Expr>(home_, rights[i]));
    }
};

}  // namespace termzip

#endif
