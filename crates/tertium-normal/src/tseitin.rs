//! Tseitin's transformation.

use std::ops::Not;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tertium_cnf::{ClauseSink, Lit};
use tertium_formula::{Folder, Formula, Top};
use tertium_limits::{Budget, Meter, Stop};

use crate::Clauses;
use crate::clauses::Builder;
use crate::counts::without_counts;

/// Names every compound subformula, and adds clauses that make each name equivalent to what it names.
///
/// Equal subformulas share a name. A formula of size *n* with no counting constraint gives at most
/// 30*n* + 2 symbols, and each of its models extends to exactly one model of the clauses.
///
/// # Errors
/// If the budget runs out, or counting constraints are too large to write out.
pub fn tseitin(formula: &Formula, budget: &Budget) -> Result<Clauses, Stop> {
    let mut meter: Meter<'_> = budget.meter();
    let formula: Formula = without_counts(formula, &mut meter)?;
    let mut namer: Namer = Namer::default();
    let root: Representative = Folder::new().try_fold(&formula, |node, operands| {
        meter.spend(operands.len() as u64 + 1)?;
        Ok::<Representative, Stop>(namer.represent(node, operands))
    })?;
    namer.add_clause([root]);
    Ok(namer.builder.finish())
}

/// What stands for a subformula in the clauses.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Representative {
    Constant(bool),
    Literal(Lit),
}

impl Not for Representative {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Constant(truth) => Self::Constant(!truth),
            Self::Literal(lit) => Self::Literal(!lit),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Connective {
    Not,
    And,
    Or,
    Implies,
    Iff,
    Xor,
}

type Definition = (Connective, SmallVec<[Representative; 2]>);

/// The name of each definition so far.
#[derive(Default)]
struct Names {
    /// For each variable, the first definition in which it is the newest. Most are in no other, and their
    /// places here are still in the cache, as those of a large hash table are not.
    by_newest: Vec<Option<(Definition, Representative)>>,
    others: FxHashMap<Definition, Representative>,
}

impl Names {
    fn get_or_insert_with(
        &mut self,
        definition: Definition,
        name: impl FnOnce() -> Representative,
    ) -> Representative {
        let index = |operand: &Representative| match operand {
            Representative::Constant(_) => 0,
            Representative::Literal(lit) => lit.var().index(),
        };
        let newest: usize = definition.1.iter().map(index).max().unwrap_or(0);
        self.by_newest.resize(self.by_newest.len().max(newest + 1), None);
        match &mut self.by_newest[newest] {
            Some((first, known)) if *first == definition => *known,
            Some(_) => *self.others.entry(definition).or_insert_with(name),
            free => free.insert((definition, name())).1,
        }
    }
}

#[derive(Default)]
struct Namer {
    builder: Builder,
    names: Names,
    clause: Vec<Lit>,
}

impl Namer {
    fn represent(&mut self, node: &Formula, operands: &[Representative]) -> Representative {
        let connective: Connective = match node.top() {
            Top::Constant(truth) => return Representative::Constant(truth),
            Top::Atom(_) | Top::Constraint(_) => {
                return Representative::Literal(self.builder.atom(node));
            }
            Top::Not(_) => Connective::Not,
            Top::And(_) => Connective::And,
            Top::Or(_) => Connective::Or,
            Top::Implies(..) => Connective::Implies,
            Top::Iff(..) => Connective::Iff,
            Top::Xor(..) => Connective::Xor,
            Top::Count(..) => unreachable!("counting constraints were written out"),
        };
        let mut is_new: bool = false;
        let name: Representative =
            self.names.get_or_insert_with((connective, operands.into()), || {
                is_new = true;
                Representative::Literal(self.builder.name(node.clone()))
            });
        if is_new {
            match connective {
                Connective::Not => self.define_conjunction(name, [!operands[0]].into_iter()),
                Connective::And => self.define_conjunction(name, operands.iter().copied()),
                Connective::Or => self.define_conjunction(!name, operands.iter().map(|&one| !one)),
                Connective::Implies => {
                    self.define_conjunction(!name, [operands[0], !operands[1]].into_iter())
                }
                Connective::Iff => self.define_equivalence(name, operands[0], operands[1]),
                Connective::Xor => self.define_equivalence(!name, operands[0], operands[1]),
            }
        }
        name
    }

    fn define_conjunction(
        &mut self,
        name: Representative,
        operands: impl Iterator<Item = Representative> + Clone,
    ) {
        operands.clone().for_each(|operand| self.add_clause([!name, operand]));
        self.add_clause(operands.map(Not::not).chain([name]));
    }

    fn define_equivalence(
        &mut self,
        name: Representative,
        left: Representative,
        right: Representative,
    ) {
        self.add_clause([!name, !left, right]);
        self.add_clause([!name, left, !right]);
        self.add_clause([name, !left, !right]);
        self.add_clause([name, left, right]);
    }

    fn add_clause(&mut self, members: impl IntoIterator<Item = Representative>) {
        self.clause.clear();
        for member in members {
            match member {
                Representative::Constant(true) => return,
                Representative::Constant(false) => {}
                Representative::Literal(lit) => self.clause.push(lit),
            }
        }
        self.builder.cnf().add_clause(&self.clause);
    }
}
