// Part of termzip.hpp: errors, big numbers, lists of arguments, and the frame around C calls.

#ifndef TERMZIP_BASE_HPP
#define TERMZIP_BASE_HPP

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "../termzip.h"

namespace termzip {

/// As a limit: there is none.
inline constexpr std::uint64_t no_limit = TERMZIP_NO_LIMIT;

/// A call failed, and changed nothing.
class Error : public std::runtime_error {
public:
    Error(termzip_status status, const std::string &message)
        : std::runtime_error(message), status_(status) {}
    termzip_status status() const noexcept { return status_; }

private:
    termzip_status status_;
};

/// Steps, time or memory ran out, or the call was interrupted. Its answer is unknown.
class LimitError : public Error {
public:
    using Error::Error;
};

/// Text is not in the problem syntax. Lines, and columns in code points, count from 1.
class SyntaxError : public Error {
public:
    SyntaxError(const std::string &message, std::size_t line, std::size_t column)
        : Error(TERMZIP_SYNTAX_ERROR, message), line_(line), column_(column) {}
    std::size_t line() const noexcept { return line_; }
    std::size_t column() const noexcept { return column_; }

private:
    std::size_t line_, column_;
};

/// A size, index or count without an upper bound. For arithmetic, hand str() to a library.
class Natural {
public:
    Natural() : digits_("0") {}

    template <class Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
    Natural(Integer number) : Natural(std::to_string(number)) {}

    explicit Natural(std::string decimal) : digits_(std::move(decimal)) {
        if (digits_.empty() || digits_.find_first_not_of("0123456789") != std::string::npos)
            throw Error(TERMZIP_INVALID_ARGUMENT, "not a natural number: \"" + digits_ + "\"");
        std::size_t first = digits_.find_first_not_of('0');
        digits_.erase(0, first == std::string::npos ? digits_.size() - 1 : first);
    }

    /// In decimal, without leading zeros.
    const std::string &str() const noexcept { return digits_; }

    /// The number, if it fits.
    std::optional<std::uint64_t> to_u64() const {
        if (*this > UINT64_MAX) return std::nullopt;
        return std::stoull(digits_);
    }

    friend bool operator==(const Natural &a, const Natural &b) { return a.digits_ == b.digits_; }
    friend bool operator!=(const Natural &a, const Natural &b) { return !(a == b); }
    friend bool operator<(const Natural &a, const Natural &b) {
        std::size_t left = a.digits_.size(), right = b.digits_.size();
        return left != right ? left < right : a.digits_ < b.digits_;
    }
    friend bool operator>(const Natural &a, const Natural &b) { return b < a; }
    friend bool operator<=(const Natural &a, const Natural &b) { return !(b < a); }
    friend bool operator>=(const Natural &a, const Natural &b) { return !(a < b); }
    friend std::ostream &operator<<(std::ostream &out, const Natural &n) { return out << n.str(); }

private:
    std::string digits_;
};

/// The arguments to take from the root, each counted from 0.
using Path = std::vector<std::size_t>;

/// A parameter that takes `{a, b}` or any range of T. It allocates only if it is long.
template <class T>
class List {
    struct Item {
        template <class U, std::enable_if_t<std::is_convertible_v<const U &, T>, int> = 0>
        Item(const U &item) : handle(item.handle()) {}
        std::uint64_t handle;
    };

public:
    List(std::initializer_list<Item> items) {
        for (Item item : items) add(item);
    }

    template <class Range, class = decltype(Item(*std::begin(std::declval<const Range &>())))>
    List(const Range &range) {
        for (const auto &item : range) add(item);
    }

    const std::uint64_t *data() const noexcept { return many_.empty() ? few_ : many_.data(); }
    std::size_t size() const noexcept { return size_; }

private:
    void add(Item item) {
        if (size_ < std::size(few_)) {
            few_[size_] = item.handle;
        } else {
            if (many_.empty()) many_.assign(std::begin(few_), std::end(few_));
            many_.push_back(item.handle);
        }
        size_++;
    }

    std::uint64_t few_[8] = {};
    std::vector<std::uint64_t> many_;
    std::size_t size_ = 0;
};

namespace detail {

/// The C grammar, and how many objects need it.
struct Shared {
    termzip_grammar *grammar = nullptr;
    std::size_t users = 1;
    std::function<bool()> poll;
    /// What `poll` threw, on its way around the C call that this stops.
    std::exception_ptr thrown;
};

template <class T, void (*free_object)(T *)>
struct Free {
    void operator()(T *object) const noexcept { free_object(object); }
};

template <class T, void (*free_object)(T *)>
using Owned = std::unique_ptr<T, Free<T, free_object>>;

[[noreturn]] inline void fail(const termzip_grammar *grammar, termzip_status status) {
    if (termzip_status_is_limit(status))
        throw LimitError(status, grammar ? termzip_error_message(grammar) : "out of memory");
    if (!grammar) throw Error(status, "the object is empty: default-constructed or moved from");
    const char *message = termzip_error_message(grammar);
    if (status == TERMZIP_SYNTAX_ERROR)
        throw SyntaxError(message, termzip_error_line(grammar), termzip_error_column(grammar));
    throw Error(status, message);
}

/// A counted reference to a grammar. Unlike shared_ptr it is one word and not atomic.
class Home {
public:
    Home() noexcept = default;
    Home(const Home &other) noexcept : shared_(other.shared_) {
        if (shared_) shared_->users++;
    }
    Home(Home &&other) noexcept : shared_(std::exchange(other.shared_, nullptr)) {}
    Home &operator=(Home other) noexcept {
        std::swap(shared_, other.shared_);
        return *this;
    }
    ~Home() {
        if (shared_ && --shared_->users == 0) destroy(shared_);
    }

