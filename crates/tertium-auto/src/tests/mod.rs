mod conformance;

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_dpll::{Cdcl, CdclOptions, Effort, ProofFormat, Status};
use tertium_limits::{Budget, Stop};
use tertium_local::{ClauseModel, RandomCnf};
use tertium_structure::{Argument, Finding};

use crate::Auto;
use crate::features::{Degree, Features};
use crate::scheduler::Pace;
use crate::specialists::SYMMETRY;

const FREE: Budget = Budget::unlimited();

#[test]
fn loading_stops_with_the_budget_and_goes_on_later() {
    let mut cnf = random(3, 30_000, 40_000, 1);
    let (mut engine, spent) =
        (Auto::new(), Budget::unlimited().with_timeout(std::time::Duration::ZERO));
    assert_eq!(engine.loaded_main(&cnf, &spent).err(), Some(Stop::Timeout));
    assert_eq!(engine.solve(&cnf, &[], &FREE), Status::Sat);
    assert!(cnf.is_satisfied_by(engine.model()));
    let denial: Vec<Lit> = cnf.clause(20_000).iter().map(|&lit| !lit).collect();
    cnf.extend(denial.chunks(1));
    assert_eq!(engine.solve(&cnf, &[], &FREE), Status::Unsat);
}

fn random(width: usize, vars: usize, clauses: usize, seed: u64) -> Cnf {
    RandomCnf::new(ClauseModel::Distinct, width, vars, clauses).unwrap().seed(seed).generate()
}

fn looks_random(cnf: &Cnf) -> bool {
    Features::of(cnf, &[]).random > Degree::NONE
}

fn pigeonhole(pigeons: usize, holes: usize) -> Cnf {
    let sits = |pigeon, hole| Var::new(pigeon * holes + hole).positive();
    let mut cnf = Cnf::new();
    for pigeon in 0..pigeons {
        cnf.add_clause(&(0..holes).map(|hole| sits(pigeon, hole)).collect::<Vec<_>>());
        for other in 0..pigeon {
            cnf.extend((0..holes).map(|hole| [!sits(pigeon, hole), !sits(other, hole)]));
        }
    }
    cnf
}

#[test]
fn random_clauses_are_told_from_structured_ones() {
    for (width, vars, clauses) in
        [(3, 100, 430), (3, 20_000, 84_000), (5, 100, 2100), (7, 50, 4400)]
    {
        let mut cnf = random(width, vars, clauses, 1);
        assert_eq!(Features::of(&cnf, &[]).random, Degree::FULL, "{width} {vars}");
        cnf.extend(random(11, 2 * vars, clauses / 100, 2).clauses());
        assert_eq!(Features::of(&cnf, &[]).random, Degree::FULL, "{width} {vars}, with noise");
    }
    // Three-colouring a ring with chords: no two clauses share two variables, but every variable is alike.
    let mut ring = Cnf::new();
    let has = |vertex: usize, colour| Var::new(3 * (vertex % 200) + colour).positive();
    for vertex in 0..200 {
        ring.add_clause(&[0, 1, 2].map(|colour| has(vertex, colour)));
        for step in [1, 7] {
            ring.extend((0..3).map(|colour| [!has(vertex, colour), !has(vertex + step, colour)]));
        }
    }
    assert!(!looks_random(&ring));
    let mut gates = Cnf::new();
    for inputs in random(2, 300, 300, 1).clauses() {
        gates.ensure_vars(300);
        let (a, b, out) = (inputs[0], inputs[1], gates.new_var().positive());
        gates.extend([&[!out, a][..], &[!out, b], &[out, !a, !b]]);
    }
    assert!(
        !looks_random(&gates) && !looks_random(&pigeonhole(9, 8)) && !looks_random(&Cnf::new())
    );
}

