//! Every linear row that the relaxation may use, exactly and in floating point.

use tertium_cnf::Lit;

use crate::network::Network;
use crate::row::Row;
use crate::state::{Fact, State, View};

#[derive(Clone, Debug, Default)]
pub(super) struct Pool {
    pub(super) columns: Vec<Column>,
    pub(super) lines: Vec<Line>,
    /// By variable.
    places: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    pub(super) view: View,
    /// What 1 in the simplex is worth.
    pub(super) unit: f64,
    /// Whether it is whole as soon as the others are.
    pub(super) is_sum: bool,
}

/// A sum of columns, within limits.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub(super) terms: Vec<(i128, usize)>,
    pub(super) limits: Limits,
    /// The terms in the simplex's units, which are the exact ones times `scale`.
    pub(super) scaled: Vec<(usize, f64)>,
    pub(super) scale: f64,
    /// As [`Row::magnitude`].
    pub(super) magnitude: f64,
    /// What the terms cannot be below, nor above.
    range: [f64; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Limits {
    Zero,
    /// The bounds of a variable that equals the sum, and is not a column.
    Of(View),
    AtMost(i128, Option<Lit>),
}

impl Pool {
    pub(super) fn new(network: &Network, implied: &[Row], objective: Option<View>) -> Self {
        let state = &network.state;
        let mut pool = Self { places: vec![None; state.variable_count()], ..Self::default() };
        objective.inspect(|&view| _ = pool.column_for(view, network));
        let mut add_row = |terms: &[(i128, View)], bound, condition: Option<Lit>| {
            if !condition.is_some_and(|lit| state.is_true_for_good(!lit)) {
                pool.add(terms, Limits::AtMost(bound, condition), network);
            }
        };
        for edge in state.edges.iter().step_by(2) {
            add_row(&[(1, edge.from), (-1, edge.to)], -edge.gap, edge.condition);
        }
        for row in implied {
            let condition = row.premises.first().and_then(|fact| fact.as_literal());
            add_row(&row.terms, row.bound, condition);
        }
        // Later sums may have earlier ones among their terms.
        for (sum, terms) in network.sums.iter().rev() {
            match pool.places[sum.variable()] {
                Some(_) => pool.add(&[&terms[..], &[(-1, *sum)]].concat(), Limits::Zero, network),
                None => pool.add(terms, Limits::Of(*sum), network),
            }
        }
        pool.scale();
        pool
    }

    fn column_for(&mut self, view: View, network: &Network) -> usize {
        *self.places[view.variable()].get_or_insert_with(|| {
            self.columns.push(Column {
                view: view.unsigned(),
                unit: 1.0,
                is_sum: network.is_sum(view),
            });
            self.columns.len() - 1
        })
    }

    fn add(&mut self, terms: &[(i128, View)], limits: Limits, network: &Network) {
        let (state, row) = (&network.state, Row::new(terms.iter().copied(), 0));
        let least = |sign| {
            row.terms.iter().map(move |&(factor, view)| factor * state.base(view.signed_as(sign)))
        };
        let range = [least(1).sum::<i128>() as f64, -least(-1).sum::<i128>() as f64];
        let limit = if let Limits::AtMost(bound, _) = limits { bound.abs() as f64 } else { 0.0 };
        let terms = terms
            .iter()
            .map(|&(factor, view)| (factor * view.sign(), self.column_for(view, network)));
        let (terms, magnitude) = (terms.collect(), 2.0 * row.magnitude(state) + limit + 1.0);
        self.lines.push(Line { terms, limits, scaled: Vec::new(), scale: 1.0, magnitude, range });
    }

    /// Brings the coefficients near 1, by powers of 2: geometric means in turn, and at last each line's largest.
    fn scale(&mut self) {
        let power_of_two = |value: f64| f64::from_bits(value.to_bits() & 0x7ff << 52);
        let widen = |(least, most): (f64, f64), value: f64| (least.min(value), most.max(value));
        for round in (0..4).rev() {
            let mut extremes = vec![(f64::MAX, 0.0); self.columns.len()];
            for line in &mut self.lines {
                let sizes = line
                    .terms
                    .iter()
                    .map(|&(factor, at)| factor.abs() as f64 * self.columns[at].unit);
                let (least, most) = sizes.fold((f64::MAX, 0.0), widen);
                line.scale =
                    power_of_two(1.0 / if round == 0 { most } else { (least * most).sqrt() });
                for &(factor, at) in &line.terms {
                    extremes[at] = widen(extremes[at], factor.abs() as f64 * line.scale);
                }
            }
            for (column, (least, most)) in self.columns.iter_mut().zip(extremes) {
                if round > 0 && most > 0.0 {
                    column.unit = power_of_two(1.0 / (least * most).sqrt());
                }
            }
        }
        for Line { terms, scaled, scale, .. } in &mut self.lines {
            let term = |&(factor, at): &(i128, usize)| {
                (at, factor as f64 * self.columns[at].unit * *scale)
            };
            *scaled = terms.iter().map(term).collect();
        }
    }

    /// The sum of whole multiples of lines, in exact integers. Whatever the multiples, it is a true row.
    pub(super) fn combine(&self, multiples: &[(i128, usize)], state: &mut State) -> Row {
        let mut factors = vec![0; self.columns.len()];
        let (mut sums, mut bound, mut premises) = (Vec::new(), 0, Vec::new());
        for &(times, line) in multiples {
            let line = &self.lines[line];
            match line.limits {
                Limits::Zero => {}
                Limits::Of(sum) => sums.push((-times, sum)),
                Limits::AtMost(most, condition) if times > 0 && holds(condition, state) => {
                    bound += times * most;
                    premises.extend(condition.map(Fact::True));
                }
                Limits::AtMost(..) => continue,
            }
            line.terms.iter().for_each(|&(factor, column)| factors[column] += times * factor);
            state.ticks += line.terms.len() as u64 / 2;
        }
        let terms =
            factors.into_iter().zip(&self.columns).map(|(factor, column)| (factor, column.view));
        Row { premises, ..Row::new(terms.chain(sums), bound) }
    }
}

fn holds(condition: Option<Lit>, state: &State) -> bool {
    condition.is_none_or(|lit| state.is_true(lit))
}

impl Line {
    /// Its limits now, in the simplex's units.
    #[inline]
    pub(super) fn bounds(&self, state: &State) -> [f64; 2] {
        let bounds = match self.limits {
            Limits::Zero => [0.0; 2],
            Limits::Of(sum) => [state.lower(sum) as f64, state.upper(sum) as f64],
            Limits::AtMost(most, condition) if holds(condition, state) => {
                [self.range[0].min(most as f64), most as f64]
            }
            Limits::AtMost(..) => self.range,
        };
        bounds.map(|bound| bound * self.scale)
    }
}
