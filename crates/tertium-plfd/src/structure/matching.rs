//! Bipartite matching of variables to values, by breadth-first search for augmenting paths.

use tertium_limits::{Meter, Stop};

/// Whether each of `count` variables can have a value of its own, given who can take each value.
pub(crate) fn can_match_all<T>(
    count: usize,
    takers: &[Vec<(usize, T)>],
    meter: &mut Meter<'_>,
) -> Result<bool, Stop> {
    let mut value_of: Vec<Option<usize>> = vec![None; count];
    let mut owner_of: Vec<Option<usize>> = vec![None; takers.len()];
    // The value through which the search reached each variable. A search that fails leaves its marks,
    // since no path leads on from there.
    let mut reached_by: Vec<Option<usize>> = vec![None; count];
    let mut matched: usize = 0;
    for start in 0..takers.len() {
        if matched == count {
            break;
        }
        let mut values: Vec<usize> = vec![start];
        let mut reached: Vec<usize> = Vec::new();
        let mut free: Option<usize> = None;
        let mut next: usize = 0;
        while let Some(&value) = values.get(next).filter(|_| free.is_none()) {
            meter.spend(takers[value].len() as u64)?;
            next += 1;
            for &(variable, _) in &takers[value] {
                if reached_by[variable].is_none() {
                    reached_by[variable] = Some(value);
                    reached.push(variable);
                    let Some(held) = value_of[variable] else {
                        free = Some(variable);
                        break;
                    };
                    values.push(held);
                }
            }
        }
        if free.is_some() {
            matched += 1;
            while let Some(variable) = free {
                value_of[variable] = reached_by[variable];
                free = reached_by[variable].and_then(|value| owner_of[value].replace(variable));
            }
            reached.iter().for_each(|&variable| reached_by[variable] = None);
        }
    }
    Ok(matched == count)
}
