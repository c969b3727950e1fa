"""Memory, limits, threads and signals."""

import contextlib
import gc
import itertools
import os
import random
import signal
import subprocess
import sys
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

import termzip


def endless(g):
    """Expands a term of 2^200 symbols, and so runs until it is stopped. A limit is the fuse."""
    g.memory_limit = 2 * 10**9
    return g.term(f"s^{2**200}(a)").expanded(None)


def is_usable(g):
    return g.unify(g.term("s^9999(X)"), g.term("s^10000(a)"))["X"] == g.term("s(a)")


def when_a_call_is_long(action):
    """Runs `action` on another thread once this one is inside `endless`, without the GIL."""
    caller = threading.get_ident()

    def watch():
        for _ in range(2):
            time.sleep(0.005)
            while sys._current_frames()[caller].f_code.co_name != "endless":
                time.sleep(0.001)
        action()

    threading.Thread(target=watch, daemon=True).start()


def chain(g, name, length):
    return g.term("s(" * length + name + ")" * length)


def test_garbage_is_collected_without_being_asked(g):
    kept = chain(g, "kept", 10)
    most = 0
    for round in range(300):
        chain(g, f"c{round}", 1000)
        most = max(most, g.statistics().rules)
    assert most < 50_000 and kept.size == 11
    assert g.collect() > 0 and g.statistics().rules < 400


@pytest.mark.parametrize("length", [3000, 3300, 3600])
def test_garbage_gives_way_to_the_memory_limit(g, length):
    """The constants last and pin their slots, so the limit must not be left to fall by luck."""
    chain(g, "first", length)
    g.memory_limit = 4 * g.statistics().bytes
    assert all(chain(g, f"c{round}", 1000).size == 1001 for round in range(100))


def test_a_step_limit_does_not_stop_collecting(g):
    chain(g, "a", 1000)
    g.step_limit = 10
    assert g.collect() == 1000


def test_everything_may_outlive_its_grammar():
    g = termzip.Grammar()
    term, solutions = g.term("s(X)"), g.solutions([(g.term("X"), g.term("a"))])
    del g
    gc.collect()
    assert term.size == 2 and str(next(solutions)["X"]) == "a"


@pytest.mark.parametrize(
    ("limit", "value", "error"),
    [
        ("step_limit", 1000, termzip.StepLimitError),
        ("time_limit", 0.001, TimeoutError),
        ("time_limit", 0.05, termzip.TimeLimitError),
    ],
)
def test_a_limit_stops_a_call(g, limit, value, error):
    setattr(g, limit, value)
    with pytest.raises(error):
        endless(g)
    assert getattr(g, limit) == value
    setattr(g, limit, None)
    assert is_usable(g) and getattr(g, limit) is None


def test_the_memory_limit_stops_a_call():
    g = termzip.Grammar(memory_limit=10**5)
    with pytest.raises(termzip.MemoryLimitError):
        chain(g, "a", 10**5)


def test_a_long_call_gives_its_result(g):
    assert len(g.term(f"s^{10**7}(a)").expanded(None)) == 3 * 10**7 + 1


def test_a_long_call_needs_no_thread(g, monkeypatch):
    monkeypatch.delattr(threading.Thread, "start")
    assert chain(g, "a", 10**5).weighted_size({}, 2) == 2 * 10**5 + 2


def test_a_call_goes_on_after_a_handler_that_returns(g):
    seen = []

    def handle(_signal, frame):
        seen.append(frame.f_code.co_name)
        if seen.count("endless") == 3:
            raise LookupError

    previous = signal.signal(signal.SIGALRM, handle)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
        with pytest.raises(LookupError):
            endless(g)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert is_usable(g)


def test_ctrl_c_stops_waiting_for_another_thread(g):
    term, started = g.term("a"), threading.Event()

    def hog():
        when_a_call_is_long(started.set)
        with pytest.raises(termzip.InterruptError):
            endless(g)

    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    with ThreadPoolExecutor() as pool:
        hogging = pool.submit(hog)
        started.wait()
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.02)
            g.unify(term, term)
        g.interrupt()
        hogging.result()
    signal.signal(signal.SIGALRM, previous)
    assert is_usable(g)


def test_python_may_exit_while_a_daemon_thread_is_in_a_call():
    program = """if True:
        import threading, time, termzip
        class Slow:
            def __del__(self, sleep=time.sleep):
                sleep(0.2)
        term = termzip.Grammar(memory_limit=10**9).term("s^9999999999999(a)")
        threading.Thread(target=term.expanded, args=[None], daemon=True).start()
        time.sleep(0.02)
        time.lingering = Slow()
    """
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")


def test_ctrl_c_stops_a_call(g):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    for _ in range(3):
        with pytest.raises(KeyboardInterrupt):
            when_a_call_is_long(lambda: os.kill(os.getpid(), signal.SIGINT))
            endless(g)
        assert is_usable(g)
    assert signal.signal(signal.SIGINT, previous) is signal.default_int_handler


def test_a_signal_handler_cannot_enter_a_busy_grammar(g):
    previous = signal.signal(signal.SIGUSR1, lambda *_: g.term("a"))
    with pytest.raises(RuntimeError, match="in a call"):
        when_a_call_is_long(lambda: os.kill(os.getpid(), signal.SIGUSR1))
        endless(g)
    signal.signal(signal.SIGUSR1, previous)
    assert is_usable(g)


def test_another_thread_interrupts_only_the_running_call(g):
    when_a_call_is_long(g.interrupt)
    with pytest.raises(termzip.InterruptError):
        endless(g)
    g.interrupt()
    assert is_usable(g)


