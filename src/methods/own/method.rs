//! Runs a method's text: its prelude once, and then one pass for each iteration.

use super::machine::Machine;
use super::room::Fault;
use super::state::State;
use super::text::OwnMethod;
use crate::budget::Progress;
use crate::methods::ending::{Ending, Halt, Slip};
use crate::methods::monitor::Monitor;
use crate::methods::settings::{PAPER_TOLERANCE, Profile, Rule};
use crate::vector::{largest_magnitude, norm};
use crate::words::grouped;

/// Far more than any line search needs.
const SUSPECT_ROUNDS: usize = 100_000;
/// Beyond this, a few powers of x overflow.
const DIVERGED: f64 = 1e50;

pub const PROFILE: Profile = Profile {
    names: ["your method", "Your method", "Your own"],
    rank: 10,
    // It may, so it stays on the problem as that was written.
    follows_merit: true,
    pivots: false,
    settings: &[],
    rule: Rule::on_residual(10_000),
};

pub fn run(method: &OwnMethod, x: &mut [f64], monitor: &mut Monitor) -> Ending {
    if monitor.is_heard {
        let residual = monitor.problem.residual(x, &monitor.problem.evaluate(x));
        monitor.budget.begin_at(Progress {
            iteration: 0,
            residual,
        });
    }
    let state = State::at(x, method.program(), monitor);
    let mut machine = Machine::new(method, state, monitor, None);
    let start = machine.x().clone();
    let mut flow = machine.prepare();
    if !matches!(flow, Ok(()) | Err(Fault::Halt(_))) {
        machine.evaluation.oracle.visit(&start);
    }
    loop {
        // A text that stops itself has moved on purpose. Any other part of an iteration is dropped.
        let is_new = !machine.evaluation.oracle.is_iterate(machine.x());
        if flow.is_ok() || (is_new && matches!(flow, Err(Fault::Halt(_)))) {
            let point = machine.x().clone();
            x.copy_from_slice(point.entries());
            let ending = machine.evaluation.oracle.visit(&point);
            if let Some(ending) = ending.filter(|&ending| flow.is_ok() || ending == Ending::RuleMet)
            {
                return ending;
            }
        }
        match flow {
            Ok(()) => flow = machine.pass(),
            Err(fault) => return halt(method, &mut machine, fault),
        }
    }
}

/// Notes the line at which the run ends, and why.
fn halt(method: &OwnMethod, machine: &mut Machine, fault: Fault) -> Ending {
    let (line, x, rounds) = (machine.line, machine.x().clone(), machine.rounds);
    let pass = machine.evaluation.state.passes;
    let has_diverged = pass > 0 && largest_magnitude(x.entries()) > DIVERGED;
    let slipped = |slip| Ending::Slipped {
        line,
        slip: if has_diverged { Slip::Diverged } else { slip },
    };
    let oracle = &mut machine.evaluation.oracle;
    let (ending, cause) = match fault {
        Fault::Interrupted(cause) if rounds > SUSPECT_ROUNDS => (
            cause.into(),
            format!(
                "a loop had gone round {} times in one iteration, and may never end",
                grouped(rounds)
            ),
        ),
        Fault::Interrupted(cause) => (cause.into(), "it was still at work there".into()),
        Fault::Halt(words) => {
            let is_flat =
                method.follows_merit() && norm(oracle.gradient(&x).entries()) < PAPER_TOLERANCE;
            (Ending::Halted { is_flat }, words.into())
        }
        Fault::Slip(words) | Fault::Index(words) => (slipped(Slip::Other), words),
        Fault::NotFinite(words) => (slipped(Slip::NotFinite), words),
        Fault::Unfit(words) => (slipped(Slip::Other), words.into()),
    };
    oracle.monitor.halt = Some(Halt { line, cause, pass });
    ending
}
