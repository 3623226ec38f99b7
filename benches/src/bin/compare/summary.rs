//! The figures over all files.

use std::time::Duration;

use crate::watch::Run;

/// Added to each time in a ratio, so that start-up noise on easy files does not decide it.
const SLACK_SECONDS: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub struct Score {
    /// Twice the limit for a file that was not solved.
    seconds: f64,
    /// None for a file that was not solved.
    mebibytes: Option<f64>,
}

impl Score {
    pub fn new(run: Run, is_solved: bool, limit: Duration) -> Self {
        let seconds: f64 = if is_solved { run.seconds } else { 2.0 * limit.as_secs_f64() };
        Self { seconds, mebibytes: is_solved.then_some(run.mebibytes) }
    }
}

pub fn print(names: &[&str], scores: &[Vec<Score>]) {
    println!("\nsolver\tsolved\tPAR-2");
    for (name, own) in names.iter().zip(scores) {
        let solved: usize = own.iter().filter(|score| score.mebibytes.is_some()).count();
        println!("{name}\t{solved}/{}\t{:.3}", own.len(), par2(own));
    }
    for (name, peer) in names.iter().zip(scores).skip(1) {
        let [par2, typical, memory]: [f64; 3] = ratios(&scores[0], peer);
        println!(
            "{} / {name}: PAR-2 {par2:.2}, typical {typical:.2}, memory {memory:.2}",
            names[0]
        );
    }
}

fn par2(scores: &[Score]) -> f64 {
    scores.iter().map(|score| score.seconds).sum::<f64>() / scores.len() as f64
}

/// Of the PAR-2, the typical time, and the typical memory on files that both solved.
fn ratios(own: &[Score], peer: &[Score]) -> [f64; 3] {
    let pairs = || own.iter().zip(peer);
    let times =
        pairs().map(|(own, peer)| (own.seconds + SLACK_SECONDS) / (peer.seconds + SLACK_SECONDS));
    let memory = pairs().filter_map(|(own, peer)| Some(own.mebibytes? / peer.mebibytes?));
    [par2(own) / par2(peer), geometric_mean(times.collect()), geometric_mean(memory.collect())]
}

fn geometric_mean(ratios: Vec<f64>) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::watch::End;

    #[test]
    fn an_unsolved_file_costs_twice_the_limit_and_has_no_memory() {
        let score = |seconds, mebibytes, is_solved| {
            Score::new(
                Run { end: End::Exit(0), seconds, mebibytes },
                is_solved,
                Duration::from_millis(1950),
            )
        };
        let own = [score(0.9, 30.0, true), score(1.9, 999.0, false)];
        let peer = [score(0.9, 10.0, true), score(0.9, 10.0, true)];
        assert_eq!(
            ratios(&own, &peer).map(|ratio| format!("{ratio:.2}")),
            ["2.67", "2.00", "3.00"]
        );
    }
}
