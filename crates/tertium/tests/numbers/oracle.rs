//! Random numbers and rules, each with its meaning worked out apart from the library.

use proptest::prelude::*;
use tertium::prelude::*;

/// The values of `x`, `y`, `z` and `p`.
pub(crate) type Point = [i64; 4];

const LISTED: [i64; 3] = [3, -2, 0];

pub(crate) fn points() -> impl Iterator<Item = Point> {
    let pairs = (-2..=2).flat_map(|x| (0..=2).map(move |y| (x, y)));
    pairs.flat_map(|(x, y)| LISTED.into_iter().flat_map(move |z| [[x, y, z, 0], [x, y, z, 1]]))
}

pub(crate) fn point_of(model: &Model) -> Point {
    ["x", "y", "z", "p"].map(|name| model.value(name).unwrap().number().unwrap())
}

pub(crate) struct Handles {
    variables: [Sum; 4],
    listed: Choice<i64>,
}

impl Handles {
    pub(crate) fn declare(solver: &mut Solver) -> Self {
        let (x, y) = (solver.int("x", -2..=2).unwrap(), solver.int("y", 0..=2).unwrap());
        let listed = solver.choice("z", LISTED).unwrap();
        let p = solver.var::<bool>("p").unwrap();
        Self { variables: [x.into(), y.into(), Sum::from(&listed), p.into()], listed }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Constant(i64),
    Variable(usize),
    Binary(char, Box<[Number; 2]>),
    Abs(Box<Number>),
    Min(Vec<Number>),
    Max(Vec<Number>),
    If(Box<(Claim, Number, Number)>),
    Count(Vec<Claim>),
    Element(Box<Number>, Vec<Number>),
    Map(Box<[Number; 3]>),
}

/// Its length and its demand are the absolute values of these.
#[derive(Clone, Debug)]
pub(crate) struct Job {
    start: Number,
    length: Number,
    demand: Number,
    condition: Option<Claim>,
}

#[derive(Clone, Debug)]
pub(crate) enum Claim {
    Compare(usize, Box<[Number; 2]>),
    Not(Box<Claim>),
    Or(Vec<Claim>),
    NoOverlap(Vec<Job>),
    Cumulative(Box<Number>, Vec<Job>),
    Circuit(Vec<Number>),
}

impl Number {
    pub(crate) fn build(&self, handles: &Handles) -> Sum {
        let all =
            |numbers: &[Self]| numbers.iter().map(|own| own.build(handles)).collect::<Vec<_>>();
        match self {
            Self::Constant(number) => number.into(),
            Self::Variable(place) => handles.variables[*place].clone(),
            Self::Binary(sign, sides) => {
                let [left, right] = sides.each_ref().map(|side| side.build(handles));
                match sign {
                    '+' => left + right,
                    '-' => left - right,
                    '*' => left.times(right),
                    '/' => left / right,
                    _ => left % right,
                }
            }
            Self::Abs(number) => number.build(handles).abs(),
            Self::Min(numbers) => min_of(all(numbers)),
            Self::Max(numbers) => max_of(all(numbers)),
            Self::If(parts) => {
                parts.0.build(handles).if_else(parts.1.build(handles), parts.2.build(handles))
            }
            Self::Count(claims) => count_of(claims.iter().map(|claim| claim.build(handles))),
            Self::Element(index, items) => element(index.build(handles), all(items)),
            Self::Map(arms) => handles.listed.map(|z| arms[place_of(z)].build(handles)),
        }
    }

    pub(crate) fn value(&self, at: Point) -> Option<i64> {
        let all =
            |numbers: &[Self]| numbers.iter().map(|own| own.value(at)).collect::<Option<Vec<_>>>();
        match self {
            Self::Constant(number) => Some(*number),
            Self::Variable(place) => Some(at[*place]),
            Self::Binary(sign, sides) => {
                let (left, right) = (sides[0].value(at)?, sides[1].value(at)?);
                match sign {
                    '+' => Some(left + right),
                    '-' => Some(left - right),
                    '*' => Some(left * right),
                    '/' => left.checked_div(right),
                    _ => left.checked_rem(right),
                }
            }
            Self::Abs(number) => number.value(at).map(i64::abs),
            Self::Min(numbers) => all(numbers)?.into_iter().min(),
            Self::Max(numbers) => all(numbers)?.into_iter().max(),
            Self::If(parts) => if parts.0.holds(at) { &parts.1 } else { &parts.2 }.value(at),
            Self::Count(claims) => {
                Some(claims.iter().map(|claim| i64::from(claim.holds(at))).sum())
            }
            Self::Element(index, items) => {
                items.get(usize::try_from(index.value(at)?).ok()?)?.value(at)
            }
            Self::Map(arms) => arms[place_of(at[2])].value(at),
        }
    }
}

fn place_of(z: i64) -> usize {
    LISTED.iter().position(|&own| own == z).unwrap()
}

impl Job {
    fn build(&self, handles: &Handles) -> (Task, Sum) {
        let task = self.start.build(handles).lasting(self.length.build(handles).abs());
        let task = self.condition.iter().fold(task, |task, own| task.when(own.build(handles)));
        (task, self.demand.build(handles).abs())
    }

