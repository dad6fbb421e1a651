//! Level curves of a function of two variables, by marching squares.

use super::range::Window;
use crate::vector::sorted_by;

/// A crossing is narrowed this often, which also tells a root from a pole.
const BISECTIONS: usize = 4;
/// The share of a cell over which a slope is taken.
const SLOPE_STEP: f64 = 1e-3;
/// A valley reaches 0 where its floor is below this share of its height a cell away.
const TOUCHING: f64 = 1e-4;

type Point = [f64; 2];

/// A function with its values on a square grid, row by row from the top.
pub struct Field<'a> {
    window: Window,
    size: usize,
    function: &'a dyn Fn(Point) -> f64,
    pub values: Vec<f64>,
}

impl<'a> Field<'a> {
    pub fn new(window: Window, size: usize, function: &'a dyn Fn(Point) -> f64) -> Self {
        let mut field = Self {
            window,
            size,
            function,
            values: Vec::new(),
        };
        field.values = (0..size * size)
            .map(|node| function(field.point(node)))
            .collect();
        field
    }

    fn point(&self, node: usize) -> Point {
        let share = |index: usize| index as f64 / (self.size - 1) as f64;
        [
            self.window[0].at(share(node % self.size)),
            self.window[1].at(1.0 - share(node / self.size)),
        ]
    }

    /// The value below which that share of the finite values lies.
    pub fn quantile(&self, share: f64) -> f64 {
        let finite: Vec<f64> = self
            .values
            .iter()
            .copied()
            .filter(|value| value.is_finite())
            .collect();
        sorted_by(&finite, |&value| value)
            .get((share * finite.len() as f64) as usize)
            .copied()
            .unwrap_or(f64::NAN)
    }

    /// The curves on which the function is `level`, with a NaN point after each.
    pub fn contour(&self, level: f64) -> Vec<Point> {
        // Edge 2k runs right from node k, and edge 2k + 1 down from it.
        let (size, nodes) = (self.size, self.values.len());
        let crossing = |edge: usize| {
            let (from, to) = (
                edge / 2,
                edge / 2 + if edge.is_multiple_of(2) { 1 } else { size },
            );
            let exists = to < nodes && (edge % 2 == 1 || !to.is_multiple_of(size));
            exists.then(|| self.crossing([from, to], level)).flatten()
        };
        let crossings: Vec<Option<Point>> = (0..2 * nodes).map(crossing).collect();
        let mut links: Vec<[Option<usize>; 2]> = vec![[None; 2]; 2 * nodes];
        for node in (0..nodes - size).filter(|node| node % size + 1 < size) {
            let around = [
                2 * node,
                2 * (node + 1) + 1,
                2 * (node + size),
                2 * node + 1,
            ];
            let mut crossed = around.into_iter().filter(|&edge| crossings[edge].is_some());
            while let Some((one, other)) = crossed.next().zip(crossed.next()) {
                for (edge, next) in [(one, other), (other, one)] {
                    links[edge] = [Some(next), links[edge][0]];
                }
            }
        }
        // Open curves are followed from an end. What is then left are closed ones.
        let ends: Vec<usize> = (0..2 * nodes)
            .filter(|&edge| matches!(links[edge], [Some(_), None]))
            .collect();
        let mut points = Vec::new();
        for mut edge in ends.into_iter().chain(0..2 * nodes) {
            if links[edge] == [None; 2] {
                continue;
            }
            points.extend(crossings[edge]);
            while let Some(next) = links[edge].iter_mut().find_map(Option::take) {
                links[next]
                    .iter_mut()
                    .for_each(|link| _ = link.take_if(|back| *back == edge));
                points.extend(crossings[next]);
                edge = next;
            }
            points.push([f64::NAN; 2]);
        }
        points
    }

    /// The curves on which the function is 0. A square has some without changing its sign.
    pub fn zeros(&self) -> Vec<Point> {
        let crossed = self.contour(0.0);
        if !crossed.is_empty() {
            return crossed;
        }
        // Either alone has gaps where the curve runs along its axis.
        [self.floors(0), self.floors(1)].concat()
    }

    /// Where the function turns along `axis`, and is 0 as it does.
    fn floors(&self, axis: usize) -> Vec<Point> {
        let cell = self.window[axis].width() / self.size as f64;
        let beside = |mut point: Point, cells: f64| {
            point[axis] += cells * cell;
            (self.function)(point)
        };
        let slope = |point: Point| beside(point, SLOPE_STEP) - beside(point, -SLOPE_STEP);
        let mut turns = Field::new(self.window, self.size, &slope).contour(0.0);
        for point in &mut turns {
            if beside(*point, 0.0).abs() >= TOUCHING * beside(*point, 1.0).abs() {
                *point = [f64::NAN; 2];
            }
        }
        turns
    }

    fn crossing(&self, nodes: [usize; 2], level: f64) -> Option<Point> {
        let mut heights = nodes.map(|node| self.values[node] - level);
        if (heights[0] > 0.0) == (heights[1] > 0.0) || !(heights[0] + heights[1]).is_finite() {
            return None;
        }
        let (mut ends, rise) = (
            nodes.map(|node| self.point(node)),
            (heights[0] - heights[1]).abs(),
        );
        let between = |ends: [Point; 2], share: f64| {
            [0, 1].map(|axis| ends[0][axis] + share * (ends[1][axis] - ends[0][axis]))
        };
        for _ in 0..BISECTIONS {
            let middle = between(ends, 0.5);
            let height = (self.function)(middle) - level;
            let side = usize::from((height > 0.0) == (heights[1] > 0.0));
            (ends[side], heights[side]) = (middle, height);
        }
        ((heights[0] - heights[1]).abs() <= rise)
            .then(|| between(ends, heights[0] / (heights[0] - heights[1])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::range::AxisRange;

    #[test]
    fn a_square_has_its_zeros_and_a_raised_one_has_none() {
        let zeros = |floor: f64| {
            let square = |[x, y]: Point| (x * x + y * y - 1.0).powi(2) + floor;
            let mut points = Field::new([AxisRange::new(-2.0, 2.1); 2], 121, &square).zeros();
            points.retain(|point| point[0].is_finite());
            points
        };
        let circle = zeros(0.0);
        assert!(circle.iter().all(|[x, y]| (x.hypot(*y) - 1.0).abs() < 1e-3));
        for angle in (0..63).map(|step| f64::from(step) / 10.0) {
            let is_near = |[x, y]: &Point| (x - angle.cos()).hypot(y - angle.sin()) < 0.025;
            assert!(circle.iter().any(is_near), "{angle}");
        }
        assert!(zeros(1e-5).is_empty());
    }

    #[test]
    fn a_circle_is_one_closed_curve_and_a_pole_is_none() {
        let window = [AxisRange::new(-2.0, 2.1); 2];
        let circle = Field::new(window, 30, &|[x, y]| x * x + y * y).contour(1.0);
        let [curve @ .., _] = &circle[..] else {
            panic!("no curve")
        };
        assert!(
            curve
                .iter()
                .all(|point| (point[0].hypot(point[1]) - 1.0).abs() < 1e-4)
        );
        assert_eq!(curve[0], curve[curve.len() - 1]);
        assert!(
            Field::new(window, 30, &|[x, _]| 1.0 / x)
                .contour(0.0)
                .is_empty()
        );
    }
}