    static Home create() {
        Home home;
        home.shared_ = new Shared;
        if (termzip_status status = termzip_grammar_new(&home.shared_->grammar))
            fail(nullptr, status);
        return home;
    }

    termzip_grammar *get() const noexcept { return shared_ ? shared_->grammar : nullptr; }

    template <class Function, class... Arguments>
    void call(Function function, Arguments... arguments) const {
        if (termzip_status status = function(get(), arguments...)) throw_for(status);
    }

    /// Calls a function that ends in its one result.
    template <class Result, class Function, class... Arguments>
    Result ask(Function function, Arguments... arguments) const {
        Result result{};
        call(function, arguments..., &result);
        return result;
    }

    /// Calls a function that ends in a string and its length.
    template <class Function, class... Arguments>
    std::string string(Function function, Arguments... arguments) const {
        char *text = nullptr;
        std::size_t length = 0;
        call(function, arguments..., &text, &length);
        Owned<char, termzip_string_free> owned(text);
        return text ? std::string(text, length) : std::string();
    }

    template <class Function, class... Arguments>
    Natural natural(Function function, Arguments... arguments) const {
        return Natural(string(function, arguments...));
    }

    /// Whether a call had room for its results. Any other failure throws.
    bool fits(termzip_status status) const {
        if (status != TERMZIP_OK && status != TERMZIP_BUFFER_TOO_SMALL) throw_for(status);
        return status == TERMZIP_OK;
    }

    /// Calls a function that ends in `array, capacity, count`, with room enough. If that is more
    /// than `guess`, the work is done twice.
    template <class Item, std::size_t guess = 8, class Function, class... Arguments>
    std::vector<Item> array(Function function, Arguments... arguments) const {
        std::size_t count = guess;
        std::vector<Item> items(count);
        while (!fits(function(get(), arguments..., items.data(), items.size(), &count)))
            items.resize(count);
        items.resize(count);
        return items;
    }

    void set_poll(std::function<bool()> poll) const {
        termzip_poll_function for_c = [](void *data) {
            auto &shared = *static_cast<Shared *>(data);
            try {
                return shared.poll();
            } catch (...) {
                shared.thrown = std::current_exception();
                return true;
            }
        };
        call(termzip_set_poll, poll ? for_c : nullptr, shared_);
        shared_->poll = std::move(poll);
    }

private:
    [[noreturn]] void throw_for(termzip_status status) const {
        if (status == TERMZIP_INTERRUPTED && shared_->thrown)
            std::rethrow_exception(std::exchange(shared_->thrown, nullptr));
        fail(get(), status);
    }

    // Inlined into a destructor, this makes GCC suspect a use after free.
#ifdef __GNUC__
    __attribute__((noinline))
#endif
    static void destroy(Shared *shared) noexcept {
        termzip_grammar_free(shared->grammar);
        delete shared;
    }

    Shared *shared_ = nullptr;
};

/// Owns a C object of a grammar. It can be moved, but not copied.
template <class T, void (*free_object)(T *)>
class Object {
public:
    T *get() const noexcept { return object_.get(); }

protected:
    Object() = default;

    template <class Function, class... Arguments>
    Object(const Home &home, Function create, Arguments... arguments)
        : home_(home), object_(home.ask<T *>(create, arguments...)) {}

    Home home_;

private:
    Owned<T, free_object> object_;
};

/// The C pointer of an optional object. One that is empty must not pass for none.
template <class T>
auto *if_given(const T *object) {
    if (object && !object->get()) fail(nullptr, TERMZIP_NULL_ARGUMENT);
    return object ? object->get() : nullptr;
}

/// An input iterator over what `next()` of a source gives.
template <class Source, class Item>
class Cursor {
public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Item;
    using difference_type = std::ptrdiff_t;
    using pointer = Item *;
    using reference = Item &;

    Cursor() = default;
    explicit Cursor(Source &source) : source_(&source), item_(source.next()) {}

    Item &operator*() const { return *item_; }
    Item *operator->() const { return item_; }
    Cursor &operator++() {
        item_ = source_->next();
        return *this;
    }
    /// The result holds the item that was passed, which the source overwrites.
    std::optional<Item> operator++(int) {
        std::optional<Item> passed(std::move(*item_));
        ++*this;
        return passed;
    }
    friend bool operator==(const Cursor &a, const Cursor &b) { return a.item_ == b.item_; }
    friend bool operator!=(const Cursor &a, const Cursor &b) { return !(a == b); }

private:
    Source *source_ = nullptr;
    Item *item_ = nullptr;
};

/// Carries an exception around C code, which it must not pass through.
template <class Function>
struct Callback {
    Function &function;
    std::exception_ptr thrown;

    template <class Work>
    static void guard(void *data, Work work) noexcept {
        auto &self = *static_cast<Callback *>(data);
        try {
            if (!self.thrown) work(self.function);
        } catch (...) {
            self.thrown = std::current_exception();
        }
    }

    /// Runs the C call. What the callback threw comes before the call's own failure.
    template <class Call>
    auto around(Call call) {
        std::optional<decltype(call())> result;
        try {
            result = call();
        } catch (...) {
            if (!thrown) throw;
        }
        if (thrown) std::rethrow_exception(thrown);
        return std::move(*result);
    }
};

}  // namespace detail
}  // namespace termzip

#endif
