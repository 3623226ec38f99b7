use std::io::Read;

use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use super::comments::{Comments, variable_number};
use super::header::Header;
use super::numbering::Numbering;
use super::scanner::{Place, Scanner};
use super::{Cause, Document, Error, Format, Warning, Weight, foreign_format, names};
use crate::{Cnf, Lit, Var};

const LITERAL_LIMIT: SizeLimit =
    SizeLimit::new(Cnf::LITERAL_LIMIT as u64, "literals", "split the problem");

/// Reads a CNF file from a stream, which need not be buffered.
///
/// The header may be missing, in capitals, or below a title. The text may be UTF-8, UTF-16 or
/// Windows-1252, with any line ends. No clause is dropped because of what the header says.
///
/// # Errors
/// If the input fails or is malformed, or the budget runs out. An XOR line is an error too.
pub fn read(mut input: impl Read, budget: &Budget) -> Result<Document, Error> {
    Reader::new(&mut input, Format::Cnf, budget)?.read()
}

/// Reads a WCNF file as [`read`] does, in the format with a `p wcnf` header or in that of 2022, where
/// `h` marks a hard clause. The result has [`weights`](Document::weights).
///
/// # Errors
/// If the input fails or is malformed, the weights overflow, or the budget runs out.
pub fn read_weighted(mut input: impl Read, budget: &Budget) -> Result<Document, Error> {
    Reader::new(&mut input, Format::Wcnf, budget)?.read()
}

/// Reads a CNF file as [`read`] does, and CryptoMiniSat's XOR lines too. The caller must take the
/// [`xors`](Document::xors) out of the clauses.
///
/// # Errors
/// As [`read`].
#[doc(hidden)]
pub fn read_with_xors(mut input: impl Read, budget: &Budget) -> Result<Document, Error> {
    Reader { xors: Some(Vec::new()), ..Reader::new(&mut input, Format::Cnf, budget)? }.read()
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    format: Format,
    budget: &'a Budget,
    meter: Meter<'a>,
    header: Option<Header>,
    comments: Comments,
    /// With the file's own numbers, which may be past the limit of variables.
    literals: Vec<Lit>,
    ends: Vec<u32>,
    weights: Vec<Weight>,
    /// The places of the XOR lines among the clauses, if there may be any.
    xors: Option<Vec<usize>>,
    soft_total: u64,
    /// How many lines end within a clause, and where the first such clause starts.
    broken_lines: Option<(u64, Place)>,
    stray_zero: Option<Place>,
    warnings: Vec<Warning>,
}

impl<'a> Reader<'a> {
    fn new(input: &'a mut dyn Read, format: Format, budget: &'a Budget) -> Result<Self, Error> {
        Ok(Self {
            scanner: Scanner::new(input, budget)?,
            format,
            budget,
            meter: budget.meter(),
            header: None,
            comments: Comments::default(),
            literals: Vec::new(),
            ends: Vec::new(),
            weights: Vec::new(),
            xors: None,
            soft_total: 0,
            broken_lines: None,
            stray_zero: None,
            warnings: Vec::new(),
        })
    }

    fn read(mut self) -> Result<Document, Error> {
        self.read_preamble()?;
        while let Some(first) = self.skip_comments()? {
            match first {
                b'%' => self.read_trailer()?,
                b'h' | b'H' | b'p' | b'P' => self.read_clause()?,
                _ if first.is_ascii_alphabetic() => self.read_marked_line()?,
                _ => self.read_clause()?,
            }
        }
        self.check_clause_count()?;
        Ok(self.into_document()?)
    }

    /// Reads up to the first clause. Any text is a title if a header follows it.
    fn read_preamble(&mut self) -> Result<(), Error> {
        let mut unless_title: Option<Error> = None;
        let mut foreign = None;
        while let Some(first) = self.scanner.next_word()? {
            let place = self.scanner.place();
            if matches!(first, b'c' | b'C') {
                self.read_comment()?;
                continue;
            }
            let starts_clause = |word: &str| {
                word.trim_start_matches('−').parse::<i128>().is_ok()
                    || self.format == Format::Wcnf && word.eq_ignore_ascii_case("h")
            };
            let words: Vec<String> = self.scanner.peek_words();
            let Some(odd_word) = words.iter().find(|word| !starts_clause(word)) else { break };
            let line = self.scanner.rest_of_line()?;
            let other_format = foreign_format(&line);
            if let Some(cause @ Cause::ForeignWeights(_)) = &other_format {
                self.comments.weights.refuse(place, cause.clone());
            }
            foreign = foreign.or(other_format.clone().map(|cause| place.error(cause)));
            if !words[0].eq_ignore_ascii_case("p") {
                unless_title.get_or_insert(place.error(Cause::NotALiteral(odd_word.clone())));
                continue;
            }
            let names_format =
                words.get(1).is_some_and(|word| word.to_lowercase().ends_with("cnf"));
            match Header::parse(&line, self.format) {
                Ok(header) => {
                    self.header = Some(header);
                    return Ok(());
                }
                Err(cause) if names_format => {
                    return Err(place.error(other_format.unwrap_or(cause)));
                }
                Err(cause) => drop(unless_title.get_or_insert(place.error(cause))),
            }
        }
        foreign.or(unless_title).map_or(Ok(()), Err)
    }

