/// What a file's comments say of its variables, by their numbers in the file.
#[derive(Default)]
pub(super) struct Comments {
    pub(super) names: Vec<(u32, String)>,
    pub(super) shown: Option<Vec<u32>>,
}

impl Comments {
    /// Notes a comment line of the form `c 12 NAME`, `c p show 1 2 0` or `c ind 1 2 0`.
    pub(super) fn note(&mut self, line: &str) {
        let (_, text) = split_word(line);
        match split_word(text) {
            ("ind", numbers) => self.note_shown(numbers),
            ("p", rest) => {
                if let ("show", numbers) = split_word(rest) {
                    self.note_shown(numbers);
                }
            }
            (number, name) => {
                // A name such as `7` or `-7 0` is data, and could be taken for another variable's number.
                let is_name = name.split_whitespace().any(|word| word.parse::<i64>().is_err());
                if let Some(number @ 1..) = variable_number(number).filter(|_| is_name) {
                    self.names.push((number, name.to_owned()));
                }
            }
        }
    }

    fn note_shown(&mut self, text: &str) {
        let numbers: Option<Vec<u32>> = text.split_whitespace().map(variable_number).collect();
        if let Some(numbers) = numbers.filter(|numbers| !numbers.is_empty()) {
            self.shown.get_or_insert_default().extend(numbers.iter().filter(|&&number| number > 0));
        }
    }
}

pub(super) fn variable_number(word: &str) -> Option<u32> {
    word.parse::<i32>().ok().and_then(|number| u32::try_from(number).ok())
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}
