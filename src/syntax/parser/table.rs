//! `[2 1; 1 2]`. Cells are parted by commas, or in a row without any by spaces, as in MATLAB.

use super::Parser;
use crate::error::Result;
use crate::syntax::token::{Gap, Kind, at, outermost};
use crate::syntax::tree::{Expr, Form};

impl Parser<'_> {
    pub(super) fn table(&mut self) -> Result<Form> {
        let mut rows = self.bracket(Self::rows)?;
        // [[2, 1], [1, 2]]
        let is_row = |cell: &Expr| matches!(&cell.form, Form::Table(rows) if rows.len() == 1);
        if rows.iter().flatten().all(is_row) {
            let inner = |cell: Expr| match cell.form {
                Form::Table(mut rows) => rows.pop(),
                _ => None,
            };
            rows = rows.into_iter().flatten().filter_map(inner).collect();
        }
        Ok(Form::Table(rows))
    }

    pub(super) fn rows(&mut self) -> Result<Vec<Vec<Expr>>> {
        let mut rows = Vec::new();
        self.setting.is_in_table = true;
        loop {
            while self.eat(';') {}
            if matches!(self.peek().kind, Kind::Close(_)) {
                return Ok(rows);
            }
            rows.push(self.cells()?);
        }
    }

    /// A line that ends in a comma or a sign goes on.
    fn cells(&mut self) -> Result<Vec<Expr>> {
        let rest = self.rest();
        let ends_row = |place: usize| {
            let is_broken =
                place > 0 && at(rest, place).gap == Gap::Line && rest[place - 1].ends_term();
            is_broken || matches!(at(rest, place).kind, Kind::Sign(';') | Kind::Close(_))
        };
        let mut own = outermost(rest).take_while(|&(place, _)| !ends_row(place));
        let has_commas = own.any(|(_, token)| token.is(','));
        self.setting.has_spaced_cells = !has_commas;
        let (first, mut cells) = (self.next, Vec::new());
        loop {
            cells.push(if self.is_method {
                self.expression()?
            } else {
                self.sum()?
            });
            let is_parted = if has_commas {
                self.eat(',')
            } else {
                self.is_at_cell()
            };
            if ends_row(self.next - first) {
                return Ok(cells);
            }
            if !is_parted {
                return Err(self.unexpected());
            }
        }
    }
}
