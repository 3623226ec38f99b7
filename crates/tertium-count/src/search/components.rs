//! Splits what is left of a component into parts that share no variable.
//!
//! A component lists its own clauses, so a split takes time in its size and never meets a clause that an
//! earlier decision satisfied.

use std::cmp::Reverse;

use tertium_cnf::{ClauseSink, Cnf, Lit, Var};

use crate::solver::Solver;

/// Open variables with the clauses that connect them, each in rising order.
#[derive(Default)]
pub(super) struct Component {
    pub(super) vars: Vec<Var>,
    /// Clauses given with two literals. After propagation, such a clause is true or untouched.
    pairs: Vec<[Lit; 2]>,
    longer: Vec<u32>,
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

struct LiveClause {
    index: u32,
    var: Var,
    is_shortened: bool,
}

pub(super) struct Splitter {
    longer: Cnf,
    members: Vec<Member>,
    live_vars: Vec<Var>,
    live_pairs: Vec<[Lit; 2]>,
    live_longer: Vec<LiveClause>,
    open_vars: Vec<Var>,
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
            open_vars: vec![Var::new(0); longer.clauses().map(<[Lit]>::len).max().unwrap_or(0)],
            longer,
            live_vars: Vec::new(),
            live_pairs: Vec::new(),
            live_longer: Vec::new(),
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

    /// Pushes the parts of `whole` on `parts`, the smallest last, and its variables in no clause on `free`.
    pub(super) fn split(
        &mut self,
        whole: &Component,
        solver: &Solver,
        parts: &mut Vec<Component>,
        free: &mut Vec<Var>,
    ) {
        self.live_vars.clear();
        self.live_vars.extend(whole.vars.iter().filter(|&&var| solver.is_open(var)));
        self.live_vars.iter().for_each(|&var| self.members[var.index()] = Member::alone(var));
        self.join_pairs(&whole.pairs, solver);
        self.join_longer(&whole.longer, solver);
        let first: usize = parts.len();
        self.distribute(parts, free);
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

    fn join_pairs(&mut self, pairs: &[[Lit; 2]], solver: &Solver) {
        self.live_pairs.clear();
        self.live_pairs.extend_from_slice(pairs);
        let mut count: usize = 0;
        for &pair in pairs {
            self.live_pairs[count] = pair;
            count += usize::from(!solver.is_true(pair[0]) & !solver.is_true(pair[1]));
        }
        self.live_pairs.truncate(count);
        for &[first, second] in &self.live_pairs {
            join(&mut self.members, &[first.var(), second.var()]);
        }
    }

    fn join_longer(&mut self, indices: &[u32], solver: &Solver) {
        self.live_longer.clear();
        for &index in indices {
            let clause: &[Lit] = self.longer.clause(index as usize);
            // No early exit: the branch would cost more than the loads that it saves.
            let (mut count, mut is_true): (usize, bool) = (0, false);
            for &lit in clause {
                self.open_vars[count] = lit.var();
                count += usize::from(!solver.is_false(lit));
                is_true |= solver.is_true(lit);
            }
            if !is_true {
                join(&mut self.members, &self.open_vars[..count]);
                self.live_longer.push(LiveClause {
                    index,
                    var: self.open_vars[0],
                    is_shortened: count < clause.len(),
                });
            }
        }
    }

    fn distribute(&mut self, parts: &mut Vec<Component>, free: &mut Vec<Var>) {
        let first: usize = parts.len();
        for &var in &self.live_vars {
            let member: &mut Member = &mut self.members[var.index()];
            if member.frequency == 0 {
                free.push(var);
            } else if member.leader == var {
                member.size_or_part = parts.len() as u32;
                parts.push(self.spare.pop().unwrap_or_default());
            }
        }
        let part_of =
            |var: Var| self.members[self.members[var.index()].leader.index()].size_or_part as usize;
        if let [only] = &mut parts[first..] {
            only.pairs.extend_from_slice(&self.live_pairs);
        } else {
            self.live_pairs.iter().for_each(|&pair| parts[part_of(pair[0].var())].pairs.push(pair));
        }
        for clause in &self.live_longer {
            let part: &mut Component = &mut parts[part_of(clause.var)];
            part.longer.push(clause.index);
            if clause.is_shortened {
                part.extend_key(clause.index);
            }
        }
        for part in &mut parts[first..] {
            part.key.push(0);
            part.key_base = 0;
        }
        for &var in self.live_vars.iter().filter(|&&var| self.frequency(var) > 0) {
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
fn join(members: &mut [Member], vars: &[Var]) {
    let mut leader: Var = members[vars[0].index()].leader;
    for var in vars {
        let member: &mut Member = &mut members[var.index()];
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
