//! Tableaux that are no proofs.

use tertium_tableau::{Calculus, Closure, Flaw, Next, Rule, Signed, Tableau, check_refutation};

use crate::random::Generator;
use crate::{FREE, root_of, tableau_of};

#[test]
fn each_kind_of_flaw_is_named() {
    let (problem, proof) = tableau_of("p | q; !p; !q", Calculus::Unsigned);
    let root = root_of(&problem);
    let flaw = |damage: &dyn Fn(&mut Tableau)| {
        let mut tableau = proof.clone();
        damage(&mut tableau);
        check_refutation(&tableau, &root).err()
    };
    let split = |children: &[usize]| Next::Expanded {
        rule: Rule::Beta,
        premises: vec![0],
        children: children.into(),
    };
    assert_eq!(flaw(&|tableau| tableau.nodes[0].next = split(&[1, 2])), None);
    assert_eq!(check_refutation(&proof, &root[1..]), Err(Flaw::WrongRoot));
    assert_eq!(flaw(&|tableau| tableau.nodes.clear()), Some(Flaw::NotATree(0)));
    assert_eq!(flaw(&|tableau| tableau.nodes[0].next = split(&[1, 9])), Some(Flaw::NotATree(9)));
    assert_eq!(flaw(&|tableau| tableau.nodes[0].next = split(&[1])), Some(Flaw::WrongExpansion(0)));
    assert_eq!(flaw(&|tableau| tableau.nodes[0].next = split(&[])), Some(Flaw::WrongExpansion(0)));
    assert_eq!(flaw(&|tableau| tableau.nodes[1].next = split(&[1, 2])), Some(Flaw::NotATree(1)));
    assert_eq!(flaw(&|tableau| tableau.nodes[2].next = Next::Unfinished), Some(Flaw::NotClosed(2)));
    assert_eq!(
        flaw(&|tableau| tableau.nodes[2].next = tableau.nodes[1].next.clone()),
        Some(Flaw::WrongClosure(2))
    );
}

#[test]
fn no_reason_closes_a_branch_that_has_a_model() {
    for seed in 0..150 {
        let root = [Signed::from(Generator::new(seed).sample(1).formula)];
        let mut tableau = Tableau::until_open(&root, Calculus::Signed, &FREE).unwrap();
        let Some(open) = tableau.nodes.iter().position(|node| matches!(node.next, Next::Open(_)))
        else {
            continue;
        };
        for (one, other) in (0..6).flat_map(|one| (0..6).map(move |other| (one, other))) {
            let contradicted = Closure::Contradicted(one, (other..6).step_by(2).take(2).collect());
            for closure in [
                Closure::Complementary(one, other),
                Closure::Constant(one),
                Closure::EmptySet(one),
                contradicted,
            ] {
                tableau.nodes[open].next = Next::Closed(closure);
                assert_eq!(
                    check_refutation(&tableau, &root),
                    Err(Flaw::WrongClosure(open)),
                    "{root:?}"
                );
            }
        }
    }
}

#[test]
fn a_proof_fails_when_any_of_its_formulas_changes_its_sign() {
    let text = "var x, y: 0..=3; var p, q: bool; x not in {0}; x < 3; x + y = 0 | exactly(1, p, q); p <-> q";
    for calculus in [Calculus::Signed, Calculus::Unsigned] {
        let (problem, proof) = tableau_of(text, calculus);
        assert_eq!(check_refutation(&proof, &root_of(&problem)), Ok(()));
        for (node, place) in proof
            .nodes
            .iter()
            .zip(0..)
            .flat_map(|(own, node)| (0..own.formulas.len()).map(move |n| (node, n)))
        {
            let mut forged = proof.clone();
            forged.nodes[node].formulas[place].sign ^= true;
            assert!(check_refutation(&forged, &root_of(&problem)).is_err());
        }
    }
}
