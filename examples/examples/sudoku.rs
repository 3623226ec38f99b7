//! Solves a Sudoku, and says whether the solution is the only one.
//!
//! The argument, if there is one, is the puzzle: 81 cells row by row, with `.` or `0` for a blank.

use std::error::Error;

use tertium::prelude::*;

const PUZZLE: &str = "
    3.....48.
    ....7...1
    2.19...6.
    .56....2.
    ..8..6...
    42.......
    ...1....2
    .8.3.75..
    1.46....3
";

fn main() -> Result<(), Box<dyn Error>> {
    let puzzle: String = std::env::args().nth(1).unwrap_or_else(|| PUZZLE.to_owned());
    let clues: Vec<char> =
        puzzle.chars().filter(|&cell| cell == '.' || cell.is_ascii_digit()).collect();
    if clues.len() != 81 {
        return Err(format!("a puzzle has 81 cells, but this one has {}", clues.len()).into());
    }

    let mut solver = Solver::new();
    let mut cells: Vec<Int> = Vec::new();
    for (place, clue) in clues.iter().enumerate() {
        let name: String = format!("r{}c{}", place / 9 + 1, place % 9 + 1);
        let cell: Int = solver.int(&name, 1..=9)?;
        if let Some(digit @ 1..) = clue.to_digit(10) {
            solver.rule(&format!("clue {name}"), cell.is(digit.into())?)?;
        }
        cells.push(cell);
    }
    for unit in 0..9 {
        let corner: usize = unit / 3 * 27 + unit % 3 * 3;
        let row = (0..9).map(|step| &cells[9 * unit + step]);
        let column = (0..9).map(|step| &cells[unit + 9 * step]);
        let block = (0..9).map(|step| &cells[corner + step / 3 * 9 + step % 3]);
        solver.rule(&format!("row {}", unit + 1), all_different(row))?;
        solver.rule(&format!("column {}", unit + 1), all_different(column))?;
        solver.rule(&format!("block {}", unit + 1), all_different(block))?;
    }

    let Outcome::Sat(solution) = solver.check() else {
        let conflict = solver.explain()?.ok_or("the search stopped")?;
        println!("There is no solution: {}.", conflict.rules().collect::<Vec<&str>>().join(", "));
        return Ok(());
    };
    for row in cells.chunks(9) {
        let digits: Vec<String> = row.iter().map(|cell| solution.get(cell).to_string()).collect();
        println!("{}", digits.join(" "));
    }
    let same: Result<Vec<Formula>, _> =
        cells.iter().map(|cell| cell.is(solution.get(cell))).collect();
    let is_unique: bool = solver.prove(all_of(same?))?.holds();
    println!(
        "{}",
        if is_unique { "This is the only solution." } else { "There are other solutions." }
    );
    Ok(())
}
