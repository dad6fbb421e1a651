//! Runs the method that was asked for.

use super::conclusion::{Conclusion, Step};
use super::options::{Method, Options};
use super::{auto, certificate, review};
use crate::methods::{Ending, Flow, Monitor, Search, descent, interior, lbfgs, lemke, newton, own};

/// Moves `x` from the start to the method's end point.
pub fn run(options: &Options, x: &mut [f64], monitor: &mut Monitor) -> Conclusion {
    let conclusion = match options.method {
        Method::Descent => descent::run(x, monitor).into(),
        Method::Lbfgs => lbfgs::run(x, monitor).into(),
        Method::Newton => alone(newton::run, x, monitor),
        Method::Lemke => alone(lemke::run, x, monitor),
        Method::Interior => alone(interior::run, x, monitor),
        Method::Auto => auto::run(x, monitor),
        Method::Own => own::run(
            options.text().expect("the options were checked"),
            x,
            monitor,
        )
        .into(),
    };
    match conclusion {
        Conclusion::Infeasible(_) if monitor.problem.may_lack_multipliers() => {
            Ending::GaveUp.into()
        }
        conclusion => conclusion,
    }
}

/// One method. If it stalls, there may be a certificate that it had to.
fn alone(
    method: fn(&mut Search) -> Flow<Ending>,
    x: &mut [f64],
    monitor: &mut Monitor,
) -> Conclusion {
    let attempt = |search: &mut Search| -> Step {
        search.begin()?;
        let stall = method(search)?;
        certificate::seek(search)?;
        Err(stall.into())
    };
    let mut search = Search::new(monitor, x, review::confirm_rule);
    let conclusion = attempt(&mut search).err().unwrap_or(Ending::GaveUp.into());
    if let ending @ Ending::Interrupted(_) = conclusion.ending()
        && search.best_error < search.error
    {
        search.finish_at(search.best.clone(), ending);
    }
    x.copy_from_slice(&search.x);
    conclusion
}
