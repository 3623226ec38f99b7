//! The three numberings of variables, and the way between them.
//!
//! The caller has its own. The engine's *internal* variables are renumbered as some go and helpers come.
//! Between the two, every variable has a *name* that never changes, which proofs and removed clauses use.
//! The caller's numbers and the names agree for all variables that came before the first helper.

use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};

use super::store::Trail;
use super::table::{Renumbering, VarMap};

/// Where a named variable is now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Internal(Var),
    Fixed(bool),
    /// It is this entry of `Names::removals`.
    Removed(u32),
}

/// A variable that was taken out of the problem, with the clauses that give it its value.
#[derive(Clone, Copy, Debug)]
struct Removal {
    name: Var,
    /// Its clauses in `Names::shelved`; they start where those of the removal before it end.
    end: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    name_of_callers: VarMap<Var>,
    name_of_internal: VarMap<Var>,
    places: VarMap<Place>,
    removals: Vec<Removal>,
    /// In names. Each clause starts with its removed variable.
    shelved: Cnf,
    /// The value of each name in the last model, or for good if it is fixed.
    values: VarMap<bool>,
    /// While the three numberings are the same, how many variables there are. The tables are empty then.
    common_count: usize,
    has_diverged: bool,
}

impl Names {
    /// Whether the three numberings are all the same.
    #[inline]
    pub(super) fn is_identity(&self) -> bool {
        !self.has_diverged
    }

    pub(super) fn callers_count(&self) -> usize {
        self.common_count + self.name_of_callers.var_count()
    }

    pub(super) fn internal_count(&self) -> usize {
        self.common_count + self.name_of_internal.var_count()
    }

    /// Fills the tables in, before the numberings first differ.
    fn diverge(&mut self) {
        self.has_diverged = true;
        let count = std::mem::take(&mut self.common_count);
        self.ensure_callers(count);
    }

    pub(super) fn memory(&self) -> usize {
        16 * self.places.var_count() + 4 * (self.shelved.literal_count() + self.shelved.len())
    }

    pub(super) fn ensure_callers(&mut self, count: usize) {
        if self.is_identity() {
            self.common_count = self.common_count.max(count);
        }
        let Some(new @ 1..) = count.checked_sub(self.callers_count()) else { return };
        let names = Var::first(self.places.var_count() + new).skip(self.places.var_count());
        let internals = Var::first(self.internal_count() + new).skip(self.internal_count());
        self.name_of_callers.extend(names.clone());
        self.name_of_internal.extend(names);
        self.places.extend(internals.map(Place::Internal));
    }

    /// Helpers leave most names to the caller.
    pub(super) fn has_room_for_helper(&self) -> bool {
        self.common_count + self.places.var_count() < Var::LIMIT / 2
    }

    /// A new internal variable that the caller never sees.
    pub(super) fn add_helper(&mut self) -> Var {
        self.diverge();
        let (name, internal) = (Var::new(self.places.var_count()), Var::new(self.internal_count()));
        self.places.push(Place::Internal(internal));
        self.name_of_internal.push(name);
        internal
    }

    #[inline]
    pub(super) fn of_callers(&self, lit: Lit) -> Lit {
        if self.is_identity() {
            lit
        } else {
            self.name_of_callers[lit.var()].lit(lit.is_positive())
        }
    }

    pub(super) fn of_internal(&self, lit: Lit) -> Lit {
        if self.is_identity() {
            lit
        } else {
            self.name_of_internal[lit.var()].lit(lit.is_positive())
        }
    }

    /// The caller's literal for an internal one, unless it is a helper.
    pub(super) fn callers_literal(&self, internal: Lit) -> Option<Lit> {
        if self.is_identity() {
            return Some(internal);
        }
        let name = self.name_of_internal[internal.var()];
        let names = self.name_of_callers.items();
        let index = match names.get(name.index()) {
            Some(&same) if same == name => name.index(),
            _ => names.binary_search(&name).ok()?,
        };
        Some(Var::new(index).lit(internal.is_positive()))
    }

    #[inline]
    pub(super) fn place(&self, name: Var) -> Place {
        if self.is_identity() { Place::Internal(name) } else { self.places[name] }
    }

