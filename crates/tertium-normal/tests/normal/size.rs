use std::time::Duration;

use tertium_formula::{Formula, all_of, any_of, at_least};
use tertium_limits::{Budget, Stop};
use tertium_normal::{Form, cnf, dnf, is_valid_cnf, nnf, rename, rewrite, rewrite_steps, tseitin};

use crate::{FREE, atoms};

#[test]
fn what_blows_up_stops_at_its_limit() {
    let (_, atoms) = atoms(4000);
    let formula = any_of(atoms[..60].chunks(2).map(all_of));
    let stop = cnf(&formula, &FREE).unwrap_err();
    assert!(matches!(stop, Stop::TooLarge(_)) && stop.to_string().contains("Tseitin"));
    assert!(matches!(dnf(&!&formula, &FREE), Err(Stop::TooLarge(_))));
    assert!(matches!(rewrite_steps(&formula, Form::Cnf, &FREE), Err(Stop::TooLarge(_))));
    assert!(rename(&formula, &FREE).unwrap().cnf().len() <= 61);
    assert!(matches!(nnf(&at_least(2000, &atoms), &FREE), Err(Stop::TooLarge(_))));

    let wide = any_of(atoms[1..].iter().cloned().chain([all_of(&atoms)]));
    assert!(matches!(rewrite(&wide, Form::Cnf, &FREE), Err(Stop::TooLarge(_))));
}

#[test]
fn the_budget_is_honoured() {
    let formula: Formula = "p <-> q".parse().unwrap();
    let none = Budget::unlimited().with_timeout(Duration::ZERO);
    let formulas = [nnf, cnf, dnf].map(|convert| convert(&formula, &none).err());
    let clauses = [tseitin, rename].map(|convert| convert(&formula, &none).err());
    assert_eq!((formulas, clauses), ([Some(Stop::Timeout); 3], [Some(Stop::Timeout); 2]));
    assert_eq!(rewrite(&formula, Form::Cnf, &none), Err(Stop::Timeout));
}

#[test]
fn shared_formulas_take_linear_time() {
    let (_, atoms) = atoms(300);
    let grow = |step: fn(Formula, &Formula) -> Formula| atoms.iter().fold(atoms[0].clone(), step);
    for formula in [
        grow(|chain, atom| (&chain ^ atom) ^ (&chain & atom)),
        grow(|chain, atom| (&chain | atom) & (chain | !atom)),
        grow(|chain, atom| chain.iff(atom)),
    ] {
        assert!(Form::Nnf.includes(&nnf(&formula, &FREE).unwrap()));
        assert!(tseitin(&formula, &FREE).unwrap().cnf().len() <= 12 * 300);
        assert!(rename(&formula, &FREE).unwrap().cnf().len() <= 12 * 300);
    }
    let repeats = grow(|chain, atom| &chain & atom & &chain);
    assert_eq!(cnf(&repeats, &FREE).unwrap().operands().len(), 300);
    assert_eq!(is_valid_cnf(&repeats), Some(false));
}

#[test]
fn a_long_left_fold_needs_little_stack() {
    let convert = || {
        let (_, atoms) = atoms(1000);
        let chain =
            atoms.iter().cycle().take(100_000).fold(atoms[0].clone(), |chain, atom| chain | atom);
        assert_eq!(cnf(&!&chain, &FREE).unwrap().operands().len(), 1000);
        assert!(Form::Cnf.includes(&nnf(&!&chain, &FREE).unwrap()));
        assert_eq!(tseitin(&chain, &FREE).unwrap().cnf().len(), 300_001);
        assert_eq!(rename(&chain, &FREE).unwrap().cnf().len(), 1);
        assert_eq!(rewrite(&chain, Form::Cnf, &FREE).unwrap().id(), chain.id());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(convert).unwrap().join().unwrap();
}