def slow_to_compress(g):
    """Many times the tenth of a second after which progress is first reported."""
    rng = random.Random(1)
    return g.term("".join(rng.choices(["f(", "g(", "h("], k=3 * 10**6)) + "a" + ")" * 3 * 10**6)


def test_progress_is_reported_and_may_stop_the_work(g):
    term = slow_to_compress(g)

    def give_up(done):
        raise LookupError(done)

    with pytest.raises(LookupError) as caught:
        g.compress_all([term], give_up)
    assert 0 <= caught.value.args[0] <= 1 and is_usable(g)


def test_progress_cannot_use_the_grammar(g):
    with pytest.raises(RuntimeError, match="in a call"):
        g.compress_all([slow_to_compress(g)], lambda _done: g.term("a"))
    assert is_usable(g)


def test_a_finalizer_cannot_collect_results_on_their_way(g):
    class Collector:
        def __del__(self):
            g.collect()

    unifier = g.unify(g.term("X"), g.term("a"))
    terms = [g.term(f"f(X,c{number})") for number in range(50)]
    thresholds = gc.get_threshold()
    try:
        for delay in range(1, 40):
            gc.collect(0)
            cycle = [Collector()]
            cycle.append(cycle)
            del cycle
            gc.set_threshold(delay)
            assert [term.size for term in unifier.apply_all(terms)] == [3] * 50
    finally:
        gc.set_threshold(*thresholds)


def test_a_grammar_goes_with_its_last_term_or_its_cycle():
    g = termzip.Grammar()
    unifier, watched = g.unify(g.term("X"), g.term("a")), weakref.ref(g)
    del g
    value = weakref.ref(unifier["X"])
    assert (unifier.grammar, value()) == (watched(), None)
    del unifier
    assert watched() is None

    class Prover(termzip.Grammar):
        pass

    g = Prover()
    g.kept, watched = [g.term("X").in_bank(1), g.substitution().keys(), g.kbo()], weakref.ref(g)
    del g
    gc.collect()
    assert watched() is None


def test_calls_leak_no_python_object(g):
    def calls():
        left, right = g.term("f(X,Y)"), g.term("f(a,s(b))")
        unifier = g.unify(left.in_bank(1000), right)
        dict(unifier), unifier.bindings(), unifier.copy(), "é" in unifier
        g.write_rules({"t": left}), left.weighted_size({}), g.compress_all([right], print)
        for bad in ([left, "a"], [left, left.in_bank(-1)], [left, g.hole]):
            with contextlib.suppress(TypeError, IndexError):
                unifier.apply_all(bad)

    blocks = []
    for _ in range(2):
        for _ in range(1000):
            calls()
        gc.collect()
        blocks.append(sys.getallocatedblocks())
    assert blocks[1] - blocks[0] < 200


def test_threads_share_a_grammar_while_finalizers_run_anywhere():
    g = termzip.Grammar()

    def work(worker):
        # The long calls let go of the GIL.
        for length in [*range(1, 200), *range(10_000, 10_010)]:
            target = chain(g, f"c{worker}", length)
            cycle = [g.unify(g.term("s(X)"), target), target.arguments]
            cycle.append(cycle)
            g.collect()
            assert cycle[0]["X"] == cycle[1][0] and cycle[1][0].size == length
        return worker

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(4))) == [0, 1, 2, 3]
    gc.collect()
    g.collect()
    assert g.statistics().rules < 10


def test_a_new_grammar_has_a_memory_limit():
    machine = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    assert 0 < termzip.Grammar().memory_limit <= machine // 2
    assert termzip.Grammar(memory_limit=None).memory_limit is None


@pytest.mark.parametrize(
    ("listing", "pattern"), [("solved_forms", "F(s(X))"), ("solutions", "F(F(X))")]
)
def test_a_long_listing_outlasts_collections(g, listing, pattern):
    answers = getattr(g, listing)([(g.term(pattern), g.term("s^80000(z)"))])
    next(answers)
    # Enough for an answer, but not to search again from the start.
    g.step_limit = 10_000
    for _ in range(3):
        assert sum(1 for _ in itertools.islice(answers, 12_000)) == 12_000
        g.collect()


def filled(add):
    g = termzip.Grammar(memory_limit=1 << 20)
    container, count = (g.index() if add == "add" else g.rewrite_system()), 0
    with pytest.raises(termzip.MemoryLimitError):
        while True:
            getattr(container, add)(g.term(f"p(a{count})"), g.term("b"))
            count += 1
    assert g.statistics().bytes <= g.memory_limit
    return g, container, count


def test_a_full_index_can_be_emptied():
    g, index, count = filled("add")
    g.memory_limit //= 2
    assert sum(index.discard(term, value) for term, value in index) == count and not index
    assert g.collect() >= count


def test_a_full_system_can_be_emptied():
    g, system, count = filled("add_rule")
    g.memory_limit = None
    labels = [(g.term(f"p(a{number})"), g.term("b")) for number in range(count)]
    g.memory_limit = 0
    assert all(map(system.remove, labels))
    del labels
    assert g.collect() >= count


def test_collecting_takes_no_room_that_lasts(g):
    terms = [g.term(f"p(a{number})") for number in range(20_000)]
    before = g.statistics().bytes
    g.collect()
    assert g.statistics().bytes <= before + len(terms)


def test_long_calls_of_one_thread_do_not_starve_another(g):
    term, has_had_a_turn = g.term("s^1000000(a)"), threading.Event()

    def hog():
        return any(term.expanded(None) and has_had_a_turn.is_set() for _ in range(2000))

    with ThreadPoolExecutor() as pool:
        hogging = pool.submit(hog)
        time.sleep(0.02)
        assert all(term.size for _ in range(5))
        has_had_a_turn.set()
        assert hogging.result()
