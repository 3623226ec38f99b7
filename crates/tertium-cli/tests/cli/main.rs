//! The command, run as its users run it.

mod counting;
mod cubes;
mod dialects;
mod files;
mod methods;
mod queries;
mod random;
#[cfg(target_os = "linux")]
mod signals;
mod stand_in;
mod states;
mod verify;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

#[derive(Debug)]
struct Ran {
    code: i32,
    out: String,
    err: String,
}

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tertium"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn finish(child: Child) -> Ran {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn run_on(input: impl AsRef<[u8]>, arguments: &[&str]) -> Ran {
    let mut child = start(arguments);
    // A command that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    finish(child)
}

fn run(arguments: &[&str]) -> Ran {
    run_on("", arguments)
}

impl Ran {
    #[track_caller]
    fn prints(&self, code: i32, out: &str) {
        assert_eq!((self.code, self.out.trim_end()), (code, out), "{}", self.err);
    }

    #[track_caller]
    fn complains(&self, code: i32, part: &str) {
        assert!(self.code == code && self.out.is_empty() && self.err.contains(part), "{self:#?}");
    }
}

/// An empty folder for one test.
fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}
