//! The valley from the side: its floor along one direction, with the iterates above it.

mod closeup;
mod outlook;

use closeup::Closeup;
pub use outlook::Outlook;
use outlook::{Focus, part_of_interest};

use super::ball::Ball;
use super::landmarks::mark_solutions;
use super::landscape::draw_profile;
use super::path::Path;
use super::{Card, has_failed_by, look, raise_ends};
use crate::analysis::description::row_label;
use crate::analysis::exploration::Exploration;
use crate::analysis::floor::Floor;
use crate::analysis::member::{Member, Role};
use crate::analysis::pairs::OneSided;
use crate::analysis::plane::Direction;
use crate::analysis::range::AxisRange;
use crate::analysis::slice::along;
use crate::plot::figure::{Axis, Figure, Point, Scale};
use crate::plot::theme::Ink;
use crate::words::{listed, rounded};

/// A run that stalls at more than this multiple of the floor's height is in another valley.
const ON_THE_FLOOR: f64 = 1.5;
/// As a share of the figure's height. Any lower, and a mark seems to lie on the floor.
const VISIBLY_ABOVE: f64 = 0.1;
/// A step is drawn in pieces of this share of the range.
const PIECE: f64 = 0.01;

/// The axis up reaches from below 0 to above the highest point of interest, as shares of that.
const REACH: [f64; 2] = [-0.09, 1.25];

/// A card for each live run, whose floors are `floors`. `rolled` is as in a
/// [`Stage`](super::landscape::Stage).
pub fn cards(
    exploration: &Exploration,
    outlook: &Outlook,
    floors: &[&Floor],
    selected: usize,
    rolled: Option<f64>,
) -> Vec<Card> {
    let lies_on = |focus: &Focus, floor: &Floor| {
        floor.site.phi != focus.phi || focus.merit <= ON_THE_FLOOR * floor.height_at(focus.centre)
    };
    let focus = outlook
        .focus
        .as_ref()
        .filter(|focus| floors.iter().all(|floor| lies_on(focus, floor)));
    let closeup = |floor: &&Floor| Closeup::of(&exploration.problem, floor, focus?);
    let closeups: Vec<Option<Closeup>> = floors.iter().map(closeup).collect();
    let changes = Closeup::common_range(closeups.iter().flatten());
    let runs = exploration.live().zip(floors).zip(&closeups);
    runs.map(|((member, floor), closeup)| {
        let mut figure = ground(exploration, member, outlook, floor, closeup.as_ref());
        let (up, ink) = (figure.axes[1].range, look(member).0);
        figure.inset = closeup
            .as_ref()
            .map(|closeup| closeup.inset(up, changes, ink));
        let ball = Ball::of(&exploration.problem, member, selected, rolled);
        draw_runs(&mut figure, exploration, member, floor, selected, ball);
        card(exploration, member, outlook, closeup.as_ref(), figure)
    })
    .collect()
}

/// Why the floor is level, where M has stopped because nothing that it feels changes along the
/// direction.
pub fn cause(exploration: &Exploration, outlook: &Outlook) -> Option<String> {
    let problem = &exploration.problem;
    let Direction::Variable(j) = outlook.direction else {
        return None;
    };
    let stuck = exploration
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
        format!("Where {symbol} stops, it depends on only one member of each pair: {felt}. None of these changes with {name}, so nothing pulls on {name}.")
    })
}

/// The axes and the floor, with room for the inset of `closeup`.
fn ground(
    exploration: &Exploration,
    member: &Member,
    outlook: &Outlook,
    floor: &Floor,
    closeup: Option<&Closeup>,
) -> Figure {
    let of_interest = part_of_interest(exploration, outlook);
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
    let [bottom, top] = REACH.map(|share| share * highest);
    let bottom = closeup.map_or(bottom, |closeup| closeup.bottom_below(top).min(bottom));
    let mut figure = Figure::new(
        Axis::linear(outlook.direction.title(&exploration.problem), outlook.range),
        Axis::new(
            member.symbol(),
            AxisRange::new(bottom, top),
            Scale::NonNegative,
        ),
    );
    figure.caption = "From the side: valley floor and path".into();
    draw_profile(&mut figure, floor.points(), look(member).0);
    figure
}

/// The map above names the solutions and the run's end, so here they are only marked.
fn draw_runs(
    figure: &mut Figure,
    exploration: &Exploration,
    member: &Member,
    floor: &Floor,
    selected: usize,
    ball: Option<Ball>,
) {
    let direction = &floor.site.plane.across;
    let locate = |x: &[f64]| [direction.coordinate(x), merit_at(exploration, member, x)];
    mark_solutions(figure, exploration, &locate);
    figure.labels.clear();
    for run in [member]
        .into_iter()
        .chain(ghosts_on_floor(exploration, member))
    {
        let is_ghost = run.role == Role::Pinned;
        let ball = ball.as_ref().filter(|_| !is_ghost);
        draw_run(figure, exploration, run, direction, selected, ball);
        let at = locate(&run.run.x);
        let is_above =
            at[1] - floor.height_at(at[0]) > VISIBLY_ABOVE * figure.axes[1].range.width();
        if has_failed_by(run, selected) && (is_above || is_ghost) {
            let place = if is_above { " up here" } else { "" };
            figure.label(at, format!("{} stops{place}", run.label), Ink::Text);
        }
    }
    if let Some(ball) = ball {
        ball.draw_at_height(figure, direction.coordinate(&ball.x));
    }
    raise_ends(figure);
}

