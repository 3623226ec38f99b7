//! Instances, and the judging of what a solver prints for one.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium::{Budget, Solver};
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var, dimacs};

use crate::Result;
use crate::watch::End;

const UNPACKERS: [(&str, &str); 3] = [("gz", "gzip"), ("xz", "xz"), ("bz2", "bzip2")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// With a model that has been checked.
    Sat,
    Unsat,
    Unknown,
    Wrong,
    Crash,
}

/// A plain copy of a file, which every solver can read.
pub struct Instance {
    path: PathBuf,
    problem: Problem,
}

enum Problem {
    Clauses(Cnf),
    Rules(Box<Solver>),
}

/// The instances in and below `folder`, in order.
pub fn find(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files: Vec<PathBuf> = Vec::new();
    for entry in fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let path: PathBuf = entry?.path();
        if path.is_dir() {
            files.extend(find(&path)?);
        } else if has_kind(&path, "cnf") || has_kind(&path, "plfd") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

fn unpacker(path: &Path) -> Option<&'static str> {
    let extension = path.extension()?;
    UNPACKERS.iter().find(|(own, _)| extension == *own).map(|(_, program)| *program)
}

fn has_kind(path: &Path, kind: &str) -> bool {
    let plain: PathBuf =
        if unpacker(path).is_some() { path.with_extension("") } else { path.to_owned() };
    plain.extension().is_some_and(|extension| extension == kind)
}

impl Instance {
    pub fn prepare(file: &Path, scratch: &Path, shuffle: Option<u64>) -> Result<Self> {
        let unpacked: Output = match unpacker(file) {
            Some(program) => Command::new(program).arg("-dc").arg(file).output()?,
            None => Command::new("cat").arg(file).output()?,
        };
        let in_file = |cause: &dyn std::fmt::Display| format!("{}: {cause}", file.display());
        if !unpacked.status.success() {
            return Err(in_file(&String::from_utf8_lossy(&unpacked.stderr)).into());
        }
        if has_kind(file, "plfd") {
            let path: PathBuf = scratch.join("instance.plfd");
            fs::write(&path, &unpacked.stdout)?;
            let rules = Solver::parse(&String::from_utf8(unpacked.stdout)?)
                .map_err(|error| in_file(&error))?;
            return Ok(Self { path, problem: Problem::Rules(Box::new(rules)) });
        }
        let document = dimacs::read(&unpacked.stdout[..], &Budget::unlimited());
        let cnf: Cnf = document.map_err(|error| in_file(&error))?.take_cnf();
        let cnf: Cnf = shuffle.map(|seed| shuffled(&cnf, seed)).unwrap_or(cnf);
        let path: PathBuf = scratch.join("instance.cnf");
        dimacs::write(&cnf, fs::File::create(&path)?)?;
        Ok(Self { path, problem: Problem::Clauses(cnf) })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Reads the competition's protocol for clauses, and the JSON of `tertium solve` for rules.
    pub fn judge(&self, end: End, output: &str) -> Answer {
        match (end, &self.problem) {
            (End::Timeout, _) => Answer::Unknown,
            (End::Exit(0 | 10 | 20), Problem::Clauses(cnf)) => judge_protocol(cnf, output),
            (End::Exit(0 | 10 | 20), Problem::Rules(rules)) => judge_json(rules, output),
            _ => Answer::Crash,
        }
    }
}

fn judge_protocol(cnf: &Cnf, output: &str) -> Answer {
    let mut model = Assignment::default();
    let words =
        output.lines().filter_map(|line| line.strip_prefix("v ")).flat_map(str::split_whitespace);
    let literals = words.filter_map(|word| Lit::from_dimacs(word.parse().ok()?));
    literals.filter(|lit| lit.var().index() < cnf.var_count()).for_each(|lit| model.set(lit));
    match output.lines().find_map(|line| line.strip_prefix("s ")).map(str::trim) {
        Some("SATISFIABLE") if cnf.is_satisfied_by(&model) => Answer::Sat,
        Some("SATISFIABLE") => Answer::Wrong,
        Some("UNSATISFIABLE") => Answer::Unsat,
        _ => Answer::Unknown,
    }
}

fn judge_json(rules: &Solver, output: &str) -> Answer {
    let Ok(answer) = serde_json::from_str::<serde_json::Value>(output) else {
        return Answer::Crash;
    };
    let model = rules.deserialize_model(&answer["model"]).ok();
    let broken = model.and_then(|model| rules.broken_rules(&model).ok());
    match answer["status"].as_str() {
        Some("sat") if broken.is_some_and(|broken| broken.is_empty()) => Answer::Sat,
        Some("sat") => Answer::Wrong,
        Some("unsat") => Answer::Unsat,
        _ => Answer::Unknown,
    }
}

/// The same problem, with other variable numbers, signs and orders.
fn shuffled(cnf: &Cnf, seed: u64) -> Cnf {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut images: Vec<Lit> =
        Var::first(cnf.var_count()).map(|var| var.lit(rng.random())).collect();
    images.shuffle(&mut rng);
    let mut clauses: Vec<&[Lit]> = cnf.clauses().collect();
    clauses.shuffle(&mut rng);
    let mut result = Cnf::new();
    result.ensure_vars(cnf.var_count());
    for clause in clauses {
        let mut image: Vec<Lit> =
            clause.iter().map(|lit| images[lit.var().index()] ^ lit.is_negative()).collect();
        image.shuffle(&mut rng);
        result.add_clause(&image);
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_that_breaks_the_input_is_wrong() {
        let cnf = Cnf::from_numbers(&[&[1, 2], &[-1]]).unwrap();
        assert_eq!(judge_protocol(&cnf, "s SATISFIABLE\nv -1\nv 2 0\n"), Answer::Sat);
        assert_eq!(judge_protocol(&cnf, "s SATISFIABLE\nv 1 2 0\n"), Answer::Wrong);
        let rules = Solver::parse("p").unwrap();
        assert_eq!(judge_json(&rules, r#"{"status": "sat", "model": {"p": true}}"#), Answer::Sat);
        assert_eq!(
            judge_json(&rules, r#"{"status": "sat", "model": {"p": false}}"#),
            Answer::Wrong
        );
    }
}
