//! A formula as the source of a function in C or in Python.
//!
//! Both versions compute each floor once, and then try the pieces in turn. A
//! piece adds its terms up before it divides, so the division is exact.

use super::Formula;
use crate::error::{Error, Result, excerpt};
use crate::linalg::SparseRow;
use crate::number::{Int, Rational};
use crate::parametric::{Case, Count, Values};
use crate::{relations, run};

/// A line adds up at most this many terms. Python cannot compile an expression with thousands.
const TERMS_PER_LINE: usize = 6;

/// The keywords of C23, the macros that GCC defines unasked, and `main`.
const C_WORDS: &str = "alignas alignof asm auto bool break case char const constexpr continue default do \
    double else enum extern false float for goto if inline int linux long main nullptr register restrict \
    return short signed sizeof static static_assert struct switch thread_local true typedef typeof \
    typeof_unqual union unix unsigned void volatile while";
/// The keywords of Python, and the names that the function itself needs.
const PYTHON_WORDS: &str = "False None True and as assert async await break class continue def del elif \
    else except finally for from global if import in is lambda nonlocal not or pass raise return try while \
    with yield Fraction";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Language {
    C,
    Python,
}

impl Language {
    /// Whether a function or a variable may have this name.
    fn allows(self, name: &str) -> bool {
        let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let is_in_stdint =
            ["_t", "_MIN", "_MAX", "_WIDTH", "_C"].iter().any(|end| name.ends_with(end));
        let is_reserved = match self {
            Self::C => is_in_stdint || C_WORDS.split_whitespace().any(|word| word == name),
            Self::Python => PYTHON_WORDS.split_whitespace().any(|word| word == name),
        };
        is_identifier && !is_reserved && !name.starts_with("__")
    }
}

/// The names and the expressions that the two languages share.
struct Source<'a> {
    language: Language,
    count: &'a Count,
    /// The variables of the parameters, and then of the floors.
    atoms: Vec<String>,
    parameters: usize,
    /// The variable in which a long sum is added up.
    total: String,
}

impl<'a> Source<'a> {
    fn new(formula: &'a Formula, name: &str, language: Language) -> Result<Self> {
        if !language.allows(name) {
            let name = excerpt(name);
            return Err(Error::input(format!("{name:?} cannot be the name of the function")));
        }
        let given = formula.parameters();
        let unused = |mut name: String| {
            while given.contains(&name) {
                name.push('_');
            }
            name
        };
        let parameter = |(own, number): (&String, usize)| match language.allows(own) {
            true => own.clone(),
            false => unused(format!("p{number}")),
        };
        let count = &formula.0.count;
        let floors = (1..=count.floors.len()).map(|number| unused(format!("q{number}")));
        let atoms = given.iter().zip(1..).map(parameter).chain(floors).collect();
        Ok(Self {
            language,
            count,
            atoms,
            parameters: given.len(),
            total: unused("total".to_owned()),
        })
    }

