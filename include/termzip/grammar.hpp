// Part of termzip.hpp: the grammar, where all else comes from.

#ifndef TERMZIP_GRAMMAR_HPP
#define TERMZIP_GRAMMAR_HPP

#include <chrono>

#include "document.hpp"
#include "index.hpp"
#include "matching.hpp"
#include "rewriting.hpp"
#include "template.hpp"

namespace termzip {

/// A flag that stops running calls from outside. It stays tripped until you clear it.
/// Any thread or signal handler may trip, clear and read it.
class Interrupt {
public:
    Interrupt() {
        termzip_interrupt *token = nullptr;
        if (termzip_status status = termzip_interrupt_new(&token)) detail::fail(nullptr, status);
        token_.reset(token);
    }

    void trip() const noexcept { termzip_interrupt_trip(get()); }
    void clear() const noexcept { termzip_interrupt_clear(get()); }
    bool is_tripped() const noexcept { return termzip_interrupt_is_tripped(get()); }
    termzip_interrupt *get() const noexcept { return token_.get(); }

private:
    detail::Owned<termzip_interrupt, termzip_interrupt_free> token_;
};

/// Nodes numbered from 0, children before parents. `arguments` has the children of one node after
/// another, so `f(a, g(a))` has the heads {a, g, f} and the arguments {0, 0, 1}.
struct Dag {
    std::vector<Head> heads;
    std::vector<std::size_t> arguments;
    /// The node of each exported term.
    std::vector<std::size_t> roots;
};

/// Expressions over one set of rules.
struct Listing {
    std::string rules;
    std::vector<std::string> values;
};

/// The least general term of which two are instances, and the matches that give them back.
struct Generalization {
    Term term;
    Substitution to_left, to_right;
};

/// A store of symbols, terms and contexts. A copy is another reference to the same store.
class Grammar {
public:
    Grammar() : home_(detail::Home::create()) {}

    termzip_grammar *get() const noexcept { return home_.get(); }

    /// The object for a C handle of this grammar. It throws if that is not live, or no T.
    template <class T>
    T wrap(std::uint64_t handle) const { return detail::wrap_checked<T>(home_, handle); }

    // Building

    /// `name` is any text, without quotes. `f/1` and `f/2` differ.
    Symbol symbol(std::string_view name, std::size_t arity,
                  termzip_spelling spelling = TERMZIP_SPELLING_NATURAL) const {
        return read<Symbol>(termzip_make_spelled_symbol, name, arity, spelling);
    }
    Term constant(std::string_view name) const { return read<Term>(termzip_make_constant, name); }

    /// A name starts with an upper-case letter or `_`. The number n stands for `_n`.
    Variable variable(std::string_view name) const {
        return read<Variable>(termzip_make_named_variable, name);
    }
    Variable variable(std::uint32_t number) const {
        return detail::make<Variable>(home_, termzip_make_variable, number);
    }
    ContextVariable context_variable(std::string_view name) const {
        return read<ContextVariable>(termzip_make_named_context_variable, name);
    }
    ContextVariable context_variable(std::uint32_t number) const {
        return detail::make<ContextVariable>(home_, termzip_make_context_variable, number);
    }

    /// The variable of this name, if there is one. These make nothing.
    std::optional<Variable> find_variable(std::string_view name) const {
        return detail::wrap_if_found<Variable>(home_, variables_named(name).first);
    }
    std::optional<ContextVariable> find_context_variable(std::string_view name) const {
        return detail::wrap_if_found<ContextVariable>(home_, variables_named(name).second);
    }

    /// The empty context `[.]`.
    Context hole() const { return detail::make<Context>(home_, termzip_make_hole); }

    /// The rule whose calls give `body` with their arguments for `parameters`.
    Template parameterize(const List<Variable> &parameters, const Term &body) const {
        return Template(home_, termzip_template_new, body.handle(), parameters.data(),
                        parameters.size());
    }

    /// The term of every node of a Dag.
    std::vector<Term> import_dag(const List<Head> &heads,
                                 const std::vector<std::size_t> &arguments) const {
        std::vector<termzip_term> terms(heads.size());
        home_.call(termzip_import_dag, heads.data(), heads.size(), arguments.data(),
                   arguments.size(), terms.data());
        return detail::wrap_all<Term>(home_, terms);
    }

