"""Memory, limits, threads and signals."""

import gc
import os
import signal
import threading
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
    """Runs `action` on another thread once a call has moved to its helper thread."""

    earlier = set(threading.enumerate())

    def watch():
        while all(thread.name != "termzip" for thread in set(threading.enumerate()) - earlier):
            os.sched_yield()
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


def test_garbage_gives_way_to_the_memory_limit(g):
    chain(g, "first", 3000)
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
    def refuse(_thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert g.term("s(a)").weighted_size({}, 2) == 4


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


def test_progress_is_reported_and_may_stop_the_work(g, monkeypatch):
    monkeypatch.setattr(termzip._session, "WAIT_SECONDS", 0.001)
    term = chain(g, "a", 10**6)

    def give_up(done):
        raise LookupError(done)

    with pytest.raises(LookupError) as caught:
        g.compress_all([term], give_up)
    assert 0 <= caught.value.args[0] <= 1 and is_usable(g)


def test_threads_share_a_grammar_while_finalizers_run_anywhere(g, monkeypatch):
    monkeypatch.setattr(termzip._session, "SPARE_RULES", 0)

    def work(worker):
        for length in range(1, 200):
            target = chain(g, f"c{worker}", length)
            cycle = [g.unify(g.term("s(X)"), target), target.arguments]
            cycle.append(cycle)
            assert cycle[0]["X"] == cycle[1][0] and cycle[1][0].size == length
        return worker

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(4))) == [0, 1, 2, 3]
    gc.collect()
    g.collect()
    assert g.statistics().rules < 10
