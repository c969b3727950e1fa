// Part of termzip.hpp: substitutions. Variables in different banks are different variables.

#ifndef TERMZIP_SUBSTITUTION_HPP
#define TERMZIP_SUBSTITUTION_HPP

#include "terms.hpp"

namespace termzip {

class Grammar;
class Solutions;

/// In matching, `left` is the pattern. Context matching and verify() take only bank 0.
struct Equation {
    Term left, right;
    std::uint32_t left_bank = 0, right_bank = 0;
};

/// A term or context, and the bank of its variables.
template <class T>
struct Banked {
    T expr;
    std::uint32_t bank = 0;
};

/// A binding as it was made: a unifier's value may hold variables that are bound too.
struct Binding {
    Head variable;
    std::uint32_t bank = 0;
    Expr value;
    std::uint32_t value_bank = 0;
};

struct Literal {
    Term atom;
    bool is_negated = false;
};

namespace detail {

/// Literals as the arrays that C takes.
struct Literals {
    std::vector<termzip_term> atoms;
    std::unique_ptr<bool[]> negated;

    explicit Literals(const std::vector<Literal> &literals) : negated(new bool[literals.size()]) {
        atoms.reserve(literals.size());
        for (const Literal &literal : literals) {
            negated[atoms.size()] = literal.is_negated;
            atoms.push_back(literal.atom.handle());
        }
    }
};

/// Equations as the arrays that C takes.
struct Sides {
    std::vector<termzip_term> lefts, rights;
    std::vector<std::uint32_t> left_banks, right_banks;

    explicit Sides(const std::vector<Equation> &equations) {
        for (const Equation &equation : equations) {
            lefts.push_back(equation.left.handle());
            rights.push_back(equation.right.handle());
            left_banks.push_back(equation.left_bank);
            right_banks.push_back(equation.right_bank);
        }
    }

    static Sides without_banks(const std::vector<Equation> &equations) {
        for (const Equation &equation : equations)
            if (equation.left_bank != 0 || equation.right_bank != 0)
                throw Error(TERMZIP_INVALID_ARGUMENT, "context matching takes only bank 0");
        return Sides(equations);
    }
};

}  // namespace detail

/// Numbers unbound variables as Substitution::apply() meets them, from call to call.
class Renumbering : public detail::Object<termzip_renumbering, termzip_renumbering_free> {
public:
    Renumbering() = default;

    /// Forgets all variables, and goes on with the number `first`.
    void restart(std::uint32_t first = 0) { home_.call(termzip_renumbering_restart, get(), first); }
    std::uint32_t next_number() const {
        return home_.ask<std::uint32_t>(termzip_renumbering_next_number, get());
    }

private:
    friend Grammar;
    explicit Renumbering(const detail::Home &home) : Object(home, termzip_renumbering_new) {}
};

/// A unifier or a match. A solving call extends it, and leaves it as it was on "no" or an
/// exception. Make one and reuse it, with mark() and undo().
class Substitution : public detail::Object<termzip_substitution, termzip_substitution_free> {
public:
    Substitution() = default;

    /// Extends a unifier to a most general one of two terms, with the occurs check.
    bool unify(const Term &left, const Term &right) { return unify(left, 0, right, 0); }
    bool unify(const Term &left, std::uint32_t left_bank, const Term &right,
               std::uint32_t right_bank) {
        return ask<bool>(termzip_unify, left.handle(), left_bank, right.handle(), right_bank);
    }
    bool unify_all(const std::vector<Equation> &equations) {
        return solve_all(termzip_unify_all, detail::Sides(equations));
    }

    /// Extends a first-order match. The target's variables are constants.
    bool match(const Term &pattern, const Term &target) { return match(pattern, 0, target, 0); }
    bool match(const Term &pattern, std::uint32_t pattern_bank, const Term &target,
               std::uint32_t target_bank) {
        return ask<bool>(termzip_match, pattern.handle(), pattern_bank, target.handle(),
                         target_bank);
    }
    bool match_all(const std::vector<Equation> &equations) {
        return solve_all(termzip_match_all, detail::Sides(equations));
    }

    /// Matches patterns that may hold context variables. A solution replaces all bindings.
    bool match_contexts(const std::vector<Equation> &equations) {
        return ask_about(termzip_match_contexts, equations);
    }
    /// Whether it turns each pattern into its target. The time is polynomial in the rules.
    bool verify(const std::vector<Equation> &equations) const {
        return ask_about(termzip_verify, equations);
    }

    /// Adds a binding to a unifier, unless the variable occurs in the value.
    bool bind(const Variable &variable, const Term &value) { return bind(variable, 0, value, 0); }
    bool bind(const Variable &variable, std::uint32_t bank, const Term &value,
              std::uint32_t value_bank) {
        return ask<bool>(termzip_bind, variable.handle(), bank, value.handle(), value_bank);
    }

