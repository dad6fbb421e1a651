//! The valley from the side: its floor along one direction, with the iterates above it.

mod closeup;
mod outlook;

use closeup::Closeup;
pub use outlook::Outlook;
use outlook::{Focus, part_of_interest};

use super::landscape::mark_solutions;
use super::{Card, draw_route, has_failed_by, look, mark_iterates, raise_ends};
use crate::analysis::description::row_label;
use crate::analysis::floor::Floor;
use crate::analysis::member::Member;
use crate::analysis::pairs::OneSided;
use crate::analysis::plane::Direction;
use crate::analysis::range::AxisRange;
use crate::analysis::slice::along;
use crate::analysis::study::Study;
use crate::plot::figure::{Axis, Figure, Point, Stroke};
use crate::plot::theme::Ink;
use crate::words::{listed, rounded};

/// A run that stalls at more than this multiple of the floor's height is in another valley.
const ON_THE_FLOOR: f64 = 1.5;
/// A step is drawn in pieces of this share of the range.
const PIECE: f64 = 0.01;

/// A card for each live run, whose floors are `floors`; and after a stall, one with the floors
/// magnified.
pub fn cards(study: &Study, outlook: &Outlook, floors: &[&Floor], selected: usize) -> Vec<Card> {
    let lies_on = |focus: &Focus, floor: &Floor| {
        floor.site.phi != focus.phi || focus.merit <= ON_THE_FLOOR * floor.height_at(focus.centre)
    };
    let focus = outlook
        .focus
        .as_ref()
        .filter(|focus| floors.iter().all(|floor| lies_on(focus, floor)));
    let closeup = |floor: &&Floor| Closeup::of(&study.problem, floor, focus?);
    let closeups: Vec<Option<Closeup>> = floors.iter().map(closeup).collect();
    let runs = || study.live().zip(floors).zip(&closeups);
    let mut cards: Vec<Card> = runs()
        .map(|((member, floor), closeup)| {
            card(study, member, outlook, floor, closeup.as_ref(), selected)
        })
        .collect();
    let mut magnified: Vec<(&Member, &Closeup)> = Vec::new();
    for ((member, _), closeup) in runs() {
        if magnified
            .iter()
            .all(|(other, _)| other.options.phi() != member.options.phi())
        {
            magnified.extend(closeup.as_ref().map(|closeup| (member, closeup)));
        }
    }
    let name = outlook.direction.title(&study.problem);
    cards.extend(
        focus
            .filter(|_| !magnified.is_empty())
            .map(|focus| closeup::card(&name, focus, &magnified)),
    );
    cards
}

/// Why the floor is level, where M has stopped because nothing that it feels changes along the
/// direction.
pub fn cause(study: &Study, outlook: &Outlook) -> Option<String> {
    let problem = &study.problem;
    let Direction::Variable(j) = outlook.direction else {
        return None;
    };
    let stuck = study
        .live()
        .find(|member| !member.is_withheld && member.flat_valley(problem).is_some())?;
    let OneSided { on_x, on_f } =
        OneSided::at(problem, &stuck.options.phi(), &stuck.run.x, &stuck.run.f);
    let jacobian = problem.function.jacobian(&stuck.run.x);
    let is_blind = !on_x.contains(&j) && on_f.iter().all(|&i| jacobian.get(i, j) == 0.0);
    let felt: Vec<String> = on_x
        .iter()
        .map(|&i| problem.label(i))
        .chain(on_f.iter().map(|&i| row_label(i)))
        .collect();
    (is_blind && felt.len() == problem.n()).then(|| {
        let (symbol, felt, name) = (stuck.symbol(), listed(felt.into_iter()), problem.label(j));
        format!("Where {symbol} stops, it feels one member of each pair: {felt}. None changes with {name}. Ψ always feels both.")
    })
}

