// Part of termzip.hpp: the term index, and retrievals from it as lazy ranges.

#ifndef TERMZIP_INDEX_HPP
#define TERMZIP_INDEX_HPP

#include "substitution.hpp"

namespace termzip {

class Index;
class Retrieval;

/// An entry of an Index, as a Retrieval gives it.
class Entry {
public:
    std::uint64_t word() const noexcept { return word_; }
    /// Ask for it before the entry is removed and collected. Until then nothing is retained.
    Term term() const { return detail::wrap<Term>(home_, term_); }

private:
    friend Retrieval;
    detail::Home home_;
    termzip_term term_ = TERMZIP_NONE;
    std::uint64_t word_ = 0;
};

/// The answers to a query that are yet to be given, as a range like Solutions. The index may change
/// meanwhile: an entry that is new or has been removed is not given.
class Retrieval : public detail::Object<termzip_retrieval, termzip_retrieval_free> {
public:
    using iterator = detail::Cursor<Retrieval, Entry>;

    Retrieval() = default;

    /// Turns to a new query, which is cheaper than a new Retrieval.
    void start(termzip_relation relation, const Term &query, std::uint32_t query_bank = 0,
               std::uint32_t entry_bank = 1) {
        home_.call(termzip_retrieval_start, get(), relation, query.handle(), query_bank, entry_bank);
    }

    /// The next answer, or nullptr. The next call overwrites it.
    Entry *next() { return advance(nullptr); }
    /// The next answer that extends `bindings`, which it does. Undo that before the next call.
    Entry *next(Substitution &bindings) { return advance(&bindings); }

    iterator begin() { return iterator(*this); }
    iterator end() { return iterator(); }

private:
    friend Index;
    Retrieval(const detail::Home &home, const termzip_index *index)
        : Object(home, termzip_retrieval_new, index) {}

    Entry *advance(Substitution *bindings) {
        current_.home_ = home_;
        bool found = home_.ask<bool>(termzip_retrieval_next, get(), detail::if_given(bindings),
                                     &current_.term_, &current_.word_);
        return found ? &current_ : nullptr;
    }

    Entry current_;
};

/// A set of first-order terms, each with a word of yours.
class Index : public detail::Object<termzip_index, termzip_index_free> {
public:
    Index() = default;

    /// False if there is an entry with this word and an equal term.
    bool insert(const Term &term, std::uint64_t word = 0) {
        return home_.ask<bool>(termzip_index_insert, get(), term.handle(), word);
    }
    /// Whether there was such an entry.
    bool remove(const Term &term, std::uint64_t word = 0) {
        return home_.ask<bool>(termzip_index_remove, get(), term.handle(), word);
    }
    std::size_t size() const { return home_.ask<std::size_t>(termzip_index_count, get()); }

    /// The entries that stand in a relation to `query`. By default they are renamed apart from it.
    Retrieval retrieve(termzip_relation relation, const Term &query, std::uint32_t query_bank = 0,
                       std::uint32_t entry_bank = 1) const {
        Retrieval retrieval(home_, get());
        retrieval.start(relation, query, query_bank, entry_bank);
        return retrieval;
    }

private:
    friend Grammar;
    explicit Index(const detail::Home &home) : Object(home, termzip_index_new) {}
};

}  // namespace termzip

#endif