    /// The joint minimal dag. It may be huge, so `limit` bounds its nodes.
    Dag export_dag(const List<Term> &terms, std::uint64_t limit) const {
        Dag dag{{}, {}, std::vector<std::size_t>(terms.size())};
        std::vector<termzip_head> heads;
        std::size_t head_count = 0, argument_count = 0;
        do {
            heads.resize(head_count), dag.arguments.resize(argument_count);
        } while (!home_.fits(termzip_export_dag(
            get(), terms.data(), terms.size(), limit, dag.roots.data(), heads.data(), heads.size(),
            &head_count, dag.arguments.data(), dag.arguments.size(), &argument_count)));
        dag.heads = detail::wrap_all<Head>(home_, heads);
        return dag;
    }

    // Text

    /// Reads a term such as `f(X, s^8(a))`. Rules for it may come before it.
    Term parse_term(std::string_view text) const { return read<Term>(termzip_parse_term, text); }
    Context parse_context(std::string_view text) const {
        return read<Context>(termzip_parse_context, text);
    }
    Expr parse_expr(std::string_view text) const { return read<Expr>(termzip_parse_expr, text); }
    /// Reads a whole text of rules and queries.
    Document parse(std::string_view text) const { return Document(home_, text); }
    /// Lets later texts use again the variables that were made for a lone `_` since
    /// TERMZIP_STATISTIC_SYMBOLS was `symbols`. A server calls it after each request.
    void reuse_anonymous(std::uint64_t symbols) const {
        home_.call(termzip_reuse_anonymous, symbols);
    }

    /// Rules from which parse() gives back equal terms and contexts under these names.
    std::string write_rules(const std::vector<Named> &named) const {
        return write(termzip_write_rules, named);
    }
    /// Draws the rules for Graphviz. A name is any caption.
    std::string write_dot(const std::vector<Named> &named) const {
        return write(termzip_write_dot, named);
    }
    /// An expression for each of `exprs`, over one set of rules that has `named` among them.
    Listing write_values(const List<Expr> &exprs, const std::vector<Named> &named = {}) const {
        std::vector<std::size_t> starts(exprs.size());
        auto text = write(termzip_write_listing, named, exprs.data(), exprs.size(), starts.data());
        starts.push_back(text.size() + 1);
        Listing listing{text.substr(0, starts[0] - 1), {}};
        for (std::size_t i = 0; i < exprs.size(); i++)
            listing.values.push_back(text.substr(starts[i], starts[i + 1] - starts[i] - 1));
        return listing;
    }

    // Solving

    /// An empty substitution, whose methods unify and match.
    Substitution substitution() const { return Substitution(home_); }
    /// A renumbering that starts at 0.
    Renumbering renumbering() const { return Renumbering(home_); }

    /// Every match of patterns, which may hold context variables, with their targets.
    Solutions solutions(const std::vector<Equation> &equations) const {
        return Solutions(home_, detail::Sides::without_banks(equations));
    }
    /// The solutions() as disjoint sets.
    SolvedForms solved_forms(const std::vector<Equation> &equations) const {
        return SolvedForms(home_, detail::Sides::without_banks(equations));
    }
    /// The number of solutions(), found without listing them.
    Natural count_matches(const std::vector<Equation> &equations) const {
        auto sides = detail::Sides::without_banks(equations);
        return home_.natural(termzip_count_matches, sides.lefts.data(), sides.rights.data(),
                             equations.size());
    }

    /// The same problem as a search, which can be given constraints and a mark.
    Search search(const std::vector<Equation> &equations) const {
        auto sides = detail::Sides::without_banks(equations);
        return Search(home_, termzip_search_new, sides.lefts.data(), sides.rights.data(),
                      equations.size());
    }

    // Proving

    Order order(termzip_order_kind kind) const { return Order(home_, termzip_order_new, kind); }
    Index index() const { return Index(home_); }
    RewriteSystem rewrite_system() const {
        return RewriteSystem(home_, termzip_system_new, nullptr);
    }
    /// One that takes equations too. It follows the order's later changes, and may outlive it.
    RewriteSystem rewrite_system(const Order &ordering) const {
        return RewriteSystem(home_, termzip_system_new, detail::if_given(&ordering));
    }

    /// Whether one match turns `general` into as many distinct literals of `special`. An atom whose
    /// root is `equality` may be matched either way round. `match` is extended, if there is one.
    bool subsumes(const std::vector<Literal> &general, const std::vector<Literal> &special,
                  const Symbol &equality = Symbol(), Substitution *match = nullptr) const {
        detail::Literals from(general), to(special);
        return home_.ask<bool>(termzip_subsumes, detail::if_given(match), from.atoms.data(),
                               from.negated.get(), general.size(), to.atoms.data(),
                               to.negated.get(), special.size(), equality.handle());
    }

