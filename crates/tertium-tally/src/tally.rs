use num_bigint::BigUint;
use rand::Rng;
use tertium_formula::{Formula, ValueSet, Variable};
use tertium_limits::{Budget, Stop};

use crate::cases::Cases;
use crate::effort::{Effort, attempted};
use crate::groups::{Arithmetic, Group, Narrowed, groups};
use crate::layers::{Completions, Layers};
use crate::network::Network;

/// A few seconds, where clauses would hardly ever finish.
const LONG_EFFORT: u64 = 1 << 29;
/// For a question that an engine often answers well.
const MEDIUM_EFFORT: u64 = 1 << 26;
const SHORT_EFFORT: u64 = 1 << 22;

/// The groups of rules that have a graph, and the rules that are left. No variable is in both.
#[derive(Clone, Debug)]
pub struct Tally {
    graphs: Vec<(Vec<Variable>, Graph)>,
    /// By a variable's index, the place of its graph.
    places: Vec<Option<usize>>,
    rest: Vec<Formula>,
}

#[derive(Clone, Debug)]
enum Graph {
    Empty,
    Cases(Cases),
    Layers(Layers),
}

impl Graph {
    fn new(group: &Group<'_>, steps: u64, budget: &Budget) -> Result<Option<Self>, Stop> {
        let rules = Narrowed::new(group);
        if rules.allowed.iter().any(ValueSet::is_empty) {
            return Ok(Some(Self::Empty));
        }
        let mut effort = Effort::new(steps.min(2 * MEDIUM_EFFORT), budget);
        if let Some(cases) = attempted(Cases::new(group, &mut effort))? {
            return Ok(Some(if cases.is_empty() { Self::Empty } else { Self::Cases(cases) }));
        }
        let network = Network::new(&rules, &mut Effort::new(steps.min(MEDIUM_EFFORT), budget));
        let layers = network.and_then(|network| {
            let steps = if network.is_mostly_logic() { SHORT_EFFORT } else { steps };
            Layers::new(network, &mut Effort::new(steps, budget))
        });
        Ok(attempted(layers)?.map(|layers| layers.map_or(Self::Empty, Self::Layers)))
    }
}

impl Tally {
    /// For counting or sampling the values of the chosen ones of a vocabulary's variables. There is
    /// none if no group has a graph.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn of_states<'a>(
        rules: impl Iterator<Item = &'a Formula>,
        variables: &[Variable],
        is_chosen: impl Fn(&Variable) -> bool,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        Self::new(rules, variables, budget, |group| match group.arithmetic {
            _ if !group.variables.iter().all(&is_chosen) => None,
            Arithmetic::None => None,
            Arithmetic::Narrow => Some(SHORT_EFFORT),
            Arithmetic::Wide => Some(LONG_EFFORT),
        })
    }

    /// As [`of_states`](Self::of_states), for the possible values of the variables that are asked about.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn of_values<'a>(
        rules: impl Iterator<Item = &'a Formula>,
        variables: &[Variable],
        is_asked: impl Fn(&Variable) -> bool,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        Self::new(rules, variables, budget, |group| {
            // A search needs a model for each value, which is cheap where they are few.
            let has_many_values = |own: &Variable| is_asked(own) && own.domain().size() > 32;
            let is_worth_it =
                group.arithmetic == Arithmetic::Wide && group.variables.iter().any(has_many_values);
            is_worth_it.then_some(MEDIUM_EFFORT)
        })
    }

    fn new<'a>(
        rules: impl Iterator<Item = &'a Formula>,
        variables: &[Variable],
        budget: &Budget,
        effort_for: impl Fn(&Group<'a>) -> Option<u64>,
    ) -> Result<Option<Self>, Stop> {
        let mut tally =
            Self { graphs: Vec::new(), places: vec![None; variables.len()], rest: Vec::new() };
        let mut rest = Vec::new();
        for group in groups(rules, variables, budget)? {
            let attempt = effort_for(&group).map(|steps| Graph::new(&group, steps, budget));
            let Some(graph) = attempt.transpose()?.flatten() else {
                rest.extend(group.conjuncts);
                continue;
            };
            group
                .variables
                .iter()
                .for_each(|own| tally.places[own.index()] = Some(tally.graphs.len()));
            tally.graphs.push((group.variables, graph));
        }
        if tally.graphs.is_empty() {
            return Ok(None);
        }
        tally
            .rest
            .extend(rest.into_iter().map(|(rule, truth)| if truth { rule.clone() } else { !rule }));
        Ok(Some(tally))
    }

    /// The rules that have no graph.
    pub fn rest(&self) -> &[Formula] {
        &self.rest
    }

    /// Whether a variable is in a graph.
    pub fn covers(&self, variable: &Variable) -> bool {
        self.places[variable.index()].is_some()
    }

    /// Whether the rules in the graphs can be met.
    pub fn has_states(&self) -> bool {
        !self.graphs.iter().any(|(_, graph)| matches!(graph, Graph::Empty))
    }

    /// In how many ways the variables in the graphs can meet their rules.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn count(&self, budget: &Budget) -> Result<BigUint, Stop> {
        let counts = self.graphs.iter().map(|(_, graph)| match graph {
            Graph::Empty => Ok(BigUint::ZERO),
            Graph::Cases(cases) => Ok(cases.count()),
            Graph::Layers(layers) => layers.count(budget),
        });
        counts.product()
    }

    /// The indices of the values that a variable has in those ways. There is no answer if it is in no
    /// graph, or its values are too scattered.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn values_of(
        &self,
        variable: &Variable,
        budget: &Budget,
    ) -> Result<Option<ValueSet>, Stop> {
        let Some(place) = self.places[variable.index()] else { return Ok(None) };
        let (variables, graph) = &self.graphs[place];
        let place = variables.partition_point(|own| own.index() < variable.index());
        match graph {
            Graph::Empty => Ok(Some(ValueSet::new())),
            Graph::Cases(cases) => Ok(Some(cases.values_of(place))),
            Graph::Layers(layers) => {
                attempted(layers.values_of(place, &mut Effort::new(MEDIUM_EFFORT, budget)))
            }
        }
    }

    /// A source of those ways, each with the same chance; none if there is none.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn into_sampler(self, budget: &Budget) -> Result<Option<Sampler>, Stop> {
        if !self.has_states() {
            return Ok(None);
        }
        let mut sources = Vec::new();
        for (variables, graph) in self.graphs {
            sources.push(match graph {
                Graph::Empty => unreachable!("each graph has a state"),
                Graph::Cases(cases) => (variables, Source::Cases(cases)),
                Graph::Layers(layers) => {
                    (variables, Source::Layers(Completions::new(layers, budget)?))
                }
            });
        }
        Ok(Some(Sampler { sources }))
    }
}

/// Draws values for the variables that a [`Tally`] covers.
#[derive(Clone, Debug, Default)]
pub struct Sampler {
    sources: Vec<(Vec<Variable>, Source)>,
}

#[derive(Clone, Debug)]
enum Source {
    Cases(Cases),
    Layers(Completions),
}

impl Sampler {
    /// Tells `set` each variable with the index of its value.
    pub fn draw(&self, rng: &mut impl Rng, mut set: impl FnMut(&Variable, u64)) {
        for (variables, source) in &self.sources {
            let indices = match source {
                Source::Cases(cases) => cases.draw(rng),
                Source::Layers(completions) => completions.draw(rng),
            };
            variables.iter().zip(indices).for_each(|(variable, index)| set(variable, index));
        }
    }
}