    /// Adds a binding to a match.
    void assign(const Variable &variable, const Term &value) { assign(variable, 0, value, 0); }
    void assign(const Variable &variable, std::uint32_t bank, const Term &value,
                std::uint32_t value_bank) {
        home_.call(termzip_assign, get(), variable.handle(), bank, value.handle(), value_bank);
    }
    void assign(const ContextVariable &variable, const Context &value) {
        assign(variable, 0, value, 0);
    }
    void assign(const ContextVariable &variable, std::uint32_t bank, const Context &value,
                std::uint32_t value_bank) {
        home_.call(termzip_assign_context, get(), variable.handle(), bank, value.handle(),
                   value_bank);
    }

    /// A point that undo() can go back to: the number of bindings.
    std::size_t mark() const { return ask<std::size_t>(termzip_mark); }
    /// Drops all bindings but the first `kept`.
    void undo(std::size_t kept = 0) { home_.call(termzip_undo, get(), kept); }

    /// The value as it was bound, if the variable is. apply() resolves it.
    std::optional<Banked<Term>> lookup(const Variable &variable, std::uint32_t bank = 0) const {
        return find<Term>(termzip_lookup, variable, bank);
    }
    std::optional<Banked<Context>> lookup(const ContextVariable &variable,
                                          std::uint32_t bank = 0) const {
        return find<Context>(termzip_lookup_context, variable, bank);
    }

    /// Binding number `index`, counted from the oldest.
    Binding binding(std::size_t index) const {
        Binding found;
        std::uint64_t variable = TERMZIP_NONE, value = TERMZIP_NONE;
        home_.call(termzip_binding, get(), index, &variable, &found.bank, &value,
                   &found.value_bank);
        found.variable = detail::wrap<Head>(home_, variable);
        found.value = detail::wrap<Expr>(home_, value);
        return found;
    }
    /// All that were made since a mark(), oldest first.
    std::vector<Binding> bindings(std::size_t since = 0) const {
        std::size_t end = mark(), count = end > since ? end - since : 0;
        std::vector<std::uint64_t> variables(count), values(count);
        std::vector<std::uint32_t> banks(count), value_banks(count);
        home_.call(termzip_bindings_since, get(), since, variables.data(), banks.data(),
                   values.data(), value_banks.data(), count, &count);
        std::vector<Binding> all;
        for (std::size_t i = 0; i < count; i++)
            all.push_back({detail::wrap<Head>(home_, variables[i]), banks[i],
                           detail::wrap<Expr>(home_, values[i]), value_banks[i]});
        return all;
    }

    /// The instance. Unbound variables keep their names. It throws TERMZIP_NAME_CLASH if a unifier
    /// brings together two that differ only in their banks: give it a renumbering then.
    Term apply(const Term &term, std::uint32_t bank = 0) const {
        return detail::make<Term>(home_, termzip_apply, get(), term.handle(), bank);
    }
    Term apply(const Term &term, std::uint32_t bank, Renumbering &renumbering) const {
        return detail::make<Term>(home_, termzip_apply_renumbered, get(), term.handle(), bank,
                                  renumbering.get());
    }
    Context apply(const Context &context, std::uint32_t bank = 0) const {
        return detail::make<Context>(home_, termzip_apply_context, get(), context.handle(), bank);
    }
    /// apply() in one pass over the rules that the terms share. `banks` has one for each, or none.
    std::vector<Term> apply_all(const List<Term> &terms,
                                const std::vector<std::uint32_t> &banks = {}) const {
        if (!banks.empty() && banks.size() != terms.size())
            throw Error(TERMZIP_INVALID_ARGUMENT, "there must be as many banks as terms, or none");
        std::vector<termzip_term> applied(terms.size());
        home_.call(termzip_apply_all, get(), terms.data(), banks.empty() ? nullptr : banks.data(),
                   terms.size(), applied.data());
        return detail::wrap_all<Term>(home_, applied);
    }

private:
    friend Grammar;
    friend Solutions;
    explicit Substitution(const detail::Home &home) : Object(home, termzip_substitution_new) {}

    template <class Result, class Function, class... Arguments>
    Result ask(Function function, Arguments... arguments) const {
        return home_.ask<Result>(function, get(), arguments...);
    }

    template <class Function>
    bool solve_all(Function solve, const detail::Sides &sides) {
        return ask<bool>(solve, sides.lefts.data(), sides.left_banks.data(), sides.rights.data(),
                         sides.right_banks.data(), sides.lefts.size());
    }

    template <class Function>
    bool ask_about(Function question, const std::vector<Equation> &equations) const {
        auto sides = detail::Sides::without_banks(equations);
        return ask<bool>(question, sides.lefts.data(), sides.rights.data(), equations.size());
    }

    template <class T, class Function>
    std::optional<Banked<T>> find(Function look, const Expr &variable, std::uint32_t bank) const {
        termzip_expr value = TERMZIP_NONE;
        auto value_bank = ask<std::uint32_t>(look, variable.handle(), bank, &value);
        if (value == TERMZIP_NONE) return std::nullopt;
        return Banked<T>{detail::wrap<T>(home_, value), value_bank};
    }
};

}  // namespace termzip

#endif