    Generalization generalize(const Term &left, const Term &right) const {
        Generalization found{{}, substitution(), substitution()};
        found.term = detail::make<Term>(home_, termzip_generalize, left.handle(), right.handle(),
                                        found.to_left.get(), found.to_right.get());
        return found;
    }

    // Compressing

    /// Equal terms and contexts that share their repeated contexts.
    std::vector<Expr> compress_all(const List<Expr> &exprs) const {
        return compress_all(exprs, [](double) {});
    }
    /// `progress(double)` is told how much is done, from 0 to 1, and must not use the grammar.
    /// To stop the work, it trips the Interrupt. What it throws comes out when the work has ended.
    template <class Progress>
    std::vector<Expr> compress_all(const List<Expr> &exprs, Progress progress) const {
        using Callback = detail::Callback<Progress>;
        Callback callback{progress, nullptr};
        termzip_progress_function for_c = [](void *data, double done) {
            Callback::guard(data, [&](Progress &function) { function(done); });
        };
        return callback.around([&] {
            std::vector<termzip_expr> compressed(exprs.size());
            home_.call(termzip_compress_all, exprs.data(), exprs.size(), for_c, &callback,
                       compressed.data());
            return detail::wrap_all<Expr>(home_, compressed);
        });
    }
    /// The size of their rules together, which is what compressing makes small.
    std::uint64_t edges(const List<Expr> &exprs) const {
        return home_.ask<std::uint64_t>(termzip_edges, exprs.data(), exprs.size());
    }
    /// The decimal logarithm of each size, up to rounding, without big numbers.
    std::vector<double> log_sizes(const List<Expr> &exprs) const {
        std::vector<double> logarithms(exprs.size());
        home_.call(termzip_log_sizes, exprs.data(), exprs.size(), logarithms.data());
        return logarithms;
    }

    // Limits and memory

    /// Limits each later call. Without an argument, it lifts the limit.
    void set_step_limit(std::uint64_t steps = no_limit) const {
        home_.call(termzip_set_step_limit, steps);
    }
    void set_time_limit(std::chrono::duration<double> time =
                            std::chrono::duration<double>::max()) const {
        double nanoseconds = time.count() * 1e9;
        if (!(nanoseconds >= 0)) throw Error(TERMZIP_INVALID_ARGUMENT, "a time limit is negative");
        home_.call(termzip_set_time_limit,
                   nanoseconds < 0x1p64 ? static_cast<std::uint64_t>(nanoseconds) : no_limit);
    }
    /// Limits what the grammar, its objects and a running call hold together.
    void set_memory_limit(std::uint64_t bytes = no_limit) const {
        home_.call(termzip_set_memory_limit, bytes);
    }
    /// Watches a token in place of any earlier one. Without an argument, it watches none.
    void set_interrupt(const Interrupt &token) const {
        home_.call(termzip_set_interrupt, token.get());
    }
    void set_interrupt() const { home_.call(termzip_set_interrupt, nullptr); }
    /// Has long calls ask `poll` now and then whether to stop. What it throws stops the call too,
    /// and comes out of it. It must not use the grammar, nor own anything that came from it.
    /// Without an argument, nothing is asked.
    void set_poll(std::function<bool()> poll = nullptr) const { home_.set_poll(std::move(poll)); }

    /// Reclaims the rules that no object needs, and says how many. Nothing else frees rules.
    std::size_t collect() const { return home_.ask<std::size_t>(termzip_collect); }
    std::uint64_t statistic(termzip_statistic_key key) const {
        return home_.ask<std::uint64_t>(termzip_statistic, key);
    }

private:
    std::pair<termzip_term, termzip_context> variables_named(std::string_view name) const {
        std::pair<termzip_term, termzip_context> found;
        home_.call(termzip_find_variable, name.data(), name.size(), &found.first, &found.second);
        return found;
    }

    template <class T, class Function, class... Arguments>
    T read(Function function, std::string_view text, Arguments... arguments) const {
        return detail::make<T>(home_, function, text.data(), text.size(), arguments...);
    }

    template <class Function, class... Arguments>
    std::string write(Function function, const std::vector<Named> &named,
                      Arguments... arguments) const {
        std::vector<const char *> names;
        std::vector<std::size_t> lengths;
        std::vector<termzip_expr> exprs;
        for (const auto &[name, expr] : named) {
            names.push_back(name.data());
            lengths.push_back(name.size());
            exprs.push_back(expr.handle());
        }
        return home_.string(function, names.data(), lengths.data(), exprs.data(), named.size(),
                            arguments...);
    }

    detail::Home home_;
};

}  // namespace termzip

#endif
