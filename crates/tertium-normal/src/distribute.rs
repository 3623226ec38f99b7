//! Equivalent clauses, by distributing disjunctions over conjunctions.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_formula::Formula;
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use crate::clauses::Builder;
use crate::counts::without_counts;
use crate::graph::{Edge, Gate, Graph};

/// How many literals may be written, in the result and on the way to it.
const MOST_LITERALS: u64 = 1 << 25;

/// An equivalent conjunction of clauses, with no repeated literal or clause and no tautology.
///
/// # Errors
/// If the budget runs out, or more than 2<sup>25</sup> literals would have to be written.
pub fn cnf(formula: &Formula, budget: &Budget) -> Result<Formula, Stop> {
    let advice: &str = "Tseitin's transformation gives equisatisfiable clauses of linear size";
    two_level(
        formula,
        false,
        SizeLimit::new(MOST_LITERALS, "literals in an equivalent CNF", advice),
        budget,
    )
}

/// An equivalent disjunction of conjunctions of literals, with no repeat and no contradictory conjunction.
///
/// # Errors
/// If the budget runs out, or more than 2<sup>25</sup> literals would have to be written.
pub fn dnf(formula: &Formula, budget: &Budget) -> Result<Formula, Stop> {
    let advice: &str = "a solver can find or list the models without one";
    two_level(formula, true, SizeLimit::new(MOST_LITERALS, "literals in a DNF", advice), budget)
}

/// A DNF is the negation of the CNF of the negation.
fn two_level(
    formula: &Formula,
    is_dual: bool,
    limit: SizeLimit,
    budget: &Budget,
) -> Result<Formula, Stop> {
    let meter: &mut Meter<'_> = &mut budget.meter();
    let formula: Formula = without_counts(formula, meter)?;
    let mut builder: Builder = Builder::default();
    let graph: Graph<'_> = Graph::new(&formula, is_dual, &mut builder, meter)?;
    distribute(&graph, builder.cnf(), limit, budget)?;
    builder.finish().to_normal_form(is_dual, meter)
}

/// Adds the clauses of a graph's root, and the definitions of its renamed nodes, to `cnf`.
pub(crate) fn distribute(
    graph: &Graph<'_>,
    cnf: &mut Cnf,
    limit: SizeLimit,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut distributor: Distributor<'_> = Distributor {
        graph,
        store: Store::new(cnf.var_count()),
        lists: Vec::new(),
        list_of: vec![0..0; graph.uses.len()],
        work: 0,
        limit,
        budget,
        meter: budget.meter(),
    };
    let mut definitions: Vec<(Option<Lit>, Edge)> = vec![(None, graph.root)];
    for (number, node) in graph.nodes.iter().enumerate() {
        for edge in graph.needed(number) {
            distributor.list_clauses(edge)?;
            definitions.extend(node.name.map(|name| (Some(!name ^ edge.is_negated()), edge)));
        }
    }
    let mut clause: Vec<Lit> = Vec::new();
    for (unless, edge) in definitions {
        for &number in &distributor.lists[distributor.list_of[edge.index()].clone()] {
            clause.clear();
            clause.extend(unless.iter().chain(distributor.store.clauses.clause(number as usize)));
            distributor.meter.spend(1)?;
            cnf.add_clause(&clause);
        }
    }
    Ok(())
}

/// Clauses as sets of literals, each kept once and known by its number.
struct Store {
    clauses: Cnf,
    numbers: HashTable<(u32, u32)>,
    /// For each clause, the last list that it went into.
    listed_in: Vec<u32>,
    /// The clause in the making, and by literal whether it has it.
    draft: Vec<Lit>,
    is_in_draft: Vec<bool>,
}

impl Store {
    fn new(var_count: usize) -> Self {
        let (clauses, numbers, listed_in, draft) = Default::default();
        Self { clauses, numbers, listed_in, draft, is_in_draft: vec![false; 2 * var_count] }
    }

    /// Takes the draft, which may repeat literals. Gives its number, unless it is a tautology.
    fn finish_draft(&mut self) -> Option<u32> {
        self.draft.retain(|lit| !std::mem::replace(&mut self.is_in_draft[lit.index()], true));
        let is_tautology: bool = self.draft.iter().any(|&lit| self.is_in_draft[(!lit).index()]);
        let number: Option<u32> = (!is_tautology).then(|| self.number_of_draft());
        self.draft.drain(..).for_each(|lit| self.is_in_draft[lit.index()] = false);
        number
    }