fn card(
    study: &Study,
    member: &Member,
    outlook: &Outlook,
    floor: &Floor,
    closeup: Option<&Closeup>,
    selected: usize,
) -> Card {
    let (symbol, name, ink) = (
        member.symbol(),
        outlook.direction.title(&study.problem),
        look(member).0,
    );
    let of_interest = part_of_interest(study, outlook);
    let heights = floor
        .points()
        .filter(|point| of_interest.contains(point[0]))
        .map(|point| point[1]);
    // Where a run has stalled must be in the picture, however far above the floor that is.
    let stall = outlook
        .focus
        .as_ref()
        .filter(|focus| focus.phi == floor.site.phi)
        .map(|focus| focus.merit);
    let highest = AxisRange::around(heights.chain(stall).chain([0.0])).high();
    let up = Axis::linear(
        format!("lowest {symbol}"),
        AxisRange::new(-0.1 * highest, 1.4 * highest),
    );
    let mut figure = ground(floor, [Axis::linear(&name, outlook.range), up], ink);
    closeup
        .into_iter()
        .for_each(|closeup| closeup.outline(&mut figure));
    figure.settle_lines();
    let locate = |x: &[f64]| [outlook.direction.coordinate(x), merit_at(study, member, x)];
    let ghosts = study
        .ghosts_of(member)
        .filter(|ghost| ghost.options.phi() == member.options.phi() && ghost.own_problem.is_none());
    for run in [member].into_iter().chain(ghosts) {
        draw_run(&mut figure, study, run, outlook, selected);
        if has_failed_by(run, selected) {
            let at = locate(&run.run.x);
            let place = if at[1] > ON_THE_FLOOR * floor.height_at(at[0]) {
                " above the floor"
            } else {
                ""
            };
            figure.label(at, format!("{} stops{place}", run.label), ink);
        }
    }
    mark_solutions(&mut figure, study, &locate);
    raise_ends(&mut figure);

    let (mut title, mut finding) = (format!("{symbol} from the side"), String::new());
    if let Some((closeup, Focus { centre, part, .. })) = closeup.zip(outlook.focus.clone()) {
        let (shape, way) = if closeup.is_level {
            ("level", "no way")
        } else {
            ("tilted", "a way")
        };
        let below = closeup.lowest() - 0.27 * figure.axes[1].range.width();
        figure.label([part.at(0.5), below], format!("{shape}: {way} down"), ink);
        title += &format!(": a {shape} floor");
        finding = format!(
            " At {name} = {} it is {shape}, with {}.",
            rounded(centre, 3),
            closeup.slope_in_words()
        );
    }
    if member.label != symbol {
        title += &format!(" ({})", member.label);
    }
    let description = format!(
        "The valley's floor: the lowest {symbol} at each {name}, with the iterates above it.{finding}"
    );
    Card {
        title,
        ..Card::about(member)
    }
    .showing(figure, description)
}

fn draw_run(figure: &mut Figure, study: &Study, run: &Member, outlook: &Outlook, selected: usize) {
    let iterates = run.trace.snapshots.iter().map(|kept| {
        let at = [
            outlook.direction.coordinate(&kept.x),
            run.trace.iterations[kept.iteration].merit,
        ];
        (at, kept)
    });
    let iterates = figure.visible_steps(iterates);
    let mut route = vec![(iterates[0].0, 0)];
    for ((_, from), &(end, to)) in iterates.iter().zip(&iterates[1..]) {
        let way = on_the_way(study, run, outlook, [&from.x, &to.x]);
        route.extend(way.chain([end]).map(|at| (at, to.iteration)));
    }
    draw_route(figure, run, &route, selected, Stroke::Faint);
    let stops: Vec<(Point, usize)> = iterates
        .iter()
        .map(|(at, kept)| (*at, kept.iteration))
        .collect();
    mark_iterates(figure, run, &stops, selected);
}

fn merit_at(study: &Study, member: &Member, x: &[f64]) -> f64 {
    member
        .options
        .phi()
        .total(&study.problem, x, &study.problem.evaluate(x))
}

/// The true merit between two iterates. A straight line would cut under a floor that bulges.
fn on_the_way(
    study: &Study,
    member: &Member,
    outlook: &Outlook,
    [from, to]: [&[f64]; 2],
) -> impl Iterator<Item = Point> {
    let [first, last] = [from, to].map(|x| outlook.direction.coordinate(x));
    let pieces = ((last - first).abs() / outlook.range.width()).min(1.0) / PIECE;
    let step: Vec<f64> = to.iter().zip(from).map(|(to, from)| to - from).collect();
    let (problem, phi) = (&study.problem, member.options.phi());
    let mut merit = along(problem, from, &step, |x, f| phi.total(problem, x, f));
    let shares = (1..pieces.ceil() as usize).map(|piece| piece as f64 / pieces.ceil());
    shares
        .map(|share| [first + share * (last - first), merit(share)])
        .collect::<Vec<Point>>()
        .into_iter()
}

