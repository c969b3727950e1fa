// Part of termzip.hpp: term orders.

#ifndef TERMZIP_ORDER_HPP
#define TERMZIP_ORDER_HPP

#include "substitution.hpp"

namespace termzip {

class Document;

/// KBO or LPO. Every symbol starts with rank 0 and weight 1, and may be set at any time.
class Order : public detail::Object<termzip_order, termzip_order_free> {
public:
    Order() = default;

    /// The higher rank is above; among equal ranks the greater arity, and then the later name.
    void set_precedence(const Symbol &symbol, std::int64_t rank) {
        home_.call(termzip_set_precedence, get(), symbol.handle(), rank);
    }
    /// It throws if that is not admissible, so set the precedence first.
    void set_weight(const Symbol &symbol, const Natural &value) {
        home_.call(termzip_set_weight, get(), symbol.handle(), value.str().data(),
                   value.str().size());
    }

    termzip_comparison compare(const Term &left, const Term &right) const {
        return relate<termzip_comparison>(termzip_compare, left, 0, right, 0, nullptr);
    }
    /// Compares the instances under a substitution, if there is one, without building them.
    termzip_comparison compare(const Term &left, std::uint32_t left_bank, const Term &right,
                               std::uint32_t right_bank, const Substitution *under = nullptr) const {
        return relate<termzip_comparison>(termzip_compare, left, left_bank, right, right_bank, under);
    }

    /// Whether compare() says TERMZIP_GREATER, which is often known sooner.
    bool is_greater(const Term &left, const Term &right) const {
        return relate<bool>(termzip_is_greater, left, 0, right, 0, nullptr);
    }
    bool is_greater(const Term &left, std::uint32_t left_bank, const Term &right,
                    std::uint32_t right_bank, const Substitution *under = nullptr) const {
        return relate<bool>(termzip_is_greater, left, left_bank, right, right_bank, under);
    }

    /// The sum over all symbols and variables. A hole weighs nothing.
    Natural weight(const Expr &expr) const {
        return home_.natural(termzip_weight, get(), expr.handle());
    }
    std::uint64_t weight_u64(const Expr &expr) const {
        return home_.ask<std::uint64_t>(termzip_weight_u64, get(), expr.handle());
    }
    /// Compares two weight()s without writing them out.
    termzip_comparison compare_weights(const Expr &left, const Expr &right) const {
        return home_.ask<termzip_comparison>(termzip_compare_weights, get(), left.handle(),
                                             right.handle());
    }

private:
    friend Document;
    friend Grammar;
    template <class Function, class... Arguments>
    Order(const detail::Home &home, Function create, Arguments... arguments)
        : Object(home, create, arguments...) {}

    template <class Result, class Function>
    Result relate(Function function, const Term &left, std::uint32_t left_bank, const Term &right,
                  std::uint32_t right_bank, const Substitution *under) const {
        return home_.ask<Result>(function, get(), detail::if_given(under), left.handle(), left_bank,
                                 right.handle(), right_bank);
    }
};

}  // namespace termzip

#endif
