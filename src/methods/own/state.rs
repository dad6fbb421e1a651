//! The variables of a run of a method as text.

use super::program::{Program, X};
use super::value::Value;
use crate::methods::monitor::Monitor;

/// All that a run carries from one iteration to the next.
#[derive(Clone)]
pub struct State {
    /// By slot.
    pub variables: Vec<Option<Value>>,
    /// The iterations that are complete.
    pub passes: usize,
}

impl State {
    pub fn at(start: &[f64], program: &Program, monitor: &Monitor) -> Self {
        let problem = monitor.problem;
        let mut variables = vec![None; program.names.len()];
        let given = [
            Value::column(start.to_vec()),
            Value::Number(start.len() as f64),
            Value::Number(0.0),
            Value::column(problem.lower.clone()),
            Value::column(problem.upper.clone()),
            Value::Number(monitor.settings.phi.descent_factor()),
        ];
        for (variable, value) in variables.iter_mut().zip(given) {
            *variable = Some(value);
        }
        Self {
            variables,
            passes: 0,
        }
    }

    /// The entries of all variables.
    pub fn size(&self) -> usize {
        self.variables.iter().flatten().map(Value::len).sum()
    }

    pub fn x(&self) -> &Value {
        self.variables[X].as_ref().expect("x is given")
    }
}