/// The floor, with the earth beneath it.
fn ground(floor: &Floor, [across, up]: [Axis; 2], ink: Ink) -> Figure {
    let mut figure = Figure::new(across, up);
    let [across, up] = figure.window();
    figure.has_grid = false;
    let depth = |merit: f64| {
        if merit.is_finite() {
            merit.min(up.high())
        } else {
            up.low()
        }
    };
    let surface = floor
        .points()
        .map(|[position, merit]| [position, depth(merit)]);
    figure.line(
        surface.chain([[across.high(), up.low()], [across.low(), up.low()]]),
        ink,
        Stroke::Tint,
    );
    figure.line(floor.points(), ink, Stroke::Strong);
    figure
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::lowest::seeds;
    use crate::analysis::member::Role;
    use crate::analysis::plane::Plane;
    use crate::merit::Merit;
    use crate::plot::views::landscape::Stage;
    use crate::problem::Problem;
    use crate::strategy::{Method, Options};

    /// The cards for both merits, with the floors under them.
    fn seen(id: &str, start: f64) -> (Vec<Card>, Vec<Floor>) {
        let problem = Problem::builtin(id, None).unwrap();
        let (start, seeds) = (Some(vec![start; problem.n()]), seeds(&problem, &[]));
        let options = |merit| Options {
            method: Method::Lbfgs,
            merit,
            start: start.clone(),
            ..Options::default()
        };
        let requests = [Merit::FischerBurmeister, Merit::MangasarianSolodov].map(|merit| {
            crate::analysis::member::Request {
                options: options(merit),
                role: Role::Main,
                parameters: Vec::new(),
            }
        });
        let mut study = Study::new(problem, Vec::new());
        study.update(requests.into(), &|_| None).unwrap();
        // The valley's direction must come from the runs, so it is not among these.
        let plane = Plane::of_variables([0, 1], study.problem.n());
        let outlook = Outlook::along_stall(&Stage {
            study: &study,
            plane: &plane,
            window: plane.fit(&study),
            selected: 0,
            rolled: None,
        });
        let line = Plane {
            across: outlook.direction.clone(),
            up: None,
        };
        let site = |member: &Member| Floor::site(member.options.phi(), line.clone(), outlook.range);
        let floors: Vec<Floor> = study
            .live()
            .map(|member| Floor::new(&study.problem, site(member), &seeds))
            .collect();
        (
            cards(
                &study,
                &outlook,
                &floors.iter().collect::<Vec<&Floor>>(),
                usize::MAX,
            ),
            floors,
        )
    }

    #[test]
    fn hs_35_is_seen_along_its_multiplier_with_no_step_under_the_floor() {
        let (cards, floors) = seen("hs35", 10.0);
        let titles: Vec<&str> = cards.iter().map(|card| &card.title[..]).collect();
        assert_eq!(
            titles,
            [
                "Ψ from the side: a tilted floor",
                "M from the side: a level floor",
                "Both boxes, magnified alike"
            ]
        );
        for (card, floor) in cards.iter().zip(floors) {
            let figure = card.figure.as_ref().unwrap();
            assert_eq!(figure.axes[0].title, "λ");
            let half_a_pixel = 0.002 * figure.axes[1].range.width();
            for step in figure.lines.iter().flat_map(|line| line.points.windows(2)) {
                let [position, merit] = [0, 1].map(|axis| 0.5 * (step[0][axis] + step[1][axis]));
                // Beside the solution the floor itself is drawn too coarsely to compare.
                assert!(
                    position < 0.5 || merit > floor.height_at(position) - half_a_pixel,
                    "at {position}"
                );
            }
        }
    }

    #[test]
    fn a_stall_in_a_higher_valley_is_not_explained_by_the_floor() {
        let titles: Vec<String> = seen("kojshin", 0.0)
            .0
            .into_iter()
            .map(|card| card.title)
            .collect();
        assert_eq!(titles, ["Ψ from the side", "M from the side"]);
    }
}
