//! Questions that outlast the first slice of search, and so reach the threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tertium::prelude::*;

use crate::pigeons;

/// Asks for two factors of a number by long multiplication, which none of `auto`'s specialists can do.
struct Multiplier {
    product: Vec<Formula>,
}

impl Multiplier {
    const BITS: usize = 13;

    fn new(solver: &mut Solver) -> Self {
        let mut factor = |name: &str| -> Vec<Formula> {
            let bit = |place| solver.var::<bool>(&format!("{name}{place}")).unwrap().is(true);
            (0..Self::BITS).map(bit).collect()
        };
        let (left, right) = (factor("x"), factor("y"));
        let mut product = vec![Formula::from(false); 2 * Self::BITS];
        for (shift, x) in left.iter().enumerate() {
            let mut carry = Formula::from(false);
            for (sum, y) in product[shift..].iter_mut().zip(&right) {
                let (term, half) = (x & y, &*sum ^ &carry);
                (*sum, carry) = (&half ^ &term, (&*sum & &carry) | (half & term));
            }
            product[shift + Self::BITS] = carry;
        }
        Self { product }
    }

    fn gives(&self, number: u64) -> Formula {
        let bits = self.product.iter().enumerate();
        all_of(bits.map(|(place, bit)| bit.iff(Formula::from(number >> place & 1 == 1))))
    }

    fn has_factors(number: u64) -> bool {
        let limit = 1 << Self::BITS;
        (1..limit).any(|factor| number.is_multiple_of(factor) && number / factor < limit)
    }
}

#[test]
fn threads_agree_with_trial_division_across_scopes_assumptions_and_clones() {
    for (threads, engine) in [(2, Engine::Auto), (4, Engine::Cdcl)] {
        let slices = Arc::new(AtomicUsize::new(0));
        let counter = slices.clone();
        let builder = Solver::builder().threads(threads).engine(engine);
        let mut solver =
            builder.on_progress(move |_| _ = counter.fetch_add(1, Ordering::Relaxed)).build();
        let multiplier = Multiplier::new(&mut solver);
        let mut raced = 0;
        for (round, number) in
            [16_777_259, 4099 * 5003, 20_000_003, 3571 * 6007].into_iter().enumerate()
        {
            let outcome = if round % 3 == 0 {
                solver.push();
                solver.require(multiplier.gives(number)).unwrap();
                let outcome = solver.check();
                solver.pop().unwrap();
                outcome
            } else {
                solver = solver.clone();
                solver.check_assuming([multiplier.gives(number)]).unwrap()
            };
            let has_factors = Multiplier::has_factors(number);
            assert_eq!((outcome.is_sat(), outcome.is_unsat()), (has_factors, !has_factors));
            raced += usize::from(slices.swap(0, Ordering::Relaxed) > 0);
        }
        assert!(raced >= 2, "{raced}");
    }
}

#[test]
fn a_panic_among_threads_is_a_fault_and_the_solver_goes_on() {
    let slices = AtomicUsize::new(0);
    // The threads start after the first slice.
    let fail_once = move |_: &_| assert_ne!(slices.fetch_add(1, Ordering::Relaxed), 1);
    let builder = Solver::builder().threads(2).engine(Engine::Cdcl).on_progress(fail_once);
    let mut solver = builder.read_dimacs(pigeons(14).as_bytes()).unwrap();
    let Outcome::Unknown(fault @ Stop::Fault(_)) = solver.check() else { panic!("no fault") };
    assert_eq!(fault.to_string(), "a fault in Tertium: one of the search's threads failed");
    assert!(solver.check_assuming([solver.formula("1 15").unwrap()]).unwrap().is_unsat());
}

#[test]
fn limits_stop_all_the_threads() {
    let builder = Solver::builder().threads(2).engine(Engine::Cdcl);
    let check = |builder: tertium::SolverBuilder| {
        builder.read_dimacs(pigeons(14).as_bytes()).unwrap().check()
    };
    assert_eq!(check(builder.clone().conflict_limit(6000)), Outcome::Unknown(Stop::ConflictLimit));
    assert!(matches!(check(builder.threads(5000)), Outcome::Unknown(Stop::TooLarge(_))));
}
