//! What the equations say together, in whole numbers.
//!
//! Each equation defines one of its variables by the others, after a change of variables in the manner of Euclid if
//! none has the coefficient 1 (Griggio, 2012). With all definitions put in, every variable and every sum is a
//! constant plus multiples of free integers. That shows its remainder, and which sums are the same.
//!
//! At the root this is presolve, and what it finds is kept. It also runs during a hard search, for the equations
//! that hold only under assumptions or decisions.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_engine::numbers::gcd;

use crate::constraints::Congruence;
use crate::network::Network;
use crate::state::{Fact, Int, Outcome, State, View};

/// An equation whose numbers grow beyond this is left out.
const LARGEST_COEFFICIENT: u128 = 1 << 100;
/// The most work for one run.
const MOST_TICKS: u64 = 500_000;

/// What has been posted so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Equations {
    moduli: FxHashMap<View, i128>,
    links: FxHashSet<[View; 2]>,
}

/// A variable, or one that a change of variables has brought in.
type Symbol = usize;

/// A sum of symbols, which rests on some of the elimination's facts.
#[derive(Clone, Debug, Default)]
struct Form {
    terms: Vec<(i128, Symbol)>,
    constant: i128,
    sources: Vec<u32>,
}

impl Form {
    fn new(terms: impl IntoIterator<Item = (i128, View)>, constant: i128) -> Self {
        let terms = terms.into_iter().map(|(factor, view)| (factor * view.sign(), view.variable()));
        Self { terms: terms.collect(), constant, sources: Vec::new() }
    }
}

struct Elimination<'a> {
    state: &'a mut State,
    /// By symbol: when it was defined, and as what. A definition has only symbols that were free at the time.
    definitions: Vec<Option<(usize, Form)>>,
    order: Vec<Symbol>,
    facts: Vec<Fact>,
    last_tick: u64,
}

impl Equations {
    pub(crate) fn propagate(&mut self, network: &mut Network) -> Outcome {
        let Network { state, sums, .. } = network;
        let (count, last_tick) = (state.variable_count(), state.ticks + MOST_TICKS);
        state.ticks += (count + state.edges.len()) as u64;
        let (equalities, mut fixed) = (equal_pairs(state), Vec::new());
        fixed.extend((0..count).map(View::of_variable).filter(|&view| state.width(view) == 0));
        // Taken in the order in which they came to hold, the equations clash without the later decisions.
        let moment = |view: View| (state.last_step(view) as u32).wrapping_add(1);
        fixed.sort_by_key(|&view| moment(view).max(moment(-view)));

        let (definitions, order, facts) = (vec![None; count], Vec::new(), Vec::new());
        let mut elimination = Elimination { state, definitions, order, facts, last_tick };
        for (sum, terms) in sums.iter() {
            if let Some(form) = elimination.reduce(&Form::new(terms.iter().copied(), 0)) {
                elimination.define(sum.variable(), form);
            }
        }
        for (form, facts) in equalities {
            elimination.equate_to_zero(form, facts)?;
        }
        for view in fixed {
            let form = Form::new([(1, view)], -elimination.state.lower(view));
            let facts = [elimination.state.floor(view), elimination.state.ceiling(view)];
            elimination.equate_to_zero(form, facts)?;
        }
        let forms = elimination.finish(count);
        let facts = elimination.facts;
        self.conclude(network, forms, &facts)
    }

    fn conclude(
        &mut self,
        network: &mut Network,
        forms: Vec<(View, Form)>,
        facts: &[Fact],
    ) -> Outcome {
        let mut seen: FxHashMap<Vec<(i128, Symbol)>, Int> = FxHashMap::default();
        for (view, mut form) in forms {
            let premises =
                || form.sources.iter().map(|&source| facts[source as usize]).collect::<Vec<_>>();
            let modulus = gcd(form.terms.iter().map(|term| term.0));
            let congruence = Congruence { view, residue: form.constant, modulus };
            if modulus == 0 {
                network.state.infer(Int::from(view).at_least(form.constant), &premises())?;
                network.state.infer(Int::from(view).at_most(form.constant), &premises())?;
                continue;
            } else if modulus > 1 && !network.state.is_at_root() {
                congruence.round(&mut network.state, &premises())?;
            } else if modulus > 1 && self.moduli.insert(view, modulus) != Some(modulus) {
                network.post(congruence);
            }
            if network.state.is_at_root() {
                let sign = form.terms[0].0.signum();
                form.terms.iter_mut().for_each(|term| term.0 *= sign);
                let int = Int { view: view.signed_as(sign), offset: -sign * form.constant };
                match seen.entry(form.terms) {
                    Entry::Occupied(twin) => self.link(network, *twin.get(), int),
                    Entry::Vacant(place) => drop(place.insert(int)),
                }
            }
        }
        Ok(())
    }

    /// Makes two integers equal. Between plain variables, the equations see to that themselves.
    fn link(&mut self, network: &mut Network, earlier: Int, later: Int) {
        if (network.is_sum(earlier.view) || network.is_sum(later.view))
            && self.links.insert([earlier.view.unsigned(), later.view.unsigned()])
        {
            network.order(earlier, later, None);
            network.order(later, earlier, None);
        }
    }
}

