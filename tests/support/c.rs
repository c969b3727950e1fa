//! Compiles C programs against the library that cargo built for this test run, and runs them.
//!
//! `TERMZIP_TEST_WRAPPER` puts a command in front of each program, for example
//! `valgrind -q --leak-check=full --error-exitcode=99`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{env, fs, process};

const WARNINGS: [&str; 4] = ["-Wall", "-Wextra", "-Werror", "-pedantic"];
const SONAME: &str = if cfg!(target_vendor = "apple") {
    "libtermzip.0.dylib"
} else {
    "libtermzip.so.0"
};

/// A path in the source tree.
pub fn source(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files in a folder of the source tree that have this extension, in order.
pub fn sources(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(source(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    paths
}

/// Cargo puts the libraries beside the test programs.
pub fn library(extension: &str) -> PathBuf {
    let beside = env::current_exe().unwrap().with_file_name("libtermzip");
    beside.with_extension(extension)
}

/// The C99 or C++11 compiler, strict, and with the header in reach.
pub fn compiler(is_cpp: bool) -> Command {
    let mut command = cc::Build::new()
        .cargo_metadata(false)
        .emit_rerun_if_env_changed(false)
        .host(env!("TERMZIP_TARGET"))
        .target(env!("TERMZIP_TARGET"))
        .opt_level(1)
        .debug(true)
        .cpp(is_cpp)
        .include(source("include"))
        .get_compiler()
        .to_command();
    let standard = if is_cpp { "-std=c++11" } else { "-std=c99" };
    command.arg(standard).args(WARNINGS);
    command
}

/// Whether there is a C++ compiler. The tests need only one for C, and say what they skip, unless
/// `TERMZIP_TEST_SKIPS_NOTHING` is set.
pub fn has_cpp_compiler() -> bool {
    let is_there = compiler(true).arg("--version").output().is_ok();
    if !is_there {
        let may_skip = env::var_os("TERMZIP_TEST_SKIPS_NOTHING").is_none();
        assert!(may_skip, "there is no C++ compiler");
        eprintln!("skipped: there is no C++ compiler");
    }
    is_there
}

/// Runs a command that must succeed, and returns its standard output.
#[track_caller]
pub fn output_of(command: &mut Command) -> String {
    let output = command.output();
    let output = output.unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let printed = String::from_utf8_lossy(&output.stdout);
    let errors = String::from_utf8_lossy(&output.stderr);
    let status = output.status;
    assert!(status.success(), "{command:?}: {status}\n{printed}{errors}");
    printed.into_owned()
}

/// A folder under `target/tmp` that goes when it is dropped, unless a test has failed.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("c-{}-{}", process::id(), COUNT.fetch_add(1, Relaxed));
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        // A failed run with the same process number may have left it behind.
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        Self(folder)
    }

    /// Writes a file, and returns its path.
    pub fn file(&self, name: &str, text: &str) -> PathBuf {
        let path = self.0.join(name);
        fs::write(&path, text).unwrap();
        path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            fs::remove_dir_all(&self.0).unwrap();
        }
    }
}

/// A compiled program. Its source is a path from the root of the tree, or an absolute one.
pub struct Program(Scratch);

impl Program {
    /// Compiles a C file and links it to the shared library.
    #[track_caller]
    pub fn compile(file: impl AsRef<Path>) -> Self {
        Self::link_shared(compiler(false).arg(source(file)))
    }

    /// Finishes a [`compiler`] command that has its sources and any flags of its own.
    #[track_caller]
    pub fn link_shared(compiler: &mut Command) -> Self {
        let scratch = Scratch::new();
        // The dynamic linker looks for the soname, and cargo makes no file of that name.
        let link = scratch.0.join(SONAME);
        std::os::unix::fs::symlink(library(env::consts::DLL_EXTENSION), &link).unwrap();
        compiler.arg(link).args(["-Xlinker", "-rpath", "-Xlinker"]);
        Self::finish(compiler.arg(&scratch.0), scratch)
    }

    /// Compiles a C file and links the static library into it.
    #[track_caller]
    pub fn compile_static(file: impl AsRef<Path>) -> Self {
        let mut command = compiler(false);
        command.arg(source(file)).arg(library("a"));
        Self::finish(command.args(["-ldl", "-lm"]), Scratch::new())
    }

    #[track_caller]
    fn finish(compiler: &mut Command, scratch: Scratch) -> Self {
        let program = Self(scratch);
        output_of(compiler.arg("-pthread").arg("-o").arg(program.path()));
        program
    }

    pub fn path(&self) -> PathBuf {
        self.0.0.join("program")
    }

    /// The names of the functions that it calls in shared libraries.
    pub fn imports(&self) -> String {
        output_of(Command::new("nm").arg("-u").arg(self.path()))
    }

    /// The command that runs it, behind the wrapper if there is one.
    pub fn command(&self) -> Command {
        let wrapper = env::var("TERMZIP_TEST_WRAPPER").unwrap_or_default();
        let words = wrapper.split_whitespace().map(PathBuf::from);
        let mut words = words.chain([self.path()]);
        let mut command = Command::new(words.next().unwrap());
        // Cargo's search path would come before the program's own.
        command.args(words).env_remove("LD_LIBRARY_PATH");
        command
    }

    /// Runs it, expects success, and returns its standard output.
    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> String {
        output_of(self.command().args(arguments))
    }
}
