//! Tertium's engine behind IPASIR, the C interface of incremental SAT solvers.
//!
//! `include/ipasir.h` declares and describes the functions. No panic crosses into C: the solver then
//! ignores its input, and [`ipasir_solve`] returns 0.
//!
//! # Safety
//! Each `solver` argument is null, or came from [`ipasir_init`], has not been released, and is in use
//! by no other call.

#![allow(clippy::missing_safety_doc, reason = "all the functions have the crate's one condition")]

mod numbering;
mod solver;

use std::ffi::{c_char, c_int, c_void};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, Ordering};

use tertium_dpll::Status;

use crate::solver::{Learn, Solver, Terminate};

/// Runs `call` on a solver that is in order. Gives the default, 0, in any other case.
unsafe fn with<T: Default>(solver: *mut c_void, call: impl FnOnce(&mut Solver) -> T) -> T {
    debug_assert!(solver.cast::<Solver>().is_aligned());
    // SAFETY: by the crate's condition, the pointer is null or the only way to a live `Solver`.
    let solver: Option<&mut Solver> = unsafe { solver.cast::<Solver>().as_mut() };
    let Some(solver) = solver.filter(|solver| !solver.is_broken) else { return T::default() };
    panic::catch_unwind(AssertUnwindSafe(|| call(solver))).unwrap_or_else(|_| {
        solver.is_broken = true;
        T::default()
    })
}

/// The library's name and version.
#[unsafe(no_mangle)]
pub extern "C" fn ipasir_signature() -> *const c_char {
    concat!("tertium-", env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A new solver.
#[unsafe(no_mangle)]
pub extern "C" fn ipasir_init() -> *mut c_void {
    Box::into_raw(Box::<Solver>::default()).cast()
}

/// Frees a solver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_release(solver: *mut c_void) {
    if !solver.is_null() {
        // SAFETY: by the crate's condition, this is the box of `ipasir_init`, which nobody else holds.
        drop(unsafe { Box::from_raw(solver.cast::<Solver>()) });
    }
}

/// Adds a literal to the open clause, or ends it with 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_add(solver: *mut c_void, lit_or_zero: i32) {
    // SAFETY: the crate's condition.
    unsafe { with(solver, |solver| solver.add(lit_or_zero)) }
}

/// Makes a literal true for the next search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_assume(solver: *mut c_void, lit: i32) {
    // SAFETY: the crate's condition.
    unsafe { with(solver, |solver| solver.assume(lit)) }
}

/// Searches, and returns 10 for a model, 20 for none, and 0 if it was ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_solve(solver: *mut c_void) -> c_int {
    let solve = |solver: &mut Solver| match solver.solve() {
        Status::Sat => 10,
        Status::Unsat => 20,
        Status::Unknown(_) => 0,
    };
    // SAFETY: the crate's condition.
    unsafe { with(solver, solve) }
}

/// `lit` or its complement, whichever is true in the model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_val(solver: *mut c_void, lit: i32) -> i32 {
    let value = |solver: &mut Solver| {
        solver.value(lit).map_or(0, |is_true| if is_true { lit } else { lit.wrapping_neg() })
    };
    // SAFETY: the crate's condition.
    unsafe { with(solver, value) }
}

/// Whether the refutation used the assumption `lit`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_failed(solver: *mut c_void, lit: i32) -> c_int {
    // SAFETY: the crate's condition.
    unsafe { with(solver, |solver| solver.has_failed(lit).into()) }
}

/// Sets or removes the callback that ends a search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_set_terminate(
    solver: *mut c_void,
    data: *mut c_void,
    terminate: Option<extern "C" fn(*mut c_void) -> c_int>,
) {
    // A budget may be shared among threads, but this one is asked on the caller's alone.
    let data = AtomicPtr::new(data);
    let terminate = terminate
        .map(|call| -> Terminate { Arc::new(move || call(data.load(Ordering::Relaxed)) != 0) });
    // SAFETY: the crate's condition.
    unsafe { with(solver, |solver| solver.terminate = terminate) }
}

/// Sets or removes the callback that takes learned clauses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ipasir_set_learn(
    solver: *mut c_void,
    data: *mut c_void,
    max_length: c_int,
    learn: Option<extern "C" fn(*mut c_void, *mut i32)>,
) {
    let learn =
        learn.map(|call| -> Learn { Box::new(move |clause| call(data, clause.as_mut_ptr())) });
    // SAFETY: the crate's condition.
    unsafe { with(solver, |solver| solver.set_learn(max_length.try_into().unwrap_or(0), learn)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_stays_inside_and_ends_all_answers() {
        let solver = ipasir_init();
        // SAFETY: the solver is used here alone, and released last.
        unsafe {
            assert_eq!(ipasir_solve(solver), 10);
            assert_eq!(with::<c_int>(solver, |_| panic!("out of order")), 0);
            assert_eq!(ipasir_solve(solver), 0);
            ipasir_release(solver);
        }
    }
}
