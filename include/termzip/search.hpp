// Part of termzip.hpp: context matching with constraints, and the places of a marked term.

#ifndef TERMZIP_SEARCH_HPP
#define TERMZIP_SEARCH_HPP

#include "matching.hpp"

namespace termzip {

class Document;

/// The steps from a symbol, or from any, to one argument, or to any. Arguments count from 0.
struct Step {
    Step(const Symbol &from) : symbol(from) {}
    Step(std::size_t to) : argument(to) {}
    Step(const Symbol &from, std::size_t to) : symbol(from), argument(to) {}

    std::optional<Symbol> symbol;
    std::optional<std::size_t> argument;
};

/// A position of a target at which the marked term stands in some solution.
struct Place {
    /// In preorder, from 0.
    Natural index;
    Term subterm;
};

/// The places that are yet to be given, in ascending order, as a range like Solutions.
class Places : public detail::Object<termzip_places, termzip_places_free> {
public:
    using iterator = detail::Cursor<Places, Place>;

    Places() = default;

    /// The next place, or nullptr. The next call overwrites it.
    Place *next() {
        char *text = nullptr;
        termzip_term subterm = TERMZIP_NONE;
        if (!home_.ask<bool>(termzip_places_next, get(), &text, nullptr, &subterm)) return nullptr;
        detail::Owned<char, termzip_string_free> owned(text);
        current_ = {Natural(std::string(text)), detail::wrap<Term>(home_, subterm)};
        return &current_;
    }

    iterator begin() { return iterator(*this); }
    iterator end() { return iterator(); }

private:
    friend Search;
    Places(const detail::Home &home, const termzip_search *search)
        : Object(home, termzip_places_new, search) {}

    Place current_;
};

/// A context matching problem with constraints, all of which must hold, and maybe a mark.
class Search : public detail::Object<termzip_search, termzip_search_free> {
public:
    Search() = default;

    /// Each step of the variable's hole path is one of these.
    Search &along(const ContextVariable &variable, const std::vector<Step> &steps) {
        return restrict_steps(variable, true, steps);
    }
    /// None is.
    Search &avoids(const ContextVariable &variable, const std::vector<Step> &steps) {
        return restrict_steps(variable, false, steps);
    }
    /// It has exactly so many steps, at most 64.
    Search &depth(const ContextVariable &variable, std::size_t steps) {
        home_.call(termzip_search_depth, get(), variable.handle(), steps);
        return *this;
    }
    /// A variable differs from another of its kind, or from a term or context without variables.
    Search &differ(const Expr &variable, const Expr &other) {
        home_.call(termzip_search_differ, get(), variable.handle(), other.handle());
        return *this;
    }
    /// Marks the subterm at `path` in one equation's pattern, in place of any earlier mark.
    Search &mark(std::size_t equation, const std::vector<std::size_t> &path) {
        home_.call(termzip_search_mark, get(), equation, path.data(), path.size());
        return *this;
    }

    Solutions solutions() const { return Solutions(home_, get()); }
    /// The number of solutions(), found without listing them.
    Natural count() const { return home_.natural(termzip_search_count, get()); }
    /// Whether a substitution is one of them.
    bool verify(const Substitution &candidate) const {
        return home_.ask<bool>(termzip_search_verify, candidate.get(), get());
    }

    /// These two need a mark.
    Places places() const { return Places(home_, get()); }
    Natural count_places() const { return home_.natural(termzip_count_places, get()); }

private:
    friend Grammar;
    friend Document;
    template <class Function, class... Arguments>
    Search(const detail::Home &home, Function create, Arguments... arguments)
        : Object(home, create, arguments...) {}

    Search &restrict_steps(const ContextVariable &variable, bool is_along,
                           const std::vector<Step> &steps) {
        std::vector<termzip_symbol> symbols;
        std::vector<std::size_t> arguments;
        for (const Step &step : steps) {
            symbols.push_back(step.symbol ? step.symbol->handle() : TERMZIP_NONE);
            arguments.push_back(step.argument.value_or(SIZE_MAX));
        }
        home_.call(termzip_search_steps, get(), variable.handle(), is_along, symbols.data(),
                   arguments.data(), steps.size());
        return *this;
    }
};

}  // namespace termzip

#endif