    #[inline]
    fn skip_comments(&mut self) -> Result<Option<u8>, Error> {
        loop {
            match self.scanner.next_word()? {
                Some(b'c' | b'C') => self.read_comment()?,
                first => return Ok(first),
            }
        }
    }

    #[cold]
    fn read_comment(&mut self) -> Result<(), Error> {
        let place = self.scanner.place();
        self.comments.note(&self.scanner.rest_of_line()?, place, &mut self.meter)?;
        Ok(self.budget.check_memory(self.comments.weights.bytes)?)
    }

    /// Reads a line that starts with a letter: an XOR, or else something of another format.
    #[cold]
    fn read_marked_line(&mut self) -> Result<(), Error> {
        let place = self.scanner.place();
        if !self.scanner.xor_mark() {
            let word = self.scanner.peek_words().swap_remove(0);
            let cause =
                foreign_format(&self.scanner.rest_of_line()?).unwrap_or(match self.format {
                    Format::Cnf => Cause::NotALiteral(word),
                    Format::Wcnf => Cause::NotAWeight(word),
                });
            return Err(place.error(cause));
        }
        let xors = self.xors.as_mut().ok_or_else(|| place.error(Cause::Xor))?;
        push(xors, self.ends.len(), self.budget)?;
        let first_literal = self.literals.len();
        self.read_clause()?;
        if self.literals.len() == first_literal {
            Err(place.error(Cause::EmptyXor))
        } else {
            Ok(())
        }
    }

    /// Reads the `%` and the `0` with which SATLIB's files end.
    fn read_trailer(&mut self) -> Result<(), Error> {
        while self.skip_comments()?.is_some() {
            let (place, word) = (self.scanner.place(), self.scanner.word());
            if word != "%" && word != "0" {
                return Err(place.error(Cause::TextAfterEnd(word)));
            }
        }
        Ok(())
    }

    #[inline]
    fn read_clause(&mut self) -> Result<(), Error> {
        let start = self.scanner.place();
        let first_literal = self.literals.len();
        if self.format == Format::Wcnf {
            self.read_weight()?;
        }
        let mut line = start.line;
        loop {
            let (is_negative, magnitude) = match self.scanner.short_number() {
                Some(number) => number,
                None => match self.read_odd_literal(start, &mut line)? {
                    Some(number) => number,
                    None => break,
                },
            };
            if magnitude == 0 {
                break;
            }
            let lit = Lit::from_code((magnitude - 1) << 1 | u32::from(is_negative));
            push(&mut self.literals, lit, self.budget)?;
        }
        let is_surplus = |header: Header| self.ends.len() as u64 >= header.clause_count;
        if self.literals.len() == first_literal
            && self.format == Format::Cnf
            && self.header.is_some_and(is_surplus)
        {
            self.stray_zero.get_or_insert(start);
            return Ok(());
        }
        LITERAL_LIMIT.admit(self.literals.len() as u64)?;
        push(&mut self.ends, self.literals.len() as u32, self.budget)?;
        Ok(self.budget.check_memory(size_of_val(&*self.literals) + size_of_val(&*self.ends))?)
    }

    /// Reads the sign and magnitude of a literal that is long, or follows more than one blank; none at
    /// the file's end. `line` is that of the word before it in the clause that begins at `start`.
    #[cold]
    fn read_odd_literal(
        &mut self,
        start: Place,
        line: &mut u64,
    ) -> Result<Option<(bool, u32)>, Error> {
        if matches!(self.skip_comments()?, None | Some(b'%')) {
            self.warnings.push(Warning::UnterminatedLastClause);
            self.broken_lines.get_or_insert((0, start));
            return Ok(None);
        }
        let place = self.scanner.place();
        let (is_negative, magnitude) = match self.scanner.short_number() {
            Some(number) => number,
            None => parse_literal(self.scanner.word()).map_err(|cause| place.error(cause))?,
        };
        if std::mem::replace(line, place.line) != place.line && magnitude != 0 {
            self.broken_lines.get_or_insert((0, start)).0 += 1;
        }
        Ok(Some((is_negative, magnitude)))
    }

    fn read_weight(&mut self) -> Result<(), Error> {
        let (place, word) = (self.scanner.place(), self.scanner.word());
        let top = self.header.and_then(|header| header.top);
        let weight = match word.parse::<u64>() {
            Ok(weight) if top.is_some_and(|top| weight >= top) => Weight::Hard,
            Ok(weight) => {
                let total = self.soft_total.checked_add(weight);
                self.soft_total = total.ok_or_else(|| place.error(Cause::WeightOverflow))?;
                Weight::Soft(weight)
            }
            Err(_) if word.eq_ignore_ascii_case("h") => Weight::Hard,
            Err(_) if word.eq_ignore_ascii_case("p") => {
                return Err(place.error(Cause::MisplacedHeader));
            }
            Err(_) => return Err(place.error(Cause::NotAWeight(word))),
        };
        Ok(push(&mut self.weights, weight, self.budget)?)
    }

