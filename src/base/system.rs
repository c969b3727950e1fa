//! What the library asks of the operating system: how much memory there is, and whether the
//! process has forked.

#![allow(unsafe_code, reason = "the standard library has neither")]

use std::fs::File;
use std::io::Read;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

/// Where a container sees its own limit, with versions 2 and 1 of Linux's control groups.
const CONTAINER_LIMITS: [&str; 2] = [
    "/sys/fs/cgroup/memory.max",
    "/sys/fs/cgroup/memory/memory.limit_in_bytes",
];

/// The bytes of memory that the machine has, or the container if that is less. The system is asked
/// once per process.
#[inline]
pub(super) fn machine_memory() -> usize {
    // Not a `OnceLock`, which a fork could leave locked for ever.
    static BYTES: AtomicUsize = AtomicUsize::new(0);
    if BYTES.load(Relaxed) == 0 {
        let files = CONTAINER_LIMITS
            .iter()
            .filter(|_| cfg!(target_os = "linux"));
        let limits = files.filter_map(|path| number_in(path));
        let least = limits.chain(physical_memory()).min();
        let least = least.and_then(|bytes| bytes.try_into().ok());
        BYTES.store(least.unwrap_or(usize::MAX), Relaxed);
    }
    BYTES.load(Relaxed)
}

/// The number that a file holds. This allocates nothing, so it cannot abort.
#[cold]
fn number_in(path: &str) -> Option<u64> {
    let mut text = [0; 32];
    let length = File::open(path).ok()?.read(&mut text).ok()?;
    str::from_utf8(&text[..length]).ok()?.trim().parse().ok()
}

#[cfg(unix)]
fn physical_memory() -> Option<u64> {
    // SAFETY: `sysconf` takes any number, and gives -1 for one that it does not know.
    let ask = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
    ask(libc::_SC_PHYS_PAGES)?.checked_mul(ask(libc::_SC_PAGESIZE)?)
}

#[cfg(windows)]
fn physical_memory() -> Option<u64> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn GlobalMemoryStatusEx(status: &mut [u64; 8]) -> i32;
    }
    // A `MEMORYSTATUSEX`, which starts with its own size and has the total in its second word.
    let mut status = [64, 0, 0, 0, 0, 0, 0, 0];
    (GlobalMemoryStatusEx(&mut status) != 0).then_some(status[1])
}

#[cfg(not(any(unix, windows)))]
fn physical_memory() -> Option<u64> {
    None
}

static FORKS: AtomicU32 = AtomicU32::new(0);

/// How many forks lie between this process and the one that loaded the library.
#[inline]
pub(crate) fn forks() -> u32 {
    FORKS.load(Relaxed)
}

/// Runs when the library is loaded, since a fork before the first grammar must count too.
#[cfg(unix)]
#[used]
#[cfg_attr(
    target_vendor = "apple",
    unsafe(link_section = "__DATA,__mod_init_func")
)]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static COUNT_FORKS: extern "C" fn() = {
    extern "C" fn in_child() {
        FORKS.fetch_add(1, Relaxed);
    }
    extern "C" fn on_load() {
        // SAFETY: the handler only changes an atomic number, which is allowed after a fork.
        unsafe { libc::pthread_atfork(None, None, Some(in_child)) };
    }
    on_load
};