/// Whether `auto` answers `cnf` with `status` before the main engine alone has an answer.
fn outruns_the_main_engine(cnf: &Cnf, status: Status) -> bool {
    let mut engine = Auto::new();
    assert_eq!(engine.solve(cnf, &[], &FREE), status);
    assert!(status == Status::Unsat || cnf.is_satisfied_by(engine.model()));
    let mut alone = Cdcl::new();
    alone.add_cnf(cnf);
    let effort = Effort::unlimited().ticks(engine.statistics().ticks() + 1000);
    alone.solve_within(&[], &FREE, effort) == Status::Unknown(Stop::StepLimit)
}

#[test]
fn specialists_answer_random_clauses() {
    assert!(outruns_the_main_engine(&random(3, 2000, 7900, 1), Status::Sat));
    assert!(outruns_the_main_engine(&random(3, 160, 860, 1), Status::Unsat));
}

#[test]
fn counting_answers_a_pigeonhole_and_the_answer_holds_for_its_assumptions_only() {
    let mut cnf = pigeonhole(14, 14);
    let closed: Vec<Lit> = (0..14).map(|pigeon| Var::new(14 * pigeon).negative()).collect();
    let mut engine = Auto::with_pace(CdclOptions::new(), Pace { generosity: 10.0, ..Pace::TUNED });
    assert_eq!(
        engine.solve_within(&cnf, &closed, &FREE, Effort::unlimited().conflicts(50_000)),
        Status::Unsat
    );
    assert_eq!(engine.failed_assumptions(), closed);
    cnf.add_clause(&[closed[0]]);
    assert_eq!(engine.solve(&cnf, &closed[2..], &FREE), Status::Sat);
}

#[test]
fn broken_symmetry_leaves_later_questions_every_model() {
    let cnf = pigeonhole(12, 12);
    let pace = Pace {
        specialists: &[SYMMETRY],
        head_start: 0,
        turn: 40,
        generosity: 3000.0,
        ..Pace::TUNED
    };
    let mut engine = Auto::with_pace(CdclOptions::new(), pace);
    let Ok(Finding::Narrowed { clauses: narrowed, .. }) =
        Argument::Symmetry.attempt(&cnf, &[], u64::MAX, &FREE).into_finding()
    else {
        panic!("no symmetry is broken")
    };
    let ruled_out: Vec<_> =
        narrowed.clauses().filter(|clause| clause.len() == 1).map(|unit| !unit[0]).collect();
    assert!(ruled_out.len() > 100);

    assert_eq!(engine.solve(&cnf, &[], &FREE), Status::Sat);
    // The model is that of the narrowed search: the main engine has none.
    assert!(narrowed.is_satisfied_by(engine.model()) && engine.main_mut().model().var_count() == 0);
    for lit in ruled_out.into_iter().step_by(12) {
        assert_eq!(engine.main_mut().solve(&[lit], &FREE), Status::Sat);
    }
}

/// Forbids each row of `vars` for which `holds` is false.
fn table(cnf: &mut Cnf, vars: &[Var], holds: impl Fn(&[bool]) -> bool) {
    for bits in 0..1 << vars.len() {
        let row: Vec<bool> = (0..vars.len()).map(|place| bits >> place & 1 == 1).collect();
        if !holds(&row) {
            cnf.add_clause(
                &vars.iter().zip(row).map(|(var, value)| var.lit(!value)).collect::<Vec<_>>(),
            );
        }
    }
}

fn distinct_vars(count: usize, among: usize, rng: &mut ChaCha8Rng) -> Vec<Var> {
    rand::seq::index::sample(rng, among, count).into_iter().map(Var::new).collect()
}

#[test]
fn elimination_during_search_answers_xors_with_a_few_products() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let hidden: Assignment = (0..200).map(|_| rng.random()).collect::<Vec<bool>>().into();
    let mut cnf = Cnf::new();
    for index in 0..200 {
        let vars = distinct_vars(5, 200, &mut rng);
        let sum = |row: &[bool]| {
            row[0] ^ row[1] ^ row[2] ^ if index < 20 { row[3] & row[4] } else { row[3] ^ row[4] }
        };
        let wanted = sum(&vars.iter().map(|&var| hidden.value(var)).collect::<Vec<_>>());
        table(&mut cnf, &vars, |row| sum(row) == wanted);
    }
    assert!(outruns_the_main_engine(&cnf, Status::Sat));
}

