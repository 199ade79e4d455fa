//! What a Matrix Market banner says about the entries below it.

use crate::InputError;
use crate::edge_list::Listed;
use crate::text::Line;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Real,
    Integer,
    /// No value is listed, and each is 1.
    Pattern,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symmetry {
    General,
    Symmetric,
    Skew,
}

pub(super) struct Banner {
    field: Field,
    pub(super) symmetry: Symmetry,
}

pub(super) const EXAMPLE: &str = "%%MatrixMarket matrix coordinate real general";

impl Banner {
    pub(super) fn parse(line: &Line<'_>) -> Result<Self, InputError> {
        let text = line.text.to_lowercase();
        let mut words = text.split_whitespace().skip_while(|&word| word != "coordinate").skip(1);
        let (Some(field), Some(symmetry)) = (words.next(), words.next()) else {
            let cause =
                format!("the banner must name the values and the symmetry, as in {EXAMPLE}");
            return Err(line.broken(cause));
        };
        let field = match field {
            "real" | "double" => Field::Real,
            "integer" | "unsigned-integer" => Field::Integer,
            "pattern" => Field::Pattern,
            "complex" => {
                return Err(line.broken("the matrix is complex, and only real ones are read"));
            }
            _ => return Err(line.unexpected("real, integer or pattern", field)),
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            // Real numbers are their own conjugates.
            "symmetric" | "hermitian" => Symmetry::Symmetric,
            "skew-symmetric" => Symmetry::Skew,
            _ => return Err(line.unexpected("general, symmetric or skew-symmetric", symmetry)),
        };
        Ok(Self { field, symmetry })
    }

    pub(super) fn value_of(&self, entry: &Listed<'_>) -> Result<f64, InputError> {
        let line = entry.line;
        let text = match (self.field, &entry.values[..]) {
            (Field::Pattern, []) => return Ok(1.0),
            (Field::Pattern, _) => {
                return Err(line.broken("this entry has a value, but the banner says pattern"));
            }
            (_, []) => return Err(line.broken("the value of this entry is missing")),
            (_, [text]) => text,
            _ => return Err(line.unexpected("a row, a column and one value", line.text)),
        };
        let value: f64 = line.parse(text, "a value such as -1.5 or 2e-3")?;
        if !value.is_finite() {
            return Err(line.unexpected("a finite value", text));
        }
        if self.field == Field::Integer && value.fract() != 0.0 {
            return Err(line.unexpected("an integer, as the banner says", text));
        }
        Ok(value)
    }
}
