//! Builds a first array row by row (Cohen, Dalal, Fredman and Patton, 1997), and so finds out which
//! combinations are illegal.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use tertium_limits::{Meter, Stop};

use crate::Cell;
use crate::array::Array;
use crate::oracle::Oracle;

pub(crate) fn fill(
    array: &mut Array<'_>,
    oracle: &mut Oracle<'_>,
    rng: &mut impl Rng,
    mut on_progress: impl FnMut(f64),
) -> Result<(), Stop> {
    let mut meter: Meter<'_> = oracle.budget.meter();
    while let Some(&tuple) = array.uncovered().choose(rng) {
        meter.spend(1)?;
        let required: Vec<Cell> = array.tuples.cells(tuple as usize);
        let is_known_illegal: bool = required
            .iter()
            .any(|&cell| oracle.is_known_to_clash(cell, |other| required.contains(&other)));
        if is_known_illegal || oracle.complete(&required, &[])?.is_none() {
            array.rule_out(tuple as usize);
        } else {
            let wanted: Vec<Cell> = best_cells(array, oracle, &required, rng, &mut meter)?;
            array.push(oracle.complete(&required, &wanted)?.expect("the combination is legal"));
            on_progress(1.0 - array.uncovered().len() as f64 / array.tuples.len() as f64);
        }
    }
    Ok(())
}

/// In random order, gives each other parameter the value that covers most with those before it.
fn best_cells(
    array: &Array<'_>,
    oracle: &Oracle<'_>,
    required: &[Cell],
    rng: &mut impl Rng,
    meter: &mut Meter<'_>,
) -> Result<Vec<Cell>, Stop> {
    let sizes: &[u32] = &array.tuples.sizes;
    let (mut row, mut is_set): (Vec<u32>, Vec<bool>) =
        (vec![0; sizes.len()], vec![false; sizes.len()]);
    required
        .iter()
        .for_each(|cell| (row[cell.parameter], is_set[cell.parameter]) = (cell.value, true));
    let mut order: Vec<usize> = (0..sizes.len()).filter(|&parameter| !is_set[parameter]).collect();
    order.shuffle(rng);

    let mut cells: Vec<Cell> = Vec::new();
    for parameter in order {
        let mut gains: Vec<u32> = vec![0; sizes[parameter] as usize];
        meter.spend(1 + (array.tuples.links(parameter).len() * gains.len() / 128) as u64)?;
        for link in
            array.tuples.links(parameter).filter(|link| link.others().all(|other| is_set[other]))
        {
            (0..)
                .zip(&mut gains)
                .for_each(|(value, gain)| *gain += u32::from(array.lacks(link.tuple(&row, value))));
        }
        let has = |other: Cell| is_set[other.parameter] && row[other.parameter] == other.value;
        let candidates = (0..sizes[parameter]).map(|value| Cell { parameter, value });
        let ranked = candidates.map(|cell| {
            (
                !oracle.is_known_to_clash(cell, has),
                gains[cell.value as usize],
                rng.next_u32(),
                cell.value,
            )
        });
        let (.., value) = ranked.max().expect("a parameter has values");
        (row[parameter], is_set[parameter]) = (value, true);
        cells.push(Cell { parameter, value });
    }
    Ok(cells)
}