#[test]
fn enumeration_answers_a_hash_of_few_bits() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut cnf = Cnf::new();
    let mut state: Vec<Var> = (0..16).map(|_| cnf.new_var()).collect();
    let key = state.clone();
    for step in 0..200 {
        let [a, b] =
            [rng.random_range(1..8), rng.random_range(8..16)].map(|place| state[step + place]);
        let (both, next) = (cnf.new_var(), cnf.new_var());
        cnf.extend([
            &[both.negative(), a.positive()][..],
            &[both.negative(), b.positive()],
            &[both.positive(), a.negative(), b.negative()],
        ]);
        let mut vars = vec![next, both, state[step]];
        vars.extend((step >= 16).then(|| key[step * 7 % 16]).filter(|var| ![a, b].contains(var)));
        table(&mut cnf, &vars, |row| row.iter().filter(|&&bit| bit).count() % 2 == 0);
        state.push(next);
    }
    cnf.extend(state[state.len() - 40..].iter().step_by(2).map(|var| [var.lit(rng.random())]));
    let mut engine = Auto::with_pace(CdclOptions::new(), Pace { generosity: 100.0, ..Pace::TUNED });
    assert_eq!(
        engine.solve_within(&cnf, &[], &FREE, Effort::unlimited().conflicts(2000)),
        Status::Unsat
    );
}

#[test]
fn repair_answers_a_tight_colouring() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let (vertices, colours) = (90, 11);
    let has = |vertex: usize, colour: usize| Var::new(vertex * colours + colour).positive();
    let mut cnf = Cnf::new();
    for a in 0..vertices {
        cnf.add_clause(&(0..colours).map(|colour| has(a, colour)).collect::<Vec<_>>());
        for b in (0..a).filter(|b| b % colours != a % colours && rng.random_bool(0.5)) {
            cnf.extend((0..colours).map(|colour| [!has(a, colour), !has(b, colour)]));
        }
    }
    assert!(outruns_the_main_engine(&cnf, Status::Sat));
}

#[test]
fn two_sat_takes_a_first_question_only() {
    let mut cnf = random(2, 3000, 1500, 1);
    let mut engine = Auto::new();
    assert_eq!((engine.solve(&cnf, &[], &FREE), engine.statistics().ticks()), (Status::Sat, 0));
    assert!(cnf.is_satisfied_by(engine.model()));
    let opposite: Vec<Lit> = engine.model().literals().map(|lit| !lit).collect();
    cnf.add_clause(&opposite);
    assert_eq!(engine.solve(&cnf, &[], &FREE), Status::Sat);
    assert!(cnf.is_satisfied_by(engine.model()));
}

#[test]
fn two_sat_looks_past_a_few_long_clauses() {
    for (clauses, status) in [(1500, Status::Sat), (6000, Status::Unsat)] {
        let mut cnf = random(2, 3000, clauses, 1);
        cnf.append(&random(5, 3000, 15, 1));
        let mut engine = Auto::new();
        assert_eq!((engine.solve(&cnf, &[], &FREE), engine.statistics().ticks()), (status, 0));
        assert!(status == Status::Unsat || cnf.is_satisfied_by(engine.model()));
    }
    // Only the last literal of the long clause can be true.
    let mut cnf = random(2, 3000, 1500, 1);
    let [a, b, c] = [(); 3].map(|()| cnf.new_var().positive());
    cnf.extend([&[a, b, c][..], &[!a], &[!b]]);
    assert_eq!(Auto::new().solve(&cnf, &[], &FREE), Status::Sat);
}

