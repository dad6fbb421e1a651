//! Sums of products in twice the working precision, for verdicts that rounding must not decide.

#[derive(Clone, Copy, Default)]
pub struct Sum {
    rounded: f64,
    error: f64,
    /// The sum of the terms' magnitudes.
    pub size: f64,
}

impl Sum {
    pub fn add_product(&mut self, a: f64, b: f64) {
        let product = a * b;
        let sum = self.rounded + product;
        let absorbed = sum - self.rounded;
        self.error += a.mul_add(b, -product) + (self.rounded - (sum - absorbed)) + (product - absorbed);
        (self.rounded, self.size) = (sum, self.size + product.abs());
    }

    pub fn value(self) -> f64 {
        self.rounded + self.error
    }
}
