//! What a Matrix Market banner says about the entries below it.

use crate::edge_list::matrix_market::{Form, Listed};
use crate::text::Line;
use crate::{InputError, Shape};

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

impl Symmetry {
    pub(super) fn check_shape(self, size_line: &Line<'_>, shape: Shape) -> Result<(), InputError> {
        if self != Self::General && shape.rows != shape.columns {
            let cause = format!("a {shape} matrix cannot have the symmetry that the banner names");
            return Err(size_line.broken(cause));
        }
        Ok(())
    }
}

pub(super) struct Banner {
    pub(super) form: Form,
    field: Field,
    pub(super) symmetry: Symmetry,
}

pub(super) const EXAMPLE: &str = "%%MatrixMarket matrix coordinate real general";

impl Banner {
    pub(super) fn parse(line: &Line<'_>) -> Result<Self, InputError> {
        let (form, words) = Form::parse(line)?;
        let [field, symmetry, ..] = &words[..] else {
            let cause =
                format!("the banner must name the values and the symmetry, as in {EXAMPLE}");
            return Err(line.broken(cause));
        };
        let field = match field.as_str() {
            "real" | "double" => Field::Real,
            "integer" | "unsigned-integer" => Field::Integer,
            "pattern" => Field::Pattern,
            "complex" => {
                return Err(line.broken("the matrix is complex, and only real ones are read"));
            }
            _ => return Err(line.unexpected("real, integer or pattern", field)),
        };
        let symmetry = match symmetry.as_str() {
            "general" => Symmetry::General,
            // Real numbers are their own conjugates.
            "symmetric" | "hermitian" => Symmetry::Symmetric,
            "skew-symmetric" => Symmetry::Skew,
            _ => return Err(line.unexpected("general, symmetric or skew-symmetric", symmetry)),
        };
        if field == Field::Pattern && symmetry == Symmetry::Skew {
            return Err(line.broken("a pattern has no signs, so it cannot be skew-symmetric"));
        }
        if field == Field::Pattern && form == Form::Array {
            return Err(line.broken("an array lists values, so it cannot be a pattern"));
        }
        Ok(Self { form, field, symmetry })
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
