"""Forks, imports and exits. Each runs in a Python of its own."""

import subprocess
import sys
import textwrap

import pytest

PRELUDE = """
import os, pickle, sys, threading, time, termzip

def in_a_child(work):
    child = os.fork()
    if not child:
        work()
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0
"""


def run(program):
    command = [sys.executable, "-Wignore", "-c", PRELUDE + textwrap.dedent(program)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_a_fork_during_a_call_loses_only_that_grammar():
    printed = run("""
        g, idle = termzip.Grammar(memory_limit=2 * 10**9), termzip.Grammar()
        small, endless = g.term("f(a)"), g.term(f"s^{2**200}(a)")
        stored = pickle.dumps(small)

        def until_interrupted():
            try:
                endless.expanded(None)
            except termzip.InterruptError:
                pass

        def child():
            try:
                small.size
            except termzip.Error as error:
                print(error, idle.term("a").size, pickle.loads(stored).size, flush=True)

        # The second thread waits for its turn.
        for work in (until_interrupted, lambda: small.size):
            threading.Thread(target=work).start()
            time.sleep(0.1)
        in_a_child(child)
        g.interrupt()
        assert small.size == 2
    """)
    assert "forked while another thread was in a call" in printed and printed.endswith(" 1 2\n")


def test_a_fork_after_threads_have_taken_turns_keeps_the_grammar():
    run("""
        term = termzip.Grammar().term("s^1000000(a)")
        threads = [threading.Thread(target=term.expanded, args=[None]) for _ in range(3)]
        [thread.start() for thread in threads], [thread.join() for thread in threads]
        in_a_child(lambda: [term.expanded(None) for _ in range(2)])
    """)


def test_anonymous_variables_of_a_forked_worker_stay_apart():
    run("""
        g, (reading, writing) = termzip.Grammar(), os.pipe()
        in_a_child(lambda: os.write(writing, pickle.dumps(g.term("_"))))
        assert g.term("_") != pickle.loads(os.read(reading, 10_000))
    """)


def test_a_second_import_fits_the_first():
    run("""
        first, g = termzip, termzip.Grammar()
        unifier = g.unify(g.term("X"), g.term("a"))
        for name in [name for name in sys.modules if name.startswith("termzip")]:
            del sys.modules[name]
        import termzip
        assert termzip is not first
        assert all(getattr(termzip, name) == getattr(first, name) for name in first.__all__)
        assert pickle.loads(pickle.dumps((unifier, unifier.bindings())))[0] == unifier
    """)


@pytest.mark.parametrize(
    "work",
    [
        "g.term('s^9999999999999(a)').expanded(None)",
        "g.unify_all(iter(lambda: time.sleep(0.001) or (a, a), None))",
        "g.index().add(a, type('Slow', (), {'__hash__': lambda _: spin()})())",
    ],
)
def test_python_may_exit_while_daemon_threads_are_below_the_package(work):
    run(f"""
        class Lingering:
            def __del__(self, sleep=time.sleep):
                sleep(0.2)

        def spin(sleep=time.sleep):
            while True:
                sleep(0.001)

        g = termzip.Grammar(memory_limit=10**9)
        a = g.term("a")
        for _ in range(2):
            threading.Thread(target=lambda: {work}, daemon=True).start()
        time.sleep(0.02)
        time.lingering = Lingering()
    """)