    fn number_of_draft(&mut self) -> u32 {
        // A sum, so that the order of the literals does not matter; of squares, so that it is not linear.
        let term = |lit: &Lit| (FxBuildHasher.hash_one(lit) as u32 as u64).pow(2) >> 16;
        let digest: u32 = self.draft.iter().map(term).fold(0, u64::wrapping_add) as u32;
        let hash = |&(digest, _): &(u32, u32)| FxBuildHasher.hash_one(digest);
        let is_draft = |&(known_digest, number): &(u32, u32)| {
            known_digest == digest && {
                let clause: &[Lit] = self.clauses.clause(number as usize);
                clause.len() == self.draft.len()
                    && clause.iter().all(|lit| self.is_in_draft[lit.index()])
            }
        };
        let new: (u32, u32) = (digest, self.clauses.len() as u32);
        let (_, number) = *self.numbers.entry(hash(&new), is_draft, hash).or_insert(new).get();
        if number == new.1 {
            self.clauses.add_clause(&self.draft);
            self.listed_in.push(u32::MAX);
        }
        number
    }
}

struct Distributor<'a> {
    graph: &'a Graph<'a>,
    store: Store,
    /// Clause numbers, one list after another.
    lists: Vec<u32>,
    /// By edge.
    list_of: Vec<Range<usize>>,
    work: u64,
    limit: SizeLimit,
    budget: &'a Budget,
    meter: Meter<'a>,
}

impl Distributor<'_> {
    /// Lists the clauses of an edge, whose operands have theirs.
    fn list_clauses(&mut self, edge: Edge) -> Result<(), Stop> {
        let start: usize = self.lists.len();
        let flip: bool = edge.is_negated();
        match &self.graph.nodes[edge.node()].gate {
            Gate::Literal(_) if edge != self.graph.root => {}
            Gate::Literal(_) => self.add_products(edge, &[edge], false)?,
            Gate::And(operands) if flip => self.add_products(edge, operands, true)?,
            Gate::And(operands) => {
                for &operand in operands {
                    self.add_conjunct(edge, operand)?;
                }
            }
            &Gate::Iff([left, right]) => {
                self.add_products(edge, &[!left ^ flip, right], false)?;
                self.add_products(edge, &[!right, left ^ flip], false)?;
            }
        }
        self.list_of[edge.index()] = start..self.lists.len();
        Ok(())
    }

    fn add_conjunct(&mut self, owner: Edge, conjunct: Edge) -> Result<(), Stop> {
        if self.graph.literal(conjunct).is_some() {
            return self.add_products(owner, &[conjunct], false);
        }
        let list: Range<usize> = self.list_of[conjunct.index()].clone();
        self.spend(list.len())?;
        list.for_each(|place| self.add_to_list(owner, self.lists[place]));
        Ok(())
    }

    /// Adds each clause that joins one clause of every disjunct. They are negated first if `flip`.
    fn add_products(&mut self, owner: Edge, disjuncts: &[Edge], flip: bool) -> Result<(), Stop> {
        let disjuncts = || disjuncts.iter().map(|&disjunct| disjunct ^ flip);
        let count = |disjunct: Edge| -> u64 {
            self.graph.literal(disjunct).map_or(self.list_of[disjunct.index()].len() as u64, |_| 1)
        };
        let products: u64 = disjuncts().map(count).fold(1, u64::saturating_mul);
        self.limit.admit(products.saturating_mul(disjuncts().len() as u64))?;
        for product in 0..products {
            // Its digits choose the clauses, the last disjunct's changing fastest.
            let mut place_value: u64 = products;
            for disjunct in disjuncts() {
                if let Some(lit) = self.graph.literal(disjunct) {
                    self.store.draft.push(lit);
                    continue;
                }
                let list: &[u32] = &self.lists[self.list_of[disjunct.index()].clone()];
                place_value /= list.len() as u64;
                let number: u32 = list[(product / place_value % list.len() as u64) as usize];
                self.store.draft.extend(self.store.clauses.clause(number as usize));
            }
            self.spend(self.store.draft.len())?;
            if let Some(number) = self.store.finish_draft() {
                self.add_to_list(owner, number);
            }
        }
        Ok(())
    }

    fn add_to_list(&mut self, owner: Edge, number: u32) {
        let list: u32 = owner.index() as u32;
        if std::mem::replace(&mut self.store.listed_in[number as usize], list) != list {
            self.lists.push(number);
        }
    }

    fn spend(&mut self, literals: usize) -> Result<(), Stop> {
        self.work += literals as u64;
        self.limit.admit(self.work)?;
        self.budget.check_memory(2 * size_of::<Lit>() * self.work as usize)?;
        self.meter.spend(literals as u64 + 1)
    }
}
