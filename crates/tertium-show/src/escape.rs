//! Keeps text from being read as markup.

pub(crate) fn joined(texts: &[String], escape: fn(&str) -> String, separator: &str) -> String {
    texts.iter().map(|raw| escape(raw)).collect::<Vec<String>>().join(separator)
}

/// On one line, and with nothing that steers a terminal or the direction of the text.
pub(crate) fn text(raw: &str) -> String {
    let mut safe: String = String::with_capacity(raw.len());
    for c in raw.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

pub(crate) fn markdown(raw: &str) -> String {
    let line: String = text(raw);
    let line: &str = line.trim_start();
    let leading_digits: usize = line.bytes().take_while(u8::is_ascii_digit).count();
    let mut safe: String = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        let (before, after): (&str, &str) = (&line[..at], &line[at + c.len_utf8()..]);
        let is_markup: bool = match c {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' | '#' | '@' => {
                true
            }
            '-' | '+' | '=' => at == 0,
            ':' => !after.starts_with(' '),
            '.' | ')' => {
                at == leading_digits && (after.is_empty() || after.starts_with(' '))
                    || before.ends_with("www")
            }
            _ => false,
        };
        safe.extend(is_markup.then_some('\\'));
        safe.push(c);
    }
    safe
}

/// For use between double quotes.
pub(crate) fn dot(raw: &str) -> String {
    text(raw).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// For text mode. The signs of logic become their commands.
pub(crate) fn latex(raw: &str) -> String {
    let mut safe: String = String::with_capacity(raw.len());
    for c in text(raw).chars() {
        match c {
            '\\' => safe.push_str("\\textbackslash{}"),
            '^' => safe.push_str("\\textasciicircum{}"),
            '~' => safe.push_str("\\textasciitilde{}"),
            '"' => safe.push_str("\\texttt{\\char34}"),
            '{' | '}' | '#' | '$' | '%' | '&' | '_' => safe.extend(['\\', c]),
            // These would join a ligature, or the `\\` that ends the line before.
            '[' | ']' | '*' | '-' | '`' | '\'' => safe.extend(['{', c, '}']),
            _ => match math(c) {
                Some(command) => safe.extend(["$", command, "$"]),
                None => safe.push(c),
            },
        }
    }
    // Two signs in a row would otherwise meet in `$$`.
    safe.replace("$$", "${}$")
}

fn math(sign: char) -> Option<&'static str> {
    Some(match sign {
        '¬' => "\\neg",
        '∧' => "\\land",
        '∨' => "\\lor",
        '⊕' => "\\oplus",
        '→' => "\\rightarrow",
        '↔' => "\\leftrightarrow",
        '⇒' => "\\Rightarrow",
        '⊤' => "\\top",
        '⊥' => "\\bot",
        '∈' => "\\in",
        '∉' => "\\notin",
        '∩' => "\\cap",
        '≠' => "\\neq",
        '≤' => "\\leq",
        '≥' => "\\geq",
        '<' => "<",
        '>' => ">",
        '|' => "|",
        '…' => "\\ldots",
        'α' => "\\alpha",
        'β' => "\\beta",
        'ε' => "\\varepsilon",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        assert_eq!(text("a\u{1b}[2J\n\u{202e}"), r"a\u{1b}[2J\n\u{202e}");
        assert_eq!(markdown("<b>[x](http://y) `a|b` *c*"), r"\<b\>\[x\](http\://y) \`a\|b\` \*c\*");
        assert_eq!(
            ["1. a", "- a", "1.2", "www.a"].map(markdown),
            [r"1\. a", r"\- a", "1.2", r"www\.a"]
        );
        assert_eq!(dot(r#"a" -> \N &lt;"#), r#"a\" -> \\N &amp;lt;"#);
        assert_eq!(
            latex(r"\input{x}%^^5c"),
            r"\textbackslash{}input\{x\}\%\textasciicircum{}\textasciicircum{}5c"
        );
        assert_eq!(latex("[¬¬a_1"), r"{[}$\neg${}$\neg$a\_1");
    }
}