    /// Takes the internal variable `var` out. `clauses` must force any value that the others need of it.
    pub(super) fn shelve<'a>(&mut self, var: Var, clauses: impl Iterator<Item = &'a [Lit]>) {
        self.diverge();
        let mut named = Vec::new();
        for clause in clauses {
            named.clear();
            named.extend(clause.iter().map(|&lit| self.of_internal(lit)));
            let pivot =
                clause.iter().position(|lit| lit.var() == var).expect("the clause names it");
            named.swap(0, pivot);
            self.shelved.add_clause(&named);
        }
        let name = self.name_of_internal[var];
        self.places[name] = Place::Removed(self.removals.len() as u32);
        self.removals.push(Removal { name, end: self.shelved.len() as u32 });
    }

    fn shelved_clauses(&self, removal: usize) -> impl Iterator<Item = &[Lit]> {
        let start = removal.checked_sub(1).map_or(0, |before| self.removals[before].end);
        (start..self.removals[removal].end).map(|index| self.shelved.clause(index as usize))
    }

    /// Brings a removed variable back, and every removed one that its clauses lead to. Returns how many
    /// came back, and adds their clauses, in names, to `clauses`.
    pub(super) fn restore(&mut self, name: Var, clauses: &mut Cnf) -> usize {
        let (mut wanted, before) = (vec![name], self.internal_count());
        while let Some(name) = wanted.pop() {
            let Place::Removed(removal) = self.places[name] else { continue };
            self.places[name] = Place::Internal(Var::new(self.internal_count()));
            self.name_of_internal.push(name);
            for clause in self.shelved_clauses(removal as usize) {
                clauses.add_clause(clause);
                wanted.extend(clause[1..].iter().map(|lit| lit.var()));
            }
        }
        self.internal_count() - before
    }

    /// Follows a renumbering that drops the removed variables and those of `fixed`.
    pub(super) fn renumber(&mut self, renumbering: &Renumbering, fixed: &[Lit]) {
        self.diverge();
        self.values.resize(self.places.var_count(), false);
        for lit in fixed {
            let name = self.name_of_internal[lit.var()];
            self.places[name] = Place::Fixed(lit.is_positive());
            self.values[name] = lit.is_positive();
        }
        self.name_of_internal.renumber(renumbering);
        for internal in Var::first(self.internal_count()) {
            self.places[self.name_of_internal[internal]] = Place::Internal(internal);
        }
    }

    /// The caller's literals that were fixed and dropped.
    pub(super) fn dropped_units(&self) -> impl Iterator<Item = Lit> {
        Var::first(self.name_of_callers.var_count()).filter_map(|var| {
            match self.places[self.name_of_callers[var]] {
                Place::Fixed(value) => Some(var.lit(value)),
                _ => None,
            }
        })
    }

    /// Extends a complete trail to all the caller's variables.
    pub(super) fn read_model(&mut self, trail: &Trail, model: &mut Assignment) {
        let mut values: Vec<bool> = std::mem::take(model).into();
        values.clear();
        let internal_values =
            Var::first(self.internal_count()).map(|var| trail.is_true(var.positive()));
        if self.is_identity() {
            values.extend(internal_values);
        } else {
            self.values.resize(self.places.var_count(), false);
            for (&name, value) in self.name_of_internal.items().iter().zip(internal_values) {
                self.values[name] = value;
            }
            self.give_removed_their_values();
            values.extend(self.name_of_callers.items().iter().map(|&name| self.values[name]));
        }
        *model = values.into();
    }

    /// Newest first, since a removal's clauses name only variables that were still there.
    fn give_removed_their_values(&mut self) {
        for (index, &Removal { name, .. }) in self.removals.iter().enumerate().rev() {
            if self.places[name] == Place::Removed(index as u32) {
                let is_false = |lit: &Lit| self.values[lit.var()] != lit.is_positive();
                let needs_true =
                    |clause: &[Lit]| clause[0].is_positive() && clause[1..].iter().all(is_false);
                let value = self.shelved_clauses(index).any(needs_true);
                self.values[name] = value;
            }
        }
    }
}
