// Part of termzip.hpp: symbols, terms and contexts. All are immutable values.

#ifndef TERMZIP_TERMS_HPP
#define TERMZIP_TERMS_HPP

#include "base.hpp"

namespace termzip {

class Context;
class ContextVariable;
class Expr;
class Head;
class Symbol;
class Term;
class Variable;
struct Rule;

namespace detail {

/// Makes the object for a live handle of the right kind.
template <class T>
T wrap(const Home &home, std::uint64_t handle) {
    T wrapped;
    wrapped.attach(home, handle);
    return wrapped;
}

template <class T>
std::optional<T> wrap_if_found(const Home &home, std::uint64_t handle) {
    if (handle == TERMZIP_NONE) return std::nullopt;
    return wrap<T>(home, handle);
}

template <class T>
std::vector<T> wrap_all(const Home &home, const std::vector<std::uint64_t> &handles) {
    std::vector<T> wrapped;
    wrapped.reserve(handles.size());
    for (std::uint64_t handle : handles) wrapped.push_back(wrap<T>(home, handle));
    return wrapped;
}

/// Calls a function that ends in a handle.
template <class T, class Function, class... Arguments>
T make(const Home &home, Function function, Arguments... arguments) {
    return wrap<T>(home, home.ask<std::uint64_t>(function, arguments...));
}

template <class T>
bool is_a(const Home &home, std::uint64_t handle) {
    switch (home.ask<termzip_kind>(termzip_kind_of, handle)) {
    case TERMZIP_KIND_SYMBOL: return std::is_convertible_v<Symbol, T>;
    case TERMZIP_KIND_VARIABLE: return std::is_convertible_v<Variable, T>;
    case TERMZIP_KIND_TERM: return std::is_convertible_v<Term, T>;
    case TERMZIP_KIND_CONTEXT_VARIABLE: return std::is_convertible_v<ContextVariable, T>;
    case TERMZIP_KIND_CONTEXT: return std::is_convertible_v<Context, T>;
    default: return false;
    }
}

template <class T>
T wrap_checked(const Home &home, std::uint64_t handle) {
    if (!is_a<T>(home, handle)) throw Error(TERMZIP_WRONG_KIND, "the handle is of another kind");
    return wrap<T>(home, handle);
}

class Handle {
public:
    /// The C handle, or TERMZIP_NONE if this is empty.
    std::uint64_t handle() const noexcept { return home_.get() ? handle_ : TERMZIP_NONE; }

    /// Whether it is a T, such as a Term or a Variable.
    template <class T>
    bool is() const { return is_a<T>(home_, handle_); }

    /// The same as a T. It throws unless is<T>().
    template <class T>
    T as() const { return wrap_checked<T>(home_, handle_); }

protected:
    Handle() = default;

    template <class Result, class Function, class... Arguments>
    Result ask(Function function, Arguments... arguments) const {
        return home_.ask<Result>(function, handle_, arguments...);
    }

    template <class T, class Function, class... Arguments>
    T make(Function function, Arguments... arguments) const {
        return detail::make<T>(home_, function, handle_, arguments...);
    }

    /// make() for a function whose next argument is a big number.
    template <class T, class Function, class... Arguments>
    T make_at(Function function, const Natural &number, Arguments... arguments) const {
        return make<T>(function, number.str().data(), number.str().size(), arguments...);
    }

    Home home_;
    std::uint64_t handle_ = TERMZIP_NONE;
};

}  // namespace detail

/// What stands at a position: a Symbol, a Variable or a ContextVariable.
class Head : public detail::Handle {
public:
    /// Without quotes.
    std::string name() const { return home_.string(termzip_name, handle_); }
    /// 0 for a variable, and 1 for a context variable.
    std::size_t arity() const { return ask<std::size_t>(termzip_arity); }

    /// n for a variable of either kind whose name is `_n`.
    std::optional<std::uint32_t> number() const {
        bool is_numbered = false;
        auto found = ask<std::uint32_t>(termzip_variable_number, &is_numbered);
        return is_numbered ? std::optional(found) : std::nullopt;
    }

