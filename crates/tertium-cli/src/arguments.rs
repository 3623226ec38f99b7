//! The short form of `solve`, and the options of Kissat and CaDiCaL in Tertium's own words.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use clap::{Arg, CommandFactory, Subcommand};

use crate::Command;
use crate::failure::tell;

/// They ask for what Tertium does anyway, or only change what those solvers print behind `c`.
const NEEDLESS: &str = "basic color colors default partial plain relaxed report sat statistics \
    strict unsat verbose";

/// How the names of their tuning options start.
const TUNING: &str = "ands arena backbone bigbig block bump check chrono compact condition \
    congruence cover decay decisions decompose deduplicate definition defrag eagersubsume elim ema \
    equivalences exteager external extract factor fastel flush focused forcephase forward \
    ifthenelse ilb incremental inprob inprocessing instantiate jumpreasons lucky mineffort minimize \
    mode otfs phase preprocess probe profile promote radixsort randec realtime really recompute \
    reduce reluctant reorder rephase report restart restore reverse score shrink shuffle simplify \
    smallclauses stabilize stable stubborn substitute subsume sweep target terminateint ternary \
    tier transitive transred tumble vivify walk warmup";

/// Their other proof formats. To ignore one of these would give a checker the wrong kind of file.
const PROOF_FORMATS: &str = "frat idrup lidrup veripb";

/// The process's arguments, as the parser takes them.
pub(crate) fn translated() -> Vec<OsString> {
    let mut arguments = std::env::args_os().collect::<Vec<_>>();
    if !arguments.is_empty() && implies_solve(arguments.get(1)) {
        arguments.insert(1, "solve".into());
    }
    if arguments.get(1).is_some_and(|command| command == "solve") {
        let options = arguments.split_off(2);
        arguments.extend(Translation::of(options));
    }
    arguments
}

fn implies_solve(first: Option<&OsString>) -> bool {
    let Some(first) = first else { return !io::stdin().is_terminal() };
    let word = first.to_string_lossy();
    let is_ours = Command::has_subcommand(&word)
        || ["help", "-h", "--help", "-V", "--version"].contains(&&*word);
    // Any other word is more likely a mistyped command, for which clap has a better message.
    !is_ours && (word.starts_with('-') || word.contains(['.', '/']) || Path::new(first).exists())
}

#[derive(Default)]
struct Translation {
    /// Tertium's flags, each with whether its last mention turned it on.
    switches: BTreeMap<&'static str, bool>,
    arguments: Vec<OsString>,
}

impl Translation {
    fn of(arguments: Vec<OsString>) -> Vec<OsString> {
        let command = Command::command();
        let solve = command.find_subcommand("solve").expect("`solve` is a command");
        let (mut translation, mut rest) = (Self::default(), arguments.into_iter());
        while let Some(argument) = rest.next() {
            let word = argument.to_str().unwrap_or_default();
            if word == "--" {
                translation.arguments.extend([argument].into_iter().chain(&mut rest));
            } else if let Some(own) = solve.get_arguments().find(|own| is_named(own, word)) {
                let awaits_value = own.get_action().takes_values() && !word.contains('=');
                let value = awaits_value.then(|| rest.next());
                translation.arguments.extend([argument].into_iter().chain(value.flatten()));
            } else if translation.take(word, &mut rest).is_none() {
                translation.arguments.push(argument);
            }
        }
        let flags = translation.switches.into_iter().filter(|&(_, is_on)| is_on);
        flags.map(|(flag, _)| flag.into()).chain(translation.arguments).collect()
    }

    /// None if `word` is no option of theirs.
    fn take(&mut self, word: &str, rest: &mut impl Iterator<Item = OsString>) -> Option<()> {
        let Some(option) = word.strip_prefix("--") else { return self.take_short(word, rest) };
        let (name, value) = match (option.split_once('='), option.strip_prefix("no-")) {
            (Some((name, value)), _) => (name, Some(value)),
            (None, Some(name)) => (name, Some("false")),
            (None, None) => (option, None),
        };
        let is_on = match value {
            None | Some("1" | "true") => Some(true),
            Some("0" | "false") => Some(false),
            Some(_) => None,
        };
        let is_among = |names: &str| names.split(' ').any(|known| known == name);
        match name {
            "time" => self.limit("--timeout", value, rest),
            "conflicts" => self.limit("--conflicts", value, rest),
            "lrat" => drop(self.switches.insert("--proof-format=lrat", is_on?)),
            "binary" => drop(self.switches.insert("--binary-proof", is_on?)),
            "quiet" => drop(self.switches.insert("--quiet", is_on?)),
            "witness" => drop(self.switches.insert("--no-model", !is_on?)),
            _ if is_among(NEEDLESS) || is_among(PROOF_FORMATS) && !is_on? => {}
            _ if name.bytes().all(|byte| byte.is_ascii_alphanumeric())
                && TUNING.split(' ').any(|stem| name.starts_with(stem)) =>
            {
                ignore(word);
            }
            _ => return None,
        }
        Some(())
    }

    fn take_short(&mut self, word: &str, rest: &mut impl Iterator<Item = OsString>) -> Option<()> {
        let (letter, tail) = word.strip_prefix('-')?.split_at_checked(1)?;
        let is_numeric = tail.is_empty() || tail.parse::<f64>().is_ok();
        let value = Some(tail).filter(|tail| !tail.is_empty());
        match letter {
            "t" if is_numeric => self.limit("--timeout", value, rest),
            "c" if is_numeric => self.limit("--conflicts", value, rest),
            "v" | "s" if tail.chars().all(|c| c == 'v') => {}
            "O" | "P" | "L" if is_numeric => ignore(word),
            "d" if is_numeric => {
                value.is_none().then(|| rest.next());
                ignore(word);
            }
            _ => return None,
        }
        Some(())
    }

    /// They also write a limit as `1e6`.
    fn limit(
        &mut self,
        flag: &str,
        value: Option<&str>,
        rest: &mut impl Iterator<Item = OsString>,
    ) {
        let value = value.map(OsString::from).or_else(|| rest.next());
        let spelled_out = |value: &OsString| {
            let text = value.to_str().filter(|text| text.contains('e'))?;
            Some(text.parse::<f64>().ok()?.to_string().into())
        };
        self.arguments.push(flag.into());
        self.arguments.extend(value.map(|value| spelled_out(&value).unwrap_or(value)));
    }
}

/// Whether `word` is Tertium's `own` option, and needs no translation.
fn is_named(own: &Arg, word: &str) -> bool {
    let with_value = word.split_once('=').filter(|_| own.get_action().takes_values());
    let long = with_value.map_or(word, |(option, _)| option).strip_prefix("--");
    long.is_some_and(|long| own.get_long() == Some(long) && long != "conflicts")
        || own.get_short().is_some_and(|c| word == format!("-{c}"))
}

fn ignore(option: &str) {
    tell(format_args!("warning: `{option}` tunes Kissat or CaDiCaL, and is ignored"));
}
