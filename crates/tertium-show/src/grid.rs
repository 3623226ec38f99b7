//! Tables.

use tertium_limits::Stop;
use unicode_width::UnicodeWidthStr;

use crate::escape;
use crate::page::{Page, Tally};

/// Rows of plain text, the header first. A row may be shorter than the header.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    rows: Vec<Vec<String>>,
    tally: Tally,
}

impl Grid {
    pub(crate) fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { rows: vec![header.into_iter().map(Into::into).collect()], tally: Tally::default() }
    }

    pub(crate) fn push(
        &mut self,
        row: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<(), Stop> {
        let mut row: Vec<String> = row.into_iter().map(Into::into).collect();
        debug_assert!(row.len() <= self.width());
        row.resize(self.width(), String::new());
        self.tally.add(&row)?;
        self.rows.push(row);
        Ok(())
    }

    fn width(&self) -> usize {
        self.rows[0].len()
    }

    pub(crate) fn text(&self, page: &mut Page) -> Result<(), Stop> {
        let widest = |column: usize| {
            self.rows.iter().map(|row| escape::text(&row[column]).width()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.width()).map(widest).collect();
        let padded = |(cell, width): (&String, &usize)| {
            let cell: String = escape::text(cell);
            let padding: String = " ".repeat(width - cell.width());
            cell + &padding
        };
        for (number, row) in self.rows.iter().enumerate() {
            page.line(row.iter().zip(&widths).map(padded).collect::<Vec<String>>().join("  "))?;
            if number == 0 {
                page.line(
                    widths
                        .iter()
                        .map(|&width| "─".repeat(width))
                        .collect::<Vec<String>>()
                        .join("  "),
                )?;
            }
        }
        Ok(())
    }

    pub(crate) fn markdown(&self, page: &mut Page) -> Result<(), Stop> {
        for (number, row) in self.rows.iter().enumerate() {
            page.line(format_args!("| {} |", escape::joined(row, escape::markdown, " | ")))?;
            if number == 0 {
                page.line(format_args!("|{}", "---|".repeat(self.width())))?;
            }
        }
        Ok(())
    }

    pub(crate) fn latex(&self, page: &mut Page) -> Result<(), Stop> {
        page.line(format_args!("\\begin{{tabular}}{{{}}}", "l".repeat(self.width())))?;
        for (number, row) in self.rows.iter().enumerate() {
            let rule: &str = if number == 0 { " \\hline" } else { "" };
            page.line(format_args!("{} \\\\{rule}", escape::joined(row, escape::latex, " & ")))?;
        }
        page.line("\\end{tabular}")
    }
}