    /// A word of yours on this head: 0 until it is set.
    std::uint64_t symbol_word() const { return ask<std::uint64_t>(termzip_symbol_word); }
    void set_symbol_word(std::uint64_t word) const {
        home_.call(termzip_set_symbol_word, handle_, word);
    }

    friend bool operator==(const Head &a, const Head &b) noexcept {
        return a.home_.get() == b.home_.get() && a.handle() == b.handle();
    }
    friend bool operator!=(const Head &a, const Head &b) noexcept { return !(a == b); }

private:
    template <class T>
    friend T detail::wrap(const detail::Home &, std::uint64_t);
    void attach(const detail::Home &home, std::uint64_t handle) { home_ = home, handle_ = handle; }
};

/// A Term or a Context. `==` and std::hash ignore how it is stored, and nothing expands it.
class Expr : public detail::Handle {
public:
    Expr() = default;
    Expr(const Expr &other) : Handle(other) {
        if (home_.get()) home_.call(termzip_retain, handle_);
    }
    Expr(Expr &&) noexcept = default;
    Expr &operator=(const Expr &other) { return *this = Expr(other); }
    Expr &operator=(Expr &&other) noexcept {
        Expr taken(std::move(other));
        std::swap(home_, taken.home_);
        std::swap(handle_, taken.handle_);
        return *this;
    }
    ~Expr() {
        if (home_.get()) termzip_release(home_.get(), handle_);
    }

    /// The number of symbols and variables. A hole counts as one.
    Natural size() const { return home_.natural(termzip_size, handle_); }
    /// size() without an allocation. Like each _u64 function, it throws if that does not fit.
    std::uint64_t size_u64() const { return ask<std::uint64_t>(termzip_size_u64); }
    /// Compares its size() with another's, without writing them out.
    termzip_comparison compare_size(const Expr &other) const {
        return ask<termzip_comparison>(termzip_compare_sizes, other.handle());
    }
    /// The length of the longest path down from the root.
    Natural height() const { return home_.natural(termzip_height, handle_); }
    bool is_ground() const { return ask<bool>(termzip_is_ground); }

    bool contains(const Head &head) const {
        return home_.ask<bool>(termzip_occurs, head.handle(), handle_);
    }
    Natural occurrences(const Head &head) const {
        return home_.natural(termzip_occurrences, head.handle(), handle_);
    }
    std::uint64_t occurrences_u64(const Head &head) const {
        return home_.ask<std::uint64_t>(termzip_occurrences_u64, head.handle(), handle_);
    }
    /// The distinct variables of either kind, in the order in which they first occur.
    std::vector<Head> variables() const {
        return detail::wrap_all<Head>(home_, home_.array<termzip_head>(termzip_variables, handle_));
    }

    /// The sum over all occurrences of `weight(const Head &, termzip_kind, uint64_t symbol_word)`.
    /// `weight` may compare the head and take its handle(), but must not call the grammar.
    template <class Weight>
    Natural weighted_size(Weight weight) const {
        return weigh(weight, [&](termzip_weight_function function, void *data) {
            return home_.natural(termzip_weighted_size, handle_, function, data);
        });
    }
    template <class Weight>
    std::uint64_t weighted_size_u64(Weight weight) const {
        return weigh(weight, [&](termzip_weight_function function, void *data) {
            return ask<std::uint64_t>(termzip_weighted_size_u64, function, data);
        });
    }

    /// How it is stored.
    Rule rule() const;
    /// The number of its rules.
    std::size_t rule_count() const {
        std::size_t count = 0;
        ask<std::size_t>(termzip_rules_and_depth, &count);
        return count;
    }
    /// The longest chain of its rules in which each uses the next.
    std::size_t rule_depth() const {
        std::size_t count = 0;
        return ask<std::size_t>(termzip_rules_and_depth, &count);
    }

