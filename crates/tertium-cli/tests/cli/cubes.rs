use std::collections::HashSet;
use std::fs;
use std::path::Path;

use crate::{run, run_on, scratch};

const THREE_IN_FOUR: &str = "var x, y, z: 1..=4; all_different(x, y, z)";

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<String> = entries.map(|name| name.into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn each_state_is_in_one_cube_in_a_new_or_an_empty_folder() {
    let empty = scratch("cubes-counts");
    for folder in [empty.clone(), empty.join("new/parts/")] {
        let out = folder.to_str().unwrap();
        run(&["cube", "-e", THREE_IN_FOUR, "--assume", "x != 1", "-n", "10", "--out", out])
            .prints(0, &format!("10 cubes in {out}"));
        let names = names(&folder);
        assert_eq!((names.len(), &*names[0]), (10, "cube-01-of-10.cnf"));
        let models = |name| run(&["models", folder.join(name).to_str().unwrap(), "--json"]).out;
        let models: String = names.iter().map(models).collect();
        let distinct: HashSet<&str> = models.lines().collect();
        assert_eq!((models.lines().count(), distinct.len()), (18, 18));
        assert!(distinct.iter().all(|model| model.contains("\"x=1\": false")));
    }
}

#[test]
fn a_stopped_or_refused_split_leaves_nothing_and_replaces_nothing() {
    let folder = scratch("cubes-refused");
    let (out, new) = (folder.to_str().unwrap(), folder.join("new"));
    for out in [out, new.to_str().unwrap()] {
        run(&["cube", "-e", "p | q", "-n", "2000000", "--out", out]).complains(3, "cubes");
        run_on("1 2 0", &["cube", "-", "-n", "2", "--out", out, "--timeout", "0"])
            .complains(3, "time");
    }
    assert!(names(&folder).is_empty());
    fs::write(&new, "mine").unwrap();
    run(&["cube", "-e", "p", "-n", "2", "--out", out]).complains(1, "not empty");
    run(&["cube", "-e", "p", "-n", "2", "--out", new.to_str().unwrap()])
        .complains(1, "cannot write");
    assert_eq!((names(&folder).len(), &*fs::read_to_string(new).unwrap()), (1, "mine"));
}

#[cfg(unix)]
mod under_parallel {
    use std::path::PathBuf;
    use std::process::{Child, Command, Stdio};
    use std::time::Duration;

    use super::*;
    use crate::finish;

    /// Notes each start. On the cube that the file `stall` names, it stalls once, and tells its process id.
    const WORKER: &str = r#"
        echo "$1" >> starts
        if [ "$1" = "$(cat stall)" ]; then : > stall; echo $$ > pid; exec sleep 60; fi
        exec "$TERTIUM" solve -q "$1"
    "#;
    const STALLED: &str = "cube-1-of-4.cnf";

    fn split(name: &str, problem: &str) -> Option<PathBuf> {
        let version = Command::new("parallel").arg("--version").output();
        if !version.is_ok_and(|version| version.stdout.starts_with(b"GNU parallel")) {
            eprintln!("skipped: GNU parallel is not installed");
            return None;
        }
        let folder = scratch(name);
        run(&["cube", "-e", problem, "-n", "4", "-q", "--out", folder.to_str().unwrap()])
            .prints(0, "");
        fs::write(folder.join("worker"), WORKER).unwrap();
        fs::write(folder.join("stall"), STALLED).unwrap();
        Some(folder)
    }

    fn start_script(folder: &Path, tries: &str) -> Child {
        Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/solve-cubes.sh"))
            .arg(folder)
            .args(["--jobs", "2", "--retries", tries])
            .env("SOLVER", "sh worker")
            .env("TERTIUM", env!("CARGO_BIN_EXE_tertium"))
            .env("PARALLEL_HOME", folder)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }

    fn end_stalled_worker(folder: &Path, script: &mut Child) {
        loop {
            if let Ok(pid) = fs::read_to_string(folder.join("pid"))
                && let Some(pid) = pid.strip_suffix('\n')
            {
                let kill = Command::new("sh").args(["-c", &format!("kill -KILL {pid}")]).status();
                return assert!(kill.unwrap().success());
            }
            assert_eq!(script.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    fn starts(folder: &Path) -> usize {
        fs::read_to_string(folder.join("starts")).unwrap().lines().count()
    }

    const PIGEONS: &str = "var a, b, c, d: 1..=3; all_different(a, b, c, d)";

    #[test]
    fn an_ended_worker_or_a_lost_file_gives_unknown_and_the_run_resumes() {
        let Some(folder) = split("cubes-resume", PIGEONS) else { return };
        let (last, aside) = (folder.join("cube-4-of-4.cnf"), folder.join("aside"));
        fs::rename(&last, &aside).unwrap();
        let unknown = |open| {
            format!("c no answer for {open} of 4 cubes; run this again to resume\ns UNKNOWN")
        };
        let mut script = start_script(&folder, "1");
        end_stalled_worker(&folder, &mut script);
        finish(script).prints(0, &unknown(2));
        finish(start_script(&folder, "1")).prints(0, &unknown(1));
        fs::rename(&aside, &last).unwrap();
        finish(start_script(&folder, "1")).prints(20, "s UNSATISFIABLE");
        assert_eq!(starts(&folder), 4 + 2 + 1);
    }

    #[test]
    fn an_ended_worker_is_tried_again() {
        let Some(folder) = split("cubes-retry", PIGEONS) else { return };
        let mut script = start_script(&folder, "2");
        end_stalled_worker(&folder, &mut script);
        finish(script).prints(20, "s UNSATISFIABLE");
        assert_eq!(starts(&folder), 5);
    }

    #[test]
    fn the_first_model_ends_the_run() {
        let Some(folder) = split("cubes-model", THREE_IN_FOUR) else { return };
        let ran = finish(start_script(&folder, "1"));
        assert!(ran.code == 10 && ran.out.contains("\ns SATISFIABLE\nv "), "{ran:?}");
        // The stalled job was not waited for.
        assert!(!fs::read_to_string(folder.join("joblog")).unwrap().contains(STALLED));
    }
}