fn card(
    exploration: &Exploration,
    member: &Member,
    outlook: &Outlook,
    closeup: Option<&Closeup>,
    figure: Figure,
) -> Card {
    let (symbol, name) = (
        member.symbol(),
        outlook.direction.title(&exploration.problem),
    );
    let (mut title, mut finding) = (format!("{symbol} from the side"), String::new());
    if let Some((closeup, Focus { centre, .. })) = closeup.zip(outlook.focus.clone()) {
        let shape = if closeup.is_level { "level" } else { "tilted" };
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
        ..Card::map(member, ghosts_on_floor(exploration, member))
    }
    .showing(figure, description)
}

fn draw_run(
    figure: &mut Figure,
    exploration: &Exploration,
    run: &Member,
    direction: &Direction,
    selected: usize,
    ball: Option<&Ball>,
) {
    let iterates = run.trace.snapshots.iter().map(|kept| {
        let merit = run.trace.iterations[kept.iteration].merit;
        ([direction.coordinate(&kept.x), merit], kept)
    });
    let iterates = figure.visible_steps(iterates);
    let stops = iterates.iter().map(|(at, kept)| (*at, kept.iteration));
    let stops: Vec<(Point, usize)> = stops.collect();
    // The steps to come are left out, which keeps the picture calm.
    let is_reached = |iteration: usize| iteration <= selected || run.role == Role::Pinned;
    let reached = iterates
        .iter()
        .filter(|(_, kept)| is_reached(kept.iteration));
    let corners: Vec<(Point, &[f64])> = reached
        .map(|(at, kept)| (*at, &kept.x[..]))
        .chain(ball.map(|ball| ([direction.coordinate(&ball.x), ball.merit], &ball.x[..])))
        .collect();
    let mut route = vec![corners[0].0];
    for (&(_, from), &(end, to)) in corners.iter().zip(&corners[1..]) {
        route.extend(on_the_way(
            exploration,
            run,
            direction,
            figure.axes[0].range,
            [from, to],
        ));
        route.push(end);
    }
    Path::from_the_side(run, &stops, selected).draw_along(figure, route);
}

fn merit_at(exploration: &Exploration, member: &Member, x: &[f64]) -> f64 {
    member
        .options
        .phi()
        .total(&exploration.problem, x, &exploration.problem.evaluate(x))
}

/// The true merit between two iterates. A straight line would cut under a floor that bulges.
fn on_the_way(
    exploration: &Exploration,
    member: &Member,
    direction: &Direction,
    range: AxisRange,
    [from, to]: [&[f64]; 2],
) -> impl Iterator<Item = Point> {
    let [first, last] = [from, to].map(|x| direction.coordinate(x));
    let pieces = ((last - first).abs() / range.width()).min(1.0) / PIECE;
    let step: Vec<f64> = to.iter().zip(from).map(|(to, from)| to - from).collect();
    let (problem, phi) = (&exploration.problem, member.options.phi());
    let mut merit = along(problem, from, &step, |x, f| phi.total(problem, x, f));
    let shares = (1..pieces.ceil() as usize).map(|piece| piece as f64 / pieces.ceil());
    shares
        .map(|share| [first + share * (last - first), merit(share)])
        .collect::<Vec<Point>>()
        .into_iter()
}

/// Any other has a floor of its own.
fn ghosts_on_floor<'a>(
    exploration: &'a Exploration,
    member: &'a Member,
) -> impl Iterator<Item = &'a Member> {
    exploration
        .ghosts_of(member)
        .filter(|ghost| ghost.options.phi() == member.options.phi() && ghost.own_problem.is_none())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::lowest::seeds;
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
                ..Default::default()
            }
        });
        let mut exploration = Exploration::new(problem, Vec::new());
        exploration.update(requests.into(), &|_| None).unwrap();
        // The valley's direction must come from the runs, so it is not among these.
        let plane = Plane::of_variables([0, 1], exploration.problem.n());
        let outlook = Outlook::along_stall(&Stage {
            exploration: &exploration,
            plane: &plane,
            window: plane.fit(&exploration),
            selected: 0,
            rolled: None,
            walk: None,
        });
        let line = Plane {
            across: outlook.direction.clone(),
            up: None,
        };
        let site = |member: &Member| Floor::site(member.options.phi(), line.clone(), outlook.range);
        let floors: Vec<Floor> = exploration
            .live()
            .map(|member| Floor::new(&exploration.problem, site(member), &seeds))
            .collect();
        (
            cards(
                &exploration,
                &outlook,
                &floors.iter().collect::<Vec<&Floor>>(),
                usize::MAX,
                None,
            ),
            floors,
        )
    }

    #[test]
    fn hs_35_is_seen_along_its_multiplier_with_no_step_under_the_floor() {
        let (cards, floors) = seen("hs35", 10.0);
        let [psi, m] =
            [0, 1].map(|run| cards[run].figure.as_ref().unwrap().inset.as_ref().unwrap());
        assert_eq!(cards.len(), 2);
        assert!(psi.finding.starts_with('←') && psi.curve.is_sorted_by(|a, b| a[1] < b[1]));
        assert!(m.finding.starts_with("level") && m.curve.iter().all(|at| at[1] == m.curve[0][1]));
        for (card, floor) in cards.iter().zip(floors) {
            let figure = card.figure.as_ref().unwrap();
            assert_eq!(figure.axes[0].title, "λ");
            let [span, heights] = figure.inset.as_ref().unwrap().place;
            assert!(figure.axes[1].range.contains(heights.low()));
            assert!(
                floor
                    .points()
                    .all(|at| !span.contains(at[0]) || at[1] > heights.high())
            );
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
        let cards = seen("kojshin", 0.0).0;
        assert_eq!(cards.len(), 2);
        assert!(
            cards
                .iter()
                .all(|card| card.figure.as_ref().unwrap().inset.is_none())
        );
    }
}
