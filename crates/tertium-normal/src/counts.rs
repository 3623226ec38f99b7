//! Counting constraints in terms of `&`, `|` and `!`, which is all that the normal forms know.

use tertium_formula::{CountBound, Folder, Formula, Top, all_of, any_of};
use tertium_limits::{Meter, SizeLimit, Stop};

const LIMIT: SizeLimit = SizeLimit::new(
    1 << 20,
    "steps in counting constraints written out",
    "the encoding of `check` and `convert --to dimacs` keeps them compact",
);

/// Writes out counting constraints, up to a limit for all of them together.
#[derive(Default)]
pub(crate) struct CountWriter {
    steps: u64,
}

impl CountWriter {
    pub(crate) fn write(
        &mut self,
        bound: CountBound,
        operands: &[Formula],
        meter: &mut Meter<'_>,
    ) -> Result<Formula, Stop> {
        let mut at_least = |count: usize| self.at_least(count, operands, meter);
        Ok(match bound {
            CountBound::AtLeast(count) => at_least(count)?,
            CountBound::AtMost(count) => !at_least(count.saturating_add(1))?,
            CountBound::Exactly(count) => at_least(count)? & !at_least(count.saturating_add(1))?,
        })
    }

    fn at_least(
        &mut self,
        count: usize,
        operands: &[Formula],
        meter: &mut Meter<'_>,
    ) -> Result<Formula, Stop> {
        if count == 0 || count > operands.len() {
            return Ok(Formula::from(count == 0));
        }
        let spare: usize = operands.len() - count;
        if count == 1 || spare == 0 {
            return Ok(if count == 1 { any_of(operands) } else { all_of(operands) });
        }
        self.steps = self.steps.saturating_add((count as u64).saturating_mul(spare as u64 + 1));
        LIMIT.admit(self.steps)?;
        // After round r, entry m says that r of the first r + m operands hold.
        let mut reached: Vec<Option<Formula>> = vec![None; spare + 1];
        for round in 0..count {
            meter.spend(spare as u64 + 1)?;
            let mut earlier: Option<Formula> = None;
            for (entry, operand) in reached.iter_mut().zip(&operands[round..]) {
                let with_this: Formula = all_of(entry.iter().chain([operand]));
                earlier = Some(any_of(earlier.into_iter().chain([with_this])));
                entry.clone_from(&earlier);
            }
        }
        Ok(all_of(reached.pop().flatten()))
    }
}

/// An equivalent formula with no counting constraint.
pub(crate) fn without_counts(formula: &Formula, meter: &mut Meter<'_>) -> Result<Formula, Stop> {
    let mut writer: CountWriter = CountWriter::default();
    let changed: Option<Formula> =
        Folder::new().try_fold(formula, |node, changes: &[Option<Formula>]| {
            meter.spend(1)?;
            let changed: Option<Formula> = changes.iter().any(Option::is_some).then(|| {
                node.map_stated_operands(|place, old| {
                    changes[place].as_ref().unwrap_or(old).clone()
                })
            });
            match changed.as_ref().unwrap_or(node).top() {
                Top::Count(bound, operands) => writer.write(bound, operands, meter).map(Some),
                _ => Ok::<Option<Formula>, Stop>(changed),
            }
        })?;
    Ok(changed.unwrap_or_else(|| formula.clone()))
}
