//! How the normal forms scale, and how they compare with the `logicng` crate.
//!
//! The comparison runs on the uncompressed `.plfd` files in the folder that `TERTIUM_RULE_SETS` names.
//! They must have one rule a line, in the syntax that both libraries read.

use std::path::{Path, PathBuf};
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{
    BatchSize, BenchmarkGroup, BenchmarkId, Criterion, Throughput, criterion_group, criterion_main,
};
use logicng::formulas::{EncodedFormula, FormulaFactory};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::Cnf;
use tertium_formula::{Domain, Formula, Problem, Vocabulary, all_of};
use tertium_limits::Budget;
use tertium_normal::{nnf, rename, tseitin};
use tertium_plfd::Encoder;

static FREE: Budget = Budget::unlimited();

/// So many connectives, each over the one before it and one of the latest others.
fn shared_formula(node_count: usize) -> Formula {
    let mut rng: ChaCha8Rng = ChaCha8Rng::seed_from_u64(1);
    let mut vocabulary: Vocabulary = Vocabulary::new();
    let mut nodes: Vec<Formula> = (0..64)
        .map(|number| vocabulary.declare(&format!("p{number}"), Domain::boolean())?.is(true))
        .collect::<Result<_, _>>()
        .expect("the names differ");
    for _ in 0..node_count {
        let (last, other): (&Formula, &Formula) =
            (&nodes[nodes.len() - 1], &nodes[nodes.len() - rng.random_range(2..=64)]);
        nodes.push(match rng.random_range(0..5) {
            0 => !last,
            1 => last & other,
            2 => last | other,
            3 => last.implies(other),
            _ => last.iff(other),
        });
    }
    nodes.pop().expect("there are atoms")
}

fn short_group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group: BenchmarkGroup<'a, WallTime> = criterion.benchmark_group(name);
    group
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    group
}

fn scaling(criterion: &mut Criterion) {
    let mut group: BenchmarkGroup<'_, WallTime> = short_group(criterion, "scaling");
    for node_count in [10_000, 100_000, 1_000_000] {
        let formula: Formula = shared_formula(node_count);
        group.throughput(Throughput::Elements(node_count as u64));
        group.bench_function(BenchmarkId::new("nnf", node_count), |bencher| {
            bencher.iter(|| nnf(&formula, &FREE).expect("no limit applies"));
        });
        group.bench_function(BenchmarkId::new("tseitin", node_count), |bencher| {
            bencher.iter(|| tseitin(&formula, &FREE).expect("no limit applies"));
        });
    }
}

fn conjunction(lines: &[&str]) -> Formula {
    let problem: Problem =
        Problem::parse(&lines.join("\n"), &FREE).expect("the rules are well formed");
    all_of(problem.rules.into_iter().map(|rule| rule.formula))
}

/// A factory remembers its results, so each run gets a new one. Parsing is not timed.
fn time_peer(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    lines: &[&str],
    convert: fn(&FormulaFactory, EncodedFormula) -> EncodedFormula,
) {
    let parse = || -> (FormulaFactory, EncodedFormula) {
        let factory: FormulaFactory = FormulaFactory::new();
        let rule = |line: &&str| {
            let line: &str = match *line {
                "true" => "$true",
                "false" => "$false",
                other => other,
            };
            factory.parse(line).expect("logicng reads the rule")
        };
        let all: EncodedFormula =
            factory.and(&lines.iter().map(rule).collect::<Vec<EncodedFormula>>());
        (factory, all)
    };
    group.bench_function(name, |bencher| {
        bencher.iter_batched_ref(
            parse,
            |(factory, all)| convert(factory, *all),
            BatchSize::PerIteration,
        );
    });
}

fn compare(criterion: &mut Criterion, path: &Path) {
    let text: String = std::fs::read_to_string(path).expect("the file is text");
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    // logicng's NNF expands sums, which are atoms here. Only the conversion of all the rules has them.
    let has_sum = |line: &&str| line.replace("<=>", "").replace("=>", "").contains(['=', '<', '>']);
    let plain_lines: Vec<&str> = lines.iter().copied().filter(|line| !has_sum(line)).collect();
    let (all, plain): (Formula, Formula) = (conjunction(&lines), conjunction(&plain_lines));

    let name: String = path.file_stem().unwrap_or_default().display().to_string();
    let mut group: BenchmarkGroup<'_, WallTime> = short_group(criterion, &name);
    group.bench_function("nnf/tertium", |bencher| {
        bencher.iter_with_large_drop(|| nnf(&plain, &FREE).expect("no limit applies"));
    });
    time_peer(&mut group, "nnf/logicng", &plain_lines, FormulaFactory::nnf_of);
    group.bench_function("clauses/tertium", |bencher| {
        bencher.iter(|| rename(&plain, &FREE).expect("no limit applies"));
    });
    time_peer(&mut group, "clauses/logicng", &plain_lines, FormulaFactory::cnf_of);
    group.bench_function("clauses with sums/tertium", |bencher| {
        bencher.iter(|| {
            let mut cnf: Cnf = Cnf::new();
            Encoder::new().require(&all, &mut cnf, &FREE).expect("no limit applies");
            cnf
        });
    });
    time_peer(&mut group, "clauses with sums/logicng", &lines, FormulaFactory::cnf_of);
}

fn rule_sets(criterion: &mut Criterion) {
    let Some(folder) = std::env::var_os("TERTIUM_RULE_SETS") else {
        return eprintln!(
            "Set TERTIUM_RULE_SETS to a folder of .plfd files to compare with logicng."
        );
    };
    let entries = std::fs::read_dir(folder).expect("TERTIUM_RULE_SETS names a folder");
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "plfd"));
    paths.sort();
    paths.iter().for_each(|path| compare(criterion, path));
}

criterion_group!(benches, scaling, rule_sets);
criterion_main!(benches);