    /// The dividend of a row `a..., c, m`, in brackets if it needs them, and the modulus.
    fn quotient<'r>(&self, row: &'r [Int]) -> (String, &'r Int) {
        let form = Vec::from_iter(row[..=self.parameters].iter().map(Rational::from));
        let names = self.atoms[..self.parameters].iter().map(String::as_str).chain([""]);
        let text = relations::sum(form.into_iter().zip(names));
        let dividend = if self.atoms.contains(&text) { text } else { format!("({text})") };
        (dividend, &row[self.parameters + 1])
    }

    /// The variable of each floor, with its dividend and its modulus.
    fn floors(&self) -> impl Iterator<Item = (&String, (String, &Int))> {
        self.atoms[self.parameters..]
            .iter()
            .zip(self.count.floors.rows().map(|row| self.quotient(row)))
    }

    /// The tests that a point is on a piece.
    fn conditions(&self, case: &Case) -> Vec<String> {
        let congruence = |row| {
            let (dividend, modulus) = self.quotient(row);
            format!("{dividend} % {modulus} == 0")
        };
        let relation = |row, is_equation| {
            relations::relation(&SparseRow::of(row), is_equation, &self.atoms)
                .replace(" = ", " == ")
        };
        let equations = case.domain.equations.rows().map(|row| relation(row, true));
        let inequalities = case.domain.inequalities.rows().map(|row| relation(row, false));
        equations.chain(inequalities).chain(self.count.congruences.rows().map(congruence)).collect()
    }

    /// The statements that add up a piece's terms, if they are many, and the expression of their
    /// sum.
    fn numerator(&self, case: &Case) -> Result<(Vec<String>, String)> {
        let product = |monomial: &[u32]| {
            Vec::from_iter(monomial.iter().map(|&atom| self.atoms[atom as usize].as_str()))
                .join("*")
        };
        let mut sums = Vec::new();
        for terms in case.terms.chunks(TERMS_PER_LINE) {
            run::checkpoint()?;
            let products = Vec::from_iter(terms.iter().map(|(monomial, _)| product(monomial)));
            let terms = terms.iter().zip(&products).map(|((_, x), name)| (x.into(), name.as_str()));
            sums.push(relations::sum(terms));
        }
        if sums.len() < 2 {
            let sum = sums.pop().unwrap_or_else(|| "0".to_owned());
            let needs_brackets = case.terms.len() > 1 && !case.denominator.is_one();
            return Ok((Vec::new(), if needs_brackets { format!("({sum})") } else { sum }));
        }
        let total = &self.total;
        let declaration = if self.language == Language::C { "int64_t " } else { "" };
        let mut statements = vec![format!("{declaration}{total} = {}", sums[0])];
        statements.extend(sums[1..].iter().map(|sum| format!("{total} += {sum}")));
        Ok((statements, total.clone()))
    }

    /// The lines that find a point's piece and return its value. `quotient` writes a division.
    fn cases(&self, quotient: impl Fn(&str, &Int) -> String) -> Result<Vec<String>> {
        let end = if self.language == Language::C { ";" } else { "" };
        let mut lines = Vec::new();
        for case in &self.count.pieces {
            let (mut block, sum) = self.numerator(case)?;
            let value =
                if case.denominator.is_one() { sum } else { quotient(&sum, &case.denominator) };
            block.push(format!("return {value}"));
            block.iter_mut().for_each(|statement| statement.push_str(end));
            let conditions = self.conditions(case);
            if conditions.is_empty() {
                return Ok(block);
            }
            lines.push(match self.language {
                Language::C => format!("if ({}) {{", conditions.join(" && ")),
                Language::Python => format!("if {}:", conditions.join(" and ")),
            });
            lines.extend(indented(block));
            lines.extend((self.language == Language::C).then(|| "}".to_owned()));
        }
        lines.push(format!("return 0{end}"));
        Ok(lines)
    }
}

/// Whether every number in the computation fits 64 bits, if no argument is larger than `size` in
/// magnitude. It adds up the magnitudes of the terms, so it holds in any order of evaluation.
fn fits_64_bits(count: &Count, size: &Int) -> Result<bool> {
    let parameters = count.floors.width() - 2;
    let form = |row: &[Int]| {
        row[..parameters].iter().map(|x| x.abs() * size).sum::<Int>() + row[parameters].abs()
    };
    let mut atoms = vec![size.clone(); parameters];
    atoms.extend(count.floors.rows().map(|row| form(row).div_ceil(&row[parameters + 1])));
    let quotients = count.floors.rows().chain(count.congruences.rows());
    let mut sizes =
        Vec::from_iter(quotients.flat_map(|row| [form(row), row[parameters + 1].clone()]));
    for Case { domain, terms, denominator } in &count.pieces {
        run::checkpoint()?;
        let product =
            |monomial: &[u32]| monomial.iter().map(|&atom| &atoms[atom as usize]).product::<Int>();
        sizes.push(terms.iter().map(|(monomial, x)| x.abs() * product(monomial)).sum());
        sizes.push(denominator.clone());
        sizes.extend(domain.inequalities.rows().chain(domain.equations.rows()).map(form));
    }
    Ok(sizes.iter().all(|size| size.small().is_some()))
}