    /// The start and the end of each job that is present, with the job.
    fn spans(jobs: &[Self], at: Point) -> Option<Vec<(i64, i64, &Self)>> {
        let present = jobs.iter().filter(|job| job.condition.iter().all(|own| own.holds(at)));
        let span = |job: &Self| Some((job.start.value(at)?, job.length.value(at)?.abs()));
        present.map(|job| span(job).map(|(start, length)| (start, start + length, job))).collect()
    }
}

impl Claim {
    pub(crate) fn build(&self, handles: &Handles) -> Formula {
        match self {
            Self::Compare(sign, sides) => {
                let [left, right] = sides.each_ref().map(|side| side.build(handles));
                [Sum::lt, Sum::le, Sum::gt, Sum::ge, Sum::eq, Sum::ne][*sign](&left, right)
            }
            Self::Not(claim) => !claim.build(handles),
            Self::Or(claims) => any_of(claims.iter().map(|claim| claim.build(handles))),
            Self::NoOverlap(jobs) => no_overlap(jobs.iter().map(|job| job.build(handles).0)),
            Self::Cumulative(capacity, jobs) => {
                cumulative(capacity.build(handles), jobs.iter().map(|job| job.build(handles)))
            }
            Self::Circuit(next) => circuit(next.iter().map(|own| own.build(handles))),
        }
    }

    pub(crate) fn holds(&self, at: Point) -> bool {
        self.truth(at) == Some(true)
    }

    fn truth(&self, at: Point) -> Option<bool> {
        Some(match self {
            Self::Compare(sign, sides) => {
                let (a, b) = (sides[0].value(at)?, sides[1].value(at)?);
                [a < b, a <= b, a > b, a >= b, a == b, a != b][*sign]
            }
            Self::Not(claim) => !claim.holds(at),
            Self::Or(claims) => claims.iter().any(|claim| claim.holds(at)),
            Self::NoOverlap(jobs) => {
                let spans = Job::spans(jobs, at)?;
                (0..spans.len()).all(|one| {
                    spans[..one]
                        .iter()
                        .all(|other| spans[one].1 <= other.0 || other.1 <= spans[one].0)
                })
            }
            Self::Cumulative(capacity, jobs) => {
                let (capacity, spans) = (capacity.value(at)?, Job::spans(jobs, at)?);
                let demands =
                    spans.iter().map(|span| span.2.demand.value(at)).collect::<Option<Vec<_>>>()?;
                let load = |now: i64| {
                    let running = spans
                        .iter()
                        .zip(&demands)
                        .filter(|(span, _)| (span.0..span.1).contains(&now));
                    running.map(|(_, demand)| demand.abs()).sum::<i64>()
                };
                capacity >= 0
                    && spans.iter().flat_map(|span| span.0..span.1).all(|now| load(now) <= capacity)
            }
            Self::Circuit(next) => {
                let (mut place, mut visited) = (0, vec![false; next.len()]);
                for _ in next {
                    place = usize::try_from(next[place].value(at)?).ok()?;
                    *visited.get_mut(place)? = true;
                }
                place == 0 && !visited.contains(&false)
            }
        })
    }
}

fn leaf() -> impl Strategy<Value = Number> {
    prop_oneof![1 => (-2..=3_i64).prop_map(Number::Constant), 2 => (0..4_usize).prop_map(Number::Variable)]
}

fn comparison(number: BoxedStrategy<Number>) -> impl Strategy<Value = Claim> {
    (0..6_usize, [number.clone(), number])
        .prop_map(|(sign, sides)| Claim::Compare(sign, sides.into()))
}

pub(crate) fn number() -> BoxedStrategy<Number> {
    use prop::collection::vec;
    let nested = leaf().prop_recursive(3, 8, 3, |inner| {
        let one = || inner.clone();
        prop_oneof![
            6 => (prop::sample::select(&['+', '-', '*', '/', '%'][..]), [one(), one()])
                .prop_map(|(sign, sides)| Number::Binary(sign, sides.into())),
            1 => one().prop_map(|only| Number::Abs(only.into())),
            1 => vec(one(), 1..4).prop_map(Number::Min),
            1 => vec(one(), 1..4).prop_map(Number::Max),
            1 => (claim_over(one()), one(), one()).prop_map(|parts| Number::If(parts.into())),
            1 => vec(comparison(one()), 0..3).prop_map(Number::Count),
            1 => (one(), vec(one(), 0..4)).prop_map(|(index, items)| Number::Element(index.into(), items)),
            1 => [one(), one(), one()].prop_map(|arms| Number::Map(arms.into())),
        ]
    });
    nested.boxed()
}

fn claim_over(number: BoxedStrategy<Number>) -> impl Strategy<Value = Claim> {
    use prop::collection::vec;
    let mostly_leaf = || prop_oneof![4 => leaf(), 1 => number.clone()];
    let jobs = || {
        let condition = prop::option::weighted(0.3, comparison(leaf().boxed()));
        let job = (mostly_leaf(), mostly_leaf(), leaf(), condition);
        vec(
            job.prop_map(|(start, length, demand, condition)| Job {
                start,
                length,
                demand,
                condition,
            }),
            0..4,
        )
    };
    prop_oneof![
        4 => comparison(number.clone()),
        1 => jobs().prop_map(Claim::NoOverlap),
        1 => (mostly_leaf(), jobs()).prop_map(|(most, jobs)| Claim::Cumulative(most.into(), jobs)),
        1 => vec(mostly_leaf(), 0..4).prop_map(Claim::Circuit),
    ]
}

pub(crate) fn claim() -> impl Strategy<Value = Claim> {
    prop_oneof![
        3 => claim_over(number()),
        1 => claim_over(number()).prop_map(|own| Claim::Not(own.into())),
        1 => prop::collection::vec(claim_over(number()), 2).prop_map(Claim::Or),
    ]
}