    /// Text that parses back: any rules that it needs, and then an expression.
    std::string str() const { return home_.string(termzip_write, handle_); }
    /// Written out in full, but cut with "..." after `max_bytes`.
    std::string expanded(std::uint64_t max_bytes) const {
        return home_.string(termzip_write_expanded, handle_, max_bytes);
    }

    /// A word of yours on this handle: 0 until it is set, and forgotten when it is reclaimed.
    std::uint64_t user_word() const { return ask<std::uint64_t>(termzip_user_word); }
    void set_user_word(std::uint64_t word) const {
        home_.call(termzip_set_user_word, handle_, word);
    }

    /// The first call takes a pass over the rules. For plain terms, handle() is a hash too, and free.
    std::uint64_t hash() const { return home_.get() ? ask<std::uint64_t>(termzip_hash) : 0; }

    friend bool operator==(const Expr &a, const Expr &b) { return a.equals(b); }
    friend bool operator!=(const Expr &a, const Expr &b) { return !a.equals(b); }

    /// Writes it out in full if that is short, and else as str().
    friend std::ostream &operator<<(std::ostream &out, const Expr &expr) {
        std::string text = expr.expanded(1000);
        bool is_cut = text.size() >= 3 && text.compare(text.size() - 3, 3, "...") == 0;
        return out << (is_cut ? expr.str() : text);
    }

private:
    template <class T>
    friend T detail::wrap(const detail::Home &, std::uint64_t);
    void attach(const detail::Home &home, std::uint64_t handle) {
        home.call(termzip_retain, handle);
        home_ = home, handle_ = handle;
    }

    bool equals(const Expr &other) const;

    template <class Weight, class Call>
    auto weigh(Weight &weight, Call call) const -> decltype(call(nullptr, nullptr)) {
        auto of_handle = [&](termzip_head head, termzip_kind kind, std::uint64_t word) {
            return static_cast<std::uint64_t>(weight(detail::wrap<Head>(home_, head), kind, word));
        };
        using Callback = detail::Callback<decltype(of_handle)>;
        Callback callback{of_handle, nullptr};
        auto for_c = [](void *data, termzip_head head, termzip_kind kind, std::uint64_t word) {
            std::uint64_t result = 0;
            Callback::guard(data, [&](auto &function) { result = function(head, kind, word); });
            return result;
        };
        return callback.around([&] { return call(for_c, &callback); });
    }
};

/// A term. A position in it is a path, or a preorder index that counts from 0.
class Term : public Expr {
public:
    /// The symbol or variable at the root.
    Head head() const { return head_at_path({}); }
    std::vector<Term> arguments() const {
        termzip_head root = TERMZIP_NONE;
        auto handles = home_.array<termzip_term>(termzip_root, handle_, &root);
        return detail::wrap_all<Term>(home_, handles);
    }
    /// Whether it is stored without contexts.
    bool is_plain() const { return ask<bool>(termzip_is_plain); }

    Term subterm_at_path(const Path &path) const {
        return make<Term>(termzip_subterm_at_path, path.data(), path.size());
    }
    Term subterm_at_index(const Natural &index) const {
        return make_at<Term>(termzip_subterm_at_index, index);
    }
    Head head_at_path(const Path &path) const {
        return make<Head>(termzip_head_at_path, path.data(), path.size());
    }
    Head head_at_index(const Natural &index) const {
        return make_at<Head>(termzip_head_at_index, index);
    }
    /// How a path ends, which may leave the term, and at or below which head.
    std::pair<termzip_path_end, Head> follow_path(const Path &path) const {
        termzip_head head = TERMZIP_NONE;
        auto end = ask<termzip_path_end>(termzip_follow_path, path.data(), path.size(), &head);
        return {end, detail::wrap<Head>(home_, head)};
    }
    Term replace_at_path(const Path &path, const Term &replacement) const {
        return make<Term>(termzip_replace_at_path, path.data(), path.size(), replacement.handle());
    }
    Term replace_at_index(const Natural &index, const Term &replacement) const {
        return make_at<Term>(termzip_replace_at_index, index, replacement.handle());
    }
    /// The term with a hole in the place of a subterm.
    Context context_at_path(const Path &path) const;
    Context context_at_index(const Natural &index) const;

