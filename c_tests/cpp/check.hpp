// What the tests of termzip.hpp share. tests/cpp.rs compiles and runs each file here.
#pragma once

#include <cstdlib>
#include <iostream>
#include <sstream>
#include <termzip.hpp>

using namespace termzip;

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define FAILS(status, ...) CHECK(status_of([&] { (void)(__VA_ARGS__); }) == (status))

inline void check(bool holds, const char *claim, const char *file, int line) {
    if (holds) return;
    std::cerr << file << ":" << line << ": " << claim << "\n";
    std::exit(1);
}

template <class Work>
termzip_status status_of(Work work) {
    try {
        work();
    } catch (const Error &error) {
        bool is_limit = dynamic_cast<const LimitError *>(&error) != nullptr;
        CHECK(is_limit == termzip_status_is_limit(error.status()) && *error.what());
        return error.status();
    }
    return TERMZIP_OK;
}

template <class T>
std::string shown(const T &value) {
    std::ostringstream out;
    out << value;
    return out.str();
}

inline const std::string huge = "1" + std::string(30, '0');

/// A grammar with a few things in it. Each test gets its own.
struct Fixture {
    Grammar grammar;
    Symbol f = grammar.symbol("f", 2), s = grammar.symbol("s", 1);
    Term a = grammar.constant("a"), b = grammar.constant("b");
    Variable x = grammar.variable("X"), y = grammar.variable("Y");
    ContextVariable context = grammar.context_variable("F");
    Context hole = grammar.hole();
    Term tower = s(hole).power(Natural(huge))(a);

    Term term(const std::string &text) { return grammar.parse_term(text); }
};
