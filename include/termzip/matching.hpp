// Part of termzip.hpp: the solutions and solved forms of context matching, as lazy ranges.

#ifndef TERMZIP_MATCHING_HPP
#define TERMZIP_MATCHING_HPP

#include "substitution.hpp"

namespace termzip {

class Search;

/// A set of solutions: every way to give each variable one of its values.
struct SolvedForm {
    struct Entry {
        Head variable;
        termzip_solved_kind kind;
        /// The variable's term or context, unless there is a `subterm`.
        Expr value;
        /// With TERMZIP_SOLVED_CONTEXTS, the variable is any C with `C(*subterm) == value`.
        std::optional<Term> subterm;
    };

    /// The variables of the patterns, in the order in which they first occur.
    std::vector<Entry> entries;
    /// The number of solutions, at least 1.
    Natural count;
};

/// The solutions that are yet to be given. A loop that was left, or ended by a LimitError, can be
/// entered again, and goes on with the next solution.
class Solutions : public detail::Object<termzip_solutions, termzip_solutions_free> {
public:
    using iterator = detail::Cursor<Solutions, Substitution>;

    Solutions() = default;

    /// The next solution, or nullptr. The next call overwrites it, unless you move it away.
    Substitution *next() {
        if (!current_.get()) current_ = Substitution(home_);
        return home_.ask<bool>(termzip_solutions_next, get(), current_.get()) ? &current_ : nullptr;
    }

    iterator begin() { return iterator(*this); }
    iterator end() { return iterator(); }

private:
    friend Grammar;
    friend Search;
    Solutions(const detail::Home &home, const termzip_search *search)
        : Object(home, termzip_search_solutions, search) {}
    Solutions(const detail::Home &home, const detail::Sides &sides)
        : Object(home, termzip_solutions_new, sides.lefts.data(), sides.rights.data(),
                 sides.lefts.size()) {}

    Substitution current_;
};

/// The solved forms that are yet to be given, as a range like Solutions.
class SolvedForms : public detail::Object<termzip_solved_forms, termzip_solved_forms_free> {
public:
    using iterator = detail::Cursor<SolvedForms, SolvedForm>;

    SolvedForms() = default;

    /// The next form, or nullptr. The next call overwrites it.
    SolvedForm *next() {
        if (!is_unread_) is_unread_ = home_.ask<bool>(termzip_solved_forms_next, get());
        if (!is_unread_) return nullptr;
        current_.entries.resize(home_.ask<std::size_t>(termzip_solved_form_entry_count, get()));
        for (std::size_t index = 0; index < current_.entries.size(); index++)
            read(index, current_.entries[index]);
        current_.count = home_.natural(termzip_solved_form_solution_count, get());
        is_unread_ = false;
        return &current_;
    }

    iterator begin() { return iterator(*this); }
    iterator end() { return iterator(); }

private:
    friend Grammar;
    SolvedForms(const detail::Home &home, const detail::Sides &sides)
        : Object(home, termzip_solved_forms_new, sides.lefts.data(), sides.rights.data(),
                 sides.lefts.size()) {}

    void read(std::size_t index, SolvedForm::Entry &entry) const {
        std::uint64_t variable = TERMZIP_NONE, value = TERMZIP_NONE, subterm = TERMZIP_NONE;
        home_.call(termzip_solved_form_entry, get(), index, &variable, &entry.kind, &value,
                   &subterm);
        entry.variable = detail::wrap<Head>(home_, variable);
        entry.value = detail::wrap<Expr>(home_, value);
        entry.subterm = detail::wrap_if_found<Term>(home_, subterm);
    }

    SolvedForm current_;
    /// A limit can strike after the search has moved on, while its form is being read.
    bool is_unread_ = false;
};

}  // namespace termzip

#endif
