//! Splits what is left of a component into parts that share no variable.
//!
//! A component lists its own clauses, so a split takes time in its size and never meets a clause that an
//! earlier decision satisfied.

use std::cmp::Reverse;

use tertium_cnf::{ClauseSink, Cnf, Lit, Var};

use super::remainder::Remainder;
use crate::solver::Solver;

/// Open variables with the clauses that connect them, each in rising order.
#[derive(Default)]
pub(super) struct Component {
    pub(super) vars: Vec<Var>,
    /// Clauses given with two literals. After propagation, such a clause is true or untouched.
    pub(super) pairs: Vec<[Lit; 2]>,
    pub(super) longer: Vec<u32>,
    /// The clauses that lost a literal, then the variables. The other clauses follow from the variables.
    pub(super) key: Vec<u8>,
    /// One more than the last number in `key`.
    key_base: u32,
}

impl Component {
    pub(super) fn size(&self) -> usize {
        self.vars.len() + 2 * self.pairs.len() + self.longer.len()
    }

    /// Writes the gap to the number before, which is never 0, in groups of seven bits.
    #[inline]
    fn extend_key(&mut self, number: u32) {
        let mut gap: u32 = number + 1 - std::mem::replace(&mut self.key_base, number + 1);
        while gap >= 0x80 {
            self.key.push(gap as u8 | 0x80);
            gap >>= 7;
        }
        self.key.push(gap as u8);
    }
}

/// A variable's place in a union-find that relabels the smaller set, so that a find is one load.
#[derive(Clone, Copy)]
struct Member {
    leader: Var,
    next_in_set: Var,
    /// Of a leader: the size of its set, and later the place of its part.
    size_or_part: u32,
    frequency: u32,
}

pub(super) struct Splitter {
    longer: Cnf,
    members: Vec<Member>,
    remainder: Remainder,
    spare: Vec<Component>,
}

impl Splitter {
    /// Also gives the whole of `cnf` as a component.
    pub(super) fn new(cnf: &Cnf) -> (Self, Component) {
        let mut whole =
            Component { vars: Var::first(cnf.var_count()).collect(), ..Component::default() };
        let mut longer = Cnf::new();
        for clause in cnf.clauses() {
            match *clause {
                [] | [_] => {}
                [first, second] => whole.pairs.push([first, second]),
                _ => longer.add_clause(clause),
            }
        }
        whole.longer.extend(0..longer.len() as u32);
        let splitter = Self {
            members: whole.vars.iter().map(|&var| Member::alone(var)).collect(),
            remainder: Remainder::new(cnf.var_count(), &longer),
            longer,
            spare: Vec::new(),
        };
        (splitter, whole)
    }

    /// In how many clauses of its latest component `var` occurs.
    #[inline]
    pub(super) fn frequency(&self, var: Var) -> u32 {
        self.members[var.index()].frequency
    }

    /// The clauses of a component, with their false literals.
    pub(super) fn clauses<'a>(
        &'a self,
        component: &'a Component,
    ) -> impl Iterator<Item = &'a [Lit]> {
        let longer = component.longer.iter().map(|&index| self.longer.clause(index as usize));
        component.pairs.iter().map(|pair| pair.as_slice()).chain(longer)
    }

    /// Pushes the parts of `whole` on `parts`, the smallest last, and its counted variables in no clause on
    /// `free`.
    pub(super) fn split(
        &mut self,
        whole: &Component,
        solver: &Solver,
        is_counted: &[bool],
        parts: &mut Vec<Component>,
        free: &mut Vec<Var>,
    ) {
        self.remainder.take(whole, &self.longer, solver);
        self.remainder.drop_pure_hidden(is_counted);
        self.connect();
        let first: usize = parts.len();
        self.distribute(is_counted, parts, free);
        parts[first..].sort_unstable_by_key(|part| Reverse(part.vars.len()));
    }

    pub(super) fn recycle(&mut self, mut component: Component) {
        // Or else every spare one would in time grow as large as the largest.
        const LARGEST_SPARE: usize = 1 << 12;
        if component.vars.capacity() + component.pairs.capacity() + component.longer.capacity()
            <= LARGEST_SPARE
        {
            component.vars.clear();
            component.pairs.clear();
            component.longer.clear();
            component.key.clear();
            component.key_base = 0;
            self.spare.push(component);
        }
    }

    fn connect(&mut self) {
        let Remainder { vars, pairs, longer, .. } = &self.remainder;
        vars.iter().for_each(|&var| self.members[var.index()] = Member::alone(var));
        pairs.iter().for_each(|pair| join(&mut self.members, pair));
        for clause in longer {
            join(&mut self.members, self.remainder.open_literals(clause));
        }
    }

    fn distribute(&mut self, is_counted: &[bool], parts: &mut Vec<Component>, free: &mut Vec<Var>) {
        let first: usize = parts.len();
        for &var in &self.remainder.vars {
            let member: &mut Member = &mut self.members[var.index()];
            if member.frequency == 0 {
                free.extend(is_counted[var.index()].then_some(var));
            } else if member.leader == var {
                member.size_or_part = parts.len() as u32;
                parts.push(self.spare.pop().unwrap_or_default());
            }
        }
        let part_of =
            |var: Var| self.members[self.members[var.index()].leader.index()].size_or_part as usize;
        if let [only] = &mut parts[first..] {
            only.pairs.extend_from_slice(&self.remainder.pairs);
        } else {
            self.remainder
                .pairs
                .iter()
                .for_each(|&pair| parts[part_of(pair[0].var())].pairs.push(pair));
        }
        for clause in &self.remainder.longer {
            let part: &mut Component =
                &mut parts[part_of(self.remainder.open_literals(clause)[0].var())];
            part.longer.push(clause.index);
            if clause.is_shortened {
                part.extend_key(clause.index);
            }
        }
        for part in &mut parts[first..] {
            part.key.push(0);
            part.key_base = 0;
        }
        for &var in self.remainder.vars.iter().filter(|&&var| self.frequency(var) > 0) {
            let part: &mut Component = &mut parts[part_of(var)];
            part.vars.push(var);
            part.extend_key(var.index() as u32);
        }
    }
}

impl Member {
    fn alone(var: Var) -> Self {
        Self { leader: var, next_in_set: var, size_or_part: 1, frequency: 0 }
    }
}

/// Puts the variables of one clause in one set.
#[inline(always)]
fn join(members: &mut [Member], clause: &[Lit]) {
    let mut leader: Var = members[clause[0].var().index()].leader;
    for lit in clause {
        let member: &mut Member = &mut members[lit.var().index()];
        member.frequency += 1;
        if member.leader != leader {
            let other: Var = member.leader;
            leader = unite(members, leader, other);
        }
    }
}

#[inline]
fn unite(members: &mut [Member], first: Var, second: Var) -> Var {
    let size = |leader: Var| members[leader.index()].size_or_part;
    let (large, small) =
        if size(first) >= size(second) { (first, second) } else { (second, first) };
    members[large.index()].size_or_part += members[small.index()].size_or_part;
    let mut var: Var = small;
    while members[var.index()].leader == small {
        members[var.index()].leader = large;
        var = members[var.index()].next_in_set;
    }
    let after_small: Var = members[small.index()].next_in_set;
    members[small.index()].next_in_set =
        std::mem::replace(&mut members[large.index()].next_in_set, after_small);
    large
}