/// The largest magnitude of the arguments up to which [`fits_64_bits`] holds.
fn exact_range(count: &Count) -> Result<i64> {
    let mut size = 0;
    for bit in (0..i64::BITS - 1).rev() {
        if fits_64_bits(count, &(size | 1_i64 << bit).into())? {
            size |= 1 << bit;
        }
    }
    match size {
        0 => Err(Error::limit("the formula's coefficients are too large for 64-bit integers")),
        _ => Ok(size),
    }
}

fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("    {line}"))
}

impl Formula {
    /// The source of a C function of the parameters. It takes and returns `int64_t`, and a comment
    /// says up to what size of the arguments it is exact.
    ///
    /// It fails if the formula has a value that is not an integer.
    ///
    /// ```
    /// let set: inthull::PolyhedralSet = "0 <= j <= i < n".parse()?;
    /// assert!(set.parametric_count(&["n"])?.to_c("count")?.contains("return (n*n + n) / 2;"));
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn to_c(&self, name: &str) -> Result<String> {
        let source = Source::new(self, name, Language::C)?;
        if !source.count.has_only(Values::Integers)? {
            return Err(Error::input(
                "the formula has values that are not integers, so C cannot return them; multiply it by \
                 their denominator, or use to_python",
            ));
        }
        let size = exact_range(source.count)?;
        let parameters = &source.atoms[..source.parameters];

        // C rounds a quotient towards zero, so a negative remainder takes one off.
        let floor = |(q, (x, m))| format!("const int64_t {q} = {x} / {m} - ({x} % {m} < 0);");
        let mut body = Vec::from_iter(source.floors().map(floor));
        let quotient = |sum: &str, denominator: &Int| format!("{sum} / {denominator}");
        body.extend(source.cases(quotient)?);

        // Compilers warn of a parameter that is never used.
        let is_used = |name: &str| {
            let is_outside_name = |c: char| !c.is_ascii_alphanumeric() && c != '_';
            body.iter().flat_map(|line| line.split(is_outside_name)).any(|word| word == name)
        };
        let unused =
            parameters.iter().filter(|name| !is_used(name)).map(|name| format!("(void){name};"));
        let body = Vec::from_iter(indented([unused.collect(), body].concat())).join("\n");
        let arguments =
            Vec::from_iter(parameters.iter().map(|x| format!("int64_t {x}"))).join(", ");
        Ok(format!(
            "#include <stdint.h>\n\n/* Exact while the magnitude of each argument is at most {size}. */\n\
             int64_t {name}({arguments}) {{\n{body}\n}}\n"
        ))
    }

    /// The source of a Python function of the parameters. It is exact for integers of any size. If
    /// the formula has values that are not integers, the function returns a `Fraction`.
    pub fn to_python(&self, name: &str) -> Result<String> {
        let source = Source::new(self, name, Language::Python)?;
        let is_integral = source.count.has_only(Values::Integers)?;
        let parameters = &source.atoms[..source.parameters];

        let mut body =
            Vec::from_iter((!is_integral).then(|| "from fractions import Fraction".to_owned()));
        // This turns NumPy's integers, which would overflow, into Python's.
        body.extend(parameters.iter().map(|x| format!("{x} = {x}.__index__()")));
        body.extend(source.floors().map(|(q, (x, m))| format!("{q} = {x} // {m}")));
        body.extend(source.cases(|sum, denominator| match is_integral {
            true => format!("{sum} // {denominator}"),
            false => format!("Fraction({sum}, {denominator})"),
        })?);
        let body = Vec::from_iter(indented(body)).join("\n");
        Ok(format!("def {name}({}):\n{body}\n", parameters.join(", ")))
    }
}
