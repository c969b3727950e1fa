// Part of termzip.hpp: rules with parameters.

#ifndef TERMZIP_TEMPLATE_HPP
#define TERMZIP_TEMPLATE_HPP

#include "terms.hpp"

namespace termzip {

class Document;
class Grammar;

/// A rule such as `@swap(A,B) := pair(B,A)`. Call it as you would a Symbol.
class Template : public detail::Object<termzip_template, termzip_template_free> {
public:
    Template() = default;

    std::size_t arity() const { return home_.ask<std::size_t>(termzip_template_arity, get()); }

    /// `rule(a, b)` is a Term. One argument may be a Context, if its parameter occurs exactly once;
    /// then so is the result.
    template <class... Arguments>
    auto operator()(const Arguments &...arguments) const {
        const termzip_expr handles[] = {arguments.handle()..., TERMZIP_NONE};
        return detail::make<detail::Applied<Arguments...>>(home_, termzip_template_call, get(),
                                                           handles, sizeof...(Arguments));
    }
    /// The same for a range.
    Expr call(const List<Expr> &arguments) const {
        return detail::make<Expr>(home_, termzip_template_call, get(), arguments.data(),
                                  arguments.size());
    }

private:
    friend Document;
    friend Grammar;
    template <class Function, class... Arguments>
    Template(const detail::Home &home, Function create, Arguments... arguments)
        : Object(home, create, arguments...) {}
};

}  // namespace termzip

#endif
