//! Number expressions and the constraints on them, each with values that the library had no part in.

use arbitrary::Result;

use crate::claims::{Claim, Claims, join};

/// Products of larger numbers might not fit in 64 bits.
const LARGEST_FACTOR: i64 = 1 << 24;

/// An expression in the text form, with its value, if it has one, in each state of the world.
#[derive(Clone)]
pub struct Number {
    pub text: String,
    pub values: Vec<Option<i64>>,
    /// No interval that the library works out for it goes further from 0.
    magnitude: i64,
}

/// A formula in the text form, with its truth in each state.
struct Condition {
    text: String,
    truth: Vec<bool>,
}

struct Task {
    start: Number,
    length: Number,
    demand: Number,
    when: Option<Condition>,
}

impl Claims<'_, '_> {
    /// A comparison of expressions, some tasks or a round trip.
    pub fn about_numbers(&mut self) -> Result<Claim> {
        let Condition { text, truth } = match self.input.int_in_range(0..=7)? {
            0 => self.tasks(false)?,
            1 => self.tasks(true)?,
            2 => self.round_trip()?,
            _ => self.condition(2)?,
        };
        let formula = self.solver.formula(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
        Ok(Claim { formula, truth })
    }

    /// An expression that is nested at most `depth` deep.
    pub fn number(&mut self, depth: u8) -> Result<Number> {
        if depth == 0 || self.input.ratio(1, 4)? {
            return self.leaf();
        }
        let (one, other) = (self.number(depth - 1)?, self.number(depth - 1)?);
        let (kind, a, b) = (self.input.int_in_range(0..=11)?, &one.text, &other.text);
        let larger = one.magnitude.max(other.magnitude);
        let both = |text: String, magnitude: i64, operation: fn(i64, i64) -> Option<i64>| {
            self.tabulate(text, magnitude, |state| {
                operation(one.values[state]?, other.values[state]?)
            })
        };
        Ok(match kind {
            0 if larger < LARGEST_FACTOR => {
                both(format!("({a} * {b})"), larger * larger, i64::checked_mul)
            }
            1 => both(format!("({a} / {b})"), larger, i64::checked_div),
            2 => both(format!("({a} % {b})"), larger, i64::checked_rem),
            3 => both(format!("min({a}, {b})"), larger, |a, b| Some(a.min(b))),
            4 => both(format!("max({a}, {b})"), larger, |a, b| Some(a.max(b))),
            5 => both(format!("abs({a} - {b})"), 2 * larger, |a, b| Some((a - b).abs())),
            6 => {
                let Condition { text, truth } = self.condition(depth - 1)?;
                let side = |state: usize| if truth[state] { &one } else { &other }.values[state];
                self.tabulate(format!("if({text}, {a}, {b})"), larger, side)
            }
            7 => {
                let (index, last) = (self.number(depth - 1)?, self.leaf()?);
                let text = format!("[{a}, {b}, {}][{}]", last.text, index.text);
                let items = [&one, &other, &last];
                self.tabulate(text, larger.max(last.magnitude), |state| {
                    items.get(usize::try_from(index.values[state]?).ok()?)?.values[state]
                })
            }
            8 => both(format!("(3 * {a} - 2 * {b})"), 5 * larger, |a, b| Some(3 * a - 2 * b)),
            9 => both(format!("({a} - {b})"), 2 * larger, i64::checked_sub),
            _ => both(format!("({a} + {b})"), 2 * larger, i64::checked_add),
        })
    }

    fn leaf(&mut self) -> Result<Number> {
        if self.input.ratio(1, 4)? {
            let constant = *self.input.choose(&[0, 1, 2, 3, 4, -1, -2, 7, 60, 1000])?;
            return Ok(self.tabulate(format!("({constant})"), 1000, |_| Some(constant)));
        }
        let place = self.input.choose_index(self.solver.variables().len())?;
        let magnitude =
            self.world.domains[place].iter().map(|value| value.abs()).max().unwrap_or(0);
        Ok(self.tabulate(format!("(x{place})"), magnitude, |state| {
            Some(self.world.states[state][place])
        }))
    }

    /// Something that cannot be negative.
    fn amount(&mut self) -> Result<Number> {
        if self.input.ratio(2, 3)? {
            let constant = self.input.int_in_range(0..=5)?;
            return Ok(self.tabulate(constant.to_string(), 5, |_| Some(constant)));
        }
        let Number { text, values, magnitude } = self.number(1)?;
        Ok(self.tabulate(format!("abs({text})"), magnitude, |state| values[state].map(i64::abs)))
    }

    fn condition(&mut self, depth: u8) -> Result<Condition> {
        let (left, right) = (self.number(depth)?, self.number(depth)?);
        let sign = *self.input.choose(&["<=", ">=", "=", "!=", "<", ">"])?;
        // An offset that makes the sides meet in some state, since any other is likely to be trivial.
        let difference = |state: usize| Some(left.values[state]? - right.values[state]?);
        let offset = difference(self.input.choose_index(self.world.states.len())?).unwrap_or(0);
        Ok(self.decide(format!("{} {sign} {} + {offset}", left.text, right.text), |state| {
            Some(match difference(state)? - offset {
                ..0 => sign.contains(['<', '!']),
                0 => sign.contains('=') && sign != "!=",
                1.. => sign.contains(['>', '!']),
            })
        }))
    }

    fn tasks(&mut self, has_demands: bool) -> Result<Condition> {
        let (capacity, mut tasks) = (self.amount()?, Vec::new());
        for _ in 0..self.input.int_in_range(1..=6)? {
            let (start, length, demand) = (self.number(1)?, self.amount()?, self.amount()?);
            let when = if self.input.ratio(1, 4)? { Some(self.condition(0)?) } else { None };
            tasks.push(Task { start, length, demand, when });
        }
        let written = tasks.iter().map(|Task { start, length, demand, when }| {
            let demand = if has_demands { format!(", {}", demand.text) } else { String::new() };
            let when = when.as_ref().map_or(String::new(), |when| format!(" when {}", when.text));
            format!("({}, {}{demand}){when}", start.text, length.text)
        });
        let opening = match has_demands {
            true => format!("cumulative({}, ", capacity.text),
            false => "no_overlap(".to_owned(),
        };
        Ok(self.decide(format!("{opening}{})", join(written, ", ")), |state| {
            let mut runs = Vec::new();
            for task in
                tasks.iter().filter(|task| task.when.as_ref().is_none_or(|when| when.truth[state]))
            {
                let start = task.start.values[state]?;
                let demand = if has_demands { task.demand.values[state]? } else { 1 };
                runs.push((start..start + task.length.values[state]?, demand));
            }
            if has_demands {
                let load = |time| {
                    runs.iter().filter(|run| run.0.contains(time)).map(|run| run.1).sum::<i64>()
                };
                let most = capacity.values[state]?;
                return Some(runs.iter().all(|run| load(&run.0.start) <= most));
            }
            Some(runs.iter().enumerate().all(|(place, (one, _))| {
                runs[..place]
                    .iter()
                    .all(|(other, _)| one.end <= other.start || other.end <= one.start)
            }))
        }))
    }

    fn round_trip(&mut self) -> Result<Condition> {
        let count = self.input.int_in_range(1..=4)?;
        let successors = (0..count).map(|_| self.number(1)).collect::<Result<Vec<_>>>()?;
        let text = format!("circuit({})", join(successors.iter().map(|next| &next.text), ", "));
        Ok(self.decide(text, |state| {
            let mut place = 0;
            for steps in 1..=count {
                place = usize::try_from(successors.get(place)?.values[state]?).ok()?;
                if place == 0 {
                    return Some(steps == count);
                }
            }
            None
        }))
    }

    fn tabulate(
        &self,
        text: String,
        magnitude: i64,
        value: impl Fn(usize) -> Option<i64>,
    ) -> Number {
        Number { text, values: (0..self.world.states.len()).map(value).collect(), magnitude }
    }

    /// It is false where something that it needs has no value.
    fn decide(&self, text: String, truth: impl Fn(usize) -> Option<bool>) -> Condition {
        let truth = (0..self.world.states.len()).map(|state| truth(state) == Some(true));
        Condition { text, truth: truth.collect() }
    }
}