    /// Whether `part` stands at a position.
    bool has_at_path(const Path &path, const Term &part) const {
        return home_.ask<bool>(termzip_occurs_at_path, part.handle(), handle_, path.data(),
                               path.size());
    }
    bool has_at_index(const Natural &index, const Term &part) const {
        return home_.ask<bool>(termzip_occurs_at_index, part.handle(), handle_, index.str().data(),
                               index.str().size());
    }

    Natural path_to_index(const Path &path) const {
        return home_.natural(termzip_path_to_index, handle_, path.data(), path.size());
    }
    /// A path may be exponentially long, so `limit` bounds its steps.
    Path index_to_path(const Natural &index, std::size_t limit = 10'000'000) const {
        if (depth_at_index(index) > limit)
            throw Error(TERMZIP_TOO_LARGE, "the path has over " + Natural(limit).str() + " steps");
        return home_.array<std::size_t>(termzip_index_to_path, handle_, index.str().data(),
                                        index.str().size());
    }
    Natural depth_at_index(const Natural &index) const {
        return home_.natural(termzip_depth_at_index, handle_, index.str().data(),
                             index.str().size());
    }

    /// The first preorder index at which two terms differ, unless they are equal.
    std::optional<Natural> first_difference(const Term &other) const {
        bool differ = false;
        auto index = home_.string(termzip_first_difference, handle_, other.handle(), &differ);
        return differ ? std::optional(Natural(index)) : std::nullopt;
    }
    /// The context with its hole at `depth` around all the differences of two unequal terms.
    std::optional<Context> joint_context(const Term &other, const Natural &depth) const;

    /// Whether the two differ only by a one-to-one renaming of their variables.
    bool is_variant_of(const Term &other) const {
        return ask<bool>(termzip_is_variant, other.handle());
    }
    /// The least general generalisation. Grammar::generalize() gives its matches too.
    Term generalize(const Term &other) const {
        return make<Term>(termzip_generalize, other.handle(), nullptr, nullptr);
    }

    /// An equal term in which repeated contexts are shared.
    Term compress() const { return make<Term>(termzip_compress); }
    /// An equal term stored without contexts. It may be huge, so `limit` bounds its nodes.
    Term minimal_dag(std::uint64_t limit) const { return make<Term>(termzip_minimal_dag, limit); }
};

/// A term with exactly one hole. Call it to fill the hole.
class Context : public Expr {
public:
    Term operator()(const Term &filler) const { return make<Term>(termzip_plug, filler.handle()); }
    Context operator()(const Context &inner) const {
        return make<Context>(termzip_compose, inner.handle());
    }
    /// The context composed with itself.
    Context power(const Natural &exponent) const {
        return make_at<Context>(termzip_power, exponent);
    }

    Natural hole_depth() const { return home_.natural(termzip_hole_depth, handle_); }
    /// The path to the hole, compressed: that of `f(a,g([.]))` is `1(0([.]))`.
    Context hole_path() const { return make<Context>(termzip_hole_path); }
    /// The context with its hole moved up to `depth`.
    Context prefix(const Natural &depth) const { return make_at<Context>(termzip_prefix, depth); }
    /// What prefix() leaves out at the same depth.
    Context suffix(const Natural &depth) const { return make_at<Context>(termzip_suffix, depth); }
};

namespace detail {

template <class... Arguments>
struct Application {
    static constexpr int terms = (0 + ... + std::is_base_of_v<Term, Arguments>);
    static constexpr int contexts = (0 + ... + std::is_base_of_v<Context, Arguments>);
    static_assert(terms + contexts == sizeof...(Arguments) && contexts <= 1,
                  "the arguments must be terms and at most one context, and not a range");
    using Result = std::conditional_t<contexts == 0, Term, Context>;
};

/// What a symbol or a rule gives for such arguments.
template <class... Arguments>
using Applied = typename Application<Arguments...>::Result;

/// A variable is a head too.
template <class Base>
class Unknown : public Base {
public:
    operator Head() const { return wrap<Head>(this->home_, this->handle_); }
    std::string name() const { return Head(*this).name(); }
    std::optional<std::uint32_t> number() const { return Head(*this).number(); }
};

}  // namespace detail

/// A first-order variable: a Term that converts to a Head.
class Variable : public detail::Unknown<Term> {};

/// A variable that stands for a context: a Context that converts to a Head.
class ContextVariable : public detail::Unknown<Context> {};

/// A function symbol.
class Symbol : public Head {
public:
    termzip_spelling spelling() const { return ask<termzip_spelling>(termzip_spelling_of); }