    fn check_clause_count(&mut self) -> Result<(), Error> {
        let found = self.ends.len() as u64;
        let xor_count = self.xors.as_ref().map_or(0, Vec::len) as u64;
        let declared = self.header.map(|header| header.clause_count);
        if let Some((breaks, first)) = self.broken_lines {
            let ends_open = self.warnings.contains(&Warning::UnterminatedLastClause);
            let is_suspect = match declared {
                Some(declared) => found < declared && (ends_open || found + breaks >= declared),
                None => ends_open && breaks > 0,
            };
            if is_suspect {
                let lines = breaks + u64::from(ends_open);
                return Err(first.error(Cause::MissingTerminators { lines }));
            }
        }
        match declared {
            None if found == 0 && self.format == Format::Cnf => {
                return Err(self.scanner.place().error(Cause::Empty));
            }
            None if self.format == Format::Cnf => self.warnings.push(Warning::NoHeader),
            None if !self.weights.contains(&Weight::Hard) => self.warnings.push(Warning::AllSoft),
            // Some headers count the XOR lines, and some do not.
            Some(declared) if declared != found && declared != found - xor_count => {
                self.warnings.push(Warning::ClauseCount { declared, found });
            }
            _ => {}
        }
        self.warnings.extend(self.stray_zero.map(|place| Warning::StrayZero { line: place.line }));
        Ok(())
    }

    fn into_document(mut self) -> Result<Document, Stop> {
        let Comments { mut names, shown, weights, malformed_show, .. } = self.comments;
        self.warnings.extend(malformed_show.map(|line| Warning::MalformedShow { line }));
        let in_clauses = self.literals.iter().max().map_or(0, |lit| lit.to_dimacs().unsigned_abs());
        let highest = shown.iter().flatten().copied().fold(in_clauses, u32::max);
        let declared = self.header.map_or(highest, |header| header.var_count);
        if highest > declared {
            self.warnings.push(Warning::VariableCount { declared, highest });
        }
        let total = highest.max(declared);
        names.retain(|comment| comment.number <= total);
        // A lone `c 100 430` only repeats the header `p cnf 100 430`.
        if let [only] = &names[..]
            && self.ends.len() > total as usize
            && (only.number, only.name.parse()) == (total, Ok(self.ends.len()))
        {
            names.clear();
        }
        let mentioned = (names.iter().map(|comment| comment.number))
            .chain(shown.iter().flatten().copied())
            .chain(weights.variables().filter(|&number| number <= total))
            .collect::<Vec<_>>();
        let highest = mentioned.iter().copied().fold(highest, u32::max);
        let numbering =
            Numbering::new(&mut self.literals, &mentioned, highest, total, &mut self.meter)?;

        let mut document = Document {
            cnf: Cnf::from_parts(numbering.var_count, self.literals, self.ends),
            numbering,
            weights: (self.format == Format::Wcnf).then_some(self.weights),
            has_helpers: self.comments.has_helpers,
            xors: self.xors.unwrap_or_default().into(),
            warnings: self.warnings,
            ..Document::default()
        };
        if let Some(numbers) = shown {
            let vars = numbers.iter().filter_map(|&number| document.var(number));
            let vars = vars.collect::<Vec<_>>();
            document = document.with_shown(vars);
        } else if self.comments.is_projected && malformed_show.is_none() {
            document.warnings.push(Warning::NothingShown);
            document = document.with_shown([]);
        }
        let found = document.shown().map_or(0, <[Var]>::len) as u64;
        if let Some(declared) = self.header.and_then(|header| header.shown_count)
            && declared != found
        {
            document.warnings.push(Warning::ShownCount { declared, found });
        }
        weights.apply(&mut document);
        names::assign(&mut document, &names);
        Ok(document)
    }
}

/// A small compressed file can unpack to more than there is memory for, which must not be a crash.
#[inline(always)]
fn push<T>(list: &mut Vec<T>, item: T, budget: &Budget) -> Result<(), Stop> {
    #[cold]
    fn grow<T>(list: &mut Vec<T>, budget: &Budget) -> Result<(), Stop> {
        budget.check_memory(size_of_val(&**list))?;
        LITERAL_LIMIT.admit(list.len() as u64)?;
        list.try_reserve(1).map_err(|_| Stop::MemoryLimit)
    }
    if list.len() == list.capacity() {
        grow(list, budget)?;
    }
    list.push(item);
    Ok(())
}

fn parse_literal(word: String) -> Result<(bool, u32), Cause> {
    let digits = word.strip_prefix(['-', '+', '−']).unwrap_or(&word);
    if word.eq_ignore_ascii_case("p") {
        Err(Cause::MisplacedHeader)
    } else if digits.is_empty() || !digits.chars().all(|c| c.is_ascii_digit() || c == '…') {
        Err(Cause::NotALiteral(word))
    } else if let Some(magnitude) = variable_number(digits) {
        Ok((word.starts_with(['-', '−']), magnitude))
    } else {
        Err(Cause::VariableTooLarge(word))
    }
}
