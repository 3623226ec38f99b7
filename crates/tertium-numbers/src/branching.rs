//! From bounds to values, once every literal has one.
//!
//! Often the lower bounds, or the relaxation's solution, meet all the constraints as they are, and no literal has to
//! be made. If not, the variables of the constraints that they break are split one by one.

use tertium_cnf::Lit;

use crate::constraints::{Point, Scope};
use crate::network::Network;
use crate::state::{Conflict, Edge, Fact, State, View};

#[derive(Clone, Debug, Default)]
pub(crate) struct Branching {
    /// Views that the broken constraints want low, each with whether it is a time.
    agenda: Vec<(View, bool)>,
    /// By variable.
    strides: Vec<Stride>,
}

/// How far above its lower bound a variable is split. It doubles with each failure, so that no range is walked.
#[derive(Clone, Copy, Debug, Default)]
struct Stride {
    length: i128,
    last_choice: Option<Lit>,
}

pub(crate) enum Next {
    Accept(Point),
    /// Try the view at this value or below.
    Split(View, i128),
}

impl Branching {
    pub(crate) fn backtrack(&mut self) {
        self.agenda.clear();
    }

    /// `wishes` are values for some views, to try in place of their lower bounds.
    pub(crate) fn next(
        &mut self,
        network: &mut Network,
        wishes: impl Iterator<Item = (View, i128)>,
    ) -> Result<Next, Conflict> {
        self.agenda.retain(|&(view, _)| network.state.width(view) > 0);
        if self.agenda.is_empty() {
            let state = &network.state;
            let lowest =
                (0..state.variable_count()).map(|each| state.lower(View::of_variable(each)));
            let mut point = Point(lowest.collect());
            wishes.for_each(|(view, value)| point.set(state, view, value));
            if self.examine(network, &mut point)? {
                return Ok(Next::Accept(point));
            }
        }
        let state = &mut network.state;
        state.ticks += self.agenda.len() as u64 / 2;
        let urgency = |&&(view, is_timed): &&(View, bool)| {
            (is_timed, if is_timed { state.lower(view) } else { state.width(view) })
        };
        let &(view, _) = self.agenda.iter().min_by_key(urgency).expect("something is broken");
        self.strides.resize(state.variable_count(), Stride::default());
        let Stride { length, last_choice } = &mut self.strides[view.variable()];
        let has_failed = last_choice.is_some_and(|lit| state.is_false(lit));
        *length =
            if has_failed { 2 * *length + 1 } else { *length / 2 }.min((state.width(view) - 1) / 2);
        Ok(Next::Split(view, state.lower(view) + *length))
    }

    /// Hears which literal stands for the last [`Next::Split`].
    pub(crate) fn note_choice(&mut self, view: View, choice: Lit) {
        self.strides[view.variable()].last_choice = Some(choice);
    }

    /// Returns whether the point, perhaps mended, is a model. If not, there is an agenda.
    fn examine(&mut self, network: &mut Network, point: &mut Point) -> Result<bool, Conflict> {
        let (constraints, edges) = broken_at(network, point);
        if constraints.is_empty() && edges.is_empty() {
            return Ok(true);
        }
        for &place in &constraints {
            network.constraints[place].propagator.mend(&network.state, point);
        }
        if matches!(broken_at(network, point), (constraints, edges) if constraints.is_empty() && edges.is_empty())
        {
            return Ok(true);
        }
        let scopes = constraints
            .iter()
            .map(|&place| network.constraints[place].propagator.scope(&network.state));
        let edges = edges.into_iter().map(|Edge { from, to, condition, .. }| Scope {
            views: vec![from, -to],
            literals: condition.into_iter().collect(),
            ..Scope::default()
        });
        let mut is_listed = vec![false; point.0.len()];
        for scope in scopes.chain(edges).collect::<Vec<_>>() {
            let open = || scope.views.iter().copied().filter(|&view| network.state.width(view) > 0);
            if open().next().is_none() {
                self.agenda.clear();
                refute(&mut network.state, &scope)?;
                continue;
            }
            // A sum is fixed when its terms are, so it is split only if nothing else is left.
            let has_plain = open().any(|view| !network.is_sum(view));
            for view in open().filter(|&view| !has_plain || !network.is_sum(view)) {
                if !std::mem::replace(&mut is_listed[view.variable()], true) {
                    self.agenda.push((view, scope.is_timed));
                }
            }
        }
        Ok(false)
    }
}

/// Gives the sums their values at the point, and finds the constraints and the edges that do not hold there.
fn broken_at(network: &mut Network, point: &mut Point) -> (Vec<usize>, Vec<Edge>) {
    let Network { state, constraints, sums, .. } = network;
    for (sum, terms) in sums.iter() {
        point.set(state, *sum, terms.iter().map(|&(factor, view)| factor * point.get(view)).sum());
        state.ticks += terms.len() as u64;
    }
    state.ticks += (point.0.len() + 2 * constraints.len() + state.edges.len() / 2) as u64;
    let broken =
        (0..constraints.len()).filter(|&place| !constraints[place].propagator.holds(state, point));
    let edges = state.edges.iter().step_by(2).filter(|edge| {
        edge.condition.is_none_or(|lit| state.is_true(lit))
            && point.get(edge.from) + edge.gap > point.get(edge.to)
    });
    (broken.collect(), edges.copied().collect())
}

/// The conflict of a constraint that does not hold though all its variables are fixed.
fn refute(state: &mut State, scope: &Scope) -> Result<(), Conflict> {
    let bounds = scope.views.iter().map(|&view| state.floor(view));
    let literals =
        scope.literals.iter().filter(|&&lit| state.is_true(lit)).map(|&lit| Fact::True(lit));
    state.fail(&bounds.chain(literals).collect::<Vec<_>>())
}