    /// `f(a, b)` is a Term. If one argument is a Context, so is the result.
    template <class... Arguments>
    auto operator()(const Arguments &...arguments) const {
        const termzip_expr handles[] = {arguments.handle()..., TERMZIP_NONE};
        if constexpr (std::is_same_v<detail::Applied<Arguments...>, Term>)
            return make<Term>(termzip_make_term, handles, sizeof...(Arguments));
        else
            return make<Context>(termzip_make_context, handles, sizeof...(Arguments));
    }

    Term term(const List<Term> &arguments) const {
        return make<Term>(termzip_make_term, arguments.data(), arguments.size());
    }
    /// Exactly one argument is a context.
    Context context(const List<Expr> &arguments) const {
        return make<Context>(termzip_make_context, arguments.data(), arguments.size());
    }
};

/// How a term or context is stored: see termzip_form.
struct Rule {
    termzip_form form;
    std::optional<Head> head;
    std::vector<Expr> children;
    /// Only a power has one.
    std::optional<Natural> exponent;
};

inline Rule Expr::rule() const {
    Rule found{};
    termzip_head head = TERMZIP_NONE;
    auto children = home_.array<termzip_expr>(termzip_rule, handle_, &found.form, &head);
    found.head = detail::wrap_if_found<Head>(home_, head);
    found.children = detail::wrap_all<Expr>(home_, children);
    if (found.form == TERMZIP_FORM_POWER) found.exponent = home_.natural(termzip_exponent, handle_);
    return found;
}

inline bool Expr::equals(const Expr &other) const {
    if (home_.get() != other.home_.get()) return false;
    if (handle() == other.handle()) return true;
    return is<Term>() == other.is<Term>() && ask<bool>(termzip_equal, other.handle_);
}

inline Context Term::context_at_path(const Path &path) const {
    return make<Context>(termzip_context_at_path, path.data(), path.size());
}

inline Context Term::context_at_index(const Natural &index) const {
    return make_at<Context>(termzip_context_at_index, index);
}

inline std::optional<Context> Term::joint_context(const Term &other, const Natural &depth) const {
    auto found = ask<termzip_context>(termzip_joint_context, other.handle(), depth.str().data(),
                                      depth.str().size());
    return detail::wrap_if_found<Context>(home_, found);
}

namespace detail {

struct HashHead {
    std::size_t operator()(const Head &head) const noexcept {
        return std::hash<std::uint64_t>()(head.handle());
    }
};

struct HashExpr {
    std::size_t operator()(const Expr &expr) const { return static_cast<std::size_t>(expr.hash()); }
};

}  // namespace detail
}  // namespace termzip

namespace std {
template <> struct hash<termzip::Head> : termzip::detail::HashHead {};
template <> struct hash<termzip::Symbol> : termzip::detail::HashHead {};
template <> struct hash<termzip::Expr> : termzip::detail::HashExpr {};
template <> struct hash<termzip::Term> : termzip::detail::HashExpr {};
template <> struct hash<termzip::Context> : termzip::detail::HashExpr {};
template <> struct hash<termzip::Variable> : termzip::detail::HashExpr {};
template <> struct hash<termzip::ContextVariable> : termzip::detail::HashExpr {};
}  // namespace std

#endif