#[test]
fn slices_do_not_change_the_answer_and_limits_hold() {
    let cnf = random(3, 1000, 4000, 2);
    let (mut whole, mut sliced) = (Auto::new(), Auto::new());
    assert_eq!(whole.solve(&cnf, &[], &FREE), Status::Sat);
    assert_eq!(
        sliced.solve_within(&cnf, &[], &FREE, Effort::unlimited().conflicts(5)),
        Status::Unknown(Stop::ConflictLimit)
    );
    let slices =
        (0..10_000).map(|_| sliced.solve_within(&cnf, &[], &FREE, Effort::unlimited().ticks(7777)));
    assert_eq!(
        slices.into_iter().find(|&status| status != Status::Unknown(Stop::StepLimit)),
        Some(Status::Sat)
    );
    assert_eq!(sliced.model(), whole.model());
    assert_eq!(
        Auto::new().solve(&cnf, &[], &FREE.with_timeout(Duration::ZERO)),
        Status::Unknown(Stop::Timeout)
    );
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Vec<u8>>>);

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Panics at its first write.
struct Faulty(bool);

impl Write for Faulty {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        assert!(std::mem::replace(&mut self.0, true), "out of paper");
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_search_whose_writer_has_panicked_refuses_to_go_on() {
    let (cnf, options, effort) = (random(3, 150, 750, 1), CdclOptions::new(), Effort::unlimited());
    let mut main = Cdcl::certify(&cnf, options, Box::new(Faulty(false)), ProofFormat::Lrat);
    let mut auto =
        Auto::certify(&cnf, options, Box::new(Faulty(false)), ProofFormat::Drat, &FREE).unwrap();
    let searches: [&mut dyn FnMut() -> io::Result<Status>; 2] =
        [&mut || main.solve_within(&FREE, effort), &mut || auto.solve_within(&FREE, effort)];
    for search in searches {
        assert!(catch_unwind(AssertUnwindSafe(&mut *search)).is_err());
        for _ in 0..2 {
            assert!(search().unwrap_err().to_string().contains("panicked"));
        }
    }
}

#[test]
fn with_a_proof_every_refutation_checks() {
    for (cnf, status) in [
        (random(3, 150, 750, 1), Status::Unsat),
        (pigeonhole(8, 7), Status::Unsat),
        (random(3, 1000, 3900, 1), Status::Sat),
    ] {
        let proof = Shared::default();
        let mut search = Auto::certify(
            &cnf,
            CdclOptions::new(),
            Box::new(proof.clone()),
            ProofFormat::Lrat,
            &FREE,
        )
        .unwrap();
        assert_eq!(search.solve_within(&FREE, Effort::unlimited()).unwrap(), status);
        let checked =
            tertium_check::Checker::new().check(&cnf, &proof.0.lock().unwrap()[..], &FREE);
        assert_eq!(checked.is_ok(), status == Status::Unsat);
        assert!(status == Status::Unsat || cnf.is_satisfied_by(search.model()));
    }
}

#[test]
fn with_a_proof_too_many_xors_need_no_search() {
    for (seed, format) in (0..6).zip([ProofFormat::Lrat, ProofFormat::Drat].repeat(3)) {
        let (mut rng, mut cnf) = (ChaCha8Rng::seed_from_u64(seed), Cnf::new());
        for width in [1, 2, 3, 4, 5].repeat(10) {
            let (vars, is_odd) = (distinct_vars(width, 35, &mut rng), rng.random());
            table(&mut cnf, &vars, |values| values.iter().fold(is_odd, |sum, value| sum ^ value));
        }
        let proof = Shared::default();
        let mut search =
            Auto::certify(&cnf, CdclOptions::new(), Box::new(proof.clone()), format, &FREE)
                .unwrap();
        assert_eq!(search.solve_within(&FREE, Effort::unlimited()).unwrap(), Status::Unsat);
        assert_eq!(search.statistics().propagations(), 0);
        assert!(search.statistics().ticks() > 0);
        tertium_check::check(&cnf, &proof.0.lock().unwrap()[..], &FREE).unwrap();
    }
}
