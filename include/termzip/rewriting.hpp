// Part of termzip.hpp: rewrite systems.

#ifndef TERMZIP_REWRITING_HPP
#define TERMZIP_REWRITING_HPP

#include "order.hpp"

namespace termzip {

struct RewriteStep {
    /// The whole term after the step.
    Term result;
    /// That of the rule.
    std::uint64_t word = 0;
    /// The preorder index of the redex.
    Natural index;
};

struct Trace {
    Term normal_form;
    /// Those of the rules that were used, each once and in ascending order.
    std::vector<std::uint64_t> words;
};

/// Rules and ordered equations, each with a word of yours. Rewriting is innermost: arguments
/// first, then the oldest rule that matches at the root.
class RewriteSystem : public detail::Object<termzip_system, termzip_system_free> {
public:
    RewriteSystem() = default;

    void add_rule(const Term &left, const Term &right, std::uint64_t word = 0) {
        home_.call(termzip_system_add_rule, get(), left.handle(), right.handle(), word);
    }
    /// Each direction is used only where it makes the instance smaller in the system's order.
    void add_equation(const Term &left, const Term &right, std::uint64_t word = 0) {
        home_.call(termzip_system_add_equation, get(), left.handle(), right.handle(), word);
    }
    /// Removes all that have this word, and says whether there were any.
    bool remove(std::uint64_t word) { return home_.ask<bool>(termzip_system_remove, get(), word); }

    /// It throws TERMZIP_LOOP if a term comes back. Set a limit unless the rules terminate.
    Term normalize(const Term &term) const {
        return detail::make<Term>(home_, termzip_normalize, get(), term.handle());
    }
    /// normalize() that says which rules it used.
    Trace trace(const Term &term) const {
        termzip_term found = TERMZIP_NONE;
        auto words =
            home_.array<std::uint64_t, 256>(termzip_normalize_traced, get(), term.handle(), &found);
        return {detail::wrap<Term>(home_, found), std::move(words)};
    }

    bool is_normal(const Term &term) const {
        return home_.ask<bool>(termzip_is_normal, get(), term.handle());
    }
    /// Rewrites the leftmost innermost redex, if there is one.
    std::optional<RewriteStep> step(const Term &term) const {
        termzip_term result = TERMZIP_NONE;
        std::uint64_t word = 0;
        Natural index = home_.natural(termzip_rewrite_step, get(), term.handle(), &result, &word);
        if (result == TERMZIP_NONE) return std::nullopt;
        return RewriteStep{detail::wrap<Term>(home_, result), word, std::move(index)};
    }

private:
    friend Document;
    friend Grammar;
    template <class Function, class... Arguments>
    RewriteSystem(const detail::Home &home, Function create, Arguments... arguments)
        : Object(home, create, arguments...) {}
};

}  // namespace termzip

#endif
