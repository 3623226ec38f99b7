//! What a signal or a full disk leaves behind.

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command};
use std::time::Duration;

use crate::{scratch, start};

const TERTIUM: &str = env!("CARGO_BIN_EXE_tertium");
const ENDLESS: [&str; 8] = ["random", "-k", "3", "-n", "9", "-m", "100000000", "--out"];

/// Sends `signals` once there is a draft in `folder`, and gives the one that ended `child`.
fn ended_by(mut child: Child, folder: &Path, signals: &[&str]) -> Option<i32> {
    while fs::read_dir(folder).unwrap().next().is_none() {
        assert!(child.try_wait().unwrap().is_none(), "it ended without a draft");
        std::thread::sleep(Duration::from_millis(2));
    }
    for signal in signals {
        let kill = format!("kill -{signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }
    let status = child.wait().unwrap();
    assert_eq!(fs::read_dir(folder).unwrap().count(), 0);
    status.signal()
}

/// The tests themselves may run with some signals ignored, as under `nohup`.
fn start_with(disposition: &str, arguments: &[&str]) -> Child {
    let defaults = ["--default-signal", disposition, TERTIUM];
    Command::new("env").args(defaults).args(arguments).spawn().unwrap()
}

#[test]
fn a_signal_leaves_no_draft() {
    let folder = scratch("signals");
    let out = folder.join("out").display().to_string();
    let random = [&ENDLESS[..], &[&out]].concat();
    for (signal, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        let child = start_with("--default-signal", &random);
        assert_eq!(ended_by(child, &folder, &[signal]), Some(number));
    }
    let child = start_with("--ignore-signal=HUP", &random);
    assert_eq!(ended_by(child, &folder, &["HUP", "TERM"]), Some(15));

    let cube = ["cube", "-e", "p cnf 30 0", "-n", "1000000", "--out", &out];
    assert_eq!(ended_by(start_with("--default-signal", &cube), &folder, &["HUP"]), Some(1));
    assert_eq!(ended_by(start(&cube), &folder, &["INT"]), None);
}

#[test]
fn help_on_a_full_disk_is_a_failed_write() {
    for arguments in [&["--help"][..], &["count", "-h"], &["--version"]] {
        let full = File::create("/dev/full").unwrap();
        let output = Command::new(TERTIUM).args(arguments).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{arguments:?}");
    }
}