/// The equations that two opposite edges make, with their conditions.
fn equal_pairs(state: &State) -> Vec<(Form, Vec<Fact>)> {
    let (mut seen, mut pairs) = (FxHashMap::default(), Vec::new());
    for edge in &state.edges {
        if edge.condition.is_none_or(|lit| state.is_true(lit)) {
            // Of an edge and its mirror image, one is enough.
            let is_upright = !edge.from.min(edge.to).is_negated();
            if is_upright && let Some(&opposite) = seen.get(&(edge.to, edge.from, -edge.gap)) {
                let conditions = [edge.condition, opposite].into_iter().flatten().map(Fact::True);
                pairs.push((
                    Form::new([(1, edge.from), (-1, edge.to)], edge.gap),
                    conditions.collect(),
                ));
            } else if is_upright {
                seen.insert((edge.from, edge.to, edge.gap), edge.condition);
            }
        }
    }
    pairs
}

impl Elimination<'_> {
    fn define(&mut self, symbol: Symbol, form: Form) {
        self.definitions[symbol] = Some((self.order.len(), form));
        self.order.push(symbol);
    }

    /// The form in free symbols, unless that takes too long or its numbers grow too large.
    fn reduce(&mut self, form: &Form) -> Option<Form> {
        let rank = |symbol: Symbol| self.definitions[symbol].as_ref().map_or(usize::MAX, |it| it.0);
        let add_product = |total: &mut i128, left: i128, right: i128| {
            *total = total.checked_add(left.checked_mul(right)?)?;
            (total.unsigned_abs() <= LARGEST_COEFFICIENT).then_some(())
        };
        // The earliest definition goes in first, so that none has to twice.
        let mut pending: BTreeMap<(usize, Symbol), i128> = BTreeMap::new();
        let mut reduced = Form::default();
        let mut next = Some((1, form));
        while let Some((times, form)) = next.take() {
            self.state.ticks += 2 + 3 * form.terms.len() as u64 + form.sources.len() as u64 / 4;
            if self.state.ticks > self.last_tick {
                return None;
            }
            for &(factor, symbol) in &form.terms {
                add_product(pending.entry((rank(symbol), symbol)).or_default(), times, factor)?;
            }
            add_product(&mut reduced.constant, times, form.constant)?;
            reduced.sources.extend(&form.sources);
            while next.is_none()
                && let Some(((_, symbol), factor)) = pending.pop_first()
            {
                match &self.definitions[symbol] {
                    _ if factor == 0 => {}
                    Some((_, definition)) => next = Some((factor, definition)),
                    None => reduced.terms.push((factor, symbol)),
                }
            }
        }
        reduced.sources.sort_unstable();
        reduced.sources.dedup();
        Some(reduced)
    }

    fn equate_to_zero(&mut self, mut form: Form, facts: impl IntoIterator<Item = Fact>) -> Outcome {
        if !self.state.is_at_root() {
            let first = self.facts.len() as u32;
            self.facts.extend(facts);
            form.sources.extend(first..self.facts.len() as u32);
        }
        while let Some(mut reduced) = self.reduce(&form) {
            let divisor = gcd(reduced.terms.iter().map(|term| term.0));
            if reduced.constant.checked_rem(divisor).unwrap_or(reduced.constant) != 0 {
                let facts = reduced.sources.iter().map(|&source| self.facts[source as usize]);
                return self.state.fail(&facts.collect::<Vec<_>>());
            }
            // The widest variable is the likeliest to be a mere name for the others.
            let width = |symbol: Symbol| match symbol < self.state.variable_count() {
                true => self.state.width(View::of_variable(symbol)),
                false => i128::MAX,
            };
            let pivot = reduced.terms.iter().min_by_key(|term| (term.0.abs(), -width(term.1)));
            let Some(&(lead, pivot)) = pivot else { break };
            let others = reduced.terms.iter().filter(|term| term.1 != pivot);
            let mut terms: Vec<_> =
                others.map(|&(factor, symbol)| (-factor / lead, symbol)).collect();
            if lead.abs() == divisor {
                self.define(pivot, Form { terms, constant: -reduced.constant / lead, ..reduced });
                break;
            }
            // This leaves each other coefficient of the equation at its remainder by the least.
            terms.push((1, self.definitions.len()));
            self.definitions.push(None);
            self.define(pivot, Form { terms, ..Form::default() });
            std::mem::swap(&mut form, &mut reduced);
        }
        Ok(())
    }

    /// The form of each variable that is not fixed, as far as the work allows.
    fn finish(&mut self, count: usize) -> Vec<(View, Form)> {
        let mut forms = Vec::new();
        for rank in (0..self.order.len()).rev() {
            let symbol = self.order[rank];
            if let Some(form) = self.reduce(&Form { terms: vec![(1, symbol)], ..Form::default() }) {
                forms.extend((symbol < count).then(|| (View::of_variable(symbol), form.clone())));
                self.definitions[symbol] = Some((rank, form));
            }
        }
        let free = (0..count).filter(|&symbol| self.definitions[symbol].is_none());
        forms.extend(free.map(View::of_variable).map(|view| (view, Form::new([(1, view)], 0))));
        forms.retain(|&(view, _)| self.state.width(view) > 0);
        forms.sort_by_key(|form| form.0);
        forms
    }
}
